//! The tokens of OurScheme.

use std::borrow::Cow;

use nom::Input as _;
use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::combinator::{opt, success, value};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};

use super::Lexicon;
use super::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};
use crate::syntax::ErrorKind;
use crate::syntax::input::chars::{boundary, byte, digit0, digit1, utf8, word};
use crate::syntax::input::class::Class;
use crate::syntax::input::rule::{Apply, Rare, Rule};
use crate::syntax::input::{Input, Parsed, mismatch, refuse};

const LETTERS: Class = Class::excluding(b'!'..=b'~', b"()'\";");
/// What the words that are not symbols or numbers start with.
const SPECIAL_INITIALS: Class = Class::including(b'#'..=b'#', b".nt");
const IN_STRINGS: Class = Class::excluding(b' '..=b'~', b"\"\\");

pub(crate) struct Course;

impl Lexicon for Course {
    /// `LEFT-PAREN := '('`
    #[inline(always)]
    fn open(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Open(Group::List, Bracket::Round), byte(b'(')).apply(input)
    }

    /// `RIGHT-PAREN := ')'`
    #[inline(always)]
    fn close(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Close(Bracket::Round), byte(b')')).apply(input)
    }

    /// `DOT := '.'`, as a whole word
    #[inline(always)]
    fn dot(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Dot, (byte(b'.'), Rule(end_of_word))).apply(input)
    }

    /// `QUOTE := "'"`
    #[inline(always)]
    fn prefix(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Prefix(Prefix::Quote), byte(b'\'')).apply(input)
    }

    /// `atom := STRING | INT | FLOAT | NIL | T | SYMBOL`
    #[inline(always)]
    fn atom(input: Input<'_>) -> Parsed<'_, Lexeme> {
        let (rest, atom) = match input.first() {
            Some(b'"') => string(input),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => alt((Rule(number), Rule(name))).apply(input),
            _ => name(input),
        }?;
        Ok((rest, Lexeme::Atom(atom)))
    }
}

#[inline(always)]
fn end_of_word(input: Input<'_>) -> Parsed<'_, ()> {
    boundary(input, &LETTERS)
}

/// `INT | FLOAT := decimal`, as a whole word. A point makes it a `FLOAT`.
#[inline(always)]
fn number(input: Input<'_>) -> Parsed<'_, Atom> {
    terminated(Rule(decimal), Rule(end_of_word)).apply(input)
}

/// `decimal := [sign] (digit+ ['.' digit*] | '.' digit+)`
#[inline(always)]
pub(crate) fn decimal(input: Input<'_>) -> Parsed<'_, Atom> {
    let (rest, sign) = opt(alt((byte(b'+'), byte(b'-')))).apply(input)?;
    let is_plain = sign != Some(b'+') && rest.first() != Some(b'0');
    let integer = if is_plain { Atom::PlainInteger } else { Atom::Integer };
    let fraction = alt((value(Atom::Float, (byte(b'.'), Rule(digit0))), success(integer)));
    let only_fraction = value(Atom::Float, (byte(b'.'), Rule(digit1)));
    alt((preceded(Rule(digit1), fraction), only_fraction)).apply(rest)
}

/// `NIL := "nil" | "#f"`, `T := "t" | "#t"`, and `SYMBOL :=` any other word but a dot
#[inline(always)]
fn name(input: Input<'_>) -> Parsed<'_, Atom> {
    let (rest, name) = word(input, &LETTERS)?;
    // One test that is nearly always true. Matching at once would branch on every word's length.
    let may_be_special = input.first().is_some_and(|first| SPECIAL_INITIALS.has(first));
    match name.bytes() {
        long if long.len() > usize::from(may_be_special) * "nil".len() => Ok((rest, Atom::Symbol)),
        b"" | b"." => mismatch(),
        b"nil" | b"#f" => Ok((rest, Atom::Nil)),
        b"t" | b"#t" => Ok((rest, Atom::True)),
        _ => Ok((rest, Atom::Symbol)),
    }
}

/// `STRING := '"' plain { special plain } '"'`, on one line
#[inline(always)]
fn string(input: Input<'_>) -> Parsed<'_, Atom> {
    let (quote, start) = (byte(b'"'), input.start());
    let unclosed = move |end: Input<'_>| refuse(ErrorKind::NoClosingQuote, start..end.start());
    let specials = move |rest| {
        preceded(many0_count((special, Rule(plain))), alt((quote, unclosed))).apply(rest)
    };
    let end = alt((value(Atom::PlainString, quote), value(Atom::String, Rare(specials))));
    preceded((quote, Rule(plain)), end).apply(input)
}

/// `plain := { visible ASCII but a quote or a backslash | ' ' }`
#[inline(always)]
fn plain(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    IN_STRINGS.run(input)
}

/// `special :=` an escape, or characters that are neither plain nor a line end
fn special(input: Input<'_>) -> Parsed<'_, ()> {
    let escape = value((), (byte(b'\\'), opt(alt((byte(b'"'), byte(b'\\'))))));
    let others = |input| {
        let (_, run) = take_while1(|byte| !matches!(byte, b' '..=b'~' | b'\n' | b'\r'))(input)?;
        utf8(input, run.input_len())
    };
    alt((escape, others)).apply(input)
}

/// The bytes that a string token stands for.
pub(crate) fn unescape(token: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = &token[1..token.len() - 1];
    let mut decoded = Vec::new();
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        let (meaning, len) = match rest.get(backslash + 1) {
            Some(b'n') => (b'\n', 2),
            Some(b't') => (b'\t', 2),
            Some(&same @ (b'"' | b'\\')) => (same, 2),
            _ => (b'\\', 1),
        };
        decoded.reserve(rest.len());
        decoded.extend_from_slice(&rest[..backslash]);
        decoded.push(meaning);
        rest = &rest[backslash + len..];
    }
    if decoded.is_empty() {
        return Cow::Borrowed(rest);
    }
    decoded.extend_from_slice(rest);
    Cow::Owned(decoded)
}
