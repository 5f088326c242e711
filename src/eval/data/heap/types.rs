//! Type tests on values.

use super::{Heap, Object};
use crate::eval::data::port::Port;
use crate::eval::data::problem::Type;
use crate::eval::data::value::Value;
use crate::syntax::tokens::scheme::number::Number;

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
            Self::Bytevector => matches!(heap.object(value), Some(Object::Bytevector(_))),
            Self::InputPort => heap.port(value).is_some_and(Port::is_input),
            Self::OutputPort => heap.port(value).is_some_and(|port| !port.is_input()),
            Self::Procedure => heap.procedure_name(value).is_some(),
        }
    }
}

impl Heap {
    /// The symbol at the head of a form, or nothing if there is none.
    pub fn head_name(&self, form: Value) -> &str {
        let head = self.pair(form).and_then(|form| form.car.as_symbol());
        head.map_or("", |head| self.symbols.name(head))
    }

    /// `None` if the value is not a procedure.
    pub fn procedure_name(&self, value: Value) -> Option<&str> {
        match self.object(value) {
            Some(Object::Closure(closure)) => Some(self.symbols.name(closure.name)),
            Some(Object::Continuation(..)) => Some("continuation"),
            _ => self.primitive(value).map(|primitive| primitive.name),
        }
    }
}
