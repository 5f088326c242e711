//! The files that KiCad itself lays out: boards, schematics and libraries.

use super::pieces::{Gap, Piece, Sort, gap_before};
use super::rule::Nesting;
use crate::source::column_after;

/// KiCad puts points on one line up to this column, and other items up to that. A tab counts as
/// one.
const POINTS_WIDTH: usize = 99;
const ITEMS_WIDTH: usize = 72;

/// Keeps the layout that KiCad gave a file. It never breaks a line for its length. Before version 8
/// it indented by pairs of spaces, with no one rule for how many.
pub(super) fn protect(text: &[u8], nesting: Nesting, pieces: &mut [Piece]) {
    let mut is_kept = false;
    for index in 0..pieces.len() {
        if pieces[index].starts_line {
            let column = column_after(gap_before(text, pieces, index));
            is_kept = nesting != Nesting::Tabs && column > 0 && column.is_multiple_of(2);
        }
        pieces[index].gap = if is_kept { Gap::Frozen } else { Gap::Unbreakable };
    }
}

/// Whether a text is one list of lists, all on one line.
pub(super) fn is_dump(pieces: &[Piece]) -> bool {
    pieces.first().is_some_and(|first| first.has_lists && first.last as usize + 1 == pieces.len())
        && pieces[1..].iter().all(|piece| !piece.starts_line && !piece.is_comment())
}

/// Writes a dump as KiCad 8 and 9 would: each list on a line of its own, a tab further in.
pub(super) fn write(text: &[u8], pieces: &[Piece], line_end: &[u8], out: &mut Vec<u8>) {
    let (mut depth, mut line_start) = (0, out.len());
    let (mut is_point, mut has_wrapped) = (false, false);
    for (index, piece) in pieces.iter().enumerate() {
        let (token, column) = (piece.text(text), out.len() - line_start);
        let before = index.checked_sub(1).map(|before| pieces[before].sort);
        let starts_line = match piece.sort {
            Sort::List => {
                let follows_point =
                    std::mem::replace(&mut is_point, pieces[index + 1].text(text) == b"xy");
                index > 0 && !(follows_point && is_point && column < POINTS_WIDTH)
            }
            Sort::Close => {
                depth -= 1;
                std::mem::take(&mut has_wrapped) || before == Some(Sort::Close)
            }
            // At the start of a line, a `#` would be a comment.
            _ => {
                let wraps = !is_point
                    && column >= ITEMS_WIDTH
                    && before != Some(Sort::List)
                    && token[0] != b'#';
                has_wrapped |= wraps;
                wraps
            }
        };
        if starts_line {
            out.extend_from_slice(line_end);
            line_start = out.len();
            out.resize(line_start + usize::min(depth, 400), b'\t');
        } else if piece.sort != Sort::Close && before.is_some_and(|before| before != Sort::List) {
            out.push(b' ');
        }
        out.extend_from_slice(token);
        depth += usize::from(piece.opens());
    }
    out.extend_from_slice(line_end);
}
