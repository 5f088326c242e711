//! The heap, which stores every value that does not fit in a word.
//!
//! Allocation never triggers a collection. It uses up an allowance, and once that is spent the
//! machine collects between instructions. Primitives therefore need not protect their temporaries.

mod audit;
mod bitmap;
mod collect;
mod continuation;
mod equal;
mod files;
mod import;
mod lists;
mod names;
mod numbers;
mod object;
mod pairs;
mod primitive;
mod records;
mod slab;
mod slots;
mod symbols;
mod syntax;
mod types;
mod vacancies;

use std::io::Write;

use rustc_hash::FxHashMap;

use self::audit::Audit;
pub(in crate::eval) use self::bitmap::Bitmap;
pub(in crate::eval) use self::continuation::{Continuation, Frame, Segment};
pub(in crate::eval) use self::names::{Alias, Context, Global, Namespace, Rules};
pub(in crate::eval) use self::object::{Closure, Object, Raiser};
pub(in crate::eval) use self::pairs::Pair;
use self::pairs::Pairs;
pub(in crate::eval) use self::primitive::{
    Arity, Body, Control, Effect, Primitive, Pure, Settings, World,
};
pub(in crate::eval) use self::slab::Slab;
pub(in crate::eval) use self::slots::Slots;
use self::symbols::Symbols;
use super::problem::{Outcome, Problem, SourceLocation};
use super::value::{Symbol, Value};
use crate::Dialect;
use crate::eval::data::port::{End, Port};

pub(in crate::eval) struct Heap {
    pairs: Pairs,
    objects: Slab<Object>,
    /// Small segments that a collection freed, for the next `call/cc`.
    #[expect(clippy::vec_box, reason = "the boxes are what is reused")]
    spare_segments: Vec<Box<Segment>>,
    pub symbols: Symbols,
    pub primitives: Vec<&'static Primitive>,
    /// Where the car of a pair was written, by the pair's index.
    places: FxHashMap<u32, SourceLocation>,
    pub dialect: Dialect,
    /// The dialect's only false value.
    pub falsity: Value,
    /// Set only for an audit, which inlines no primitives so that each can check its arguments.
    pub audit: Option<Box<Audit>>,
    /// The most bytes that may be live.
    pub limit: usize,
    /// The limit, or a little more than what the globals hold if they have filled the heap.
    ceiling: usize,
    /// The bytes that the last collection found live.
    live: usize,
    /// The bytes left to allocate before the next collection.
    allowance: isize,
    #[cfg(test)]
    pub always_collects: bool,
}

impl Heap {
    /// Indices have 32 bits, which bounds the heap's size.
    pub const LARGEST_LIMIT: u64 = 16 << 30;

    pub fn new(dialect: Dialect, limit: usize) -> Self {
        Self {
            pairs: Pairs::default(),
            objects: Slab::new(),
            spare_segments: Vec::new(),
            symbols: Symbols::new(),
            primitives: Vec::new(),
            places: FxHashMap::default(),
            dialect,
            falsity: if dialect == Dialect::OurScheme { Value::NIL } else { Value::FALSE },
            audit: None,
            limit,
            ceiling: limit,
            live: 0,
            allowance: collect::LEAST_ALLOWANCE as isize,
            #[cfg(test)]
            always_collects: false,
        }
    }

    /// Sets the limit, and has it checked at the next chance.
    pub fn set_limit(&mut self, bytes: usize) {
        self.limit = (bytes as u64).min(Self::LARGEST_LIMIT) as usize;
        (self.ceiling, self.allowance) = (self.limit, -1);
    }

    #[inline]
    pub fn wants_collection(&self) -> bool {
        self.allowance < 0
    }

    /// How many bytes have been allocated since a collection became due.
    pub fn overdraft(&self) -> usize {
        self.allowance.min(0).unsigned_abs()
    }

    /// Counts bytes that were allocated elsewhere against the heap's allowance.
    #[inline]
    pub fn charge(&mut self, bytes: usize) {
        self.allowance = self.allowance.saturating_sub_unsigned(bytes);
    }

