//! Parsers below the level of tokens, shared by every language in the crate.

use nom::branch::alt;
use nom::combinator::{not, recognize};
use nom::multi::many0_count;
use nom::{Input as _, Parser};

use super::class::Class;
use super::rule::{Apply, Rare, Rule};
use super::{Fault, Input, Parsed, mismatch, refuse};
use crate::source::find_line_end;
use crate::syntax::ErrorKind;

const ASCII_SPACE: Class = Class::including(b'\t'..=b'\r', b" ");
const DIGITS: Class = Class::excluding(b'0'..=b'9', b"");
/// What needs no second look: visible ASCII, and its white space.
const ORDINARY: Class = Class::including(b' '..=b'~', b"\t\n\x0B\x0C\r");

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

#[inline(always)]
pub(crate) fn digit0(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    DIGITS.run(input)
}

#[inline(always)]
pub(crate) fn digit1(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    if input.first().is_some_and(|byte| DIGITS.has(byte)) { digit0(input) } else { mismatch() }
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
    (byte(b';'), Rule(rest_of_line)).map(drop).apply(input)
}

#[inline(always)]
pub(crate) fn rest_of_line(input: Input<'_>) -> Parsed<'_, ()> {
    Ok((input.take_from(find_line_end(input.bytes()).unwrap_or(input.input_len())), ()))
}

#[inline(always)]
fn ascii_spaces(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    // Most gaps are of one character or none, and a guess at that beats measuring them.
    match input.bytes() {
        [first, ..] if !ASCII_SPACE.has(*first) => Ok(input.take_split(0)),
        [_, second, ..] if !ASCII_SPACE.has(*second) => Ok(input.take_split(1)),
        _ => ASCII_SPACE.run(input),
    }
}

fn wide_space(input: Input<'_>) -> Parsed<'_, ()> {
    wide(input, is_space)
}

/// `spaces := { white space }`
pub(crate) fn spaces(input: Input<'_>) -> Parsed<'_, ()> {
    (ascii_spaces, many0_count((wide_space, ascii_spaces))).map(drop).parse(input)
}

/// `blank := { white space | comment }`
#[inline(always)]
pub(crate) fn blank(input: Input<'_>) -> Parsed<'_, ()> {
    let more =
        |input| many0_count((alt((Rule(comment), wide_space)), Rule(ascii_spaces))).apply(input);
    let (rest, _) = ascii_spaces(input)?;
    match rest.first() {
        Some(b';' | 0x80..) => Rare(more).map(drop).apply(rest),
        _ => Ok((rest, ())),
    }
}

/// `word := { letter }`, where the letters are `ascii` and the visible characters beyond it.
///
/// A word that runs into a control character or a stray byte is an error as a whole.
#[inline(always)]
pub(crate) fn word<'a>(input: Input<'a>, ascii: &Class) -> Parsed<'a, Input<'a>> {
    let (rest, letters) = ascii.run(input)?;
    if rest.first().is_some_and(|byte| ORDINARY.has(byte)) {
        return Ok((rest, letters));
    }
    recognize(Rare(|input| unusual_word(input, ascii))).apply(input)
}

fn unusual_word<'a>(input: Input<'a>, ascii: &Class) -> Parsed<'a, ()> {
    let letters = |input| ascii.run(input);
    let wide_letter = |input| wide(input, |c| !c.is_control() && !is_space(c));
    (letters, many0_count((wide_letter, letters)), not(illegal)).map(drop).parse(input)
}

/// Matches nothing, where a word ends.
#[inline(always)]
pub(crate) fn boundary<'a>(input: Input<'a>, ascii: &Class) -> Parsed<'a, ()> {
    let is_end = match input.first() {
        Some(byte) if ORDINARY.has(byte) => !ascii.has(byte),
        _ => Rare(|input| unusual_word(input, ascii)).apply(input)?.0.start() == input.start(),
    };
    if is_end { Ok((input, ())) } else { mismatch() }
}

/// Refuses a control character or a stray byte, and matches nothing else.
pub(crate) fn illegal(input: Input<'_>) -> Parsed<'_, ()> {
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
