//! Strings and their escapes.

use std::borrow::Cow;

use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::combinator::{opt, value};
use nom::sequence::delimited;
use nom::{Input as _, Parser};

use super::Compiled;
use crate::language::tokens::{Escape, Strings};
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{character, line_end, token_text, utf8};
use crate::syntax::input::{Located, Parsed, Unfinished, mismatch, refuse, unfinished};

#[derive(Clone, Copy)]
enum Meaning {
    Character(char),
    Nothing,
    Unknown,
}

impl Compiled {
    /// `STRING := '"' { plain | escape } '"'`
    pub(super) fn string<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        rest(self.row.strings, input, input.take_from(1))
    }
}

/// The part of the string `token` from `input` on.
pub(super) fn rest<'a>(
    strings: Strings,
    token: Located<'a>,
    mut input: Located<'a>,
) -> Parsed<'a, ()> {
    loop {
        let bytes = input.bytes();
        let plain = match strings {
            Strings::Escaped(_) => memchr::memchr2(b'"', b'\\', bytes),
            Strings::OneLine(_) => bytes.iter().position(|byte| b"\"\\\n\r".contains(byte)),
            Strings::Doubled => memchr::memchr(b'"', bytes),
        };
        (input, ()) = utf8(input, plain.unwrap_or(bytes.len()))?;
        input = match (input.bytes(), strings) {
            ([b'"', b'"', ..], Strings::Doubled) => input.take_from(2),
            ([b'"', ..], _) => return Ok((input.take_from(1), ())),
            ([b'\\', b'\n' | b'\r', ..], Strings::OneLine([.., Escape::AnyOpaque])) => {
                return refuse(ErrorKind::NoClosingQuote, token.start()..input.start() + 1);
            }
            ([b'\\', b'\r', b'\n', ..], Strings::OneLine([.., Escape::AnySame])) => {
                input.take_from(3)
            }
            ([b'\\', _, ..], Strings::Escaped(known) | Strings::OneLine(known)) => {
                escape(known, input)?.0
            }
            // After an escaped line end, the string goes on in a line that is yet to come.
            (left, Strings::OneLine(_))
                if !left.is_empty() || !matches!(token.bytes(), [.., b'\n' | b'\r']) =>
            {
                return refuse(ErrorKind::NoClosingQuote, token.start()..input.start());
            }
            _ => return unfinished(Unfinished::Quoted { delimiter: b'"' }),
        };
    }
}

fn escape<'a>(known: &[Escape], input: Located<'a>) -> Parsed<'a, Meaning> {
    let after = input.take_from(1);
    let (next, first) = character(after)?;
    let found = known.iter().find_map(|escape| escape.parse(after, first, next).ok());
    found.map_or_else(|| refuse(ErrorKind::InvalidEscape, input.start()..next.start()), Ok)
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
