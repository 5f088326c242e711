//! Compiles calls of the most common primitives to single instructions.

use std::array;

use super::assembler::Label;
use super::{Compiler, Target};
use crate::Dialect;
use crate::eval::data::code::{Callee, Comparison, Inline, Inlined, Op, Operand, Register, Use};
use crate::eval::data::heap::{Body, Primitive};
use crate::eval::data::problem::{Outcome, Type};
use crate::eval::data::value::Value;
use crate::eval::expand::core::{Expr, ExprId};

/// A call of a primitive that has an instruction.
struct Candidate<'a> {
    inline: Inline,
    callee: Callee,
    operand_type: Type,
    arguments: &'a [ExprId],
}

impl<'a> Compiler<'a> {
    /// Compiles a call as one instruction if it can, and gives the register with its value.
    pub(super) fn inline_value(
        &mut self,
        callee: ExprId,
        arguments: &[ExprId],
        target: Target,
    ) -> Outcome<Option<Register>> {
        use Inline::{Add, Car, Cons, Divide, Multiply, Path, Subtract};
        let Some(call) = self.candidate(callee, arguments).filter(|call| call.inline.gives_value())
        else {
            return self.inline_any(callee, arguments, target);
        };
        let to = self.register_for(target);
        // The operands may still need a parameter's old value.
        let spare = Some(to).filter(|&to| to > self.current.code.required);
        let (a, second) = self.operands(&call, spare)?;
        let op = match (call.inline, second) {
            (Add, Some(Operand::Constant(b))) => Op::AddConstant { to, a, b },
            (_, Some(Operand::Constant(b))) => Op::AddConstant { to, a, b: -b },
            (Add, Some(Operand::Register(b))) => Op::Add { to, a, b },
            (Subtract, Some(Operand::Register(b))) => Op::Subtract { to, a, b },
            (Multiply, Some(Operand::Register(b))) => Op::Multiply { to, a, b },
            (Divide, Some(Operand::Register(b))) => Op::Divide { to, a, b },
            (Cons, Some(Operand::Register(b))) => Op::Cons { to, a, b },
            (_, Some(Operand::Register(b))) => Op::VectorRef { to, a, b },
            (Car, None) => Op::Car { to, a },
            (Path(steps), None) => Op::Path { to, a, steps },
            _ => Op::Cdr { to, a },
        };
        self.emit_inlined(
            op,
            call.callee,
            [Operand::Register(a)].into_iter().chain(second),
            Use::Store(to),
        );
        Ok(Some(to))
    }

    pub(super) fn is_inline_value(&self, id: ExprId) -> bool {
        self.as_candidate(id).is_some_and(|call| call.inline.gives_value())
    }

    /// Inlines a call of any pure Scheme primitive. Scheme needs no checks between the arguments.
    fn inline_any(
        &mut self,
        callee: ExprId,
        arguments: &[ExprId],
        target: Target,
    ) -> Outcome<Option<Register>> {
        let Some((callee, primitive)) = self.known_primitive(callee) else { return Ok(None) };
        let is_fit = self.heap.dialect == Dialect::Scheme
            && matches!(primitive.body, Body::Pure(_))
            && primitive.arity.contains(arguments.len());
        let index = arguments
            .get(2)
            .and_then(|&third| u16::try_from(self.constant(third)?.as_fixnum()?).ok());
        let field =
            index.filter(|_| matches!(primitive.inline, Some(Inline::Field | Inline::SetField)));
        let last = 2 + usize::from(field.is_some());
        if !is_fit || !(1..=last + 1).contains(&arguments.len()) {
            return Ok(None);
        }
        let (to, a) = (self.register_for(target), self.operand(arguments[0])?);
        let b = arguments.get(1).map_or(Ok(a), |&second| self.operand(second))?;
        arguments.get(last).map_or(Ok(()), |&last| self.expr(last, Target::Into(to)))?;
        let op = match (primitive.inline, field) {
            (Some(Inline::VectorSet), _) => Op::VectorSet { to, a, b },
            (Some(Inline::Field), Some(index)) => Op::Field { index, to, a, b },
            (_, Some(index)) => Op::SetField { index, to, a, b },
            _ => {
                let index = callee.primitive.primitive_index().expect("it is a primitive") as u16;
                Op::Primitive { index, count: arguments.len() as u8, to, a, b }
            }
        };
        let [a, b, to_itself] = [a, b, to].map(Operand::Register);
        let third = field.map_or(to_itself, |index| Operand::Constant(index.into()));
        let operands = [a, b, third, to_itself].into_iter().take(arguments.len());
        self.emit_inlined(op, callee, operands, Use::Store(to));
        Ok(Some(to))
    }

