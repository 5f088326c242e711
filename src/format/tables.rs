//! Finds the items that their author has lined up with those of the lines around them.

use super::pieces::{Piece, PieceKind, gap_before};
use crate::source::{advance, column_after, last_line};

/// A row's neighbour is looked for past no more lines than this.
const FARTHEST: usize = 50;

/// Where each piece of a text stands.
pub(super) struct Grid<'a> {
    text: &'a [u8],
    pieces: &'a [Piece],
    cells: Vec<Cell>,
    /// The first piece of each line that has any, and then the end of the pieces.
    lines: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Cell {
    left: usize,
    right: usize,
    line: usize,
    depth: usize,
}

impl<'a> Grid<'a> {
    pub fn new(text: &'a [u8], pieces: &'a [Piece]) -> Self {
        let mut grid = Self { text, pieces, cells: Vec::new(), lines: Vec::new() };
        let past = |column: usize, text: &[u8]| match last_line(text) {
            line if line.len() < text.len() => column_after(line),
            line => advance(column, line),
        };
        let mut column = 0;
        for (index, piece) in pieces.iter().enumerate() {
            if index == 0 || piece.starts_line || pieces[index - 1].is_tall {
                grid.lines.push(index);
            }
            let left = past(column, gap_before(text, pieces, index));
            column = past(left, piece.text(text));
            let depth = grid.cells.get(piece.parent as usize).map_or(0, |list| list.depth + 1);
            grid.cells.push(Cell { left, right: column, line: grid.lines.len() - 1, depth });
        }
        grid.lines.push(pieces.len());
        grid
    }

    /// Whether an item starts or ends in the same column as one of the row above or below.
    pub fn is_in_column(&self, index: usize) -> bool {
        let line = self.cells[index].line;
        self.has_twin(index, (0..line).rev())
            || self.has_twin(index, line + 1..self.lines.len() - 1)
    }

    fn has_twin(&self, index: usize, lines: impl Iterator<Item = usize>) -> bool {
        let cell = self.cells[index];
        let mut latest = cell.line;
        for line in lines.take(FARTHEST) {
            if self.starts_paragraph(self.lines[line.max(latest)]) {
                return false;
            }
            latest = line;
            let first = self.lines[line];
            // A comment, or a later line of a tall item, lies between two rows.
            let is_between = self.pieces[first].is_comment()
                || !self.pieces[first].starts_line
                || self.cells[first].left >= cell.left;
            if !is_between {
                return self.row_has_twin(index, line);
            }
        }
        false
    }

    fn row_has_twin(&self, index: usize, line: usize) -> bool {
        let cell = self.cells[index];
        let first = self.lines[line] + 1;
        let row = &self.cells[first..self.lines[line + 1]];
        let is_item = |other: usize| {
            let piece = self.pieces[other];
            self.cells[other].depth == cell.depth
                && self.pieces[other - 1].end < piece.start
                && !piece.is_comment()
                && piece.kind != PieceKind::Close
        };
        let by_left = row.binary_search_by_key(&cell.left, |other| other.left).ok();
        // Numbers are lined up on the right.
        let is_number = self.pieces[index].text(self.text).last().is_some_and(u8::is_ascii_digit);
        let by_right = row.binary_search_by_key(&cell.right, |other| other.right).ok();
        by_left.is_some_and(|at| is_item(first + at))
            || (is_number && by_right.is_some_and(|at| is_item(first + at)))
    }

    /// Whether a piece follows a blank line at top level. A batch may start there.
    fn starts_paragraph(&self, index: usize) -> bool {
        self.cells[index].depth == 0 && has_blank_line(gap_before(self.text, self.pieces, index))
    }
}

pub(super) fn has_blank_line(gap: &[u8]) -> bool {
    bytecount::count(gap, b'\n').max(bytecount::count(gap, b'\r')) > 1
}
