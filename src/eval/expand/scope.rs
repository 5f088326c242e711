//! What each name means at this point of an expansion.

use rustc_hash::FxHashMap;

use super::core::VariableId;
use crate::eval::data::value::{Symbol, Value};

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Variable(VariableId),
    Macro(Value),
}

/// A point to return to, when a scope ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mark(usize);

#[derive(Default)]
pub(super) struct Scope {
    /// The innermost binding of each name, and when it was made.
    visible: FxHashMap<Symbol, (Binding, Mark)>,
    /// Every binding in force, as the name and what it hides.
    trail: Vec<(Symbol, Option<(Binding, Mark)>)>,
}

impl Scope {
    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    pub fn bind(&mut self, name: Symbol, binding: Binding) {
        let hidden = self.visible.insert(name, (binding, self.mark()));
        self.trail.push((name, hidden));
    }

    /// The innermost binding of a name, if it was made since the mark.
    pub fn find_since(&self, mark: Mark, name: Symbol) -> Option<Binding> {
        self.visible.get(&name).filter(|(_, made)| *made >= mark).map(|&(binding, _)| binding)
    }

    pub fn find(&self, name: Symbol) -> Option<Binding> {
        self.find_since(Mark::default(), name)
    }

    pub fn leave(&mut self, mark: Mark) {
        for (name, hidden) in self.trail.drain(mark.0..).rev() {
            match hidden {
                Some(hidden) => self.visible.insert(name, hidden),
                None => self.visible.remove(&name),
            };
        }
    }
}
