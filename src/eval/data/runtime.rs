//! What outlives one evaluation: the heap with its globals, the code, and the limits.

use std::sync::Arc;

use super::code::{Code, Origin};
use super::heap::{Arity, Heap, Primitive, Settings, Slab};
use super::value::{Symbol, Value};
use crate::Dialect;

pub(crate) const DEFAULT_MAX_RECURSION: usize = 5_000_000;
pub(crate) const DEFAULT_MAX_HEAP: usize = 768 << 20;

pub(in crate::eval) struct Runtime {
    pub heap: Heap,
    pub codes: Slab<Code>,
    pub settings: Settings,
    /// Values that the expander holds.
    pub pinned: Vec<Value>,
    /// What the expansions in progress take, outside the heap.
    pub expansion_bytes: usize,
    /// Whose code is being compiled.
    pub origin: Origin,
    pub max_recursion: usize,
}

impl Runtime {
    pub fn new(dialect: Dialect, primitives: Vec<&'static Primitive>) -> Self {
        let mut heap = Heap::new(dialect, DEFAULT_MAX_HEAP);
        for (index, primitive) in primitives.iter().enumerate() {
            if !primitive.is_hidden() {
                let name = heap.symbol(primitive.name);
                *heap.symbols.global_mut(name) = Value::primitive(index);
            }
        }
        heap.primitives = primitives;
        Self {
            heap,
            codes: Slab::new(),
            settings: Settings { interrupt: Arc::default(), is_verbose: true, generated: 0 },
            pinned: Vec::new(),
            expansion_bytes: 0,
            origin: Origin::Program,
            max_recursion: DEFAULT_MAX_RECURSION,
        }
    }

    pub fn set_global(&mut self, name: Symbol, value: Value) {
        if self.heap.own_primitive(name).is_some() {
            self.codes.iter_mut().for_each(|code| code.stop_inlining(name));
        }
        *self.heap.symbols.global_mut(name) = value;
    }

    /// What a name means to the prelude, which no later definition may change.
    pub fn library_binding(&self, name: Symbol) -> Option<Value> {
        match self.heap.symbols.global(name) {
            _ if self.origin == Origin::Program => None,
            Value::UNBOUND => Some(self.heap.builtin(self.heap.symbols.name(name))),
            value => Some(value),
        }
    }

    /// How many arguments a closure or a primitive takes.
    pub fn arity(&self, callee: Value) -> Option<Arity> {
        let Some(closure) = self.heap.closure(callee) else {
            return Some(self.heap.primitive(callee)?.arity);
        };
        let code = &self.codes[closure.code.0];
        Some(if code.has_rest {
            Arity::at_least(code.required as usize)
        } else {
            Arity::exactly(code.required as usize)
        })
    }
}
