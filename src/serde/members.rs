//! The members of a language's own map, as serde asks for them one by one.

use serde::de::value::{BorrowedStrDeserializer, StringDeserializer};
use serde::de::{self, DeserializeSeed};

use super::Error;
use super::parts::Outer;
use super::shape::Slot;
use crate::syntax::value::data::{Member, Members};

pub(super) struct MemberAccess<'t, D> {
    outer: D,
    members: Members<'t>,
    /// A struct's fields. A map has none.
    fields: &'static [&'static str],
    pending: Option<Member<'t>>,
}

impl<'t, D> MemberAccess<'t, D> {
    pub fn new(
        outer: D,
        members: Members<'t>,
        fields: &'static [&'static str],
    ) -> Result<Self, Error> {
        if !members.is_whole() {
            return Err(Error::new("the keys of this map depend on a reader conditional"));
        }
        Ok(Self { outer, members, fields, pending: None })
    }
}

impl<'t, 'de, D: Outer<'t, 'de>> de::MapAccess<'de> for MemberAccess<'t, D> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.pending = self.members.next();
        let Some(member) = self.pending else { return Ok(None) };
        let name = member.name();
        let exact = self.fields.iter().find(|&&field| name.as_deref() == Some(field));
        let field = exact.or_else(|| self.fields.iter().find(|field| member.is_named(field)));
        let key = self.outer.descend(Slot::Whole(member.key), |key| match (field, name) {
            (Some(field), _) => seed.deserialize(BorrowedStrDeserializer::new(field)),
            (None, Some(name)) if member.has_namespace() => {
                seed.deserialize(StringDeserializer::new(name.into()))
            }
            _ => seed.deserialize(key),
        });
        key.map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let member = self
            .pending
            .take()
            .ok_or_else(|| Error::new("a value was asked for before its key"))?;
        let value = self.outer.descend(Slot::Whole(member.value), |inner| seed.deserialize(inner));
        value.map_err(|error| {
            let key = member.name().unwrap_or_else(|| member.key.to_string().into());
            error.inside(format_args!(".{key:.40}"))
        })
    }
}
