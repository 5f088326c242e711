//! Keeps the lines of a list that were in one column in one column, unless all of them move.
//!
//! Lines of one kind get one column by their [vote](super::style). This is for lines of different
//! kinds, each of which would choose alone. A column that they share is no stray, so it stays.

use super::lists::Lists;
use super::pieces::PieceKind;
use super::style::DEEPEST;
use crate::language::shape::ItemKind;
use crate::layout::{LineKind, Next};

/// A column of the source in which a list has lines.
#[derive(Clone, Copy)]
pub(super) struct SourceColumn {
    indent: u16,
    /// Where those lines are now, if they have stayed with the lines around them.
    kept_at: Option<usize>,
}

impl Lists<'_> {
    /// The column of a line of the innermost list, for which its style has `chosen` one.
    pub fn keep_together(&mut self, index: usize, kind: LineKind, chosen: usize) -> usize {
        let Some(list) = self.open.last() else { return chosen };
        let indent = self.pieces[index].indent;
        if let Some(known) = self.columns[list.first_column..].iter().find(|it| it.indent == indent)
        {
            return known.kept_at.unwrap_or(chosen);
        }
        let mut written = list.shifts.into_iter().filter_map(|shift| self.column(index, shift));
        let inside = list.layout.opening.column + 1..=DEEPEST;
        let kept_at = if written.clone().any(|column| column == chosen) {
            Some(chosen)
        } else {
            let own = written.next().filter(|column| inside.contains(column));
            own.filter(|_| self.shares_column(index, kind, list.close))
        };
        self.columns.push(SourceColumn { indent, kept_at });
        kept_at.unwrap_or(chosen)
    }

    /// Whether a later line of the list starts in the same column, and may not vote with this one.
    fn shares_column(&self, first: usize, kind: LineKind, close: usize) -> bool {
        let next = |&index: &usize| Some(self.pieces.get(index)?.last as usize + 1);
        let later = std::iter::successors(Some(first), next).skip(1);
        later.take_while(|&index| index < close).any(|index| {
            let piece = &self.pieces[index];
            let votes_along = || match self.next(index) {
                Next::Item(ItemKind::Keyword, _) => kind == LineKind::Keyword,
                Next::Item(..) => kind == LineKind::Ordinary,
                _ => false,
            };
            piece.starts_line
                && piece.indent == self.pieces[first].indent
                && !piece.is_comment()
                && piece.kind != PieceKind::Close
                && !votes_along()
        })
    }
}
