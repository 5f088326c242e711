//! The text that a string stands for.

use std::borrow::Cow;

use crate::Dialect;
use crate::language::checks::Flaw;
use crate::language::escapes::Meaning;
use crate::language::tokens::Strings;
use crate::language::values::LineEnds;
use crate::source::find_line_end;
use crate::syntax::input::Located;
use crate::syntax::input::chars::token_text;
use crate::syntax::tokens::described::blocks;
use crate::syntax::tokens::escape::escape;
use crate::syntax::tokens::lexeme::Atom;

const LONE_HALF: Flaw = "has half of a surrogate pair";

/// The text of a string token, or why we cannot know it.
pub(crate) fn of_string(atom: Atom, token: &[u8], dialect: Dialect) -> Result<Cow<'_, str>, Flaw> {
    as_text(bytes_of_string(atom, token, dialect)?)
}

/// The same as bytes, which in some languages need not be text.
pub(crate) fn bytes_of_string(
    atom: Atom,
    token: &[u8],
    dialect: Dialect,
) -> Result<Cow<'_, [u8]>, Flaw> {
    match (atom, token) {
        (Atom::Lines, [b'#', b'<', b'<', ..]) => Ok(here_document(token, dialect)),
        (Atom::Lines, _) if dialect.has_blocks() => block(token, dialect).map(Cow::Owned),
        (Atom::Lines, [b'#', ..]) => Err("may hold expressions to evaluate"),
        (Atom::Lines, _) => Err("is only one line of a string of dune's"),
        _ => {
            let line_ends = dialect.language().values.line_ends;
            unescape(&token[1..token.len() - 1], dialect.strings(), line_ends)
        }
    }
}

pub(super) fn as_text(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>, Flaw> {
    match bytes {
        Cow::Borrowed(bytes) => Ok(token_text(bytes).into()),
        Cow::Owned(bytes) => {
            String::from_utf8(bytes).map(Cow::Owned).map_err(|_| "has bytes that are not text")
        }
    }
}

/// Decodes what stands between two quotes or bars.
pub(super) fn unescape(
    inside: &[u8],
    strings: Strings,
    line_ends: LineEnds,
) -> Result<Cow<'_, [u8]>, Flaw> {
    let mark = if matches!(strings, Strings::Doubled) { b'"' } else { b'\\' };
    let mut rest = inside;
    let mut decoded = Vec::new();
    while let Some(index) = rest.iter().position(|&byte| byte == mark || byte == b'\r') {
        decoded.reserve(rest.len());
        decoded.extend_from_slice(&rest[..index]);
        let meaning;
        (rest, meaning) = special(&rest[index..], strings, line_ends);
        let character = match meaning {
            Meaning::Character(character) => character,
            Meaning::Half(high) => {
                let (after, Meaning::Half(low)) = special(rest, strings, line_ends) else {
                    return Err(LONE_HALF);
                };
                rest = after;
                char::decode_utf16([high, low]).next().and_then(Result::ok).ok_or(LONE_HALF)?
            }
            Meaning::Byte(byte) => {
                decoded.push(byte);
                continue;
            }
            Meaning::Nothing => continue,
            Meaning::Unknown(flaw) => return Err(flaw),
            Meaning::Invalid => return Err("has an escape that its language refuses"),
        };
        decoded.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
    if rest.len() == inside.len() {
        return Ok(Cow::Borrowed(inside));
    }
    decoded.extend_from_slice(rest);
    Ok(Cow::Owned(decoded))
}

/// What follows the escape or the CR at the start of a text, and what that stands for.
fn special(text: &[u8], strings: Strings, line_ends: LineEnds) -> (&[u8], Meaning) {
    match (text, strings, line_ends) {
        ([b'\r', rest @ ..], _, LineEnds::AsWritten) => (rest, Meaning::Character('\r')),
        ([b'\r', b'\n', rest @ ..], ..) | ([b'\r', rest @ ..], _, LineEnds::LineFeed) => {
            (rest, Meaning::Character('\n'))
        }
        ([b'\r', rest @ ..], ..) => (rest, Meaning::Character('\r')),
        ([b'"', b'"', rest @ ..], Strings::Doubled, _) => (rest, Meaning::Character('"')),
        (_, Strings::Escaped(known) | Strings::OneLine(known), _)
            if let Ok((rest, meaning)) = escape(known, Located::new(text)) =>
        {
            (rest.bytes(), meaning)
        }
        _ => (text, Meaning::Invalid),
    }
}

/// The lines between the first and the last, which are the markers.
fn here_document(token: &[u8], dialect: Dialect) -> Cow<'_, [u8]> {
    let end = if token.contains(&b'\n') { b'\n' } else { b'\r' };
    let first = memchr::memchr(end, token).map_or(token.len(), |index| index + 1);
    let last = memchr::memrchr(end, token).unwrap_or(0).max(first);
    let lines = &token[first..last];
    if dialect.language().values.line_ends == LineEnds::AsWritten || find_line_end(lines).is_none()
    {
        return lines.into();
    }
    let lines = token_text(lines.strip_suffix(b"\r").unwrap_or(lines));
    lines.replace("\r\n", "\n").into_bytes().into()
}

/// One of dune's block strings. Each of its lines ends with an LF.
fn block(token: &[u8], dialect: Dialect) -> Result<Vec<u8>, Flaw> {
    let mut decoded = Vec::new();
    for line in token.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_empty()) {
        let (mark, text) = line.trim_ascii_start().split_at(blocks::RAW.len());
        let line = [text.strip_prefix(b" ").unwrap_or(text), b"\n"].concat();
        if mark == blocks::RAW.as_bytes() {
            decoded.extend(line);
        } else {
            decoded.extend(&*unescape(&line, dialect.strings(), LineEnds::AsWritten)?);
        }
    }
    Ok(decoded)
}
