//! Chooses a style for each list, and gives the column of each of its lines by that style.
//!
//! No table knows every macro, so a list keeps the layout that its author gave it, if that is a
//! usual one. At the first of its ordinary lines they all vote for a column, and then every one of
//! them is written there. The same goes for the lines that start with a keyword.
//!
//! A second formatting finds those lines agreed on a column that is usual for them, and so chooses
//! the same style. Any other line stays only in a column that is usual for it, and else goes where
//! the rules say. That is why one pass is enough, unless [`columns`](super::columns) overrules a
//! vote.

use std::cmp::Reverse;

use super::lists::{Header, List, Lists, Sibling, Style};
use super::pieces::{PieceKind, Tie};
use crate::language::habits::{Nesting, is_among};
use crate::language::shape::ItemKind;
use crate::layout::{LineKind, Next, Usualness};

/// However deep the nesting, no line is further in. That keeps the output's size linear.
pub(super) const DEEPEST: usize = 400;
/// No more of a list's lines than this vote.
const VOTERS: usize = 64;
const LONGEST_HEADER: usize = 3;

/// The result of a vote.
struct Choice {
    column: usize,
    votes: usize,
    header: Header,
    /// How far the voters were taken to have moved.
    shift: isize,
}

impl Lists<'_> {
    /// The column of a line whose first piece, comments aside, is this one.
    pub fn indentation(&mut self, index: usize, next: Next<'_>) -> usize {
        let Some(list) = self.open.last() else { return 0 };
        let layout = &list.layout;
        let blocks = layout.block_indent(next);
        let kind = layout.line_kind(next);
        let nesting = layout.conventions.nesting;
        let column = match kind {
            _ if nesting == Nesting::Tabs => layout.by_rule(next),
            LineKind::Ordinary | LineKind::Keyword => self.by_style(index, next, kind),
            _ => self.alone(list, index, next, blocks),
        };
        let column = (column + blocks).min(DEEPEST);
        let piece = &self.pieces[index];
        let is_authors_item =
            piece.starts_line && piece.tie != Tie::Frozen && next.kind().is_some();
        if is_authors_item && nesting == Nesting::Lisp {
            self.keep_together(index, kind, column)
        } else {
            column
        }
    }

    /// The same, for a line that starts with no comment. It may be the last of a header.
    pub fn start_line(&mut self, index: usize) -> usize {
        let next = self.next(index);
        let column = self.indentation(index, next);
        if let Some(List { style: Style { header, .. }, layout, .. }) = self.open.last_mut()
            && header.lines > 0
            && layout.line_kind(next) == LineKind::Ordinary
        {
            header.lines -= 1;
        }
        column
    }

    fn by_style(&mut self, index: usize, next: Next<'_>, kind: LineKind) -> usize {
        let last = self.open.len() - 1;
        let style = self.open[last].style;
        let chosen = if kind == LineKind::Keyword { style.keyword } else { style.ordinary };
        let column = chosen.unwrap_or_else(|| self.choose_style(index, next, kind));
        let header = &mut self.open[last].style.header;
        if kind == LineKind::Keyword || header.lines == 0 {
            return column;
        } else if !self.pieces[index].starts_line {
            // A break of ours ends the header.
            header.lines = 0;
            return column;
        }
        header.column
    }

    /// Chooses the column for the innermost list's lines of one kind, at the first of them.
    fn choose_style(&mut self, index: usize, next: Next<'_>, kind: LineKind) -> usize {
        let last = self.open.len() - 1;
        let choice = self.vote(&self.open[last], index, next, kind);
        // Lines that show no usual column are laid out as those of a similar list.
        let is_body = choice.is_none()
            && self.open[last].may_have_body(next)
            && self.similar_sibling().is_some_and(|it| it.is_indented);
        let list = &mut self.open[last];
        let bracket = list.layout.opening.column;
        let column = match &choice {
            Some(choice) => choice.column,
            None if is_body => bracket + 2,
            None => list.layout.by_rule(next),
        };
        list.shifts = choice.as_ref().map_or(list.shifts, |choice| [choice.shift; 2]);
        if kind == LineKind::Keyword {
            list.style.keyword = Some(column);
        } else {
            list.style.ordinary = Some(column);
            list.style.header = choice.map(|choice| choice.header).unwrap_or_default();
        }
        if let [.., outer, list] = &mut self.open[..]
            && let Some(inside @ (1 | 2)) = column.checked_sub(bracket)
        {
            let is_indented = inside == 2;
            outer.style.latest_sibling =
                Some(Sibling { open: list.open, is_clause: list.is_clause(), is_indented });
        }
        column
    }

    /// The list before the innermost one, if the two are clauses or start with the same word.
    fn similar_sibling(&self) -> Option<Sibling> {
        let [.., outer, list] = &self.open[..] else { return None };
        let head = |open: usize| self.source.token(open + 1);
        let has_word = self.pieces[list.open + 1].kind == PieceKind::Word;
        outer.style.latest_sibling.filter(|sibling| match list.is_clause() {
            true => sibling.is_clause,
            false => has_word && head(sibling.open) == head(list.open),
        })
    }

    /// The column of a line that does not vote.
    fn alone(&self, list: &List<'_>, index: usize, next: Next<'_>, blocks: usize) -> usize {
        let (layout, Style { ordinary, keyword, .. }) = (&list.layout, list.style);
        let is_usual = |&column: &usize| {
            column <= DEEPEST
                && (layout.usualness(next, column) <= Usualness::Usual
                    || [ordinary, keyword].contains(&Some(column)))
        };
        let written = list
            .shifts
            .into_iter()
            .filter_map(|shift| self.column(index, shift)?.checked_sub(blocks));
        let by_rule = layout.by_rule(next);
        let fallback = match next {
            Next::LastComment => return ordinary.unwrap_or(by_rule),
            Next::Closer if layout.conventions.nesting == Nesting::Lisp => ordinary,
            // A stray is more often too far in, so it goes to the nearest column on its left.
            Next::Item(..) if layout.line_kind(next) == LineKind::Header => {
                layout.slot_column(next).filter(|&own| self.column(index, 0) > Some(own))
            }
            _ => None,
        };
        let kept = written.rev().filter(is_usual).min_by_key(|&column| column != by_rule);
        kept.or(fallback).unwrap_or(by_rule)
    }

    /// Where a piece that starts a line would be, if it moved with the lines around it.
    pub fn column(&self, index: usize, shift: isize) -> Option<usize> {
        let piece = self.pieces.get(index).filter(|piece| piece.starts_line)?;
        usize::from(piece.indent).checked_add_signed(if piece.tie == Tie::Frozen {
            0
        } else {
            shift
        })
    }

    /// The first pieces of a list's lines of one kind, from an item on.
    fn voters(&self, list: &List<'_>, first: usize, kind: LineKind) -> impl Iterator<Item = usize> {
        // The lines in a block with no brackets are further in for a reason of their own.
        let openers =
            list.layout.conventions.habits.blocks.as_ref().map_or(&[][..], |it| it.openers);
        let items =
            std::iter::successors(Some(first).filter(|_| list.layout.blocks == 0), move |&index| {
                (!is_among(self.source.token(index), openers))
                    .then_some(self.pieces[index].last as usize + 1)
            });
        let close = list.close;
        items.take_while(move |&index| index < close).filter(move |&index| {
            let piece = &self.pieces[index];
            piece.starts_line
                && !piece.is_comment()
                && match self.next(index) {
                    Next::Item(item, _) => {
                        (item == ItemKind::Keyword) == (kind == LineKind::Keyword)
                    }
                    _ => false,
                }
        })
    }

    fn vote(
        &self,
        list: &List<'_>,
        first: usize,
        next: Next<'_>,
        kind: LineKind,
    ) -> Option<Choice> {
        let by_rule = list.layout.by_rule(next);
        let count = |shift| {
            let (mut columns, mut len) = ([0; VOTERS], 0);
            let voters =
                self.voters(list, first, kind).filter_map(|voter| self.column(voter, shift));
            columns
                .iter_mut()
                .zip(voters)
                .for_each(|(slot, column)| (*slot, len) = (column, len + 1));
            // A header starts with the list's first line, which a break of ours would come before.
            let may_have_header = kind == LineKind::Ordinary && self.pieces[first].starts_line;
            self.winner(list, &columns[..len], next, may_have_header)
                .map(|it| Choice { shift, ..it })
        };
        let [own, around] = list.shifts;
        let choices =
            count(own).into_iter().chain((around != own).then(|| count(around)).flatten());
        choices.max_by_key(|choice| (choice.votes, choice.column == by_rule))
    }

    /// The usual column that has the most votes.
    fn winner(
        &self,
        list: &List<'_>,
        columns: &[usize],
        next: Next<'_>,
        may_have_header: bool,
    ) -> Option<Choice> {
        let (layout, first) = (&list.layout, *columns.first()?);
        let (by_rule, body) = (layout.by_rule(next), layout.opening.column + 2);
        let is_lisp = layout.conventions.nesting == Nesting::Lisp;
        // Without forms, a first line at the step is what the text's step was learnt from.
        if first == by_rule && (!is_lisp || columns.iter().all(|&column| column == by_rule)) {
            return Some(Choice {
                column: by_rule,
                votes: columns.len(),
                header: Header::default(),
                shift: 0,
            });
        }
        let is_header = |&(before, &column): &(usize, &usize)| {
            may_have_header && column == first && layout.suits_header(column, before)
        };
        let lines = columns.iter().enumerate().take(LONGEST_HEADER).take_while(is_header).count();
        let choice = |&column: &usize| {
            let header = Header { lines: if column == body { lines } else { 0 }, column: first };
            let votes = header.lines + columns.iter().filter(|&&other| other == column).count();
            let is_usual = match layout.usualness(next, column) {
                Usualness::Rule => true,
                _ if column > DEEPEST => false,
                Usualness::Usual if column == 0 => {
                    (is_lisp || first == 0) && self.has_indented_inner_line(list)
                }
                Usualness::Usual => true,
                Usualness::Rare if column == body && list.is_clause() && votes == 1 => {
                    self.similar_sibling().is_none_or(|sibling| sibling.is_indented)
                }
                Usualness::Rare => votes > 1,
                Usualness::Sloppy | Usualness::Outside => false,
            };
            is_usual.then_some(Choice { column, votes, header, shift: 0 })
        };
        // A stray is more often too far in than too far out.
        // A header of one line needs no body after it. More lines outvote a stray by themselves.
        let body = (columns.len() == 1 && lines == 1 && layout.is_guessed_macro()).then_some(&body);
        columns
            .iter()
            .chain(body)
            .filter_map(choice)
            .max_by_key(|choice| (choice.votes, Reverse(choice.column)))
    }

    /// A body at the margin is a choice only if the text is indented at all.
    fn has_indented_inner_line(&self, list: &List<'_>) -> bool {
        self.pieces[list.open + 1..list.close].iter().take(2000).any(|piece| {
            let is_item = !piece.is_comment() && piece.kind != PieceKind::Close;
            is_item && piece.starts_line && piece.indent > 0 && piece.parent as usize != list.open
        })
    }
}
