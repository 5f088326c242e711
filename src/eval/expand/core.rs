//! The core language that both dialects expand to. Nodes refer to each other by index, so a deep
//! tree drops without recursion.

use std::ops::{Index, IndexMut};

use super::Level;
use crate::eval::data::problem::{Complaint, Need, SourceLocation};
use crate::eval::data::value::{Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) struct ExprId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::eval) struct VariableId(u32);

pub(in crate::eval) enum Expr {
    Constant(Value),
    Local(VariableId),
    Global(Symbol),
    /// This and the next variant evaluate to the value that they store.
    SetLocal(VariableId, ExprId),
    SetGlobal(Symbol, ExprId),
    If(ExprId, ExprId, ExprId),
    Or(ExprId, ExprId),
    /// Never empty.
    Sequence(Vec<ExprId>),
    Lambda(Box<Lambda>),
    /// Makes room for variables, which `Initialise` in the body then gives their values.
    Scope(Vec<VariableId>, ExprId),
    Initialise(VariableId, ExprId),
    Call(ExprId, Vec<ExprId>, Level),
    /// The course's check that an expression has a value. The last field is its source.
    Need(ExprId, Need, Value),
    /// An error that is raised only if evaluation reaches it.
    Raise(Complaint, Value),
}

pub(in crate::eval) struct Lambda {
    pub name: Symbol,
    pub parameters: Vec<VariableId>,
    pub rest: Option<VariableId>,
    pub body: ExprId,
}

pub(in crate::eval) struct ExprNode {
    pub expr: Expr,
    pub place: Option<SourceLocation>,
    /// False only if the expression can never produce the course's "no value".
    pub may_lack_value: bool,
}

pub(in crate::eval) struct Variable {
    pub name: Symbol,
    pub is_assigned: bool,
    /// Whether code before its `Initialise` refers to it.
    pub is_used_early: bool,
}

impl Variable {
    /// Closures and continuations copy what they hold, so a variable that changes needs a cell.
    pub fn has_cell(&self) -> bool {
        self.is_assigned || self.is_used_early
    }
}

#[derive(Default)]
pub(in crate::eval) struct Program {
    nodes: Vec<ExprNode>,
    variables: Vec<Variable>,
}

impl Program {
    pub(super) fn push(&mut self, node: ExprNode) -> ExprId {
        self.nodes.push(node);
        ExprId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn variable(&mut self, name: Symbol) -> VariableId {
        self.variables.push(Variable { name, is_assigned: false, is_used_early: false });
        VariableId(self.variables.len() as u32 - 1)
    }
}

impl Index<ExprId> for Program {
    type Output = ExprNode;

    fn index(&self, id: ExprId) -> &ExprNode {
        &self.nodes[id.0 as usize]
    }
}

impl Index<VariableId> for Program {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

impl IndexMut<VariableId> for Program {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.variables[id.0 as usize]
    }
}
