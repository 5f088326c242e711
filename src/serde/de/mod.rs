//! From a tree to a value.

mod atoms;
mod native;

use std::borrow::Cow;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Error as _, Expected, Unexpected, Visitor};

use super::entries::Entries;
use super::members::MemberAccess;
use super::parts::{Elements, Outer, Placed, Variant};
use super::shape::{Shape, Slot, is_entry, is_wrapped_none};
use super::{Error, MOST_STEPS, spanned};
use crate::syntax::tree::node::Tag;
use crate::syntax::value::data::Value;
use crate::syntax::value::text;
use crate::{Datum, Kind};

#[derive(Clone, Copy)]
pub(super) struct Deserializer<'t, 'de> {
    slot: Slot<'t>,
    /// The whole input, where strings can be borrowed from it.
    input: &'de str,
    steps: usize,
    /// Whether the language has maps of its own.
    has_maps: bool,
}

impl<'t, 'de> Deserializer<'t, 'de> {
    pub fn new(datum: Datum<'t>, input: &'de str) -> Self {
        Self {
            slot: Slot::Whole(datum),
            input,
            steps: 0,
            has_maps: datum.dialect.language().values.has_maps(),
        }
    }

    pub fn read<T: Deserialize<'de>>(self) -> Result<T, Error> {
        self.descend(self.slot, |inner| PhantomData::<T>.deserialize(inner))
    }
}

impl<'t, 'de> Outer<'t, 'de> for Deserializer<'t, 'de> {
    #[inline]
    fn descend<T>(
        self,
        slot: Slot<'t>,
        work: impl FnOnce(Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let inner = Self { slot, steps: self.steps + 1, ..self };
        let result = if self.steps < MOST_STEPS {
            work(inner)
        } else {
            Err(Error::new("the value is nested too deep"))
        };
        result.map_err(|error| error.or_at(|| slot.place()))
    }

    #[cold]
    fn refuse(self, wanted: &dyn Expected) -> Error {
        let found = match (self.slot.single(), self.slot.items().map(Iterator::count)) {
            (Some(datum), _) => datum.text().map_or(format!("a {}", datum.kind()), |text| {
                format!("the {} `{text:.40}`", datum.kind())
            }),
            (_, Some(count)) => format!("{count} values"),
            (_, None) => "a dotted list".into(),
        };
        Error::invalid_type(Unexpected::Other(&found), wanted)
    }
}

/// The digits are tried as they stand first. Any other spelling, and any error, takes the long way.
macro_rules! numbers {
    ($($method:ident $visit:ident $($kind:ident)+;)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.number(&[$(Kind::$kind),+]) {
                Some(number) => visitor.$visit(number),
                None => self.scalar(visitor),
            }
        }
    )+};
}

macro_rules! forward {
    ($($method:ident($($type:ty),*) => $to:ident;)+) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* visitor: V) -> Result<V::Value, Error> {
            self.$to(visitor)
        }
    )+};
}

impl<'de> de::Deserializer<'de> for Deserializer<'_, 'de> {
    type Error = Error;

    numbers! {
        deserialize_i8 visit_i8 Integer; deserialize_u8 visit_u8 Integer;
        deserialize_i16 visit_i16 Integer; deserialize_u16 visit_u16 Integer;
        deserialize_i32 visit_i32 Integer; deserialize_u32 visit_u32 Integer;
        deserialize_i64 visit_i64 Integer; deserialize_u64 visit_u64 Integer;
        deserialize_i128 visit_i128 Integer; deserialize_u128 visit_u128 Integer;
        deserialize_f32 visit_f32 Float; deserialize_f64 visit_f64 Float;
    }

