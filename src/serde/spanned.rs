//! A value that knows where it was written.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Position, Span};

/// By this name our deserializer knows to give the place, and then the value.
pub(super) const NAME: &str = "$ourscheme::Spanned";

/// A value with its place, for your own checks. It is written as the value alone.
///
/// ```
/// let ports: Vec<ourscheme::serde::Spanned<u16>> = ourscheme::serde::from_str("(80\n 0)")?;
/// let zero = ports.iter().find(|port| port.value == 0).unwrap();
/// assert_eq!(zero.position.to_string(), "2:2");
/// # Ok::<(), ourscheme::serde::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// Where it starts.
    pub position: Position,
    /// Its bytes.
    pub span: Span,
}

impl<T: Serialize> Serialize for Spanned<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

struct Parts<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Parts<T> {
    type Value = Spanned<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            "a value with its place, which `flatten`, `untagged` and other formats do not keep",
        )
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Self::Value, A::Error> {
        let missing = || Error::invalid_length(0, &self);
        let [line, column, start, end] = parts.next_element()?.ok_or_else(missing)?;
        let value = parts.next_element()?.ok_or_else(missing)?;
        Ok(Spanned { value, position: Position { line, column }, span: Span { start, end } })
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Spanned<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, Parts(PhantomData))
    }
}
