//! Taking arguments apart, with a complaint where one has the wrong type.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::eval::compile::Comparison;
use crate::eval::heap::{Heap, Pair};
use crate::eval::problem::{Complaint, Outcome, Problem};
use crate::eval::value::{Symbol, Value};
use crate::syntax::tokens::scheme::number::Number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Type {
    Any,
    Boolean,
    Number,
    Real,
    Rational,
    Integer,
    Index,
    Byte,
    Pair,
    List,
    Symbol,
    Character,
    String,
    Vector,
    Bytevector,
    Procedure,
}

impl Type {
    pub fn admits(self, heap: &Heap, value: Value) -> bool {
        let number =
            |test: fn(&Number) -> bool| heap.number(value).is_some_and(|number| test(&number));
        match self {
            Self::Any => true,
            Self::Boolean => value == Value::TRUE || value == heap.falsity,
            Self::Number => number(|_| true),
            Self::Real => number(Number::is_real),
            Self::Rational => number(|number| number.is_real() && number.is_finite()),
            Self::Integer => number(Number::is_integer),
            Self::Index => matches!(value.as_fixnum(), Some(0..)),
            Self::Byte => matches!(value.as_fixnum(), Some(0..=255)),
            Self::Pair => value.is_pair(),
            Self::List => heap.length(value).is_ok(),
            Self::Symbol => value.as_symbol().is_some(),
            Self::Character => value.as_char().is_some(),
            Self::String => heap.chars(value).is_some(),
            Self::Vector => heap.vector(value).is_some(),
            Self::Bytevector => super::sequences::elements::<u8>(heap, value).is_ok(),
            Self::Procedure => heap.procedure_name(value).is_some(),
        }
    }

    pub(super) fn refuse(self, value: Value) -> Problem {
        Complaint::WrongType(self).about(value)
    }
}

#[inline]
pub(super) fn pair(heap: &Heap, value: Value) -> Outcome<Pair> {
    heap.pair(value).ok_or_else(|| Type::Pair.refuse(value))
}

/// A number of the given kind.
#[inline]
pub(super) fn number(heap: &Heap, kind: Type, value: Value) -> Outcome<Cow<'_, Number>> {
    let is_fit = value.as_fixnum().is_some() || kind == Type::Number || kind.admits(heap, value);
    heap.number(value).filter(|_| is_fit).ok_or_else(|| kind.refuse(value))
}

#[inline]
pub(super) fn index(value: Value) -> Outcome<usize> {
    value.as_fixnum().and_then(|n| usize::try_from(n).ok()).ok_or_else(|| Type::Index.refuse(value))
}

pub(super) fn character(value: Value) -> Outcome<char> {
    value.as_char().ok_or_else(|| Type::Character.refuse(value))
}

pub(super) fn symbol(value: Value) -> Outcome<Symbol> {
    value.as_symbol().ok_or_else(|| Type::Symbol.refuse(value))
}

pub(super) fn chars(heap: &Heap, value: Value) -> Outcome<&[char]> {
    heap.chars(value).ok_or_else(|| Type::String.refuse(value))
}

pub(super) fn string(heap: &Heap, value: Value) -> Outcome<String> {
    Ok(chars(heap, value)?.iter().collect())
}

/// Whether a comparison holds of each neighbouring pair. Every argument's type is checked.
#[inline]
pub(super) fn chain<'h, T>(
    heap: &'h Heap,
    arguments: &[Value],
    test: Comparison,
    key: impl Fn(&'h Heap, Value) -> Outcome<T>,
    order: impl Fn(&T, &T) -> Option<Ordering>,
) -> Outcome {
    let (mut previous, mut holds) = (key(heap, arguments[0])?, true);
    for &argument in &arguments[1..] {
        let next = key(heap, argument)?;
        holds &= test.holds(order(&previous, &next));
        previous = next;
    }
    Ok(heap.boolean(holds))
}
