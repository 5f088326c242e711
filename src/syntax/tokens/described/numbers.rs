//! Which words are numbers. Nothing here needs arithmetic on large values.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while, take_while1};
use nom::character::complete::one_of;
use nom::combinator::{all_consuming, opt, value, verify};

use crate::Kind;
use crate::language::tokens::{Numbers, Tower};
use crate::syntax::input::chars::{byte, digit1};
use crate::syntax::input::{Located, Parsed};

/// A number's text without its `#x`, `#e` or `#36r`, and the radix.
fn without_prefixes(mut word: &[u8]) -> Option<(&[u8], u32)> {
    let mut radix = 10;
    while let [b'#', rest @ ..] = word {
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        radix = match (digits, rest.get(digits)?.to_ascii_lowercase()) {
            (0, b'x') => 16,
            (0, b'o') => 8,
            (0, b'b') => 2,
            (0, b'd' | b'e' | b'i') => radix,
            (1.., b'r') => str::from_utf8(&rest[..digits]).ok()?.parse().ok()?,
            _ => return None,
        };
        word = &rest[digits + 1..];
    }
    (2..=36).contains(&radix).then_some((word, radix))
}

/// The value of an integer in any radix, if it fits.
pub(crate) fn integer(word: &[u8]) -> Option<i128> {
    let (digits, radix) = without_prefixes(word)?;
    i128::from_str_radix(str::from_utf8(digits.strip_suffix(b".").unwrap_or(digits)).ok()?, radix)
        .ok()
}

pub(super) fn has_zero_denominator(word: &[u8]) -> bool {
    let zeros = take_while1(|digit| digit == b'0');
    all_consuming((opt(one_of("+-")), digit1(), byte(b'/'), zeros))
        .parse(Located::new(word))
        .is_ok()
}

impl Numbers {
    /// `number := prefixes (real | [real] imaginary | real '@' real)`, as a whole word
    pub(crate) fn kind(&self, word: &[u8]) -> Option<Kind> {
        let (text, radix) = without_prefixes(word)?;
        if !text
            .first()
            .is_some_and(|&first| b"+-.".contains(&first) || char::from(first).is_digit(radix))
        {
            return None;
        }
        if self.leading_point == Kind::Symbol
            && matches!(text, [b'.', ..] | [b'+' | b'-', b'.', ..])
        {
            return None;
        }
        let real = |input| self.real(input, radix);
        let imaginary = || (one_of("+-"), opt(real), tag_no_case("i"));
        let complex = alt((
            value((), all_consuming(imaginary())),
            value((), (real, imaginary())),
            value((), (real, byte(b'@'), real)),
        ));
        let complex = verify(value(Kind::Complex, complex), |_| self.tower == Tower::Complex);
        // The full grammar would read the commonest numbers four times over.
        let digits = take_while1(|digit| char::from(digit).is_digit(radix));
        let integer = value(Kind::Integer, all_consuming(digits));
        let (_, kind) = alt((integer, all_consuming(real), all_consuming(complex)))
            .parse(Located::new(text))
            .ok()?;
        let changes_exactness =
            word[..word.len() - text.len()].iter().any(|letter| b"eEiI".contains(letter));
        Some(if changes_exactness { Kind::Other } else { kind })
    }

    /// `real := [sign] (not-finite | digits '/' digits | decimal [exponent])`
    fn real<'a>(&self, input: Located<'a>, radix: u32) -> Parsed<'a, Kind> {
        let is_digit = move |digit| char::from(digit).is_digit(radix);
        let digits = || take_while1(is_digit);
        let not_finite = |input: Located<'a>| {
            let (rest, _) = opt((digits(), opt((byte(b'.'), digits())))).parse(input)?;
            let found =
                self.not_finite.iter().find_map(|&end| tag_no_case::<_, _, ()>(end)(rest).ok());
            found.map_or_else(crate::syntax::input::mismatch, |(rest, _)| Ok((rest, Kind::Float)))
        };
        let fraction = verify((digits(), byte(b'/'), digits()), |_| self.tower >= Tower::Fractions);
        let decimal = alt((
            value(Kind::Float, (take_while(is_digit), byte(b'.'), digits())),
            value(self.trailing_point, (digits(), byte(b'.'))),
            value(Kind::Integer, digits()),
        ));
        let is_exponent = |letter: &char| self.exponents.contains(letter.to_ascii_lowercase());
        let exponent = (verify(one_of("esfdlESFDL"), is_exponent), opt(one_of("+-")), digits());
        let decimal =
            (decimal, opt(exponent)).map(|(kind, exponent)| exponent.map_or(kind, |_| Kind::Float));
        let unsigned = alt((not_finite, value(Kind::Rational, fraction), decimal));
        (opt(one_of("+-")), unsigned).map(|(_, kind)| kind).parse(input)
    }
}
