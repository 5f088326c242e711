//! Tidies the gaps that formatting otherwise leaves: inside brackets, between items, and blank
//! lines.

use super::pieces::{Piece, PieceKind, TOP, Tie, gap_before};
use super::tables::Grid;
use crate::Encoding;
use crate::rewrite::may_touch;
use crate::source::{advance, breaks_line, column_after, find_line_end, first_line_end, last_line};
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Atom, Lexeme};

const MOST_BLANK_LINES: usize = 2;

/// Which gaps of more than one space stay between two items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WideGaps {
    All,
    InTables,
    None,
}

pub(super) fn tidy(
    source: TreeView<'_>,
    pieces: &[Piece],
    may_part_items: bool,
    wide_gaps: WideGaps,
) -> Vec<u8> {
    let tidier = Tidier { source, pieces, may_part_items, keeps_lines_until: 0 };
    let out = tidier.write(wide_gaps);
    // A comment that has come up to the first two lines would name the file's encoding.
    if Encoding::declared_in(&out) == Encoding::declared_in(source.text) {
        return out;
    }
    let keeps_lines_until = memchr::memmem::rfind(source.text, b"coding:").unwrap_or(0);
    Tidier { keeps_lines_until, ..tidier }.write(wide_gaps)
}

struct Tidier<'a> {
    source: TreeView<'a>,
    pieces: &'a [Piece],
    /// Whether it is safe to put a space between any two items that touch.
    may_part_items: bool,
    /// No line end before this offset is removed.
    keeps_lines_until: usize,
}

impl Tidier<'_> {
    fn write(&self, wide_gaps: WideGaps) -> Vec<u8> {
        let text = self.source.text;
        let grid = Grid::new(text, self.pieces);
        let stays_wide = |index| match wide_gaps {
            WideGaps::All => true,
            WideGaps::InTables => grid.is_in_column(index),
            WideGaps::None => false,
        };
        let mut out = Vec::with_capacity(text.len());
        let mut is_pulled_up = vec![false; self.pieces.len()];
        for (index, piece) in self.pieces.iter().enumerate() {
            let gap = gap_before(text, self.pieces, index);
            match self.fate(index, gap) {
                Fate::AsItIs => out.extend(gap),
                Fate::Gone => is_pulled_up[index] = piece.starts_line,
                Fate::BetweenLines => {
                    write_fewer_lines(gap, index == 0, &mut out);
                    // The old indentation was for a list that had no item on its first line.
                    if piece.parent != TOP && is_pulled_up[piece.parent as usize + 1] {
                        out.truncate(out.len() - last_line(gap).len());
                    }
                }
                Fate::BetweenItems if matches!(gap, b"" | b" ") || !stays_wide(index) => {
                    out.push(b' ')
                }
                Fate::BetweenItems => out.extend(gap),
                Fate::BeforeComment => write_up_to(grid.column_of_comments(index), gap, &mut out),
            }
            out.extend(piece.text(text));
        }
        let rest = &text[self.pieces.last().map_or(0, |last| last.end as usize)..];
        match self.pieces.last() {
            Some(last) if last.tie == Tie::Frozen => out.extend(rest),
            last => write_fewer_lines(rest, last.is_none(), &mut out),
        }
        out
    }

    /// What becomes of the gap before a piece.
    fn fate(&self, index: usize, gap: &[u8]) -> Fate {
        let piece = self.pieces[index];
        let before = index.checked_sub(1).map(|before| self.pieces[before]);
        if piece.tie != Tie::Free
            || before.is_some_and(|before| before.tie == Tie::Frozen)
            || (breaks_line(gap) && piece.start as usize <= self.keeps_lines_until)
        {
            return Fate::AsItIs;
        }
        let Some(before) = before else { return Fate::BetweenLines };
        let is_comment =
            |index: usize| self.pieces[index].is_comment() && !self.source.is_comma(index);
        let is_by_comment = is_comment(index - 1) || is_comment(index);
        let is_inside_bracket = before.opens() || piece.kind == PieceKind::Close;
        if is_inside_bracket && !is_by_comment && (gap.is_empty() || may_touch(self.source, index))
        {
            Fate::Gone
        } else if breaks_line(gap) {
            Fate::BetweenLines
        } else if piece.kind == PieceKind::LineComment && !gap.is_empty() {
            Fate::BeforeComment
        } else if is_by_comment || (gap.is_empty() && !self.may_part(index)) {
            Fate::AsItIs
        } else {
            Fate::BetweenItems
        }
    }

    /// Whether a piece and the one that it touches are two items to every reader of the language.
    fn may_part(&self, index: usize) -> bool {
        let source = self.source;
        let language = source.options.dialect.language();
        let (before, token) = (source.token(index - 1), source.token(index));
        let is_joined = language.habits.joins.is_some_and(|joins| joins(before, token));
        if !self.may_part_items || is_joined || source.is_comma(index) {
            return false;
        }
        match source.leaves[index - 1].lexeme {
            Lexeme::Close(_) | Lexeme::Dot => true,
            // A comma that follows a gap belongs with what it touches.
            Lexeme::OddSpace => source.gap_before(index - 1).is_empty(),
            // Emacs's `? ` is a character.
            Lexeme::Atom(_) if before.last().is_some_and(u8::is_ascii_whitespace) => false,
            Lexeme::Atom(_) if before.ends_with(b"\"") => true,
            // A library's own syntax may go on into what follows, as SBCL's `package::` does.
            Lexeme::Atom(Atom::Other | Atom::Foreign) => false,
            Lexeme::Atom(_) if before.last().copied() == language.qualifier => false,
            // Where some other reader would read on, the two may be one word.
            Lexeme::Atom(atom) => {
                matches!(token, b"(" | b"[" | b"{")
                    || token[0] == b'"'
                    || (atom != Atom::Character && !source.options.dialect.has_doubtful_words())
            }
            _ => false,
        }
    }
}

enum Fate {
    AsItIs,
    Gone,
    /// It becomes one space, unless it is in a table.
    BetweenItems,
    /// It loses its blank lines beyond the most.
    BetweenLines,
    /// A trailing comment stays in one column with its neighbours.
    BeforeComment,
}

/// Writes a gap, or the spaces that reach a column if the gap would not.
fn write_up_to(column: Option<usize>, gap: &[u8], out: &mut Vec<u8>) {
    let reached = column_after(out);
    match column {
        Some(column) if column > reached && column != advance(reached, gap) => {
            out.resize(out.len() + column - reached, b' ');
        }
        _ => out.extend(gap),
    }
}

/// Writes a gap with no more blank lines than are allowed.
fn write_fewer_lines(gap: &[u8], starts_text: bool, out: &mut Vec<u8>) {
    let mut rest = gap;
    // Except at the start of a text, the first line end is that of a line with something on it.
    for _ in 0..MOST_BLANK_LINES + usize::from(!starts_text) {
        let Some((at, line_end)) = find_line_end(rest).zip(first_line_end(rest)) else { break };
        out.extend(rest.split_off(..at + line_end.len()).unwrap_or_default());
    }
    // In some languages only an LF ends a comment, so the gap must keep one if it had one.
    if rest.contains(&b'\n') && !gap[..gap.len() - rest.len()].contains(&b'\n') {
        out.push(b'\n');
    }
    out.extend(last_line(rest));
}
