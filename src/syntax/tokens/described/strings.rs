//! Strings and their escapes.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::combinator::{opt, value};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded};
use nom::{Input as _, Parser};

use super::Compiled;
use crate::language::tokens::{Escape, Strings};
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{byte, character, line_end, token_text, utf8};
use crate::syntax::input::{Located, Parsed, Unfinished, mismatch, refuse, unfinished};

#[derive(Clone, Copy)]
enum Meaning {
    Character(char),
    Nothing,
    Unknown,
}

impl Compiled {
    /// `STRING := '"' plain { special plain } '"'`
    pub(super) fn string<'a>(&self, token: Located<'a>) -> Parsed<'a, ()> {
        preceded(byte(b'"'), |input| rest(self.row.strings, token, input)).parse(token)
    }
}

/// The part of the string `token` from `input` on.
pub(super) fn rest<'a>(strings: Strings, token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    let plain = |input| plain(strings, input);
    let special = |input| special(strings, token, input);
    let end = alt((value((), byte(b'"')), |input| left_open(strings, token, input)));
    preceded((plain, many0_count((special, plain))), end).parse(input)
}

/// `plain :=` any text with nothing special in it, and no quote
fn plain(strings: Strings, input: Located<'_>) -> Parsed<'_, ()> {
    let bytes = input.bytes();
    let len = match strings {
        Strings::Escaped(_) => memchr::memchr2(b'"', b'\\', bytes),
        Strings::OneLine(_) => bytes.iter().position(|byte| b"\"\\\n\r".contains(byte)),
        Strings::Doubled => memchr::memchr(b'"', bytes),
    };
    utf8(input, len.unwrap_or(bytes.len()))
}

/// `special := '\' escape`, or in SMT-LIB `'"' '"'`
fn special<'a>(strings: Strings, token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    match (strings, input.bytes()) {
        (Strings::Doubled, _) => value((), tag("\"\"")).parse(input),
        // An escape that we do not know cannot carry such a string past its line.
        (Strings::OneLine([.., Escape::AnyOpaque]), [b'\\', b'\n' | b'\r', ..]) => {
            refuse(ErrorKind::NoClosingQuote, token.start()..input.start() + 1)
        }
        (Strings::OneLine([.., Escape::AnySame]), [b'\\', b'\n' | b'\r', ..]) => {
            value((), (byte(b'\\'), line_end)).parse(input)
        }
        (Strings::Escaped(known) | Strings::OneLine(known), _) => {
            value((), |input| escape(known, input)).parse(input)
        }
    }
}

/// Refuses a string that has come to the end of its line, or waits for more of it.
fn left_open<'a>(strings: Strings, token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    // After an escaped line end, even a string of one line goes on in a line that is yet to come.
    let is_continued = input.input_len() == 0 && matches!(token.bytes(), [.., b'\n' | b'\r']);
    if matches!(strings, Strings::OneLine(_)) && !is_continued {
        return refuse(ErrorKind::NoClosingQuote, token.start()..input.start());
    }
    unfinished(Unfinished::Quoted { delimiter: b'"' })
}

/// `escape := '\'` and the first of the language's escapes that fits
fn escape<'a>(known: &[Escape], input: Located<'a>) -> Parsed<'a, Meaning> {
    let (after, _) = byte(b'\\').parse(input)?;
    let (next, first) = character(after)?;
    match known.iter().find_map(|escape| escape.parse(after, first, next).ok()) {
        Some(found) => Ok(found),
        None => refuse(ErrorKind::InvalidEscape, input.start()..next.start()),
    }
}

impl Escape {
    /// `input` follows the backslash, and `next` its `first` character.
    fn parse<'a>(&self, input: Located<'a>, first: char, next: Located<'a>) -> Parsed<'a, Meaning> {
        let spaces = || take_while(|byte| matches!(byte, b' ' | b'\t'));
        let meaning = match *self {
            Self::Controls(letters) if letters.contains(first) => {
                let code = "abefnrtv0".find(first).map(|at| b"\x07\x08\x1B\x0C\n\r\t\x0B\0"[at]);
                code.map_or(Meaning::Unknown, |code| Meaning::Character(code.into()))
            }
            Self::Same(letters) if letters.contains(first) => Meaning::Character(first),
            Self::Opaque(letters) if letters.contains(first) => Meaning::Unknown,
            Self::AnySame if first != '\r' => Meaning::Character(first),
            Self::AnySame | Self::AnyOpaque => Meaning::Unknown,
            Self::Code(start, radix, ref count, end) => {
                let is_digit = |digit| char::from(digit).is_digit(radix);
                let digits = take_while_m_n(*count.start(), *count.end(), is_digit);
                let (rest, digits) = delimited(tag(start), digits, tag(end)).parse(input)?;
                let code = u32::from_str_radix(token_text(digits.bytes()), radix).ok();
                // With no letter before it, a code may be one byte of a character.
                let code = code.filter(|&code| code < 0x80 || !start.is_empty());
                return Ok((
                    rest,
                    code.and_then(char::from_u32).map_or(Meaning::Unknown, Meaning::Character),
                ));
            }
            // Languages differ on whether the blanks that follow are dropped too.
            Self::LineEnd if matches!(first, ' ' | '\t' | '\n' | '\r') => {
                let (rest, _) = (spaces(), line_end).parse(input)?;
                let is_bare =
                    input.first() != Some(b' ') && !matches!(rest.first(), Some(b' ' | b'\t'));
                return Ok((rest, if is_bare { Meaning::Nothing } else { Meaning::Unknown }));
            }
            _ => return mismatch(),
        };
        Ok((next, meaning))
    }
}

/// The text that a string stands for, if that is sure. Every line end in it is an LF.
pub(super) fn decode(strings: Strings, token: &[u8]) -> Option<Cow<'_, str>> {
    let (mut rest, mut decoded) = (&token[1..token.len() - 1], String::new());
    let mark = if matches!(strings, Strings::Doubled) { b'"' } else { b'\\' };
    while let Some(special) = memchr::memchr2(mark, b'\r', rest) {
        decoded.push_str(token_text(&rest[..special]));
        let input = Located::new(&rest[special..]);
        let (after, meaning) = match (opt(line_end).parse(input).ok()?, strings) {
            ((after, Some(_)), _) => (after, Meaning::Character('\n')),
            (_, Strings::Doubled) => {
                value(Meaning::Character('"'), tag::<_, _, ()>("\"\"")).parse(input).ok()?
            }
            (_, Strings::Escaped(known) | Strings::OneLine(known)) => escape(known, input).ok()?,
        };
        match meaning {
            Meaning::Character(c) => decoded.push(c),
            Meaning::Nothing => {}
            Meaning::Unknown => return None,
        }
        rest = after.bytes();
    }
    Some(if decoded.is_empty() {
        token_text(rest).into()
    } else {
        (decoded + token_text(rest)).into()
    })
}
