//! The parts of a value, as serde asks for them one by one.

use serde::de::value::{BorrowedStrDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Expected, Visitor};

use super::Error;
use super::shape::Slot;
use crate::{Datum, Position, Span};

/// The deserializer of a value that has parts.
pub(super) trait Outer<'t, 'de>: de::Deserializer<'de, Error = Error> + Copy {
    /// Works on a part, and gives its place to any error there.
    fn descend<T>(
        self,
        slot: Slot<'t>,
        work: impl FnOnce(Self) -> Result<T, Error>,
    ) -> Result<T, Error>;

    /// The error for finding this value where another was wanted.
    fn refuse(self, wanted: &dyn Expected) -> Error;
}

pub(super) struct Elements<D, I> {
    outer: D,
    slots: I,
    count: usize,
}

impl<'t, D, I: Iterator<Item = Slot<'t>>> Elements<D, I> {
    /// What the visitor leaves is an error.
    pub fn visit<'de, V: Visitor<'de>>(outer: D, slots: I, visitor: V) -> Result<V::Value, Error>
    where
        D: Outer<'t, 'de>,
    {
        let mut elements = Self { outer, slots, count: 0 };
        let value = visitor.visit_seq(&mut elements)?;
        match elements.slots.next() {
            Some(extra) => Err(Error::new(format!("expected only {} items", elements.count))
                .or_at(|| extra.place())),
            None => Ok(value),
        }
    }
}

impl<'t, 'de, D: Outer<'t, 'de>, I: Iterator<Item = Slot<'t>>> de::SeqAccess<'de>
    for Elements<D, I>
{
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some(slot) = self.slots.next() else { return Ok(None) };
        self.count += 1;
        let value = self.outer.descend(slot, |inner| seed.deserialize(inner));
        value.map(Some).map_err(|error| error.inside(format_args!("[{}]", self.count - 1)))
    }
}

/// A variant's name, and its contents if it has any.
pub(super) struct Variant<'t, D> {
    pub outer: D,
    pub name: Datum<'t>,
    pub contents: Option<Slot<'t>>,
    /// The enum's variants. Any other name can only be for `#[serde(other)]`.
    pub names: &'static [&'static str],
}

impl<'t, D> Variant<'t, D> {
    fn contents<'de, T>(self, work: impl FnOnce(D) -> Result<T, Error>) -> Result<T, Error>
    where
        D: Outer<'t, 'de>,
    {
        let name = self.name;
        let contents = self
            .contents
            .ok_or_else(|| Error::new(format!("expected a list: `{name:.40}` has contents")))?;
        self.outer
            .descend(contents, work)
            .map_err(|error| error.inside(format_args!(".{name:.40}")))
    }
}

impl<'t, 'de, D: Outer<'t, 'de>> de::EnumAccess<'de> for Variant<'t, D> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        let known = self.names.iter().find(|known| self.name.token() == known.as_bytes());
        let known = known.or_else(|| self.names.iter().find(|known| self.name.is_named(known)));
        let variant = self.outer.descend(Slot::Whole(self.name), |name| match known {
            Some(known) => seed.deserialize(BorrowedStrDeserializer::new(known)),
            None => seed.deserialize(name),
        });
        Ok((variant?, self))
    }
}

impl<'t, 'de, D: Outer<'t, 'de>> de::VariantAccess<'de> for Variant<'t, D> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        if self.contents.is_some() && self.names.iter().any(|known| self.name.is_named(known)) {
            return self.contents(de::Deserialize::deserialize);
        }
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        self.contents(|inner| seed.deserialize(inner))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.contents(|inner| inner.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.contents(|inner| inner.deserialize_struct("", fields, visitor))
    }
}

/// The place of a [`Spanned`](super::Spanned), and then its value.
pub(super) struct Placed<D> {
    value: D,
    /// It is `None` once it has been given.
    place: Option<(Position, Span)>,
}

impl<D> Placed<D> {
    pub fn new(value: D, place: (Position, Span)) -> Self {
        Self { value, place: Some(place) }
    }
}

impl<'de, D: de::Deserializer<'de, Error = Error> + Copy> de::SeqAccess<'de> for Placed<D> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        let Some((position, span)) = self.place.take() else {
            return seed.deserialize(self.value).map(Some);
        };
        seed.deserialize(SeqDeserializer::new(
            [position.line, position.column, span.start, span.end].into_iter(),
        ))
        .map(Some)
    }
}
