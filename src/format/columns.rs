//! Keeps the lines of a list that were in one column in one column, unless all of them move.
//!
//! Lines of one kind get one column by their [vote](super::style). This is for lines of different
//! kinds, each of which would choose alone. The first line of a column decides for the rest.

use super::lists::{List, Lists, SourceColumn};
use super::pieces::PieceKind;
use super::style::DEEPEST;
use crate::language::shape::ItemKind;
use crate::layout::{LineKind, Next, Usualness};

impl Lists<'_> {
    /// The column of a line of the innermost list, for which its style has `chosen` one.
    pub fn keep_together(&mut self, index: usize, kind: LineKind, chosen: usize) -> usize {
        let Some(list) = self.open.last() else { return chosen };
        let indent = self.pieces[index].indent;
        let would_stay = list.shifts.iter().any(|&shift| self.column(index, shift) == Some(chosen));
        if let Some(first) = self.columns[list.first_column..].iter().find(|it| it.indent == indent)
        {
            let now = if first.has_stayed || would_stay { first.now } else { chosen };
            // The lines after it were given their column on the strength of its vote.
            let has_counted = !first.has_stayed || list.style.header.lines > 0;
            self.has_overruled_vote |= now != chosen && has_counted;
            return now;
        }
        let kept = match would_stay {
            true => Some(chosen),
            false => self
                .column(index, list.shifts[0])
                .filter(|&own| self.is_wanted_later(list, index, kind, own)),
        };
        let now = kept.unwrap_or(chosen);
        self.columns.push(SourceColumn { indent, now, has_stayed: kept.is_some() });
        now
    }

    /// Whether a line's column is a good one for a later line in it, which is of another kind.
    fn is_wanted_later(
        &self,
        list: &List<'_>,
        first: usize,
        kind: LineKind,
        column: usize,
    ) -> bool {
        let layout = &list.layout;
        if column <= layout.opening.column || column > DEEPEST {
            return false;
        }
        let is_in_column = |&index: &usize| {
            let piece = &self.pieces[index];
            let is_item = !piece.is_comment() && piece.kind != PieceKind::Close;
            is_item && piece.starts_line && piece.indent == self.pieces[first].indent
        };
        let is_other_kind = |next: &Next<'_>| match next {
            Next::Item(ItemKind::Keyword, _) => kind != LineKind::Keyword,
            Next::Item(..) => kind != LineKind::Ordinary,
            _ => true,
        };
        let after = |&index: &usize| Some(self.pieces.get(index)?.last as usize + 1);
        let later = std::iter::successors(Some(first), after).skip(1);
        let lines = later.take_while(|&index| index < list.close).filter(is_in_column);
        let mut others = lines.map(|index| self.next(index)).filter(is_other_kind);
        others.any(|next| layout.usualness(next, column) <= Usualness::Usual)
    }
}