    /// Compiles a test and its jump as one instruction if it can, and says whether it did.
    pub(super) fn inline_branch(&mut self, test: ExprId, when: bool, skip: Label) -> Outcome<bool> {
        use Inline::{Compare, IsEq, IsNull, IsPair, IsZero, Not};
        let is_test = |call: &Candidate<'_>| {
            matches!(call.inline, Compare(_) | IsZero | IsNull | IsPair | IsEq)
        };
        let Some(outer) =
            self.as_candidate(test).filter(|call| is_test(call) || call.inline == Not)
        else {
            return Ok(false);
        };
        let negated = if outer.inline == Not {
            self.as_candidate(outer.arguments[0]).filter(is_test)
        } else {
            None
        };
        let result =
            Use::Branch { negation: negated.as_ref().map(|_| outer.callee), when, target: skip };
        let when = when != negated.is_some();
        if negated.is_some() {
            self.place = self.program[outer.arguments[0]].place.as_ref();
        }
        let call = negated.unwrap_or(outer);
        let (a, second) = self.operands(&call, None)?;
        let op = match (call.inline, second) {
            (Compare(test), Some(Operand::Constant(b))) => {
                Op::CompareConstant { test, when, a, b, skip }
            }
            (Compare(test), Some(Operand::Register(b))) => Op::Compare { test, when, a, b, skip },
            (_, Some(Operand::Quoted(b))) => Op::IsConstant { when, a: a as u16, b, skip },
            (_, Some(Operand::Register(b))) => Op::IsEq { when, a, b, skip },
            (IsZero, _) => Op::CompareConstant { test: Comparison::Equal, when, a, b: 0, skip },
            (IsNull, _) => Op::IsNull { when, a, skip },
            (IsPair, _) => Op::IsPair { when, a, skip },
            _ => Op::IsTrue { when: !when, a, skip },
        };
        self.emit_inlined(
            op,
            call.callee,
            [Operand::Register(a)].into_iter().chain(second),
            result,
        );
        Ok(true)
    }

    fn as_candidate(&self, id: ExprId) -> Option<Candidate<'a>> {
        let Expr::Call(callee, arguments, _) = &self.program[id].expr else { return None };
        self.candidate(*callee, arguments)
    }

    fn known_primitive(&self, callee: ExprId) -> Option<(Callee, &'static Primitive)> {
        let callee = match self.program[callee].expr {
            Expr::Constant(primitive) => Callee { primitive, global: None },
            Expr::Global(name) => {
                Callee { primitive: self.heap.own_primitive(name)?, global: Some(name) }
            }
            _ => return None,
        };
        Some((callee, self.heap.primitive(callee.primitive)?)).filter(|_| self.heap.audit.is_none())
    }

    fn candidate<'c>(&self, callee: ExprId, arguments: &'c [ExprId]) -> Option<Candidate<'c>> {
        let (callee, primitive) = self.known_primitive(callee)?;
        let count = if primitive.arity.contains(2) { 2 } else { 1 };
        let inline = primitive.inline.filter(|_| arguments.len() == count)?;
        Some(Candidate { inline, callee, operand_type: primitive.operands, arguments })
    }

    /// Evaluates the arguments. The first may use `spare`, the register for the result.
    fn operands(
        &mut self,
        call: &Candidate<'_>,
        spare: Option<Register>,
    ) -> Outcome<(Register, Option<Operand>)> {
        let first = call.arguments[0];
        let a = match spare.filter(|_| !matches!(self.program[first].expr, Expr::Local(_))) {
            Some(spare) => self.expr(first, Target::Into(spare)).map(|()| spare)?,
            None => self.operand(first)?,
        };
        let Some(&second) = call.arguments.get(1) else { return Ok((a, None)) };
        if matches!(call.inline, Inline::Add | Inline::Subtract | Inline::Compare(_))
            && let Some(n) = self.constant(second).and_then(Value::as_fixnum)
            && n.unsigned_abs() <= i32::MAX as u64
        {
            return Ok((a, Some(Operand::Constant(n as i32))));
        }
        if call.inline == Inline::IsEq
            && u16::try_from(a).is_ok()
            && let Some(value) = self.constant(second)
        {
            self.current.keep(value);
            return Ok((a, Some(Operand::Quoted(value))));
        }
        let is_number = self.constant(first).is_some_and(|value| self.heap.number(value).is_some());
        if call.operand_type == Type::Number && self.noticeable(call.arguments) == 2 && !is_number {
            self.emit(Op::CheckNumber { argument: a, primitive: call.callee.primitive });
        }
        Ok((a, Some(Operand::Register(self.operand(second)?))))
    }

    fn emit_inlined(
        &mut self,
        op: Op,
        callee: Callee,
        operands: impl IntoIterator<Item = Operand>,
        result: Use,
    ) {
        let (pc, scratch) = (self.current.pc(), self.current.top);
        let mut operands = operands.into_iter();
        let operands = array::from_fn(|_| operands.next());
        let code = &mut self.current.code;
        code.frame_size = code.frame_size.max(scratch + 5);
        code.inlined.push(Inlined { pc, callee, operands, result, scratch });
        self.emit(op);
    }
}
