//! The tokens of OurScheme.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::{digit0, digit1};
use nom::combinator::{opt, value};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded, terminated};
use nom::{Input as _, Parser};

use super::chars::{Class, boundary, byte, utf8, word};
use super::fault::{Parsed, mismatch, refuse};
use super::lexeme::{Atom, Bracket, Group, Lexeme, Lexicon, Prefix};
use super::{ErrorKind, Input};

static LETTERS: Class = Class::visible_except(b"()'\";");

pub(crate) struct Course;

impl Lexicon for Course {
    /// `LEFT-PAREN := '('`
    #[inline(always)]
    fn open(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Open(Group::List, Bracket::Round), byte(b'(')).parse(input)
    }

    /// `RIGHT-PAREN := ')'`
    #[inline(always)]
    fn close(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Close(Bracket::Round), byte(b')')).parse(input)
    }

    /// `DOT := '.'`, as a whole word
    #[inline(always)]
    fn dot(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Dot, (byte(b'.'), end_of_word)).parse(input)
    }

    /// `QUOTE := "'"`
    #[inline(always)]
    fn prefix(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Prefix(Prefix::Quote), byte(b'\'')).parse(input)
    }

    /// `atom := STRING | INT | FLOAT | NIL | T | SYMBOL`
    #[inline(always)]
    fn atom(input: Input<'_>) -> Parsed<'_, Lexeme> {
        let (rest, atom) = match input.first() {
            Some(b'"') => string(input),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => alt((number, name)).parse(input),
            _ => name(input),
        }?;
        Ok((rest, Lexeme::Atom(atom)))
    }
}

#[inline(always)]
fn end_of_word(input: Input<'_>) -> Parsed<'_, ()> {
    boundary(input, &LETTERS)
}

/// `INT := [sign] digit+` and `FLOAT := [sign] (digit+ '.' digit* | '.' digit+)`, as whole words
#[inline(always)]
fn number(input: Input<'_>) -> Parsed<'_, Atom> {
    terminated(decimal, end_of_word).parse(input)
}

#[inline(always)]
pub(crate) fn decimal(input: Input<'_>) -> Parsed<'_, Atom> {
    let sign = alt((byte(b'+'), byte(b'-')));
    let fraction =
        opt((byte(b'.'), digit0)).map(|found| found.map_or(Atom::Integer, |_| Atom::Float));
    let digits = alt((preceded(digit1, fraction), value(Atom::Float, (byte(b'.'), digit1))));
    preceded(opt(sign), digits).parse(input)
}

/// `NIL := "nil" | "#f"`, `T := "t" | "#t"`, and `SYMBOL :=` any other word but a dot
#[inline(always)]
fn name(input: Input<'_>) -> Parsed<'_, Atom> {
    let (rest, name) = word(input, &LETTERS)?;
    match name.bytes() {
        b"" | b"." => mismatch(),
        b"nil" | b"#f" => Ok((rest, Atom::Nil)),
        b"t" | b"#t" => Ok((rest, Atom::True)),
        _ => Ok((rest, Atom::Symbol)),
    }
}

/// `STRING := '"' { plain | escape } '"'`, on one line
#[inline]
fn string(input: Input<'_>) -> Parsed<'_, Atom> {
    let escape = (byte(b'\\'), opt(alt((byte(b'"'), byte(b'\\')))));
    let body = (plain, many0_count((escape, plain)));
    let unclosed = |end: Input<'_>| refuse(ErrorKind::NoClosingQuote, input.start()..end.start());
    value(Atom::String, delimited(byte(b'"'), body, alt((byte(b'"'), unclosed)))).parse(input)
}

/// `plain := { any character but a quote, a backslash or a line end }`
#[inline(always)]
fn plain(input: Input<'_>) -> Parsed<'_, ()> {
    let (_, run) = take_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'))(input)?;
    utf8(input, run.input_len())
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
