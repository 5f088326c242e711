//! Heap operations for macros and libraries: namespaces, aliases and quoted data.

use rustc_hash::FxHashMap;

use super::{Global, Heap, Namespace, Object, Pair};
use crate::eval::data::problem::Outcome;
use crate::eval::data::value::{Symbol, Value};

impl Heap {
    pub fn namespace(&self, value: Value) -> Option<&Namespace> {
        if let Object::Namespace(names) = self.object(value)? { Some(names) } else { None }
    }

    pub fn bind(&mut self, namespace: Value, name: Symbol, global: Global) {
        self.charge(size_of::<(Symbol, Global)>());
        if let Some(Object::Namespace(names)) = self.object_mut(namespace) {
            names.insert(name, global);
        }
    }

    pub fn forget(&mut self, namespace: Value, name: Symbol) {
        if let Some(Object::Namespace(names)) = self.object_mut(namespace) {
            names.remove(&name);
        }
    }

    /// Follows aliases back to the symbol that was written in the source.
    pub fn plain(&self, symbol: Symbol) -> Symbol {
        std::iter::successors(Some(symbol), |&symbol| Some(self.symbols.alias(symbol)?.base))
            .last()
            .unwrap_or(symbol)
    }

    /// Every pair and vector that a value holds, each once.
    pub fn containers(&self, root: Value) -> Vec<Value> {
        let (mut found, mut seen, mut pending) =
            (Vec::new(), rustc_hash::FxHashSet::default(), vec![root]);
        while let Some(value) = pending.pop() {
            if (value.is_pair() || self.vector(value).is_some()) && seen.insert(value) {
                found.push(value);
                pending.extend(self.parts(value));
            }
        }
        found
    }

    pub fn contains_itself(&self, root: Value) -> bool {
        self.containers(root).into_iter().any(|outer| self.parts(outer).any(|part| part == root))
    }

    /// The symbols in a list or vector, at any depth.
    pub fn symbols_in(&self, root: Value) -> Vec<Symbol> {
        let parts = self.containers(root).into_iter().flat_map(|container| self.parts(container));
        parts.filter_map(Value::as_symbol).collect()
    }

    pub fn parts(&self, container: Value) -> impl Iterator<Item = Value> {
        let halves = self.pair(container).into_iter().flat_map(|Pair { car, cdr }| [car, cdr]);
        halves.chain(self.vector(container).unwrap_or_default().iter().copied())
    }

    pub(super) fn change_parts(
        &mut self,
        container: Value,
        change: impl Fn(&Self, Value) -> Value,
    ) {
        let parts: Vec<_> = self.parts(container).map(|part| change(self, part)).collect();
        if let Some(pair) = self.pair_mut(container) {
            *pair = Pair { car: parts[0], cdr: parts[1] };
        } else if let Some(Object::Vector(items)) = self.object_mut(container) {
            *items = parts.into();
        }
    }

    /// Prepares data for `quote`. Returns the same data, or a copy with plain symbols if it
    /// contains aliases.
    pub fn without_aliases(&mut self, root: Value) -> Outcome {
        let plain = |heap: &Self, value: Value| {
            value.as_symbol().map_or(value, |symbol| heap.plain(symbol).into())
        };
        let containers = if self.symbols.has_aliases { self.containers(root) } else { Vec::new() };
        if containers
            .iter()
            .flat_map(|&container| self.parts(container))
            .all(|part| plain(self, part) == part)
        {
            return Ok(plain(self, root));
        }
        self.reserve::<Pair>(containers.len())?;
        let mut copy = |old: Value| match self.pair(old) {
            Some(Pair { car, cdr }) => self.cons(car, cdr),
            None => self.allocate(Object::Vector(self.parts(old).collect())),
        };
        let copies: FxHashMap<_, _> = containers.into_iter().map(|old| (old, copy(old))).collect();
        for &new in copies.values() {
            self.change_parts(new, |heap, part| {
                copies.get(&part).copied().unwrap_or_else(|| plain(heap, part))
            });
        }
        Ok(copies[&root])
    }
}
