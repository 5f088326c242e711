//! Characters: `#\a` in most languages, and `?a` in Emacs Lisp.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while_m_n};
use nom::character::complete::{hex_digit1, one_of};
use nom::combinator::{not, opt, recognize, value, verify};
use nom::multi::{many0_count, many1_count};
use nom::{Input as _, Parser};

use super::COMMON;
use crate::language::characters::coded;
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{byte, character, text_of, token_text, wide_letter};
use crate::syntax::input::inlining::many;
use crate::syntax::input::{Located, Parsed, refuse};

/// `CHARACTER := "#\" (character | name | code)`, from after the mark
pub(super) fn named<'a>(names: &str, token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    let (rest, first) = opt(character).parse(input)?;
    if first.is_some_and(|first| first.is_ascii() && !first.is_ascii_alphanumeric()) {
        return Ok((rest, ()));
    }
    let (rest, _) = (many(&COMMON), many0_count((wide_letter, many(&COMMON)))).parse(rest)?;
    let name = token_text(input.up_to(rest));
    let is_octal = name.bytes().all(|digit| matches!(digit, b'0'..=b'7'));
    let is_known = name.len() == 1 || names.is_empty() || is_octal || !name.is_ascii();
    let is_code = name.strip_prefix(['x', 'u', 'U']).is_some_and(|it| coded(it, 16).is_some());
    if first.is_some() && (is_known || is_code || is_listed(names, name)) {
        return Ok((rest, ()));
    }
    refuse(ErrorKind::InvalidCharacter, token.start()..rest.start())
}

/// `CHARACTER := "#\" (octal | 'u' hex | 'U' hex | name | character)`, from after the mark.
/// A name has only letters, so `#\x41` is `#\x` and then `41`.
pub(super) fn shortest<'a>(names: &str, token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    let hex = |most| take_while_m_n(1, most, |digit: u8| digit.is_ascii_hexdigit());
    let octal = take_while_m_n(2, 3, |digit| matches!(digit, b'0'..=b'7'));
    let letters = recognize(many1_count(verify(character, |c| c.is_alphabetic())));
    let is_known = |name: &Located<'_>| {
        let name = token_text(name.bytes());
        name.chars().count() == 1 || is_listed(names, name)
    };
    let found = alt((
        recognize(alt(((tag("u"), hex(4)), (tag("U"), hex(8))))).map(|_| true),
        octal.map(|digits: Located<'_>| digits.input_len() == 3),
        letters.map(|name| is_known(&name)),
        opt(character).map(|found| found.is_some()),
    ));
    match { found }.parse(input)? {
        (rest, true) => Ok((rest, ())),
        (rest, false) => refuse(ErrorKind::InvalidCharacter, token.start()..rest.start()),
    }
}

fn is_listed(names: &str, name: &str) -> bool {
    names
        .as_bytes()
        .split(|&byte| byte == b' ')
        .any(|known| known.eq_ignore_ascii_case(name.as_bytes()))
}

/// `KEY := '?' { modifier } (character | '\' escape)`, from after the mark
pub(super) fn key<'a>(token: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    let modifier = (byte(b'\\'), alt((tag("^"), recognize((one_of("ACHMSs"), tag("-"))))));
    let name = text_of((tag("N{"), take_till(|byte| b"{}\n\r".contains(&byte)), tag("}")));
    let escape = alt((
        name,
        value((), (one_of("xuU"), hex_digit1)),
        value((), take_while_m_n(1, 3, |digit| matches!(digit, b'0'..=b'7'))),
        value((), character),
    ));
    let last = alt((value((), (byte(b'\\'), escape)), value((), (not(byte(b'\\')), character))));
    let (rest, (_, last)) = (many0_count(modifier), opt(last)).parse(input)?;
    let is_blank = token.bytes()[rest.start() - token.start() - 1].is_ascii_whitespace();
    let runs_on = rest.first().is_some_and(|next| COMMON.has(next) && !b"?.".contains(&next));
    if last.is_none() || (runs_on && !is_blank) {
        return refuse(
            ErrorKind::InvalidCharacter,
            token.start()..many(&COMMON).parse(rest)?.0.start(),
        );
    }
    Ok((rest, ()))
}
