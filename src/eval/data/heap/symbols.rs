//! Interned names, each with its global value. One that is unbound and unreachable is collected.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Alias, Slab};
use crate::eval::data::value::{Symbol, Value};

pub(super) struct Entry {
    name: Arc<str>,
    global: Value,
    alias: Option<Box<Alias>>,
    is_interned: bool,
}

impl Entry {
    /// The values that this entry keeps alive.
    pub fn held(&self) -> impl Iterator<Item = Value> {
        let alias = self
            .alias
            .iter()
            .flat_map(|alias| [alias.base.into(), alias.context.namespace, alias.form]);
        alias.chain([self.global])
    }

    /// The size in bytes, including this entry's share of the name table.
    pub fn size(&self) -> usize {
        112 + self.name.len()
    }
}

pub(in crate::eval) struct Symbols {
    pub(super) entries: Slab<Entry>,
    by_name: HashMap<Arc<str>, Symbol>,
    pub(super) has_aliases: bool,
}

impl Symbols {
    pub(super) fn new() -> Self {
        Self { entries: Slab::new(), by_name: HashMap::new(), has_aliases: false }
    }

    pub(super) fn intern(&mut self, name: &str, allowance: &mut isize) -> Symbol {
        if let Some(&symbol) = self.by_name.get(name) {
            return symbol;
        }
        let name = Arc::<str>::from(name);
        let entry = Entry {
            name: Arc::clone(&name),
            global: Value::UNBOUND,
            alias: None,
            is_interned: true,
        };
        *allowance -= entry.size() as isize;
        let symbol = Symbol(self.entries.insert(entry));
        self.by_name.insert(name, symbol);
        symbol
    }

    pub(super) fn twin(
        &mut self,
        like: Symbol,
        alias: Option<Alias>,
        allowance: &mut isize,
    ) -> Symbol {
        self.has_aliases |= alias.is_some();
        let entry = Entry {
            name: Arc::clone(&self.entries[like.0].name),
            global: Value::UNBOUND,
            alias: alias.map(Box::new),
            is_interned: false,
        };
        *allowance -= entry.size() as isize;
        Symbol(self.entries.insert(entry))
    }

    pub fn alias(&self, symbol: Symbol) -> Option<Alias> {
        self.entries[symbol.0].alias.as_deref().copied()
    }

    /// Makes an alias refer to a global variable of its own.
    pub fn make_global(&mut self, symbol: Symbol) {
        self.entries[symbol.0].alias.iter_mut().for_each(|alias| alias.is_global = true);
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

    /// The globals that have a value and that source text can refer to.
    pub fn bound(&self) -> impl Iterator<Item = (Symbol, Value)> {
        let globals = self
            .entries
            .iter()
            .filter(|(_, entry)| entry.is_interned)
            .map(|(index, entry)| (Symbol(index), entry.global));
        globals.filter(|&(_, value)| value != Value::UNBOUND)
    }

    pub(super) fn sweep(&mut self) {
        self.entries.sweep(0, |slot| {
            if let Some(entry) = slot.as_ref().filter(|entry| entry.is_interned) {
                self.by_name.remove(&entry.name);
            }
        });
        self.by_name.shrink_to(self.by_name.len() * 4 + (1 << 16));
    }
}
