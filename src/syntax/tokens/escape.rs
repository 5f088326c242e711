//! One escape in a string, by a language's table. It serves both to check and to decode.

use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::combinator::cond;
use nom::sequence::delimited;
use nom::{Input as _, Parser};

use crate::language::escapes::{Escape, Indentation, Meaning, control, leading_digits};
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{byte, character, line_end};
use crate::syntax::input::{Located, Parsed, mismatch, refuse};

/// `escape := '\'` and the first of the language's escapes that fits
pub(crate) fn escape<'a>(known: &[Escape], input: Located<'a>) -> Parsed<'a, Meaning> {
    let (after, _) = byte(b'\\').parse(input)?;
    let (next, first) = character(after)?;
    match known.iter().find_map(|escape| one_kind(escape, after, first, next).ok()) {
        Some((rest, Meaning::Invalid)) => {
            refuse(ErrorKind::InvalidEscape, input.start()..rest.start())
        }
        Some(found) => Ok(found),
        None => refuse(ErrorKind::InvalidEscape, input.start()..next.start()),
    }
}

/// `input` follows the backslash, and `next` follows its `first` character.
#[inline]
fn one_kind<'a>(
    escape: &Escape,
    input: Located<'a>,
    first: char,
    next: Located<'a>,
) -> Parsed<'a, Meaning> {
    let is_among = |letters: &str| letters.bytes().any(|letter| char::from(letter) == first);
    match *escape {
        Escape::Controls(letters) if is_among(letters) => {
            Ok((next, control(first).map_or(Meaning::Invalid, Meaning::Character)))
        }
        Escape::Same(letters) if is_among(letters) => Ok((next, Meaning::Character(first))),
        Escape::AnySame => Ok((next, Meaning::Character(first))),
        Escape::AnyKept => Ok((input, Meaning::Character('\\'))),
        Escape::Code(start, radix, ref count, end, unit) => {
            let is_digit = |digit| char::from(digit).is_digit(radix);
            let digits = take_while_m_n(*count.start(), *count.end(), is_digit);
            let (rest, digits) = delimited(tag(start), digits, tag(end)).parse(input)?;
            Ok((rest, unit.meaning(leading_digits(digits.bytes(), radix, usize::MAX).value)))
        }
        Escape::LineEnd(indentation) => {
            let blanks = || take_while(|byte| matches!(byte, b' ' | b'\t'));
            let before = cond(indentation == Indentation::DroppedOnBothSides, blanks());
            let after = cond(indentation != Indentation::Kept, blanks());
            (before, line_end, after).map(|_| Meaning::Nothing).parse(input)
        }
        Escape::Own(rule) if let Some(escaped) = rule(input.bytes()) => {
            Ok((input.take_from(escaped.len), escaped.meaning))
        }
        _ => mismatch(),
    }
}
