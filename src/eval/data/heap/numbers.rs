//! Numbers as values, and how large they may be.

use std::borrow::Cow;

use super::{Heap, Object};
use crate::eval::data::problem::{Outcome, Problem};
use crate::eval::data::value::Value;
use crate::syntax::tokens::scheme::number::Number;

impl Heap {
    #[inline]
    pub fn number(&self, value: Value) -> Option<Cow<'_, Number>> {
        if let Some(n) = value.as_fixnum() {
            return Some(Cow::Owned(Number::Fixed(n)));
        }
        match self.object(value) {
            Some(Object::Number(number)) => Some(Cow::Borrowed(number)),
            _ => value.as_float().map(|x| Cow::Owned(Number::Float(x))),
        }
    }

    /// The most bits in an integer. Without this bound, one multiplication could take hours.
    pub fn max_integer_bits(&self) -> u64 {
        (self.limit as u64 / 128).max(1 << 12)
    }

    /// Fails if a number is larger than the heap's limit allows for a single number.
    #[inline]
    pub fn check_size(&self, number: &Number) -> Outcome<()> {
        let most_bits = match number {
            Number::Big(_) => self.max_integer_bits(),
            Number::Ratio(_) | Number::ExactComplex(_) => self.max_fraction_bits(),
            _ => return Ok(()),
        };
        if number.bits() > most_bits { Err(Problem::NumberTooLarge) } else { Ok(()) }
    }

    /// The bound is lower than for integers, because reducing a fraction takes quadratic time.
    pub fn max_fraction_bits(&self) -> u64 {
        (self.max_integer_bits() / 32).max(1 << 12)
    }

    #[inline]
    pub fn store(&mut self, number: Number) -> Outcome {
        let immediate = match number {
            Number::Fixed(n) => Value::fixnum(n),
            Number::Float(x) => Some(Value::float(x)),
            _ => None,
        };
        self.check_size(&number)?;
        Ok(immediate.unwrap_or_else(|| self.allocate(Object::Number(Box::new(number)))))
    }
}
