//! Strings.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::combinator::value;
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::Compiled;
use crate::language::escapes::Escape;
use crate::language::tokens::Strings;
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{byte, line_end, utf8};
use crate::syntax::input::{Located, Parsed, Unfinished, refuse, unfinished};
use crate::syntax::tokens::escape::escape;

impl Compiled {
    /// `STRING := '"' plain { special plain } '"'`
    pub(super) fn string<'a>(&self, token: Located<'a>) -> Parsed<'a, ()> {
        preceded(byte(b'"'), |input| rest(self.row.strings, token, input)).parse(token)
    }
}

/// The part of the string `token` from `input` on.
pub(super) fn rest<'a>(strings: Strings, token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    let plain = |input| plain(strings, input);
    let special = |input| special(strings, input);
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
fn special<'a>(strings: Strings, input: Located<'a>) -> Parsed<'a, ()> {
    match (strings, input.bytes()) {
        (Strings::Doubled, _) => value((), tag("\"\"")).parse(input),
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
