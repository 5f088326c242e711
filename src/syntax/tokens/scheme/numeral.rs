//! The grammar of Scheme's numbers, and their values.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while1};
use nom::character::complete::{digit0, digit1, one_of};
use nom::combinator::{all_consuming, consumed, opt, recognize, success, value};
use nom::sequence::{preceded, separated_pair, terminated};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::number::Number;
use crate::syntax::ErrorKind;
use crate::syntax::input::chars::{byte, token_text};
use crate::syntax::input::{Located, Parsed};
use crate::syntax::tokens::lexeme::Atom;

/// The most decimal digits in a numerator or denominator that has to be computed. A plain decimal
/// integer needs no computation, and has no limit.
pub(crate) const MAX_DIGITS: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Radix {
    Binary = 2,
    Octal = 8,
    Decimal = 10,
    Hexadecimal = 16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exactness {
    Exact,
    Inexact,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Plus,
    Minus,
}

#[derive(Clone, Copy)]
enum Magnitude<'a> {
    Integer(&'a [u8]),
    Fraction(&'a [u8], &'a [u8]),
    Decimal { text: &'a [u8], whole: &'a [u8], fraction: &'a [u8], exponent: &'a [u8] },
    NotFinite(f64),
}

#[derive(Clone, Copy)]
struct Real<'a>(Sign, Magnitude<'a>);

#[derive(Clone, Copy)]
enum Notation<'a> {
    Real(Real<'a>),
    Rectangular(Real<'a>, Real<'a>),
    Polar(Real<'a>, Real<'a>),
}

/// A number as it is written. Nothing is converted until [`Self::value`].
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'a> {
    is_prefixed: bool,
    radix: Radix,
    exactness: Option<Exactness>,
    form: Notation<'a>,
}

