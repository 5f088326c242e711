//! The markers that a merge leaves in a file. They would read as symbols, but are never meant so.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::combinator::{eof, recognize};
use nom::sequence::terminated;
use nom::{Input as _, Parser};

use super::lexeme::Atom;
use crate::syntax::ErrorKind;
use crate::syntax::input::chars::{before, rest_of_line};
use crate::syntax::input::inlining::leaf;
use crate::syntax::input::{Located, Parsed, Rule, mismatch, refuse};

pub(crate) const START: &str = "<<<<<<<";
pub(crate) const END: &str = ">>>>>>>";

/// Whether a letter may start a marker, so that a fast path must look at the word again.
pub(super) const fn is_initial(byte: u8) -> bool {
    matches!(byte, b'<' | b'=' | b'>')
}

/// Whether a word would be taken for a marker if it came to stand at the margin.
#[inline]
pub(crate) fn resembles_marker(word: &[u8]) -> bool {
    let rest = match word.split_first_chunk() {
        Some((b"<<<<<<<" | b">>>>>>>", rest)) => {
            &rest[rest.iter().take_while(|&&byte| byte == word[0]).count()..]
        }
        Some((b"|||||||" | b"=======", rest)) => rest,
        _ => return false,
    };
    rest.first().is_none_or(u8::is_ascii_whitespace)
}

/// Matches nothing, before a word such as `<=` that starts as a marker does, but is none.
pub(super) fn harmless_word<'a>() -> impl Rule<'a, ()> {
    leaf(|input| match input.bytes() {
        [first, rest @ ..] if is_initial(*first) && !rest.starts_with(&[*first; 2]) => {
            Ok((input, ()))
        }
        _ => mismatch(),
    })
}

/// `marker := "<<<<<<<" | "|||||||" | "=======" | ">>>>>>>"`, as a line's first word at the margin
///
/// It refuses the marker's line, and matches nothing else.
pub(super) fn marker(input: Located<'_>) -> Parsed<'_, Atom> {
    // A setting of Git's makes markers longer, but a long line of `=` may be a heading's.
    let long = |marker: &'static str| {
        recognize((tag(marker), take_while(move |byte| byte == marker.as_bytes()[0])))
    };
    let signs = alt((long(START), tag("|||||||"), tag("======="), long(END)));
    let gap = alt((before(|next| next.is_ascii_whitespace()), eof.map(drop)));
    terminated(signs, gap).parse(input)?;
    if !input.is_at_margin() {
        return mismatch();
    }
    let (line_end, ()) = rest_of_line(input.take_from(START.len()))?;
    refuse(ErrorKind::MergeConflict, input.start()..line_end.start())
}
