//! Calls that wait on the heap.

use crate::eval::data::code::CodeId;
use crate::eval::data::value::Value;

/// A point in a running procedure.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Frame {
    pub code: CodeId,
    /// The next instruction.
    pub pc: u32,
    /// Where register 0 is on the stack.
    pub base: u32,
}

/// The first so many frames of a segment, and all below them.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Continuation {
    pub segment: Value,
    pub frames: u32,
    /// With the frames of the segments below.
    pub depth: u32,
}

pub(in crate::eval) struct Segment {
    pub values: Box<[Value]>,
    pub frames: Box<[Frame]>,
    pub below: Continuation,
}

impl Segment {
    pub fn size(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.values) + size_of_val(&*self.frames) + 32
    }
}
