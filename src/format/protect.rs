//! Finds the white space that must stay: it has meaning to some reader, or the user says so.

use std::ops::RangeInclusive;

use memchr::memmem;

use super::pieces::{Gap, Piece, Sort, TOP};
use crate::Dialect;

/// Marks the gaps that must not be broken, or changed at all.
pub(super) fn protect(text: &[u8], dialect: Dialect, pieces: &mut [Piece]) {
    // Emacs looks for a file's settings on its first line.
    keep_lines_with(b"-*-", Sort::LineComment, text, pieces);
    match dialect {
        // DrRacket knows the language of a student's file by the very text of this line.
        Dialect::Racket => keep_lines_with(b"#reader", Sort::Prefix, text, pieces),
        // At the start of a line, such a word would be a comment.
        Dialect::Kicad => {
            let words = pieces.iter_mut().filter(|piece| text[piece.start as usize] == b'#');
            words.for_each(|word| word.gap = Gap::Unbreakable);
        }
        Dialect::Guile => {
            freeze_chez_symbols(text, pieces);
            freeze_after_interpreter_lines(text, pieces);
        }
        _ => {}
    }
}

/// Keeps whole each line on which a piece of this sort holds the mark.
fn keep_lines_with(mark: &[u8], sort: Sort, text: &[u8], pieces: &mut [Piece]) {
    let mark = memmem::Finder::new(mark);
    if mark.find(text).is_none() {
        return;
    }
    let has_mark = |piece: &Piece| piece.sort == sort && mark.find(piece.text(text)).is_some();
    for line in pieces.chunk_by_mut(|_, next| !next.starts_line) {
        if line.iter().any(has_mark) {
            line.iter_mut().for_each(|piece| piece.gap = Gap::Unbreakable);
        }
    }
}

/// To Chez, a symbol goes on from one bar to the next, and past a backslash that ends a line. To
/// Guile those are letters. We cannot tell which is meant, so what lies between stays as it is.
fn freeze_chez_symbols(text: &[u8], pieces: &mut [Piece]) {
    let starts_form =
        |piece: &Piece| piece.sort == Sort::List && piece.parent == TOP && piece.starts_line;
    let (mut opened, mut done) = (None, 0);
    while let Some(at) = memchr::memchr2(b'|', b'\\', &text[done..]) {
        let index = pieces.partition_point(|piece| piece.end as usize <= done + at);
        let Some(&piece) = pieces.get(index) else { break };
        let word = piece.text(text);
        done = piece.end as usize;
        let frozen = match piece.sort {
            Sort::Word if bytecount::count(word, b'|') % 2 == 1 => match opened.take() {
                Some(first) if !pieces[first..index].iter().any(starts_form) => {
                    first + 1..index + 1
                }
                _ => {
                    opened = Some(index);
                    continue;
                }
            },
            Sort::Word if word.ends_with(b"\\") => index + 1..pieces.len().min(index + 2),
            _ => continue,
        };
        pieces[frozen].iter_mut().for_each(|piece| piece.gap = Gap::Frozen);
    }
}

/// A `#!/` is one line only because a later line starts with `(`, and otherwise a comment that runs
/// to `!#`. If that line is inside a list, it must not be indented.
fn freeze_after_interpreter_lines(text: &[u8], pieces: &mut [Piece]) {
    let mut next = 0;
    for at in memchr::memchr_iter(b'!', text).filter(|&at| text[..at].ends_with(b"#")) {
        let index = pieces.partition_point(|piece| piece.end as usize <= at);
        let is_line = |piece: &Piece| {
            piece.sort == Sort::BlockComment
                && piece.start as usize == at - 1
                && !piece.text(text).ends_with(b"!#")
        };
        if index < next || !pieces.get(index).is_some_and(is_line) {
            continue;
        }
        let at_margin = |piece: &Piece| {
            piece.starts_line && piece.indent == 0 && text[piece.start as usize] == b'('
        };
        next = pieces[index..].iter().position(at_margin).map_or(pieces.len(), |len| index + len);
        if pieces.get(next).is_some_and(|piece| piece.parent != TOP) {
            pieces[index + 1..=next].iter_mut().for_each(|piece| piece.gap = Gap::Frozen);
        }
    }
}

/// The lines that the user has asked us to leave, from one batch to the next.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Frozen {
    /// Whether a `fmt: off` comment is in force.
    is_off: bool,
    only: Option<RangeInclusive<usize>>,
    /// The line on which the next batch starts, if there is a range.
    line: usize,
}

impl Frozen {
    pub fn new(only: Option<RangeInclusive<usize>>) -> Self {
        Self { is_off: false, only, line: 1 }
    }

    pub fn has_range(&self) -> bool {
        self.only.is_some()
    }

    pub fn is_nothing(&self) -> bool {
        !self.is_off && self.only.is_none()
    }

    pub fn freeze(&mut self, text: &[u8], pieces: &mut [Piece]) {
        if self.is_nothing() && memmem::find(text, b"fmt:").is_none() {
            return;
        }
        let mut counted = 0;
        for piece in pieces {
            let is_outside = self.only.as_ref().is_some_and(|only| {
                self.line += count_lines(&text[counted..piece.start as usize]);
                counted = piece.start as usize;
                !only.contains(&self.line)
            });
            if self.is_off || is_outside {
                piece.gap = Gap::Frozen;
            }
            let words = piece.text(text).iter().filter(|byte| !b" \t;#|()".contains(byte));
            if piece.is_comment()
                && words.clone().eq(if self.is_off { &b"fmt:on"[..] } else { b"fmt:off" })
            {
                self.is_off = !self.is_off;
            }
        }
        if self.has_range() {
            self.line += count_lines(&text[counted..]);
        }
    }
}

fn count_lines(text: &[u8]) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text);
    ends.filter(|&at| !text[at..].starts_with(b"\r\n")).count()
}
