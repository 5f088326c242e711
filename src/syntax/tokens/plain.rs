//! Rust's values as atoms that the `guile` dialect reads back exactly, and most Schemes too.

use std::fmt::{Debug, Write};

use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::chars::IN_STRINGS;

const LETTERS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"\"#'(),;[\\]`{|}");

#[inline]
pub(crate) fn are_letters(text: &str) -> bool {
    let is_letter = |c: char| if c.is_ascii() { LETTERS.has(c as u8) } else { c.is_alphanumeric() };
    !text.is_empty() && text.chars().all(is_letter)
}

#[inline]
pub(crate) fn is_bare_symbol(name: &str) -> bool {
    let may_be_number = matches!(name.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..])
        && !matches!(name, "+" | "-" | "...")
        && !name.starts_with("->");
    !may_be_number && are_letters(name)
}

pub(crate) fn symbol(name: &str, out: &mut String) {
    if is_bare_symbol(name) { out.push_str(name) } else { quoted(name, '|', out) }
}

pub(crate) fn string(text: &str, out: &mut String) {
    if IN_STRINGS.count(text.as_bytes()) < text.len() {
        return quoted(text, '"', out);
    }
    out.push('"');
    out.push_str(text);
    out.push('"');
}

fn quoted(mut text: &str, mark: char, out: &mut String) {
    out.push(mark);
    while let Some((at, c)) =
        text.char_indices().find(|&(_, c)| c == mark || c == '\\' || c.is_control())
    {
        out.push_str(&text[..at]);
        let _ = match c {
            '\n' | '\r' | '\t' => write!(out, "{}", c.escape_default()),
            _ if c.is_control() => write!(out, "\\x{:x};", u32::from(c)),
            _ => write!(out, "\\{c}"),
        };
        text = &text[at + c.len_utf8()..];
    }
    out.push_str(text);
    out.push(mark);
}

pub(crate) fn character(c: char, out: &mut String) {
    let _ = if c.is_alphanumeric() || c.is_ascii_graphic() {
        write!(out, "#\\{c}")
    } else {
        write!(out, "#\\x{:x}", u32::from(c))
    };
}

pub(crate) fn float(x: impl Into<f64> + Debug + Copy, out: &mut String) {
    let _ = match x.into() {
        f64::INFINITY => out.write_str("+inf.0"),
        f64::NEG_INFINITY => out.write_str("-inf.0"),
        wide if wide.is_nan() => out.write_str("+nan.0"),
        _ => write!(out, "{x:?}"),
    };
}
