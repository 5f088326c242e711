//! Parsers below the level of tokens, shared by every language in the crate.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::combinator::{not, recognize, value};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{Input as _, Parser};

use super::byte_set::ByteSet;
use super::inlining::{leaf, many, run, seldom};
use super::{Located, Parsed, Rule, mismatch, refuse};
use crate::source::find_line_end;
use crate::syntax::ErrorKind;

pub(super) const ASCII_SPACE: ByteSet = ByteSet::range(b'\t'..=b'\r').with(b" ");
pub(crate) const IN_STRINGS: ByteSet = ByteSet::range(b' '..=b'~').without(b"\"\\");
const DIGITS: ByteSet = ByteSet::range(b'0'..=b'9');
/// All that most words have. They are letters in every language.
const USUAL_LETTERS: ByteSet =
    ByteSet::range(b'*'..=b'Z').with_range(b'a'..=b'z').with(b"!_").without(b",;@");
/// What needs no second look: visible ASCII, and its white space.
const ORDINARY: ByteSet = ByteSet::range(b' '..=b'~').with(b"\t\n\x0B\x0C\r");

/// Joining files leaves their byte-order marks between tokens, so that counts as white space too.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

/// One ASCII character.
pub(crate) fn byte<'a>(wanted: u8) -> impl Rule<'a, u8> {
    byte_if(move |found| found == wanted)
}

fn byte_if<'a>(test: impl Fn(u8) -> bool) -> impl Rule<'a, u8> {
    leaf(move |input| match input.first() {
        Some(found) if test(found) => Ok((input.take_from(1), found)),
        _ => mismatch(),
    })
}

/// Matches nothing, before a byte that passes a test.
pub(crate) fn before<'a>(test: impl Fn(u8) -> bool) -> impl Rule<'a, ()> {
    leaf(move |input| if input.first().is_some_and(&test) { Ok((input, ())) } else { mismatch() })
}

pub(crate) fn digit0<'a>() -> impl Rule<'a, Located<'a>> {
    many(&DIGITS)
}

pub(crate) fn digit1<'a>() -> impl Rule<'a, Located<'a>> {
    preceded(before(|byte| byte.is_ascii_digit()), digit0())
}

