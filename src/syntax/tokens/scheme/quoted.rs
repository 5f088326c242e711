//! Scheme's strings, barred symbols and character names.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::hex_digit1;
use nom::combinator::{opt, value};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded};
use nom::{Input as _, Parser};

use crate::syntax::ErrorKind;
use crate::syntax::input::chars::{byte, character, line_end, token_text, utf8};
use crate::syntax::input::{Located, Parsed, Unfinished, refuse, unfinished};

pub(crate) const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7F'),
    ("escape", '\x1B'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// The letters that follow a backslash, and what they stand for.
pub(crate) const MNEMONICS: [(char, char); 5] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('r', '\r')];

/// The character that `#\name` stands for.
pub(crate) fn character_named(name: &str) -> Option<char> {
    let mut chars = name.chars();
    match (chars.next()?, chars.as_str()) {
        ('\r', "") => Some('\n'),
        (only, "") => Some(only),
        ('x' | 'X', hex) => scalar(hex),
        _ => CHARACTER_NAMES.iter().find(|(known, _)| *known == name).map(|&(_, c)| c),
    }
}

fn scalar(hex: &str) -> Option<char> {
    u32::from_str_radix(hex, 16).ok().filter(|_| !hex.starts_with('+')).and_then(char::from_u32)
}

/// `quoted := { plain | escape } delimiter`, over any number of lines
pub(crate) fn quoted_rest(input: Located<'_>, delimiter: u8) -> Parsed<'_, ()> {
    let plain = |input: Located<'_>| -> usize {
        memchr::memchr2(delimiter, b'\\', input.bytes()).unwrap_or(input.input_len())
    };
    let plain = |input| utf8(input, plain(input));
    let end = alt((byte(delimiter), |_| unfinished(Unfinished::Quoted { delimiter })));
    (plain, many0_count((escape, plain)), end).map(drop).parse(input)
}

/// `escape := '\' (mnemonic | 'x' hex ';' | spaces line-end spaces)`; the last stands for nothing
fn escape(input: Located<'_>) -> Parsed<'_, Option<char>> {
    let mnemonic = character.map_opt(|letter| match letter {
        '"' | '\\' | '|' => Some(letter),
        _ => MNEMONICS.iter().find(|(known, _)| *known == letter).map(|&(_, c)| c),
    });
    let hex = delimited(alt((byte(b'x'), byte(b'X'))), hex_digit1, byte(b';'))
        .map_opt(|digits: Located<'_>| scalar(token_text(digits.bytes())));
    let spaces = || take_while(|byte| matches!(byte, b' ' | b'\t'));
    let continuation = value(None, (spaces(), line_end, spaces()));
    let invalid = |after| {
        refuse(ErrorKind::InvalidEscape, input.start()..opt(character).parse(after)?.0.start())
    };
    preceded(byte(b'\\'), alt((mnemonic.map(Some), hex.map(Some), continuation, invalid)))
        .parse(input)
}

/// The text that a string or barred symbol stands for. Every line end in it is an LF.
pub(crate) fn unescape(token: &[u8]) -> Cow<'_, str> {
    let mut rest = &token[1..token.len() - 1];
    let mut decoded = String::new();
    while let Some(special) = memchr::memchr2(b'\\', b'\r', rest) {
        decoded.push_str(token_text(&rest[..special]));
        let (after, meaning) = alt((escape, value(Some('\n'), line_end)))
            .parse(Located::new(&rest[special..]))
            .expect("the token's parser accepted its escapes");
        decoded.extend(meaning);
        rest = after.bytes();
    }
    if decoded.is_empty() { token_text(rest).into() } else { (decoded + token_text(rest)).into() }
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
