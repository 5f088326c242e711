//! Gives the columns of places on one line, from left to right.

use super::pieces::Piece;
use crate::source::advance;

pub(super) struct Ruler<'a> {
    text: &'a [u8],
    /// Without tabs, the widths that the pieces hold are enough.
    has_tabs: bool,
    /// The latest place: its offset, its [`Piece::left`], and its column.
    offset: u32,
    left: u32,
    column: usize,
}

impl<'a> Ruler<'a> {
    pub fn new(text: &'a [u8], has_tabs: bool, first: &Piece, column: usize) -> Self {
        Self { text, has_tabs, offset: first.start, left: first.left, column }
    }

    #[inline]
    pub fn start_of(&mut self, piece: &Piece) -> usize {
        self.move_to(piece.start, piece.left)
    }

    #[inline]
    pub fn end_of(&mut self, piece: &Piece) -> usize {
        self.move_to(piece.end, piece.right)
    }

    #[inline]
    fn move_to(&mut self, offset: u32, left: u32) -> usize {
        self.column = if self.has_tabs {
            advance(self.column, &self.text[self.offset as usize..offset as usize])
        } else {
            self.column + (left - self.left) as usize
        };
        (self.offset, self.left) = (offset, left);
        self.column
    }
}
