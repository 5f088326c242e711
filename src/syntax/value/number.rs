//! The values of numbers. Nothing here needs arithmetic on large values.

use std::borrow::Cow;

use crate::language::Language;
use crate::language::tokens::Numbers;
use crate::language::values::{Decimals, split_sign};
use crate::syntax::input::chars::token_text;
use crate::syntax::tokens::described::numbers;
use crate::{Dialect, Kind};

/// A double gives back any decimal of this many digits.
const SAFE_DIGITS: usize = 15;

pub(super) enum Real<'a> {
    /// Decimal digits with no `+` and no leading zeros.
    Integer(Cow<'a, str>),
    Float(f64),
}

/// A word that may be a number, in the spelling that most Lisps share.
pub(super) struct Numeral<'a> {
    pub kind: Kind,
    spelling: Cow<'a, str>,
    /// Whether it is a decimal that the language does not round.
    is_exact: bool,
}

impl<'a> Numeral<'a> {
    /// `None` if a word is no number.
    pub fn of(word: &'a [u8], language: &Language, numbers: &Numbers) -> Option<Self> {
        if !matches!(word[0], b'0'..=b'9' | b'+' | b'-' | b'.' | b'#') {
            return None;
        }
        let is_exact = language.values.decimals == Decimals::Exact;
        let Some(own) = (language.values.own_number)(token_text(word)) else {
            let kind = numbers.kind(word)?;
            return Some(Self { kind, spelling: token_text(word).into(), is_exact });
        };
        Some(match own.strip_prefix("#e") {
            Some(exact) => {
                Self { kind: Kind::Float, spelling: exact.to_owned().into(), is_exact: true }
            }
            None if is_not_finite(&own) => {
                Self { kind: Kind::Float, spelling: own.into(), is_exact }
            }
            None => Self { kind: numbers.kind(own.as_bytes())?, spelling: own.into(), is_exact },
        })
    }

    /// `None` if it is not sure, or is neither an integer nor a double.
    pub fn value(self, language: &Language) -> Option<Real<'a>> {
        let text = &*self.spelling;
        match self.kind {
            Kind::Integer if language.values.has_small_integers && !fits_in_64_bits(text) => None,
            Kind::Integer if is_plain_integer(text) => Some(Real::Integer(self.spelling)),
            // In plain data, `007` may be a name.
            Kind::Integer if language.is_data => None,
            Kind::Integer => {
                let digits = text.strip_suffix('.').unwrap_or(text);
                let decimal = match split_integer(digits.as_bytes()) {
                    _ if text.starts_with('#') => numbers::integer(text.as_bytes())?.to_string(),
                    (sign, digits) => [sign, token_text(digits)].concat(),
                };
                Some(Real::Integer(decimal.into()))
            }
            Kind::Float => {
                let value = self.nearest_double()?;
                let is_sure = match language.values.decimals {
                    _ if self.is_exact => survives_rounding(text, value),
                    Decimals::Doubtful => is_plainest(text, value),
                    Decimals::Text => false,
                    _ => true,
                };
                is_sure.then_some(Real::Float(value))
            }
            _ => None,
        }
    }

    pub fn nearest_double(&self) -> Option<f64> {
        let text = &*self.spelling;
        if is_not_finite(text) {
            return text[..text.len() - 2].parse().ok();
        }
        if let Some((above, below)) = text.split_once('/') {
            return Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?);
        }
        let decimal = text.strip_prefix("#d").unwrap_or(text);
        // Rust knows only `e` as the mark of an exponent.
        let with_e = || decimal.to_ascii_lowercase().replace(['s', 'f', 'd', 'l'], "e");
        decimal.parse().or_else(|_| with_e().parse()).ok()
    }
}

fn fits_in_64_bits(integer: &str) -> bool {
    numbers::integer(integer.as_bytes()).is_some_and(|value| i64::try_from(value).is_ok())
}

fn is_not_finite(text: &str) -> bool {
    let Some(end) = text.as_bytes().last_chunk::<5>() else { return false };
    [b"inf.0", b"nan.0", b"inf.f", b"nan.f"].iter().any(|name| end.eq_ignore_ascii_case(*name))
}

fn is_plain_integer(text: &str) -> bool {
    match text.strip_prefix('-').unwrap_or(text).as_bytes() {
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => text == "0",
    }
}

/// Whether a decimal is spelt just as its value would be written.
pub(crate) fn is_plainest(text: &str, value: f64) -> bool {
    let point = if value.fract() == 0.0 { ".0" } else { "" };
    value.is_finite() && text == format!("{value}{point}")
}

fn survives_rounding(text: &str, value: f64) -> bool {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    let significant = digits.trim_matches('0').len();
    significant <= SAFE_DIGITS && (value.is_normal() || significant == 0)
}

/// Whether a decimal is spelt as JSON's are.
pub(crate) fn is_json(word: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    is_plain_integer(whole)
        && is_digits(whole)
        && is_digits(fraction)
        && is_digits(split_sign(exponent).1)
}

/// A number that is spelt as JSON's are, and is sure to be the value that it seems to be.
#[derive(Clone, Copy)]
pub(crate) struct Evident {
    /// Whether its value would be written just so, as `1.5` is and `1.50` is not.
    pub is_plainest: bool,
}

/// Most numbers need no decoding, and this finds those.
#[inline]
pub(crate) fn evident(word: &[u8], dialect: Dialect) -> Option<Evident> {
    let unsigned = word.strip_prefix(b"-").unwrap_or(word);
    let whole = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if whole == 0 || unsigned.len() > SAFE_DIGITS || (unsigned[0] == b'0' && whole > 1) {
        return None;
    }
    let fraction = match &unsigned[whole..] {
        [] => return (word != b"-0").then_some(Evident { is_plainest: true }),
        [b'.', fraction @ ..] if !fraction.is_empty() => fraction,
        _ => return None,
    };
    let is_plainest = fraction.len() == 1 || fraction.last() != Some(&b'0');
    let is_sure = match dialect.language().values.decimals {
        Decimals::Doubtful => is_plainest,
        Decimals::Text => false,
        _ => true,
    };
    (is_sure && fraction.iter().all(u8::is_ascii_digit)).then_some(Evident { is_plainest })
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
