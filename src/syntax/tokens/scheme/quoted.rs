//! Scheme's strings, barred symbols and character names.

use nom::multi::many0_count;
use nom::{Input as _, Parser};

use crate::language::{R7RS_CHARACTERS, R7RS_ESCAPES, characters};
use crate::syntax::ErrorKind;
use crate::syntax::input::chars::{byte, utf8};
use crate::syntax::input::{Located, Parsed, Unfinished, refuse, unfinished};
use crate::syntax::tokens::escape::escape;

/// Whether `#\name` is a character.
pub(super) fn is_character(name: &str) -> bool {
    name.chars().count() == 1
        || name.strip_prefix(['x', 'X']).is_some_and(|code| characters::coded(code, 16).is_some())
        || R7RS_CHARACTERS.split(' ').any(|known| known == name)
}

/// `quoted := { plain | escape } delimiter`, over any number of lines
pub(crate) fn quoted_rest<'a>(input: Located<'a>, delimiter: u8) -> Parsed<'a, ()> {
    let plain = |input: Located<'_>| -> usize {
        memchr::memchr2(delimiter, b'\\', input.bytes()).unwrap_or(input.input_len())
    };
    let plain = |input| utf8(input, plain(input));
    let escape = |input| escape(R7RS_ESCAPES, input);
    let end = |input: Located<'a>| match input.first() {
        None => unfinished(Unfinished::Quoted { delimiter }),
        Some(b'\\') => refuse(ErrorKind::InvalidEscape, input.start()..input.end()),
        Some(_) => byte(delimiter).parse(input),
    };
    (plain, many0_count((escape, plain)), end).map(drop).parse(input)
}

/// Folds case by way of upper case: `ß` and `ẞ` become `ss`, and every sigma becomes `σ`. A dotless
/// `ı` is unchanged.
pub(crate) fn fold_case(text: &str) -> String {
    let fold = |part: &str| -> String {
        part.chars()
            .flat_map(char::to_lowercase)
            .flat_map(char::to_uppercase)
            .flat_map(char::to_lowercase)
            .collect()
    };
    text.split('ı').map(fold).collect::<Vec<_>>().join("ı")
}