/// `prefix := [radix] [exactness] | exactness radix`
fn prefix(input: Located<'_>) -> Parsed<'_, (Option<Radix>, Option<Exactness>)> {
    let mark = |letter| (byte(b'#'), tag_no_case(letter));
    let radix = || {
        opt(alt((
            value(Radix::Binary, mark("b")),
            value(Radix::Octal, mark("o")),
            value(Radix::Decimal, mark("d")),
            value(Radix::Hexadecimal, mark("x")),
        )))
    };
    let exactness =
        opt(alt((value(Exactness::Exact, mark("e")), value(Exactness::Inexact, mark("i")))));
    let (rest, (before, exactness)) = (radix(), exactness).parse(input)?;
    let (rest, radix) = if before.is_some() { (rest, before) } else { radix().parse(rest)? };
    Ok((rest, (radix, exactness)))
}

/// `complex := imaginary | real ['@' real | imaginary]`
fn complex(input: Located<'_>, radix: Radix) -> Parsed<'_, Notation<'_>> {
    let (real, imaginary) = (|input| real(input, radix), |input| imaginary(input, radix));
    let zero = Real(Sign::Plus, Magnitude::Integer(b"0"));
    alt((
        all_consuming(real).map(Notation::Real),
        all_consuming(imaginary).map(|im| Notation::Rectangular(zero, im)),
        (real, imaginary).map(|(re, im)| Notation::Rectangular(re, im)),
        separated_pair(real, byte(b'@'), real).map(|(size, angle)| Notation::Polar(size, angle)),
    ))
    .parse(input)
}

/// `imaginary := (signed | sign) 'i'`
fn imaginary(input: Located<'_>, radix: Radix) -> Parsed<'_, Real<'_>> {
    let unit = sign.map(|sign| Real(sign, Magnitude::Integer(b"1")));
    terminated(alt((|input| signed(input, radix), unit)), tag_no_case("i")).parse(input)
}

/// `real := signed | unsigned`
fn real(input: Located<'_>, radix: Radix) -> Parsed<'_, Real<'_>> {
    let bare = (|input| unsigned(input, radix)).map(|size| Real(Sign::Plus, size));
    alt((|input| signed(input, radix), bare)).parse(input)
}

/// `signed := sign (unsigned | "inf.0" | "nan.0")`
fn signed(input: Located<'_>, radix: Radix) -> Parsed<'_, Real<'_>> {
    let infinity = value(Magnitude::NotFinite(f64::INFINITY), tag_no_case("inf.0"));
    let nan = value(Magnitude::NotFinite(f64::NAN), tag_no_case("nan.0"));
    let size = alt((|input| unsigned(input, radix), infinity, nan));
    (sign, size).map(|(sign, size)| Real(sign, size)).parse(input)
}

fn sign(input: Located<'_>) -> Parsed<'_, Sign> {
    alt((value(Sign::Plus, byte(b'+')), value(Sign::Minus, byte(b'-')))).parse(input)
}

/// `unsigned := digits '/' digits | decimal | digits`, with `decimal` only in radix 10
fn unsigned(input: Located<'_>, radix: Radix) -> Parsed<'_, Magnitude<'_>> {
    let digits =
        || take_while1(move |digit| char::from(digit).is_digit(radix as u32)).map(Located::bytes);
    let fraction =
        separated_pair(digits(), byte(b'/'), digits()).map(|(n, d)| Magnitude::Fraction(n, d));
    match radix {
        Radix::Decimal => alt((fraction, decimal)).parse(input),
        _ => alt((fraction, digits().map(Magnitude::Integer))).parse(input),
    }
}

/// `decimal := (digit+ ['.' digit*] | '.' digit+) [('e'|'s'|'f'|'d'|'l') [sign] digit+]`
fn decimal(input: Located<'_>) -> Parsed<'_, Magnitude<'_>> {
    let or_empty = |found: Option<_>| found.map_or(&b""[..], Located::bytes);
    let mantissa = alt((
        (digit1.map(Some), opt(preceded(byte(b'.'), digit0))),
        (success(None), preceded(byte(b'.'), digit1).map(Some)),
    ));
    let exponent = opt(preceded(one_of("esfdlESFDL"), recognize((opt(sign), digit1))));
    let (rest, (text, ((whole, fraction), exponent))) =
        consumed((mantissa, exponent)).parse(input)?;
    if fraction.is_none() && exponent.is_none() {
        return Ok((rest, Magnitude::Integer(text.bytes())));
    }
    let [whole, fraction, exponent] = [whole, fraction, exponent].map(or_empty);
    Ok((rest, Magnitude::Decimal { text: text.bytes(), whole, fraction, exponent }))
}

impl<'a> Numeral<'a> {
    /// `numeral := prefix complex`, as a whole text
    pub fn parse(text: &'a [u8], default_radix: Radix) -> Option<Self> {
        let (rest, (radix, exactness)) = prefix(Located::new(text)).ok()?;
        let (is_prefixed, radix) = (rest.start() > 0, radix.unwrap_or(default_radix));
        let (_, form) = all_consuming(|input| complex(input, radix)).parse(rest).ok()?;
        Some(Self { is_prefixed, radix, exactness, form })
    }

    /// Classifies a number that is certain to be valid, so that the reader need not compute its
    /// value.
    pub fn plain_atom(self) -> Option<Atom> {
        match self.form {
            // No digit of any radix is worth more than two decimal ones.
            Notation::Real(Real(_, Magnitude::Integer(digits))) if self.is_prefixed => {
                (digits.len() <= MAX_DIGITS / 2).then_some(Atom::Numeral)
            }
            _ if self.is_prefixed => None,
            Notation::Real(Real(_, Magnitude::Integer(_))) => Some(Atom::Integer),
            Notation::Real(Real(_, Magnitude::Decimal { text, .. }))
                if !text.iter().copied().any(is_precision) =>
            {
                Some(Atom::Float)
            }
            _ => None,
        }
    }

    pub fn value(self) -> Result<Number, ErrorKind> {
        match self.form {
            Notation::Real(real) => self.real(real),
            Notation::Rectangular(re, im) => {
                Ok(Number::rectangular(&self.real(re)?, &self.real(im)?))
            }
            Notation::Polar(size, angle) => {
                let (size, angle) = (self.real(size)?, self.real(angle)?);
                if angle == Number::Fixed(0) {
                    return Ok(size);
                }
                let point = Complex64::from_polar(size.to_f64(), angle.to_f64());
                if self.exactness != Some(Exactness::Exact) {
                    return Ok(Number::Complex(point));
                }
                let exact = |part| BigRational::from_float(part).ok_or(ErrorKind::InvalidNumber);
                Ok(Complex::new(exact(point.re)?, exact(point.im)?).into())
            }
        }
    }

    fn real(self, Real(sign, size): Real<'_>) -> Result<Number, ErrorKind> {
        let is_exact = self.exactness == Some(Exactness::Exact);
        let float = |size: f64| Number::Float(if sign == Sign::Minus { -size } else { size });
        let size = match size {
            Magnitude::NotFinite(_) if is_exact => return Err(ErrorKind::InvalidNumber),
            Magnitude::NotFinite(size) => return Ok(float(size)),
            Magnitude::Decimal { whole, fraction, exponent, .. } if is_exact => {
                exact_decimal(whole, fraction, exponent)?
            }
            Magnitude::Decimal { text, .. } => {
                let text = token_text(text).replace(|c| is_precision(c as u8), "e");
                return text.parse().map(float).map_err(|_| ErrorKind::InvalidNumber);
            }
            Magnitude::Integer(digits) => integer(digits, self.radix)?.into(),
            Magnitude::Fraction(above, below) => match integer(below, self.radix)? {
                below if below.is_zero() => return Err(ErrorKind::InvalidNumber),
                below => BigRational::new(integer(above, self.radix)?, below),
            },
        };
        Ok(match (self.exactness, sign) {
            (Some(Exactness::Inexact), _) => float(Number::from(size).to_f64()),
            (_, Sign::Plus) => size.into(),
            (_, Sign::Minus) => (-size).into(),
        })
    }
}

/// Whether a letter marks an exponent and asks for a precision. All precisions are doubles here.
fn is_precision(letter: u8) -> bool {
    matches!(letter.to_ascii_lowercase(), b's' | b'f' | b'd' | b'l')
}

fn integer(digits: &[u8], radix: Radix) -> Result<BigInt, ErrorKind> {
    if digits.len() as f64 * f64::from(radix as u32).log10() > MAX_DIGITS as f64 {
        return Err(ErrorKind::NumberTooLarge);
    }
    BigInt::parse_bytes(digits, radix as u32).ok_or(ErrorKind::InvalidNumber)
}

fn exact_decimal(whole: &[u8], fraction: &[u8], exponent: &[u8]) -> Result<BigRational, ErrorKind> {
    let exponent = if exponent.is_empty() { Ok(0) } else { token_text(exponent).parse::<i32>() };
    let exponent = exponent.map_err(|_| ErrorKind::NumberTooLarge)?;
    if whole.len() + fraction.len() + exponent.unsigned_abs() as usize >= MAX_DIGITS {
        return Err(ErrorKind::NumberTooLarge);
    }
    let digits = BigRational::from(integer(&[whole, fraction].concat(), Radix::Decimal)?);
    let scale = exponent - fraction.len() as i32;
    let power = BigInt::from(10).pow(scale.unsigned_abs());
    Ok(if scale < 0 { digits / power } else { BigRational::from(digits.numer() * power) })
}

impl Number {
    /// `None` if the text is not shaped like a number.
    pub fn parse(text: &[u8], default_radix: Radix) -> Option<Result<Self, ErrorKind>> {
        Numeral::parse(text, default_radix).map(Numeral::value)
    }
}
