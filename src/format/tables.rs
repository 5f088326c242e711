//! Finds the items that their author has lined up with those of the lines around them.

use super::pieces::{Piece, PieceKind, gap_before};
use crate::source::{advance, column_after, has_blank_line, last_line};

/// An item's column is looked for in this many rows each way, among this many lines.
const MOST_ROWS: usize = 4;
const MOST_LINES: usize = 50;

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

    /// Whether an item is in a column with one of the rows above or below.
    pub fn is_in_column(&self, index: usize) -> bool {
        let line = self.cells[index].line;
        let above = (0..line).rev().take_while(|&other| !self.starts_paragraph(other + 1));
        let below =
            (line + 1..self.lines.len() - 1).take_while(|&other| !self.starts_paragraph(other));
        self.has_twin(index, above) || self.has_twin(index, below)
    }

    /// The column of a trailing comment, if the line before or after has one there too.
    pub fn column_of_comments(&self, comment: usize) -> Option<usize> {
        let Cell { left, line, .. } = self.cells[comment];
        let has_one = |next_line: usize| {
            let Some(last) = self.lines.get(next_line).and_then(|first| first.checked_sub(1))
            else {
                return false;
            };
            self.pieces[last].kind == PieceKind::LineComment && self.cells[last].left == left
        };
        let is_above = has_one(line) && !self.follows_blank_line(line);
        let is_below = has_one(line + 2) && !self.follows_blank_line(line + 1);
        (is_above || is_below).then_some(left)
    }

    fn has_twin(&self, index: usize, lines: impl Iterator<Item = usize>) -> bool {
        let cell = self.cells[index];
        // A comment, or a later line of a tall item, lies between two rows.
        let is_row = |&line: &usize| {
            let first = self.lines[line];
            !self.pieces[first].is_comment() && self.cells[first].left < cell.left
        };
        let mut rows = lines.take(MOST_LINES).filter(is_row).take(MOST_ROWS);
        rows.any(|row| {
            self.start_alike(row.min(cell.line), row.max(cell.line))
                && self.row_has_twin(index, row)
        })
    }

    /// Whether a line starts under an item of an earlier one, as the rows of a table do.
    fn start_alike(&self, upper: usize, lower: usize) -> bool {
        let start = self.cells[self.lines[lower]];
        self.find(upper, start.left, |cell| cell.left)
            .is_some_and(|it| self.cells[it].depth == start.depth)
    }

    fn row_has_twin(&self, index: usize, row: usize) -> bool {
        let cell = self.cells[index];
        let is_twin = |other: usize| {
            let piece = self.pieces[other];
            other > self.lines[row]
                && self.cells[other].depth == cell.depth
                && self.pieces[other - 1].end < piece.start
                && !piece.is_comment()
                && piece.kind != PieceKind::Close
        };
        // Atoms, and numbers above all, may be lined up on the right.
        let is_atom = |index: &usize| {
            matches!(self.pieces[*index].kind, PieceKind::Word | PieceKind::Literal)
        };
        self.find(row, cell.left, |other| other.left).is_some_and(is_twin)
            || (is_atom(&index)
                && self
                    .find(row, cell.right, |other| other.right)
                    .filter(is_atom)
                    .is_some_and(is_twin))
    }

    /// The piece of a line that has one of its edges at a column.
    fn find(&self, line: usize, column: usize, edge: fn(&Cell) -> usize) -> Option<usize> {
        let cells = &self.cells[self.lines[line]..self.lines[line + 1]];
        cells.binary_search_by_key(&column, edge).ok().map(|at| self.lines[line] + at)
    }

    /// Whether a line follows a blank one at top level. A batch may start there.
    fn starts_paragraph(&self, line: usize) -> bool {
        self.cells[self.lines[line]].depth == 0 && self.follows_blank_line(line)
    }

    fn follows_blank_line(&self, line: usize) -> bool {
        has_blank_line(gap_before(self.text, self.pieces, self.lines[line]))
    }
}
