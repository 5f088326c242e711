//! Parsers below the level of tokens, shared by every language in the crate.

use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::combinator::{not, recognize};
use nom::multi::many0_count;
use nom::{Input as _, Parser};

use super::fault::{Fault, Parsed, mismatch, refuse};
use super::{ErrorKind, Input};
use crate::source::find_line_end;

/// A set of ASCII bytes, as a table.
pub(crate) struct Class([bool; 256]);

impl Class {
    /// The visible ASCII characters, but for some.
    pub const fn visible_except(excluded: &[u8]) -> Self {
        let mut table = [false; 256];
        let mut byte = b'!';
        while byte <= b'~' {
            table[byte as usize] = true;
            byte += 1;
        }
        let mut i = 0;
        while i < excluded.len() {
            table[excluded[i] as usize] = false;
            i += 1;
        }
        Self(table)
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}

#[inline(always)]
fn is_ascii_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// Joining files leaves their byte-order marks between tokens, so that counts as white space too.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

/// One ASCII character.
#[inline(always)]
pub(crate) fn byte<'a>(wanted: u8) -> impl Parser<Input<'a>, Output = u8, Error = Fault> + Copy {
    #[inline(always)]
    move |input: Input<'a>| match input.first() {
        Some(found) if found == wanted => Ok((input.take_from(1), found)),
        _ => mismatch(),
    }
}

/// Any character. This is where UTF-8 is checked.
pub(crate) fn character(input: Input<'_>) -> Parsed<'_, char> {
    let head = &input.bytes()[..input.input_len().min(4)];
    let Some(chunk) = head.utf8_chunks().next() else { return mismatch() };
    match chunk.valid().chars().next() {
        Some(c) => Ok((input.take_from(c.len_utf8()), c)),
        None => refuse(ErrorKind::InvalidEncoding, input.start()..input.start() + 1),
    }
}

/// A character beyond ASCII that passes a test.
#[inline(always)]
pub(crate) fn wide(input: Input<'_>, test: fn(char) -> bool) -> Parsed<'_, ()> {
    if input.first().is_none_or(|byte| byte.is_ascii()) {
        return mismatch();
    }
    match character(input) {
        Ok((rest, c)) if test(c) => Ok((rest, ())),
        _ => mismatch(),
    }
}

/// `comment := ';' { any byte but a line end }`
#[inline(always)]
fn comment(input: Input<'_>) -> Parsed<'_, ()> {
    (byte(b';'), rest_of_line).map(drop).parse(input)
}

#[inline(always)]
pub(crate) fn rest_of_line(input: Input<'_>) -> Parsed<'_, ()> {
    Ok((input.take_from(find_line_end(input.bytes()).unwrap_or(input.input_len())), ()))
}

/// `spaces := { white space }`
pub(crate) fn spaces(input: Input<'_>) -> Parsed<'_, ()> {
    let narrow = || take_while(is_ascii_space);
    (narrow(), many0_count((|input| wide(input, is_space), narrow()))).map(drop).parse(input)
}

/// `blank := { white space | comment }`
#[inline(always)]
pub(crate) fn blank(input: Input<'_>) -> Parsed<'_, ()> {
    let spaces = || take_while(is_ascii_space);
    let other = alt((comment, |input| wide(input, is_space)));
    (spaces(), many0_count((other, spaces()))).map(drop).parse(input)
}

/// `word := { letter }`, where the letters are `ascii` and the visible characters beyond it.
///
/// A word that runs into a control character or a stray byte is an error as a whole.
#[inline(always)]
pub(crate) fn word<'a>(input: Input<'a>, ascii: &Class) -> Parsed<'a, Input<'a>> {
    let letters = || take_while(|byte| ascii.has(byte));
    let wide_letter = |input| wide(input, |c| !c.is_control() && !is_space(c));
    recognize((letters(), many0_count((wide_letter, letters())), not(illegal))).parse(input)
}

/// Matches nothing, where a word ends.
#[inline(always)]
pub(crate) fn boundary<'a>(input: Input<'a>, ascii: &Class) -> Parsed<'a, ()> {
    match input.first() {
        Some(byte) if ascii.has(byte) => mismatch(),
        Some(0x80..) => wide(input, is_space).map(|_| (input, ())),
        _ => not(illegal).parse(input),
    }
}

/// Refuses a control character or a stray byte, and matches nothing else.
#[inline(always)]
pub(crate) fn illegal(input: Input<'_>) -> Parsed<'_, ()> {
    if matches!(input.first(), None | Some(b' '..=b'~' | b'\n')) {
        return mismatch();
    }
    match character(input)? {
        (rest, c) if c.is_control() && !is_space(c) => {
            refuse(ErrorKind::UnexpectedCharacter, input.start()..rest.start())
        }
        _ => mismatch(),
    }
}

/// The next `len` bytes, which must be UTF-8.
#[inline(always)]
pub(crate) fn utf8(input: Input<'_>, len: usize) -> Parsed<'_, ()> {
    let bytes = &input.bytes()[..len];
    if !bytes.is_ascii()
        && let Err(error) = str::from_utf8(bytes)
    {
        let stray = input.start() + error.valid_up_to();
        return refuse(ErrorKind::InvalidEncoding, stray..stray + 1);
    }
    Ok((input.take_from(len), ()))
}

/// The text of a token, which its parser has checked.
pub(crate) fn token_text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("token parsers accept only UTF-8")
}

/// Text that can be shown on one line, with `\n` and the like for its control characters.
pub(crate) fn escape_controls(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}
