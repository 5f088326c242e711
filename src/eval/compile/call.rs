//! Compiles calls, including the checks that the course requires between their steps.

use super::{Compiler, Target};
use crate::Dialect;
use crate::eval::data::code::{Level, Op, Register};
use crate::eval::data::heap::Body;
use crate::eval::data::problem::{Outcome, Type};
use crate::eval::expand::core::{Expr, ExprId};

impl Compiler<'_> {
    pub(super) fn call(
        &mut self,
        callee: ExprId,
        arguments: &[ExprId],
        level: Level,
        target: Target,
    ) -> Outcome<Register> {
        if let Some(result) = self.inline_value(callee, arguments, target)? {
            return Ok(result);
        }
        let count = arguments.len() as u32;
        if target == Target::Return
            && self.is_own_name(callee)
            && count == self.current.code.required
            && !self.current.code.has_rest
        {
            return self.repeat(arguments).map(|()| 0);
        }

        let base = match target {
            Target::Into(register) if register + 1 == self.current.top => register,
            _ => self.current.claim(),
        };
        let known = self.constant(callee).and_then(|value| self.heap.primitive(value));
        let known = known.filter(|known| {
            matches!(known.body, Body::Pure(_)) && known.arity.contains(arguments.len())
        });
        // The call repeats every check, in order. An earlier check is needed only if an argument
        // that could fail or have a side effect is evaluated in between.
        let noticeable = self.noticeable(arguments);
        match self.program[callee].expr {
            _ if noticeable == 0 || known.is_some() => self.expr(callee, Target::Into(base))?,
            Expr::Global(name) if level == Level::Nested => {
                self.current.keep(name.into());
                self.emit(Op::GlobalCallee { base, name, count });
            }
            _ => {
                self.expr(callee, Target::Into(base))?;
                self.emit(Op::CheckCallee { base, count, level });
            }
        }
        for (done, &argument) in (1..).zip(arguments) {
            let argument = self.push(argument)?;
            if done < noticeable && known.is_none_or(|known| known.operands != Type::Any) {
                self.emit(Op::CheckArgument { base, argument });
            }
        }
        self.emit(if target == Target::Return {
            Op::TailCall { base, count, level }
        } else {
            Op::Call { base, count, next: self.current.pc() + 1 }
        });
        Ok(base)
    }

    /// Evaluates into the next register.
    fn push(&mut self, id: ExprId) -> Outcome<Register> {
        let register = self.current.claim();
        self.expr(id, Target::Into(register)).map(|()| register)
    }

    /// Counts the arguments up to the last one that might fail or have a side effect. This is 0 for
    /// Scheme, which does not specify the order of checks.
    pub(super) fn noticeable(&self, arguments: &[ExprId]) -> usize {
        let is_noticeable = |&id: &ExprId| {
            self.heap.dialect == Dialect::OurScheme
                && !matches!(
                    self.program[id].expr,
                    Expr::Constant(_) | Expr::Local(_) | Expr::Lambda(_)
                )
        };
        arguments.iter().rposition(is_noticeable).map_or(0, |last| last + 1)
    }

    fn is_own_name(&self, callee: ExprId) -> bool {
        let own_name = self.current.own_name;
        matches!(self.program[callee].expr, Expr::Local(variable) if Some(variable) == own_name)
    }
}