    /// Fails before allocating if `count` items would not fit.
    pub fn reserve<T>(&self, count: usize) -> Outcome<()> {
        let bytes = count.saturating_mul(size_of::<T>());
        if bytes > self.ceiling.saturating_sub(self.live) {
            Err(Problem::OutOfMemory)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn boolean(&self, truth: bool) -> Value {
        if truth { Value::TRUE } else { self.falsity }
    }

    #[inline]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Value {
        Value::pair(self.pairs.insert(Pair { car, cdr }, &mut self.allowance))
    }

    #[inline]
    pub fn pair(&self, value: Value) -> Option<Pair> {
        self.pairs.cells.get(value.pair_index()? as usize).copied()
    }

    #[inline]
    pub fn pair_mut(&mut self, value: Value) -> Option<&mut Pair> {
        self.pairs.cells.get_mut(value.pair_index()? as usize)
    }

    /// This is inlined so that the object is built directly in its slot, and its size is known at
    /// compile time.
    #[inline(always)]
    pub fn allocate(&mut self, object: Object) -> Value {
        let outside = object.outside_size();
        self.charge(size_of::<Object>() + outside);
        Value::object(match outside {
            0 => self.objects.insert_plain(object),
            _ => self.objects.insert(object),
        })
    }

    /// Copies part of the stack to the heap, reusing a spare segment if there is one.
    #[inline(always)]
    pub fn segment(&mut self, values: &[Value], frames: &[Frame], below: Continuation) -> Value {
        let fresh = || Box::new(Segment { values: Vec::new(), frames: Vec::new(), below });
        let mut segment = self.spare_segments.pop().unwrap_or_else(fresh);
        segment.values.clear();
        segment.values.extend_from_slice(values);
        segment.frames.clear();
        segment.frames.extend_from_slice(frames);
        segment.below = below;
        self.allocate(Object::Segment(segment))
    }

    #[inline]
    pub fn object(&self, value: Value) -> Option<&Object> {
        self.objects.get(value.object_index()?)
    }

    #[inline]
    pub fn object_mut(&mut self, value: Value) -> Option<&mut Object> {
        Some(&mut self.objects[value.object_index()?])
    }

    /// One more than the highest index of a pair, and of an object.
    pub fn extents(&self) -> (usize, usize) {
        (self.pairs.cells.len(), self.objects.extent())
    }

    #[inline]
    pub fn closure(&self, value: Value) -> Option<&Closure> {
        if let Object::Closure(closure) = self.object(value)? { Some(closure) } else { None }
    }

    #[inline]
    pub fn vector(&self, value: Value) -> Option<&[Value]> {
        if let Object::Vector(items) = self.object(value)? { Some(items) } else { None }
    }

    #[inline]
    pub fn vector_mut(&mut self, value: Value) -> Option<&mut [Value]> {
        if let Object::Vector(items) = self.object_mut(value)? { Some(items) } else { None }
    }

    pub fn port(&self, value: Value) -> Option<&Port> {
        if let Object::Port(port) = self.object(value)? { Some(port) } else { None }
    }

    /// Flushes every open output file.
    pub fn flush_files(&mut self) -> std::io::Result<()> {
        let flush = |object: &mut Object| {
            if let Object::Port(port) = object
                && let End::File(file) = &mut port.end
            {
                file.flush()
            } else {
                Ok(())
            }
        };
        self.objects.iter_mut().map(flush).fold(Ok(()), Result::and)
    }

    /// Creates an uninterned symbol that prints as `like` does. No source text can refer to it.
    pub fn twin(&mut self, like: Symbol, alias: Option<Alias>) -> Symbol {
        self.symbols.twin(like, alias, &mut self.allowance)
    }

    #[inline]
    pub fn primitive(&self, value: Value) -> Option<&'static Primitive> {
        self.primitives.get(value.primitive_index()?).copied()
    }

    /// Looks up a primitive by name, ignoring any redefinition by the program.
    pub fn builtin(&self, name: &str) -> Value {
        let index = self.primitives.iter().position(|primitive| primitive.name == name);
        Value::primitive(index.expect("the expander names only primitives of its dialect"))
    }

    /// Returns the primitive with this name, if the symbol is still bound to it.
    pub fn own_primitive(&self, name: Symbol) -> Option<Value> {
        let value = self.symbols.global(name);
        (self.primitive(value)?.name == self.symbols.name(name)).then_some(value)
    }

    /// Forgets the globals that pass a test.
    pub fn unbind(&mut self, test: impl Fn(&Self, Symbol) -> bool) {
        let names = self.symbols.bound().map(|(name, _)| name).filter(|&name| test(self, name));
        for name in names.collect::<Vec<_>>() {
            *self.symbols.global_mut(name) = Value::UNBOUND;
        }
    }

    pub fn chars(&self, value: Value) -> Option<&[char]> {
        match self.object(value)? {
            Object::String(chars) | Object::Error(chars) => Some(chars),
            _ => None,
        }
    }

    pub fn string(&mut self, text: &str) -> Outcome {
        self.reserve::<char>(text.chars().count())?;
        Ok(self.allocate(Object::String(text.chars().collect())))
    }

    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.symbols.intern(name, &mut self.allowance)
    }

    /// Builds the result of a call of `values`.
    pub fn values(&mut self, values: &[Value]) -> Value {
        if let [only] = values { *only } else { self.allocate(Object::Values(values.into())) }
    }

    /// Where the car of a pair was written.
    pub fn place(&self, holder: Value) -> Option<&SourceLocation> {
        self.places.get(&holder.pair_index()?)
    }

    pub fn set_place(&mut self, holder: Value, place: SourceLocation) {
        self.charge(collect::PLACE_SIZE);
        self.places.extend(holder.pair_index().map(|index| (index, place)));
    }
}

/// Grows a vector by a quarter at a time, since doubling a large one would overshoot the limit.
#[inline]
pub(in crate::eval) fn make_room<T>(items: &mut Vec<T>, more: usize) {
    if items.capacity() - items.len() < more {
        items.reserve_exact(more + items.len() / 4 + 256);
    }
}

/// Truncates a vector, and releases its memory if much of it is now unused.
pub(in crate::eval) fn cut_down<T>(items: &mut Vec<T>, len: usize) {
    const IDLE_BYTES: usize = 16 << 20;
    items.truncate(len);
    let idle = items.capacity() - items.len();
    if idle > items.len() * 2 && idle * size_of::<T>() > IDLE_BYTES {
        items.shrink_to_fit();
    }
}
