//! Gives serde the value of an atom. Most need no decoding, and are lent from the input.

use std::borrow::Cow;
use std::str::FromStr;

use serde::de::{Error as _, Unexpected, Visitor};

use super::Deserializer;
use crate::language::values::split_sign;
use crate::serde::Error;
use crate::serde::parts::Outer;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tree::node::Tag;
use crate::syntax::value::data::Value;
use crate::syntax::value::literal::{Float, Literal};
use crate::{Datum, Kind, Span};

impl<'t, 'de> Deserializer<'t, 'de> {
    /// An expression's text, in the input itself.
    #[inline]
    fn lent(self, datum: Datum<'t>) -> Option<&'de str> {
        let Span { start, end } = datum.span();
        let text = self.input.get(start..end)?;
        debug_assert_eq!(text.as_bytes(), datum.token());
        Some(text)
    }

    /// A symbol or string that needs no decoding in any dialect, as most keys and values are.
    #[inline(always)]
    pub(super) fn verbatim(self) -> Option<&'de str> {
        let datum = self.slot.single()?;
        let text = self.lent(datum)?;
        let is_without = |marks: &[u8], text: &str| !text.bytes().any(|byte| marks.contains(&byte));
        match datum.head.tag {
            Tag::Atom(Atom::Word | Atom::Symbol) => Some(text).filter(|word| {
                word.as_bytes()[0].is_ascii_alphabetic()
                    && is_without(b"\\|", word)
                    && !(self.has_maps && datum.constant().is_some())
            }),
            Tag::Atom(Atom::String | Atom::PlainString) => {
                text.get(1..text.len() - 1).filter(|inside| is_without(b"\\\"\r", inside))
            }
            _ => None,
        }
    }

    #[inline]
    pub(super) fn number<T: FromStr>(self, kinds: &[Kind]) -> Option<T> {
        let datum = self.slot.single()?;
        let text = self.lent(datum).or_else(|| datum.text()).filter(|text| {
            text.ends_with(|c: char| c.is_ascii_digit()) || kinds.contains(&datum.kind())
        })?;
        // To Clojure, a leading zero makes it octal.
        if self.has_maps && matches!(split_sign(text).1.as_bytes(), [b'0', b'0'..=b'9', ..]) {
            return None;
        }
        text.parse().ok()
    }

    #[inline]
    fn text<V: Visitor<'de>>(
        self,
        datum: Datum<'t>,
        text: Cow<'_, str>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let start = datum.span().start + usize::from(text.len() < datum.token().len());
        match (self.input.get(start..start + text.len()), text) {
            (Some(lent), text) if lent == text => visitor.visit_borrowed_str(lent),
            (_, Cow::Borrowed(text)) => visitor.visit_str(text),
            (_, Cow::Owned(text)) => visitor.visit_string(text),
        }
    }

    pub(super) fn atom<V: Visitor<'de>>(
        self,
        datum: Datum<'t>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match datum.scalar() {
            _ if matches!(datum.value(), Value::Null) => visitor.visit_unit(),
            Some(Literal::Boolean(truth)) => visitor.visit_bool(truth),
            Some(Literal::Nil) => visitor.visit_bool(false),
            Some(Literal::Integer(digits)) => {
                match (digits.parse(), digits.parse(), digits.parse(), digits.parse()) {
                    (Ok(n), ..) => visitor.visit_u64(n),
                    (_, Ok(n), ..) => visitor.visit_i64(n),
                    (_, _, Ok(n), _) => visitor.visit_u128(n),
                    (.., Ok(n)) => visitor.visit_i128(n),
                    _ => Err(Error::invalid_value(
                        Unexpected::Other("an integer of more than 128 bits"),
                        &visitor,
                    )),
                }
            }
            Some(Literal::Float(Float(x))) => visitor.visit_f64(x),
            Some(Literal::String(text) | Literal::Symbol(text)) => self.text(datum, text, visitor),
            Some(Literal::Character(c)) => visitor.visit_char(c),
            Some(Literal::Opaque("#!void")) => visitor.visit_unit(),
            Some(Literal::Opaque(text)) if datum.dialect.language().is_data => {
                self.text(datum, text.into(), visitor)
            }
            Some(Literal::UnknownString(_, flaw)) => {
                Err(Error::new(format!("the value of this string is not known: it {flaw}")))
            }
            None => visitor.visit_byte_buf(
                datum.items().filter_map(Datum::as_i64).map(|byte| byte as u8).collect(),
            ),
            _ => Err(self.refuse(&visitor)),
        }
    }

    #[inline(never)]
    pub(super) fn decoded<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        // In plain data, `3.10` may be a version and `1` a name.
        let is_word = |datum: &Datum<'_>| {
            datum.dialect.language().is_data && !datum.token().starts_with(b"\"")
        };
        match self.slot.single().map(|datum| untagged_string(datum.without_metadata())) {
            Some(word)
                if is_word(&word)
                    && let Some(text) = word.text() =>
            {
                self.text(word, text.into(), visitor)
            }
            // In Emacs `t` is a symbol as well, and in Racket so is `null`.
            Some(atom) if let Some(name) = atom.name().filter(|_| !is_nil(atom)) => {
                self.text(atom, name, visitor)
            }
            _ => self.scalar(visitor),
        }
    }

    #[inline(never)]
    pub(super) fn unusual_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.slot.single().and_then(Datum::as_bool) {
            Some(truth) => visitor.visit_bool(truth),
            None => self.scalar(visitor),
        }
    }

    pub(super) fn scalar<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.slot.single().filter(|datum| datum.text().is_some()) {
            Some(datum) => self.atom(datum, visitor),
            None => Err(self.refuse(&visitor)),
        }
    }
}

/// Whether it is a `nil` that is no symbol to its language, or is its empty list.
fn is_nil(atom: Datum<'_>) -> bool {
    atom.dialect.language().values.has_keywords && matches!(atom.value(), Value::Null)
}

/// The string of a tagged literal such as `#uuid "..."`, or else the expression itself.
fn untagged_string(datum: Datum<'_>) -> Datum<'_> {
    let is_tagged = datum.head.tag == Tag::Open(Group::Prefixed)
        && matches!(datum.token(), [b'#', b'a'..=b'z', ..]);
    datum.get(1).filter(|inner| is_tagged && inner.kind() == Kind::String).unwrap_or(datum)
}
