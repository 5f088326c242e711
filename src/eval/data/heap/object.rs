//! Heap objects: everything on the heap except pairs and symbols.

use super::slots::block;
use super::{Continuation, Namespace, Rules, Segment, Slots};
use crate::eval::data::code::CodeId;
use crate::eval::data::port::Port;
use crate::eval::data::value::{Symbol, Value};
use crate::syntax::tokens::scheme::number::Number;

pub(super) const SHORT_RECORD: usize = 5;

pub(in crate::eval) enum Object {
    Closure(Closure),
    String(Box<[char]>),
    /// The course's error object, which otherwise behaves as a string.
    Error(Box<[char]>),
    Vector(Slots),
    Bytevector(Box<[u8]>),
    /// Any number that does not fit in a [`Value`].
    Number(Box<Number>),
    /// The result of `values`, when that is not one value.
    Values(Slots),
    /// The procedure behind a `define-macro`.
    Macro(Value),
    Rules(Box<Rules>),
    /// A library's names, or an environment for `eval`.
    Namespace(Box<Namespace>),
    /// The record's type (a vector that holds the type's name), followed by its fields.
    /// Most records fit here, and the slots left over hold nil.
    Record([Value; SHORT_RECORD]),
    LongRecord(Box<[Value]>),
    /// An error object: what raised it, and a list of its message and irritants.
    Condition(Raiser, Value),
    Port(Box<Port>),
    /// A continuation and its dynamic environment.
    Continuation(Continuation, Value),
    Segment(Box<Segment>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Raiser {
    Program,
    File,
    Read,
}

pub(in crate::eval) struct Closure {
    pub code: CodeId,
    pub name: Symbol,
    pub captures: Slots,
}

impl Object {
    /// The bytes that count against the heap's limit.
    #[inline(always)]
    pub(super) fn size(&self) -> usize {
        size_of::<Self>() + self.outside_size()
    }

    /// The bytes that it owns outside its slot. An object with none needs no dropping.
    #[inline(always)]
    pub(super) fn outside_size(&self) -> usize {
        match self {
            Self::Closure(Closure { captures: values, .. })
            | Self::Vector(values)
            | Self::Values(values) => values.block_size(),
            Self::String(chars) | Self::Error(chars) => block(chars),
            Self::Bytevector(bytes) => block(bytes),
            Self::LongRecord(values) => block(values),
            Self::Number(number) => 128 + number.bits() as usize / 8,
            Self::Segment(segment) => segment.size(),
            Self::Port(port) => size_of::<Port>() + port.size(),
            Self::Namespace(names) => {
                size_of::<Namespace>() + names.capacity() * size_of::<(Symbol, super::Global)>()
            }
            Self::Rules(_) => size_of::<Rules>(),
            Self::Record(_) | Self::Macro(_) | Self::Condition(..) | Self::Continuation(..) => 0,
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
            Self::Record(values) => add(values),
            Self::LongRecord(values) => add(values),
            Self::Macro(value) | Self::Condition(_, value) => add(&[*value]),
            Self::Rules(rules) => add(&[
                rules.ellipsis.map_or(Value::NIL, Value::from),
                rules.literals,
                rules.rules,
                rules.context.namespace,
            ]),
            Self::Namespace(names) => {
                names.iter().for_each(|(&name, global)| add(&[name.into(), global.held()]))
            }
            Self::Continuation(continuation, dynamic) => add(&[continuation.segment, *dynamic]),
            Self::Segment(segment) => {
                add(&[segment.below.segment]);
                add(&segment.values);
            }
            Self::String(_)
            | Self::Error(_)
            | Self::Bytevector(_)
            | Self::Number(_)
            | Self::Port(_) => {}
        }
    }
}