    forward! {
        deserialize_string() => deserialize_str;
        deserialize_identifier() => deserialize_str;
        deserialize_byte_buf() => deserialize_bytes;
        deserialize_unit_struct(&'static str) => deserialize_unit;
        deserialize_tuple(usize) => deserialize_seq;
        deserialize_tuple_struct(&'static str, usize) => deserialize_seq;
    }

    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let has_keywords = |datum: Datum<'_>| datum.dialect.language().values.has_keywords;
        match (self.slot, self.native()) {
            (Slot::Whole(_), Some(Value::Map(members))) => {
                return visitor.visit_map(MemberAccess::new(self, members, &[])?);
            }
            (Slot::Whole(datum), Some(Value::Sequence(_))) if has_keywords(datum) => {
                return self.deserialize_seq(visitor);
            }
            (_, Some(Value::Null)) => return visitor.visit_unit(),
            _ if self.members().is_some() => return self.deserialize_map(visitor),
            _ => {}
        }
        match self.slot.single() {
            Some(datum) if is_wrapped_none(datum) => return self.deserialize_option(visitor),
            Some(datum) if !is_entry(datum) => self.slot = Slot::Whole(datum),
            _ => {}
        }
        match self.slot.shape() {
            Shape::Atom(datum) => self.atom(datum, visitor),
            Shape::Sequence => self.deserialize_seq(visitor),
            Shape::Map => self.deserialize_map(visitor),
            Shape::Variant(datum) => {
                visitor.visit_map(Entries::new(self, std::iter::once(datum), &[]))
            }
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.slot.single().map(Datum::token) {
            Some(b"true" | b"yes" | b"t" | b"#t") => visitor.visit_bool(true),
            Some(b"false" | b"no" | b"nil" | b"#f") => visitor.visit_bool(false),
            _ => self.unusual_bool(visitor),
        }
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.slot.single().and_then(Datum::as_char) {
            Some(character) => visitor.visit_char(character),
            None => self.scalar(visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.verbatim() {
            Some(text) => visitor.visit_borrowed_str(text),
            None => self.decoded(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(datum) =
            self.slot.single().filter(|it| matches!(it.kind(), Kind::Bytevector | Kind::String))
        else {
            return self.deserialize_seq(visitor);
        };
        // A string's bytes need not be text.
        if let Tag::Atom(atom) = datum.head.tag
            && let Ok(Cow::Owned(bytes)) = text::bytes_of_string(atom, datum.token(), datum.dialect)
        {
            return visitor.visit_byte_buf(bytes);
        }
        self.atom(datum, visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.slot.single().is_some() && matches!(self.native(), Some(Value::Null)) {
            return visitor.visit_none();
        }
        let slot = match self
            .slot
            .single()
            .filter(|&datum| is_wrapped_none(datum))
            .map(|datum| datum.get(0))
        {
            Some(None) => return visitor.visit_none(),
            Some(Some(inner)) => Slot::Whole(inner),
            None => self.slot,
        };
        self.descend(slot, |inner| visitor.visit_some(inner))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let slot = self.slot.single().map_or(self.slot, Slot::Whole);
        if slot.items().is_some_and(|mut items| items.next().is_none()) {
            visitor.visit_unit()
        } else {
            self.scalar(visitor)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.descend(self.slot, |inner| {
            if name == spanned::NAME {
                visitor.visit_seq(Placed::new(inner, inner.slot.place()))
            } else {
                visitor.visit_newtype_struct(inner)
            }
        })
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.has_maps
            && let Slot::Whole(whole) = self.slot
        {
            return self.native_sequence(whole.without_metadata(), visitor);
        }
        let Some(items) = self.slot.items() else { return Err(self.refuse(&visitor)) };
        Elements::visit(self, items.map(Slot::Whole), visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if let Some(members) = self.members().filter(|_| {
            !fields.iter().any(|it| it.starts_with('$')) || matches!(self.slot, Slot::Whole(_))
        }) {
            return visitor.visit_map(MemberAccess::new(self, members, fields)?);
        }
        // `(key ((a 1)))` will do for `(key (a 1))`.
        let is_list_of_entries = |only: &Datum<'_>| {
            only.kind() == Kind::Nil || (only.car().is_some_and(is_entry) && !is_entry(*only))
        };
        let is_keyed = fields.iter().all(|field| !field.starts_with('$'));
        let inner = self.slot.single().filter(|only| {
            matches!(self.slot, Slot::Rest(_)) && is_keyed && is_list_of_entries(only)
        });
        let Some(items) = inner.map_or(self.slot, Slot::Whole).items() else {
            return Err(self.refuse(&visitor));
        };
        visitor.visit_map(Entries::new(self, items, fields))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if let Some(mut members) = self.members().filter(|members| members.clone().count() == 1)
            && let Some(member) = members.next()
        {
            let contents = Some(Slot::Whole(member.value));
            return visitor.visit_enum(Variant { outer: self, name: member.key, contents, names });
        }
        let rest = match self.slot {
            Slot::Rest(entry) => entry.cdr().filter(|rest| rest.car().is_some()),
            Slot::Whole(_) => None,
        };
        let Some(mut datum) = self.slot.single().or(rest) else {
            return Err(self.refuse(&visitor));
        };
        // An association list of one pair stands for that pair.
        if let Some(Value::Map(mut members)) = self.native().filter(|_| datum.get(1).is_none()) {
            datum = members.next().and_then(|member| member.pair).unwrap_or(datum);
        }
        let contents = datum.car().map(|_| Slot::of_entry(datum));
        visitor.visit_enum(Variant {
            outer: self,
            name: datum.car().unwrap_or(datum),
            contents,
            names,
        })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }
}
