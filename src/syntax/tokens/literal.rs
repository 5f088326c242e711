//! The value of an atom, decoded from its text on demand.

use std::borrow::Cow;

use super::course;
pub(crate) use super::float::Float;
use super::lexeme::Atom;
#[cfg(feature = "scheme")]
use super::scheme::{number::Number, numeral::Radix, quoted};
use crate::syntax::input::chars::token_text;
use crate::{Dialect, Kind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal<'a> {
    Nil,
    Boolean(bool),
    /// Decimal digits with no `+` and no leading zeros.
    Integer(Cow<'a, str>),
    Float(Float),
    /// A fraction or a complex number.
    #[cfg(feature = "scheme")]
    Number(Number),
    String(Cow<'a, str>),
    Symbol(Cow<'a, str>),
    Character(char),
    /// The text of a token whose value is not sure.
    Opaque(&'a str),
}

impl<'a> Literal<'a> {
    /// Decodes a token that was read as `atom`.
    pub fn decode(atom: Atom, token: &'a [u8], dialect: Dialect) -> Self {
        if let Some(language) = dialect.lexicon() {
            return language.value(atom, token);
        }
        match (atom, dialect) {
            (Atom::Nil, _) => Self::Nil,
            (Atom::True, _) => Self::Boolean(true),
            (Atom::False, _) => Self::Boolean(false),
            (Atom::Keyword(prefix), _) => {
                Self::Symbol(prefix.keyword().unwrap_or_else(|| token_text(token)).into())
            }
            (Atom::Symbol | Atom::SlashedSymbol, _) => Self::Symbol(token_text(token).into()),
            (Atom::Integer | Atom::PlainInteger, _) => Self::Integer(match split_integer(token) {
                ("", digits) => token_text(digits).into(),
                (sign, digits) => [sign, token_text(digits)].concat().into(),
            }),
            (Atom::Float, _) => Self::Float(Float(parse_float(token))),
            #[cfg(feature = "scheme")]
            (_, Dialect::Scheme) => Self::decode_scheme(atom, token),
            _ => Self::String(match course::unescape(token) {
                Cow::Borrowed(bytes) => token_text(bytes).into(),
                Cow::Owned(bytes) => token_text(&bytes).to_owned().into(),
            }),
        }
    }

    #[cfg(feature = "scheme")]
    fn decode_scheme(atom: Atom, token: &'a [u8]) -> Self {
        const CHECKED: &str = "the token's parser found its value";
        match atom {
            Atom::FoldedSymbol => Self::Symbol(quoted::fold_case(token_text(token)).into()),
            Atom::Label => Self::Opaque(token_text(token)),
            Atom::BarredSymbol => Self::Symbol(quoted::unescape(token)),
            Atom::Character => {
                let name = token_text(&token[2..]);
                let folded = || quoted::character_named(&quoted::fold_case(name));
                Self::Character(quoted::character_named(name).or_else(folded).expect(CHECKED))
            }
            Atom::Numeral => {
                Number::parse(token, Radix::Decimal).and_then(Result::ok).expect(CHECKED).into()
            }
            _ => Self::String(quoted::unescape(token)),
        }
    }
}

#[cfg(feature = "scheme")]
impl From<Number> for Literal<'_> {
    fn from(number: Number) -> Self {
        match number {
            Number::Fixed(_) | Number::Big(_) => Self::Integer(number.to_string().into()),
            Number::Float(x) => Self::Float(Float(x)),
            _ => Self::Number(number),
        }
    }
}

/// The sign and digits that an integer token prints as.
#[inline]
pub(crate) fn split_integer(token: &[u8]) -> (&'static str, &[u8]) {
    match token.iter().position(|digit| matches!(digit, b'1'..=b'9')) {
        Some(first) => (if token[0] == b'-' { "-" } else { "" }, &token[first..]),
        None => ("", b"0"),
    }
}

pub(crate) fn parse_float(token: &[u8]) -> f64 {
    token_text(token).parse().expect("float tokens are a subset of Rust's")
}

/// What an atom is.
pub(crate) fn kind(atom: Atom, token: &[u8], dialect: Dialect) -> Kind {
    match dialect.lexicon() {
        Some(language) => language.kind(atom, token),
        None if atom != Atom::Numeral => atom.kind(),
        None => match Literal::decode(atom, token, dialect) {
            Literal::Integer(_) => Kind::Integer,
            Literal::Float(_) => Kind::Float,
            #[cfg(feature = "scheme")]
            Literal::Number(Number::Ratio(_)) => Kind::Rational,
            _ => Kind::Complex,
        },
    }
}
