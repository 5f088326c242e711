//! What an audit adds to the course's code, so that it sees each open point that the run reaches.

use rustc_hash::FxHashSet;

use super::core::{Expr, ExprId};
use super::{Expanded, Expander};
use crate::eval::data::code::Level;
use crate::eval::data::value::{Symbol, Value};

impl Expander<'_> {
    pub(super) fn is_audited(&self) -> bool {
        self.heap().audit.is_some()
    }

    /// Has an audit call one of its checks before an expression is evaluated.
    pub(super) fn check_before(&mut self, check: &str, expr: ExprId) -> ExprId {
        if !self.is_audited() {
            return expr;
        }
        let call = self.call_builtin(check, Vec::new());
        self.sequence(vec![call, expr])
    }

    /// Has an audit pass an expression's value through one of its checks.
    pub(super) fn check_after(&mut self, check: &str, expr: ExprId) -> ExprId {
        if self.is_audited() { self.call_builtin(check, vec![expr]) } else { expr }
    }

    /// `form` is the `lambda` or the `let` that binds these names.
    pub(super) fn check_names(&mut self, names: &[Symbol], form: ExprId) -> ExprId {
        if self.is_audited() && FxHashSet::from_iter(names).len() < names.len() {
            return self.check_before("%repeated-name", form);
        }
        form
    }

    /// A call whose checks are given the callee, since any name may stand for `eval` or `/`.
    ///
    /// `(f x)` becomes `(%result f (f (%only-operand f LOCALS x)))`, and `(f x y z)` becomes
    /// `(f x (%early-operand f y) z)`. The callee is evaluated only once.
    pub(super) fn audited_call(
        &mut self,
        callee: ExprId,
        mut operands: Vec<ExprId>,
        level: Level,
    ) -> Expanded {
        if operands.is_empty() {
            return Ok(self.add(Expr::Call(callee, operands, level)));
        }
        let name = self.runtime().heap.symbol("%callee");
        let variable = self.program.variable(name);
        let saved = self.add(Expr::Local(variable));
        let call = if let [operand] = operands[..] {
            let locals = self.local_names()?;
            let operand = self.call_builtin("%only-operand", vec![saved, locals, operand]);
            let call = self.add(Expr::Call(saved, vec![operand], level));
            self.call_builtin("%result", vec![saved, call])
        } else {
            // The first operand is no divisor, and after the last doubtful one nothing can fail.
            let last_doubtful = operands.iter().rposition(|&operand| !self.is_number(operand));
            for operand in operands.iter_mut().take(last_doubtful.unwrap_or(0)).skip(1) {
                *operand = self.call_builtin("%early-operand", vec![saved, *operand]);
            }
            self.add(Expr::Call(saved, operands, level))
        };
        Ok(self.bind_around(vec![(variable, callee)], call))
    }

    fn is_number(&self, id: ExprId) -> bool {
        let Expr::Constant(value) = self.program[id].expr else { return false };
        self.heap().number(value).is_some()
    }

    /// A constant list of the local names that are visible here.
    fn local_names(&mut self) -> Expanded {
        let names: Vec<Value> = self.scope.names_since(self.horizon).map(Value::from).collect();
        let list = self.runtime().heap.list(&names, Value::NIL).map_err(|it| self.stop(it))?;
        self.runtime().pinned.push(list);
        Ok(self.constant(list))
    }
}