/// Any character. This is where UTF-8 is checked.
pub(crate) fn character(input: Located<'_>) -> Parsed<'_, char> {
    if let Some(ascii) = input.first().filter(u8::is_ascii) {
        return Ok((input.take_from(1), ascii.into()));
    }
    let head = &input.bytes()[..input.input_len().min(4)];
    let Some(chunk) = head.utf8_chunks().next() else { return mismatch() };
    match chunk.valid().chars().next() {
        Some(c) => Ok((input.take_from(c.len_utf8()), c)),
        None => refuse(ErrorKind::InvalidEncoding, input.start()..input.start() + 1),
    }
}

/// A character beyond ASCII that passes a test.
pub(crate) fn wide(input: Located<'_>, test: impl Fn(char) -> bool) -> Parsed<'_, ()> {
    if input.first().is_none_or(|byte| byte.is_ascii()) {
        return mismatch();
    }
    match character(input) {
        Ok((rest, c)) if test(c) => Ok((rest, ())),
        _ => mismatch(),
    }
}

pub(crate) fn line_end(input: Located<'_>) -> Parsed<'_, Located<'_>> {
    alt((tag("\r\n"), tag("\n"), tag("\r"))).parse(input)
}

pub(crate) fn rest_of_line(input: Located<'_>) -> Parsed<'_, ()> {
    Ok((input.take_from(find_line_end(input.bytes()).unwrap_or(input.input_len())), ()))
}

fn wide_space(input: Located<'_>) -> Parsed<'_, ()> {
    wide(input, is_space)
}

/// `spaces := { white space }`
pub(crate) fn spaces(input: Located<'_>) -> Parsed<'_, ()> {
    (many(&ASCII_SPACE), many0_count((wide_space, many(&ASCII_SPACE)))).map(drop).parse(input)
}

/// `plain-word := initial { letter }`, up to a byte that plainly ends it.
///
/// The letters have too many exceptions to test each block for, so a short word of the usual ones
/// is tried first.
pub(crate) fn plain_word<'a>(
    is_initial: impl Fn(u8) -> bool,
    is_letter: impl Fn(u8) -> bool + Copy,
    is_end: impl Fn(u8) -> bool + Copy,
) -> impl Rule<'a, Located<'a>> {
    let usual = leaf(
        #[inline(always)]
        move |input| match USUAL_LETTERS.count_in_first_block(input.bytes()) {
            Some(len) if is_end(input.bytes()[len]) => Ok(input.take_split(len)),
            _ => mismatch(),
        },
    );
    let any = seldom(move |input| {
        let letters = recognize((many(&USUAL_LETTERS), take_while(is_letter)));
        run(terminated(letters, before(is_end)), input)
    });
    preceded(before(is_initial), alt((usual, any)))
}

/// `word := { letter }`, where the letters are `ascii` and the visible characters beyond it.
///
/// A word that runs into a control character or a stray byte is an error as a whole.
pub(crate) fn word<'a>(ascii: &'static ByteSet) -> impl Rule<'a, Located<'a>> {
    let end = alt((
        before(|byte| ORDINARY.has(byte)),
        seldom(move |input| unusual_letters(input, ascii)),
    ));
    recognize((many(ascii), end))
}

/// A string of visible ASCII and spaces, with no escape.
pub(crate) fn plain_string<'a>() -> impl Rule<'a, ()> {
    value((), (byte(b'"'), many(&IN_STRINGS), byte(b'"')))
}

pub(crate) fn wide_letter(input: Located<'_>) -> Parsed<'_, ()> {
    wide(input, |c| !c.is_control() && !is_space(c))
}

fn unusual_letters<'a>(input: Located<'a>, ascii: &'static ByteSet) -> Parsed<'a, ()> {
    (many0_count((wide_letter, many(ascii))), not(illegal)).map(drop).parse(input)
}

/// Matches nothing, where a word ends.
pub(crate) fn boundary<'a>(ascii: &'static ByteSet) -> impl Rule<'a, ()> {
    let plain = before(|byte| ORDINARY.has(byte) && !ascii.has(byte));
    alt((plain, seldom(move |input| unusual_boundary(input, ascii))))
}

fn unusual_boundary<'a>(input: Located<'a>, ascii: &'static ByteSet) -> Parsed<'a, ()> {
    let (rest, letters) = word(ascii).parse(input)?;
    if letters.input_len() == 0 { Ok((rest, ())) } else { mismatch() }
}

/// Refuses a control character or a stray byte, and matches nothing else.
pub(crate) fn illegal(input: Located<'_>) -> Parsed<'_, ()> {
    match character(input)? {
        (rest, c) if c.is_control() && !is_space(c) => {
            refuse(ErrorKind::UnexpectedCharacter, input.start()..rest.start())
        }
        _ => mismatch(),
    }
}

/// The next `len` bytes, which must be UTF-8.
pub(crate) fn utf8(input: Located<'_>, len: usize) -> Parsed<'_, ()> {
    let bytes = &input.bytes()[..len];
    if !bytes.is_ascii()
        && let Err(error) = str::from_utf8(bytes)
    {
        let stray = input.start() + error.valid_up_to();
        return refuse(ErrorKind::InvalidEncoding, stray..stray + 1);
    }
    Ok((input.take_from(len), ()))
}

/// Whatever a parser takes, which must be UTF-8.
pub(crate) fn text_of<'a, T>(mut parser: impl Rule<'a, T>) -> impl Rule<'a, ()> {
    move |input: Located<'a>| {
        let (rest, _) = parser.parse(input)?;
        utf8(input, rest.start() - input.start())
    }
}

/// The text of a token, which its parser has checked.
pub(crate) fn token_text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).expect("token parsers accept only UTF-8")
}
