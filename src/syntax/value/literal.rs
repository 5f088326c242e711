//! The value of one token, decoded from its text on demand.

use std::borrow::Cow;

use super::number::{Numeral, Real, parse_float, split_integer};
use super::{name, text};
use crate::language::checks::Flaw;
use crate::syntax::input::chars::token_text;
pub(crate) use crate::syntax::tokens::float::Float;
use crate::syntax::tokens::lexeme::Atom;
#[cfg(feature = "scheme")]
use crate::syntax::tokens::scheme::{number::Number, numeral::Radix, quoted::fold_case};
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
    /// A string whose text we cannot know: its token, and the reason.
    UnknownString(&'a str, Flaw),
    Symbol(Cow<'a, str>),
    Character(char),
    /// The text of any other token for which we have no value.
    Opaque(&'a str),
}

impl<'a> Literal<'a> {
    /// Decodes a token that was read as `atom`.
    pub fn decode(atom: Atom, token: &'a [u8], dialect: Dialect) -> Self {
        // The empty list may hold comments, which need not be text.
        if atom == Atom::Nil {
            return Self::Nil;
        }
        let spelling = token_text(token);
        let value = match atom {
            Atom::True | Atom::False => Some(Self::Boolean(atom == Atom::True)),
            Atom::Keyword(prefix) => {
                Some(Self::Symbol(prefix.keyword().unwrap_or(spelling).into()))
            }
            Atom::Symbol | Atom::SlashedSymbol => Some(Self::Symbol(spelling.into())),
            Atom::BarredSymbol => name::in_bars(token).map(Self::Symbol),
            #[cfg(feature = "scheme")]
            Atom::FoldedSymbol => Some(Self::Symbol(fold_case(spelling).into())),
            Atom::Integer | Atom::PlainInteger => Some(Self::Integer(match split_integer(token) {
                ("", digits) => token_text(digits).into(),
                (sign, digits) => [sign, token_text(digits)].concat().into(),
            })),
            Atom::Float => Some(Self::Float(Float(parse_float(token)))),
            Atom::String | Atom::PlainString | Atom::Lines => {
                Some(match text::of_string(atom, token, dialect) {
                    Ok(text) => Self::String(text),
                    Err(flaw) => Self::UnknownString(spelling, flaw),
                })
            }
            Atom::Character => Self::of_character(spelling, dialect),
            #[cfg(feature = "scheme")]
            Atom::Numeral if dialect == Dialect::Scheme => {
                Number::parse(token, Radix::Decimal).and_then(Result::ok).map(Self::from)
            }
            _ => Self::of_word(atom, spelling, dialect),
        };
        value.unwrap_or(Self::Opaque(spelling))
    }

    fn of_character(token: &str, dialect: Dialect) -> Option<Self> {
        let code = name::code_of_character(token, dialect);
        #[cfg(feature = "scheme")]
        let code = code.or_else(|| name::code_of_character(&fold_case(token), dialect));
        let code = code?;
        // A key of Emacs with a modifier, such as `?\M-a`, is only a number.
        Some(
            char::from_u32(code)
                .map_or_else(|| Self::Integer(code.to_string().into()), Self::Character),
        )
    }

    /// A token of a dialect that keeps its spelling, where only its text tells what it is.
    fn of_word(atom: Atom, word: &'a str, dialect: Dialect) -> Option<Self> {
        let language = dialect.language();
        if let Some(numeral) = numeral(atom, word.as_bytes(), dialect) {
            return Some(match numeral.value(language)? {
                Real::Integer(digits) => Self::Integer(digits),
                Real::Float(value) => Self::Float(Float(value)),
            });
        }
        if kind_of_word(atom, word.as_bytes(), dialect) != Kind::Symbol {
            return None;
        }
        name::of_symbol(word, language.tokens?).map(Self::Symbol)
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

/// What an atom is.
pub(crate) fn kind(atom: Atom, token: &[u8], dialect: Dialect) -> Kind {
    #[cfg(feature = "scheme")]
    if dialect == Dialect::Scheme && atom == Atom::Numeral {
        return match Literal::decode(atom, token, dialect) {
            Literal::Integer(_) => Kind::Integer,
            Literal::Float(_) => Kind::Float,
            Literal::Number(Number::Ratio(_)) => Kind::Rational,
            _ => Kind::Complex,
        };
    }
    let numeral = numeral(atom, token, dialect);
    numeral.map_or_else(|| kind_of_word(atom, token, dialect), |numeral| numeral.kind)
}

/// The number that a token is, in a dialect that keeps its spelling.
pub(super) fn numeral(atom: Atom, token: &[u8], dialect: Dialect) -> Option<Numeral<'_>> {
    let may_be_number = match atom {
        Atom::Word => token[0] != b'#',
        Atom::Other => token.starts_with(b"##"),
        _ => atom == Atom::Numeral,
    };
    if !may_be_number {
        return None;
    }
    Numeral::of(token, dialect.language(), &dialect.language().tokens?.numbers)
}

/// What an atom is that is no number.
fn kind_of_word(atom: Atom, token: &[u8], dialect: Dialect) -> Kind {
    match (atom, token, dialect.language().tokens) {
        (Atom::Word, [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..], Some(tokens)) => {
            tokens.numbers.other
        }
        (Atom::Word, ..) => Kind::Symbol,
        _ => atom.kind(),
    }
}
