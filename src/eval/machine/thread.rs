//! The stack of one evaluation, and its continuations.
//!
//! `call/cc` moves the stack to the heap, where it is shared and immutable. Returning copies its
//! frames back one at a time. A second capture therefore costs only what was pushed since the
//! first.

use crate::eval::data::code::{Code, CodeId, WINDOW};
use crate::eval::data::heap::{Continuation, Frame, Heap, Object, Segment, Slab, make_room};
use crate::eval::data::value::Value;

pub(super) struct Thread {
    pub stack: Vec<Value>,
    /// The callers that wait, innermost last.
    pub frames: Vec<Frame>,
    pub current: Frame,
    /// The waiting callers that have been moved to the heap.
    pub below: Continuation,
    /// Where the arguments of the call in progress end, which may be past the current frame.
    pub arguments_end: usize,
    /// The dynamic environment of the evaluation that waits for this one.
    pub outer_dynamic: Value,
    max_recursion: usize,
}

impl Thread {
    pub fn new(stack: Vec<Value>, max_recursion: usize) -> Self {
        Self {
            stack,
            frames: Vec::new(),
            current: Frame { code: CodeId(u32::MAX), pc: 0, base: 0 },
            below: Continuation { segment: Value::NIL, frames: 0, depth: 0 },
            arguments_end: 0,
            outer_dynamic: Value::NIL,
            max_recursion,
        }
    }

    /// Whether one more frame may wait, counting those on the heap.
    #[inline]
    pub fn may_go_deeper(&self) -> bool {
        self.frames.len() + (self.below.depth as usize) < self.max_recursion
    }

    /// The part of the stack that is in use.
    pub fn live(&self, codes: &Slab<Code>) -> &[Value] {
        let frame_end =
            self.current.base + codes.get(self.current.code.0).map_or(0, |code| code.frame_size);
        &self.stack[..self.arguments_end.max(frame_end as usize).min(self.stack.len())]
    }

    #[inline]
    pub fn grow(&mut self, len: usize, heap: &mut Heap) {
        if let Some(more @ 1..) = len.checked_sub(self.stack.len()) {
            make_room(&mut self.stack, more);
            heap.charge((self.stack.capacity() - self.stack.len()) * size_of::<Value>());
            self.stack.resize(self.stack.capacity(), Value::NIL);
        }
    }

    /// Moves the waiting callers to the heap. Their registers end at `end`.
    #[inline(always)]
    pub fn move_to_heap(&mut self, end: usize, heap: &mut Heap) -> Continuation {
        let Continuation { mut segment, mut frames, mut depth } = self.below;
        if !self.frames.is_empty() {
            segment = heap.segment(&self.stack[..end], &self.frames, self.below);
            frames = self.frames.len() as u32;
            depth += frames;
            self.frames.clear();
        }
        (self.current.base, self.below) = (0, Continuation { segment, frames, depth });
        Continuation { segment, frames, depth }
    }

    /// Passes a value to the innermost caller. If there is no caller, returns the value.
    #[inline(never)]
    pub fn resume(&mut self, value: Value, heap: &Heap, codes: &Slab<Code>) -> Option<Value> {
        if let Some(caller) = self.frames.pop() {
            self.stack[self.current.base as usize] = value;
            self.current = caller;
            return None;
        }
        let Some(segment) = segment(heap, self.below) else { return Some(value) };
        let frames = self.below.frames - 1;
        let caller = segment.frames[frames as usize];
        let end = segment
            .frames
            .get(frames as usize + 1)
            .map_or(segment.values.len(), |callee| callee.base as usize);
        let registers = &segment.values[caller.base as usize..end];
        // The stack never shrinks, but a continuation may come from an earlier evaluation.
        let frame_size = codes[caller.code.0].frame_size as usize;
        if self.stack.len() < frame_size.max(WINDOW) {
            self.stack.resize(frame_size.max(WINDOW), Value::NIL);
        }
        self.stack[..registers.len()].copy_from_slice(registers);
        self.stack[registers.len()] = value;
        self.current = Frame { base: 0, ..caller };
        self.below = match frames {
            0 => segment.below,
            _ => Continuation { frames, depth: self.below.depth - 1, ..self.below },
        };
        None
    }

    /// The current frame and its callers, from the inside out.
    pub fn backtrace<'a>(&'a self, heap: &'a Heap) -> impl Iterator<Item = &'a Frame> {
        let below =
            std::iter::successors(Some(self.below), |&part| Some(segment(heap, part)?.below));
        let below =
            below.filter_map(|part| Some(&segment(heap, part)?.frames[..part.frames as usize]));
        let parts = [std::slice::from_ref(&self.current), &self.frames].into_iter().chain(below);
        parts.flat_map(|frames| frames.iter().rev())
    }
}

fn segment(heap: &Heap, continuation: Continuation) -> Option<&Segment> {
    if let Object::Segment(segment) = heap.object(continuation.segment)? {
        Some(segment)
    } else {
        None
    }
}
