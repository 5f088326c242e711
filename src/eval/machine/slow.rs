//! The instructions that the inner loop left undone: the rare cases, and every error.

use super::apply::Position;
use super::{Evaluated, Machine};
use crate::eval::compile::{Op, Operand, Register, Use};
use crate::eval::console::Console;
use crate::eval::expand::core::Level;
use crate::eval::primitives::Body;
use crate::eval::problem::Complaint;
use crate::eval::value::Value;

impl Machine {
    /// Gives the value of the whole evaluation, if this instruction ends it.
    pub(super) fn run_slow(
        &mut self,
        console: &mut dyn Console,
        op: Op,
    ) -> Evaluated<Option<Value>> {
        let fp = self.thread.current.base as usize;
        match op {
            Op::Call { base, count } => {
                return self.apply(console, fp + base as usize, count as usize, Position::Inner);
            }
            Op::TailCall { base, count, level } => {
                return self.apply(
                    console,
                    fp + base as usize,
                    count as usize,
                    Position::Tail(level),
                );
            }
            Op::Return { from } => {
                return Ok(self.thread.resume(self.register(from), &mut self.heap, &self.codes));
            }
            Op::SetGlobal { name, from } => self.set_global(name, self.register(from)),
            Op::GetCell { name, .. } => return Err(Complaint::Uninitialised.about(name).into()),
            Op::Global { name, .. } | Op::GlobalCallee { name, .. }
                if self.heap.symbols.global(name) == Value::UNBOUND =>
            {
                return Err(Complaint::Unbound.about(name).into());
            }
            Op::GlobalCallee { base, count, .. } => {
                self.check_callee(self.register(base), count as usize, Level::Nested)?
            }
            Op::CheckCallee { base, count, level } => {
                self.check_callee(self.register(base), count as usize, level)?
            }
            Op::CheckArgument { base, argument } => {
                self.check_argument(self.register(base), self.register(argument))?
            }
            Op::CheckNumber { argument, primitive } => {
                self.check_argument(primitive, self.register(argument))?
            }
            Op::Raise { complaint } | Op::CheckValue { complaint, .. } => {
                let (complaint, subject) =
                    self.codes[self.thread.current.code.0].complaints[complaint as usize];
                return Err(complaint.about(subject).into());
            }
            _ => self.call_inlined()?,
        }
        Ok(None)
    }

    fn register(&self, register: Register) -> Value {
        self.thread.stack[(self.thread.current.base + register) as usize]
    }

    fn check_argument(&self, callee: Value, argument: Value) -> Evaluated<()> {
        match self.heap.primitive(callee) {
            Some(primitive) if !primitive.operands.admits(&self.heap, argument) => {
                Err(Complaint::WrongType(primitive.operands).about(argument).within(primitive.name))
            }
            _ => Ok(()),
        }
    }

    /// Calls the primitive that the last instruction stands for.
    fn call_inlined(&mut self) -> Evaluated<()> {
        let frame = self.thread.current;
        let inlined = self.codes[frame.code.0].inlined_at(frame.pc - 1);
        let start = (frame.base + inlined.scratch) as usize;
        let mut end = start;
        for operand in inlined.operands.into_iter().flatten() {
            self.thread.stack[end] = match operand {
                Operand::Register(register) => self.register(register),
                Operand::Constant(n) => Value::small(n),
            };
            end += 1;
        }
        let primitive = self.heap.primitive(inlined.callee.primitive);
        let Some((name, Body::Pure(run))) =
            primitive.map(|primitive| (primitive.name, primitive.body))
        else {
            unreachable!("only pure primitives are put in line");
        };
        let value = self.call_pure(run, start..end).map_err(|problem| problem.within(name))?;
        match inlined.result {
            Use::Store(to) => self.thread.stack[(frame.base + to) as usize] = value,
            Use::Branch { negation, when, target } => {
                if ((value != self.heap.falsity) != negation.is_some()) == when {
                    self.thread.current.pc = target;
                }
            }
        }
        Ok(())
    }
}
