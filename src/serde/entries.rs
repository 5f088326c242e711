//! The parts of a value, as serde asks for them one by one.

use serde::de::value::{BorrowedStrDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer as _, Visitor};

use super::Error;
use super::de::Deserializer;
use super::shape::Slot;
use crate::Datum;

pub(super) struct Elements<'t, 'de, I> {
    outer: Deserializer<'t, 'de>,
    slots: I,
    count: usize,
}

impl<'t, 'de, I: Iterator<Item = Slot<'t>>> Elements<'t, 'de, I> {
    /// What the visitor leaves is an error.
    pub fn visit<V: Visitor<'de>>(
        outer: Deserializer<'t, 'de>,
        slots: I,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut elements = Self { outer, slots, count: 0 };
        let value = visitor.visit_seq(&mut elements)?;
        match elements.slots.next() {
            Some(extra) => Err(Error::new(format!("expected only {} items", elements.count))
                .or_at(|| extra.place())),
            None => Ok(value),
        }
    }
}

impl<'t, 'de, I: Iterator<Item = Slot<'t>>> de::SeqAccess<'de> for Elements<'t, 'de, I> {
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

/// What the key that was just given stands for.
enum Pending<'t> {
    Entry(Datum<'t>, Datum<'t>),
    Item(&'static str, Datum<'t>),
    Repeated(&'static str),
}

pub(super) struct Entries<'t, 'de, I> {
    outer: Deserializer<'t, 'de>,
    all: I,
    left: std::iter::Enumerate<I>,
    /// A struct's fields, if any is named `$0` or `key*`, and how many have been looked at for the latter.
    fields: &'static [&'static str],
    gathered: usize,
    pending: Option<Pending<'t>>,
}

impl<'t, 'de, I: Iterator<Item = Datum<'t>> + Clone> Entries<'t, 'de, I> {
    pub fn new(outer: Deserializer<'t, 'de>, all: I, fields: &'static [&'static str]) -> Self {
        let is_special =
            fields.iter().any(|field| index_in(field).is_some() || field.ends_with('*'));
        Self {
            outer,
            left: all.clone().enumerate(),
            all,
            fields: if is_special { fields } else { &[] },
            gathered: 0,
            pending: None,
        }
    }

    #[inline]
    fn next(&mut self) -> Result<Option<Pending<'t>>, Error> {
        for (index, item) in self.left.by_ref() {
            if let Some(field) = self.fields.iter().find(|field| index_in(field) == Some(index)) {
                return Ok(Some(Pending::Item(field, item)));
            }
            match item.car() {
                Some(_) if self.fields.iter().any(|field| is_gathered_by(field, item)) => {}
                Some(key) => return Ok(Some(Pending::Entry(key, item))),
                None if self.fields.iter().any(|field| index_in(field).is_some()) => {}
                None => {
                    return self.outer.descend(Slot::Whole(item), |inner| {
                        Err(inner.refuse(&"an entry, such as (key value)"))
                    });
                }
            }
        }
        let found = self.fields.iter().skip(self.gathered).position(|field| field.ends_with('*'));
        self.gathered += found.map_or(0, |skipped| skipped + 1);
        Ok(found.map(|_| Pending::Repeated(self.fields[self.gathered - 1])))
    }
}

pub(super) fn index_in(field: &str) -> Option<usize> {
    field.strip_prefix('$')?.parse().ok()
}

fn is_gathered_by(field: &str, entry: Datum<'_>) -> bool {
    field.strip_suffix('*').is_some_and(|key| entry.car().and_then(Datum::text) == Some(key))
}

impl<'t, 'de, I: Iterator<Item = Datum<'t>> + Clone> de::MapAccess<'de> for Entries<'t, 'de, I> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.pending = self.next()?;
        let key = self.pending.as_ref().map(|pending| match *pending {
            Pending::Entry(key, _) => {
                self.outer.descend(Slot::Whole(key), |inner| seed.deserialize(inner))
            }
            Pending::Item(field, _) | Pending::Repeated(field) => {
                seed.deserialize(BorrowedStrDeserializer::new(field))
            }
        });
        key.transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        match self
            .pending
            .take()
            .ok_or_else(|| Error::new("a value was asked for before its key"))?
        {
            Pending::Entry(key, entry) => {
                let value =
                    self.outer.descend(Slot::of_entry(entry), |inner| seed.deserialize(inner));
                value.map_err(|error| error.inside(format_args!(".{key:.40}")))
            }
            Pending::Item(field, item) => {
                let value = self.outer.descend(Slot::Whole(item), |inner| seed.deserialize(inner));
                value.map_err(|error| error.inside(format_args!(".{field}")))
            }
            Pending::Repeated(field) => {
                let slots = self
                    .all
                    .clone()
                    .filter(|&entry| is_gathered_by(field, entry))
                    .map(Slot::of_entry);
                let value = seed.deserialize(Gathered(self.outer, slots));
                value
                    .map_err(|error| error.inside(format_args!(".{}", field.trim_end_matches('*'))))
            }
        }
    }
}

/// The values of the entries that share a key.
struct Gathered<'t, 'de, I>(Deserializer<'t, 'de>, I);

impl<'t, 'de, I: Iterator<Item = Slot<'t>>> de::Deserializer<'de> for Gathered<'t, 'de, I> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        Elements::visit(self.0, self.1, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// A variant's name, or a list that starts with it.
pub(super) struct Variant<'t, 'de> {
    pub outer: Deserializer<'t, 'de>,
    pub datum: Datum<'t>,
}

impl<'t, 'de> Variant<'t, 'de> {
    fn contents<T>(
        self,
        work: impl FnOnce(Deserializer<'t, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name = self.datum.car().ok_or_else(|| {
            Error::new(format!("expected a list: `{:.40}` has contents", self.datum))
        })?;
        self.outer
            .descend(Slot::of_entry(self.datum), work)
            .map_err(|error| error.inside(format_args!(".{name:.40}")))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        let name = Slot::Whole(self.datum.car().unwrap_or(self.datum));
        Ok((self.outer.descend(name, |inner| seed.deserialize(inner))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        if self.datum.car().is_none() {
            Ok(())
        } else {
            self.contents(de::Deserialize::deserialize)
        }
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
pub(super) struct Placed<'t, 'de> {
    value: Deserializer<'t, 'de>,
    has_told_place: bool,
}

impl<'t, 'de> Placed<'t, 'de> {
    pub fn new(value: Deserializer<'t, 'de>) -> Self {
        Self { value, has_told_place: false }
    }
}

impl<'de> de::SeqAccess<'de> for Placed<'_, 'de> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        if std::mem::replace(&mut self.has_told_place, true) {
            return seed.deserialize(self.value).map(Some);
        }
        let (position, span) = self.value.slot.place();
        seed.deserialize(SeqDeserializer::new(
            [position.line, position.column, span.start, span.end].into_iter(),
        ))
        .map(Some)
    }
}
