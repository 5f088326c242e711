//! Recognises the procedures that `define-record-type` expands to.

use super::Compiler;
use crate::eval::data::code::{Accessor, Action};
use crate::eval::expand::core::{Expr, ExprId, Lambda};

impl Compiler<'_> {
    /// What a procedure does to a record, if it only passes its parameters on to a primitive.
    pub(super) fn accessor(&self, lambda: &Lambda) -> Option<Accessor> {
        let Expr::Call(callee, arguments, _) = &self.program[lambda.body].expr else { return None };
        let index = |id: ExprId| u16::try_from(self.constant(id)?.as_fixnum()?).ok();
        let name = self.heap.primitive(self.constant(*callee)?)?.name;
        let (action, kind, passed) = match (name, &arguments[..]) {
            ("%record", &[kind, ref fields @ ..]) => (Action::Make, kind, fields.to_vec()),
            ("%record?", &[record, kind]) => (Action::Test, kind, vec![record]),
            ("%record-ref", &[record, kind, at]) => (Action::Get(index(at)?), kind, vec![record]),
            ("%record-set!", &[record, kind, at, value]) => {
                (Action::Set(index(at)?), kind, vec![record, value])
            }
            _ => return None,
        };
        let local = |id: ExprId| match self.program[id].expr {
            Expr::Local(variable) if !self.program[variable].has_cell() => Some(variable),
            _ => None,
        };
        let kind = match self.program[kind].expr {
            Expr::Global(name) => Some(name),
            _ if local(kind).is_some() && self.current.code.captures.len() == 1 => None,
            _ => return None,
        };
        let parameters = lambda.parameters.iter().copied().map(Some);
        (lambda.rest.is_none() && passed.into_iter().map(local).eq(parameters))
            .then_some(Accessor { action, kind })
    }
}
