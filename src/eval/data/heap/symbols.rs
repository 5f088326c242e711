//! Interned names, each with its global value. One that is unbound and unreachable is collected.

use std::collections::HashMap;
use std::sync::Arc;

use super::Slab;
use crate::eval::data::value::{Symbol, Value};

pub(super) struct Entry {
    name: Arc<str>,
    global: Value,
}

impl Entry {
    /// With its share of the table of names.
    pub fn size(&self) -> usize {
        112 + self.name.len()
    }
}

pub(in crate::eval) struct Symbols {
    pub(super) entries: Slab<Entry>,
    by_name: HashMap<Arc<str>, Symbol>,
}

impl Symbols {
    pub(super) fn new() -> Self {
        Self { entries: Slab::new(), by_name: HashMap::new() }
    }

    pub(super) fn intern(&mut self, name: &str, allowance: &mut isize) -> Symbol {
        if let Some(&symbol) = self.by_name.get(name) {
            return symbol;
        }
        let name = Arc::<str>::from(name);
        let entry = Entry { name: Arc::clone(&name), global: Value::UNBOUND };
        *allowance -= entry.size() as isize;
        let symbol = Symbol(self.entries.insert(entry));
        self.by_name.insert(name, symbol);
        symbol
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.entries[symbol.0].name
    }

    #[inline]
    pub fn global(&self, symbol: Symbol) -> Value {
        self.entries[symbol.0].global
    }

    #[inline]
    pub fn global_mut(&mut self, symbol: Symbol) -> &mut Value {
        &mut self.entries[symbol.0].global
    }

    /// The globals that have a value.
    pub fn bound(&self) -> impl Iterator<Item = (Symbol, Value)> {
        let globals = self.entries.iter().map(|(index, entry)| (Symbol(index), entry.global));
        globals.filter(|&(_, value)| value != Value::UNBOUND)
    }

    pub(super) fn sweep(&mut self) {
        self.entries.sweep(|entry| {
            self.by_name.remove(&entry.name);
        });
        self.by_name.shrink_to(self.by_name.len() * 4 + (1 << 16));
    }
}
