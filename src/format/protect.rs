//! Finds the white space that must stay: it has meaning to some reader, or the user says so.

use std::ops::RangeInclusive;

use memchr::memmem;

use super::pieces::{Piece, PieceKind, TOP, Tie};
use crate::language::habits::Habits;
use crate::language::tokens::Mark;
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::conflict;
use crate::syntax::tokens::described::bars;

/// Marks the gaps that must not be broken, or changed at all.
pub(super) fn protect(
    TreeView { text, options, .. }: TreeView<'_>,
    habits: &Habits,
    pieces: &mut [Piece],
) {
    let has_mark = |test| options.dialect.language().tokens.is_some_and(|it| it.has_mark(test));
    // Emacs looks for a file's settings on its first line.
    keep_lines_with(b"-*-", PieceKind::LineComment, text, pieces);
    if let Some(prefix) = habits.unbroken_prefix {
        keep_lines_with(prefix.as_bytes(), PieceKind::Prefix, text, pieces);
    }
    if has_mark(|mark| matches!(mark, Mark::WholeLineComment)) {
        // At the start of a line, such a word would be a comment.
        let words = pieces.iter_mut().filter(|piece| text[piece.start as usize] == b'#');
        words.for_each(|word| word.tie = Tie::Unbreakable);
    }
    for piece in pieces.iter_mut().filter(|piece| conflict::resembles_marker(piece.text(text))) {
        piece.tie = Tie::Frozen;
    }
    if options.dialect.has_doubtful_words() {
        freeze_chez_symbols(text, pieces);
    }
    if has_mark(|mark| matches!(mark, Mark::ScriptHeader)) {
        freeze_after_interpreter_lines(text, pieces);
    }
}

/// A comment names the file's encoding only on its first two lines, so no break may push it down.
pub(super) fn keep_coding_comment(text: &[u8], pieces: &mut [Piece]) {
    let mut line_ends = memchr::memchr_iter(b'\n', text);
    let end = line_ends.nth(1).unwrap_or(text.len());
    if let Some(at) = memmem::rfind(&text[..end], b"coding:") {
        let before = pieces.iter_mut().take_while(|piece| piece.start as usize <= at);
        before.for_each(|piece| piece.tie = piece.tie.max(Tie::Unbreakable));
    }
}

/// Keeps whole each line on which a piece of this kind holds the mark.
fn keep_lines_with(mark: &[u8], kind: PieceKind, text: &[u8], pieces: &mut [Piece]) {
    let mark = memmem::Finder::new(mark);
    if mark.find(text).is_none() {
        return;
    }
    let has_mark = |piece: &Piece| piece.kind == kind && mark.find(piece.text(text)).is_some();
    for line in pieces.chunk_by_mut(|_, next| !next.starts_line) {
        if line.iter().any(has_mark) {
            line.iter_mut().for_each(|piece| piece.tie = Tie::Unbreakable);
        }
    }
}

/// White space that is part of a symbol to Chez, by the rules in [`bars`], stays as it is. We
/// cannot tell whether Chez or Guile is meant.
fn freeze_chez_symbols(text: &[u8], pieces: &mut [Piece]) {
    let starts_form =
        |piece: &Piece| piece.kind == PieceKind::List && piece.parent == TOP && piece.starts_line;
    let (mut opened, mut done) = (None, 0);
    while let Some(at) = memchr::memchr2(b'|', b'\\', &text[done..]) {
        let index = pieces.partition_point(|piece| piece.end as usize <= done + at);
        let Some(&piece) = pieces.get(index) else { break };
        let word = piece.text(text);
        done = piece.end as usize;
        let frozen = match piece.kind {
            PieceKind::Word if bars::is_open_to_chez(word) => match opened.take() {
                Some(first) if !pieces[first..index].iter().any(starts_form) => {
                    first + 1..index + 1
                }
                _ => {
                    opened = Some(index);
                    continue;
                }
            },
            PieceKind::Word if bars::quotes_next_space(word) => {
                index + 1..pieces.len().min(index + 2)
            }
            _ => continue,
        };
        pieces[frozen].iter_mut().for_each(|piece| piece.tie = Tie::Frozen);
    }
}

/// A `#!/` is one line only because a later line starts with `(`, and otherwise a comment that runs
/// to `!#`. If that line is inside a list, it must not be indented.
fn freeze_after_interpreter_lines(text: &[u8], pieces: &mut [Piece]) {
    let mut next = 0;
    for at in memchr::memchr_iter(b'!', text).filter(|&at| text[..at].ends_with(b"#")) {
        let index = pieces.partition_point(|piece| piece.end as usize <= at);
        let is_line = |piece: &Piece| {
            piece.kind == PieceKind::BlockComment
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
            pieces[index + 1..=next].iter_mut().for_each(|piece| piece.tie = Tie::Frozen);
        }
    }
}

/// The lines that the user has asked us to leave, from one batch to the next.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Frozen {
    /// Whether a `fmt: off` comment is in force.
    is_off: bool,
    only: Option<RangeInclusive<usize>>,
    /// The line that has been reached, if there is a range.
    line: usize,
}

impl Frozen {
    pub fn new(only: Option<RangeInclusive<usize>>) -> Self {
        Self { is_off: false, only, line: 1 }
    }

    /// The same, for a text whose lines have become more or fewer. Only those in the range can
    /// have.
    pub fn resized(&self, old: &[u8], new: &[u8]) -> Self {
        let resize = |only: &RangeInclusive<usize>| {
            *only.start()
                ..=only.end().saturating_add(count_lines(new)).saturating_sub(count_lines(old))
        };
        Self { only: self.only.as_ref().map(resize), ..*self }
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
            self.pass(&text[std::mem::replace(&mut counted, piece.start as usize)..counted]);
            if self.is_in_force() {
                piece.tie = Tie::Frozen;
            }
            if piece.is_comment() {
                self.take_comment(piece.text(text));
            }
        }
        self.pass(&text[counted..]);
    }

    /// Moves past some text.
    pub fn pass(&mut self, text: &[u8]) {
        if self.only.is_some() {
            self.line += count_lines(text);
        }
    }

    pub fn is_in_force(&self) -> bool {
        self.is_off || self.only.as_ref().is_some_and(|only| !only.contains(&self.line))
    }

    pub fn take_comment(&mut self, comment: &[u8]) {
        let words = comment.iter().filter(|byte| !b" \t;#|()".contains(byte));
        self.is_off ^= words.eq(if self.is_off { &b"fmt:on"[..] } else { b"fmt:off" });
    }
}

fn count_lines(text: &[u8]) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text);
    ends.filter(|&at| !text[at..].starts_with(b"\r\n")).count()
}
