//! Cuts a large file of KiCad's into batches.
//!
//! A board is a single form, and its tree takes many times its size. But KiCad lays out each item
//! of that form by itself, so a run of items can be formatted inside a stand-in for the rest.

use std::borrow::Cow;

use crate::Dialect;
use crate::source::{find_line_end, first_line_end};
use crate::syntax::scan;
use crate::syntax::tokens::lexeme::Lexeme;

/// Where the batches of a text start.
pub(super) struct Cuts {
    pub offsets: Vec<usize>,
    /// What ends the form in a batch that stops short of its end. Empty if no form is cut.
    pub closer: Vec<u8>,
}

/// Cuts a text's first form after lists that are its items, at least `apart` bytes apart.
pub(super) fn cut(text: &[u8], apart: usize) -> Option<Cuts> {
    let is_dump = find_line_end(text).is_none_or(|at| text[at..].trim_ascii().is_empty());
    let (mut offsets, mut at, mut depth) = (vec![0], 0, 0_usize);
    loop {
        let (lexeme, token) = scan::next(text, at, Dialect::Kicad).ok()?;
        at = token.end;
        match lexeme {
            Lexeme::Open(..) => depth += 1,
            Lexeme::Close(_) if depth > 1 => depth -= 1,
            Lexeme::Close(_) => break,
            _ => continue,
        }
        // The last batch of a text with lines must have two, or it would be taken for a dump.
        let may_end = is_dump || matches!(text.get(at), Some(b'\n' | b'\r'));
        let is_due = at >= offsets[offsets.len() - 1] + apart;
        if matches!(lexeme, Lexeme::Close(_)) && depth == 1 && may_end && is_due {
            offsets.push(at);
        }
    }
    let line_end = first_line_end(text).unwrap_or_default();
    let closer = if is_dump { [b")", line_end] } else { [line_end, b")"] }.concat();
    text[at..].trim_ascii().is_empty().then_some(Cuts { offsets, closer })
}

/// What makes a batch a whole form. A batch of top-level forms needs nothing.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a> {
    before: &'a [u8],
    after: &'a [u8],
}

impl Cuts {
    pub fn frame(&self, batch: usize) -> Frame<'_> {
        Frame {
            before: if batch > 0 && !self.closer.is_empty() { b"(k ()" } else { b"" },
            after: if batch + 1 < self.offsets.len() { &self.closer } else { b"" },
        }
    }
}

impl Frame<'_> {
    pub(super) fn around(self, batch: &[u8]) -> Cow<'_, [u8]> {
        match (self.before, self.after) {
            ([], []) => batch.into(),
            (before, after) => [before, batch, after].concat().into(),
        }
    }

    /// Takes the frame off again, wherever formatting has put its brackets.
    pub(super) fn remove(self, mut text: Vec<u8>) -> Vec<u8> {
        if !self.after.is_empty() {
            let closer = memchr::memrchr(b')', &text).unwrap_or(text.len());
            text.truncate(text[..closer].trim_ascii_end().len());
        }
        if !self.before.is_empty() {
            text.drain(..memchr::memchr(b')', &text).map_or(0, |closer| closer + 1));
        }
        text
    }
}
