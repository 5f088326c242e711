//! Compiles a procedure's tail call to itself, which is how Scheme writes a loop.

use super::{Compiler, Target};
use crate::eval::data::code::{Home, Op, Register};
use crate::eval::data::problem::Outcome;
use crate::eval::expand::core::{Expr, ExprId};

/// No more expressions than this are searched for a use of a parameter.
const REACH: usize = 32;

impl Compiler<'_> {
    /// The arguments at either end may go straight into their parameters. Those between wait in
    /// new registers until all have been evaluated.
    pub(super) fn repeat(&mut self, arguments: &[ExprId]) -> Outcome<()> {
        let must_wait = |&n: &usize| {
            !self.writes_last(arguments[n]) || self.may_read(&arguments[n + 1..], n as Register + 1)
        };
        let end = (0..arguments.len()).rfind(must_wait).map_or(0, |last| last + 1);
        let waiting = (0..end).find(must_wait).unwrap_or(0)..end;
        let base = self.current.top;
        for (n, &argument) in arguments.iter().enumerate() {
            let to = if waiting.contains(&n) { self.current.claim() } else { n as Register + 1 };
            self.expr(argument, Target::Into(to))?;
        }
        self.emit(Op::Repeat {
            to: waiting.start as Register + 1,
            base,
            count: waiting.len() as u32,
        });
        Ok(())
    }

    /// Whether only the last instruction of an expression writes to a parameter that is its target.
    fn writes_last(&self, id: ExprId) -> bool {
        match self.program[id].expr {
            Expr::Constant(_) => true,
            Expr::Local(variable) => !self.program[variable].has_cell(),
            _ => self.is_inline_value(id),
        }
    }

    fn may_read(&self, expressions: &[ExprId], register: Register) -> bool {
        let mut found = Vec::from_iter(expressions.iter().take(REACH + 1).copied());
        for next in 0..REACH {
            let Some(&id) = found.get(next) else { return false };
            match &self.program[id].expr {
                Expr::Constant(_) | Expr::Global(_) => {}
                Expr::Local(variable) => {
                    let home = self.current.homes.get(variable);
                    if matches!(home, Some(&Home::Register(own)) if own == register) {
                        return true;
                    }
                }
                Expr::Call(callee, arguments, _) if arguments.len() < REACH => {
                    found.extend([callee].into_iter().chain(arguments));
                }
                _ => return true,
            }
        }
        true
    }
}
