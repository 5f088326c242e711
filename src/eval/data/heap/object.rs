//! Everything on the heap but pairs and symbols.

use super::{Continuation, Segment};
use crate::eval::data::code::CodeId;
use crate::eval::data::value::{Symbol, Value};
use crate::syntax::tokens::scheme::number::Number;

pub(in crate::eval) enum Object {
    Closure(Closure),
    String(Box<[char]>),
    /// The course's error object: a string in every other way.
    Error(Box<[char]>),
    Vector(Box<[Value]>),
    Bytevector(Box<[u8]>),
    /// Any number that does not fit in a [`Value`].
    Number(Box<Number>),
    /// The result of `values`, when that is not one value.
    Values(Box<[Value]>),
    /// The procedure behind a `define-macro`.
    Macro(Value),
    Continuation(Continuation),
    Segment(Box<Segment>),
}

pub(in crate::eval) struct Closure {
    pub code: CodeId,
    pub name: Symbol,
    pub captures: Box<[Value]>,
}

impl Object {
    /// The bytes that count against the heap's limit.
    #[inline]
    pub(super) fn size(&self) -> usize {
        // What an allocator adds to a block.
        const OVERHEAD: usize = 24;
        size_of::<Self>()
            + OVERHEAD
            + match self {
                Self::Closure(Closure { captures: values, .. })
                | Self::Vector(values)
                | Self::Values(values) => size_of_val(&**values),
                Self::String(chars) | Self::Error(chars) => size_of_val(&**chars),
                Self::Bytevector(bytes) => bytes.len(),
                Self::Number(number) => 128 + number.bits() as usize / 8,
                Self::Segment(segment) => segment.size(),
                Self::Macro(_) | Self::Continuation(_) => 0,
            }
    }

    /// Adds the values that this object holds.
    pub(super) fn trace(&self, found: &mut Vec<Value>) {
        let mut add = |values: &[Value]| found.extend(values.iter().filter(|v| v.is_reference()));
        match self {
            Self::Closure(closure) => {
                add(&[closure.name.into()]);
                add(&closure.captures);
            }
            Self::Vector(values) | Self::Values(values) => add(values),
            Self::Macro(procedure) => add(&[*procedure]),
            Self::Continuation(continuation) => add(&[continuation.segment]),
            Self::Segment(segment) => {
                add(&[segment.below.segment]);
                add(&segment.values);
            }
            Self::String(_) | Self::Error(_) | Self::Bytevector(_) | Self::Number(_) => {}
        }
    }
}
