//! What each name means at this point of an expansion.

use rustc_hash::FxHashMap;

use super::core::VariableId;
use crate::eval::data::value::{Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    Variable(VariableId),
    Macro(Value),
}

/// A point to return to, when a scope ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Mark {
    bindings: usize,
    depth: u32,
}

#[derive(Default)]
pub(super) struct Scope {
    /// The innermost binding of each name, and when it was made.
    visible: FxHashMap<Symbol, (Binding, Mark)>,
    /// Every active binding, as its name and the binding that it shadows.
    trail: Vec<(Symbol, Option<(Binding, Mark)>)>,
    /// How many scopes are open.
    pub depth: u32,
}

impl Scope {
    pub fn mark(&self) -> Mark {
        Mark { bindings: self.trail.len(), depth: self.depth }
    }

    /// Opens a scope, which ends at [`Self::leave`].
    pub fn enter(&mut self) -> Mark {
        let outside = self.mark();
        self.depth += 1;
        outside
    }

    pub fn bind(&mut self, name: Symbol, binding: Binding) {
        let hidden = self.visible.insert(name, (binding, self.mark()));
        self.trail.push((name, hidden));
    }

    /// The innermost binding of a name, if it was made since the mark.
    pub fn find_since(&self, mark: Mark, name: Symbol) -> Option<Binding> {
        self.visible.get(&name).filter(|(_, made)| *made >= mark).map(|&(binding, _)| binding)
    }

    pub fn names_since(&self, mark: Mark) -> impl Iterator<Item = Symbol> {
        self.trail[mark.bindings..].iter().map(|&(name, _)| name)
    }

    /// The innermost binding of a name among the outermost `depth` scopes.
    pub fn find_within(&self, depth: u32, name: Symbol) -> Option<Binding> {
        let mut bindings = std::iter::successors(
            self.visible.get(&name).copied().filter(|_| depth > 0),
            |(_, made)| self.trail[made.bindings].1,
        );
        bindings.find(|(_, made)| made.depth <= depth).map(|(binding, _)| binding)
    }

    pub fn leave(&mut self, mark: Mark) {
        self.depth = mark.depth;
        for (name, hidden) in self.trail.drain(mark.bindings..).rev() {
            match hidden {
                Some(hidden) => self.visible.insert(name, hidden),
                None => self.visible.remove(&name),
            };
        }
    }
}
