//! A lossless tree, borrowed: the way that tools walk its items, gaps and comments.

use std::ops::Range;

use super::{Leaf, SyntaxTree};
use crate::source::breaks_line;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};
use crate::{Options, Span};

/// Neighbouring items, as the indices from the first leaf of the first to the last of the last.
pub(crate) type Run = Range<usize>;

#[derive(Clone, Copy)]
pub(crate) struct TreeView<'a> {
    pub text: &'a [u8],
    pub leaves: &'a [Leaf],
    pub options: Options,
}

impl<'a> TreeView<'a> {
    pub fn of(tree: &'a SyntaxTree) -> Self {
        Self { text: tree.text().as_bytes(), leaves: &tree.leaves, options: tree.options }
    }

    #[inline]
    pub fn token(self, index: usize) -> &'a [u8] {
        &self.text[self.leaves[index].range()]
    }

    /// The index past the item that starts at a leaf.
    #[inline]
    pub fn after(self, index: usize) -> usize {
        self.leaves[index].last as usize + 1
    }

    /// The first item from a leaf on, or else `end`.
    #[inline]
    pub fn next(self, mut index: usize, end: usize) -> usize {
        while index < end && self.is_comment(index) {
            index = self.after(index);
        }
        index.min(end)
    }

    #[inline]
    pub fn is_comment(self, index: usize) -> bool {
        self.leaves[index].is_trivia() || self.leaves[index].lexeme == Lexeme::DatumComment
    }

    /// The leaves between a list's brackets, or after a prefix.
    #[inline]
    pub fn inside(self, index: usize) -> Run {
        index + 1..self.after(index) - usize::from(self.leaves[index].opens())
    }

    pub fn each(self, run: Run) -> impl Iterator<Item = usize> + Clone {
        let first = Some(self.next(run.start, run.end));
        let next =
            move |&index: &usize| (index < run.end).then(|| self.next(self.after(index), run.end));
        std::iter::successors(first, next).take_while(move |&index| index < run.end)
    }

    /// A run of no items lies just after the leaf before it.
    pub fn span(self, run: Run) -> Span {
        let end = run.end.checked_sub(1).map_or(0, |last| self.leaves[last].end as usize);
        Span {
            start: if run.is_empty() { end } else { self.leaves[run.start].start as usize },
            end,
        }
    }

    /// The white space before a leaf. Past the last leaf, it is that at the text's end.
    pub fn gap_before(self, index: usize) -> &'a [u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.leaves[before].end as usize);
        &self.text[start..self.leaves.get(index).map_or(self.text.len(), |it| it.start as usize)]
    }

    pub fn starts_line(self, index: usize) -> bool {
        index == 0 || breaks_line(self.gap_before(index))
    }

    /// The tag that a list or string belongs to, as `{1}` does to the `#` of `#{1}`.
    #[inline]
    pub fn tag_of(self, index: usize) -> Option<usize> {
        let parent = self.leaves[index].parent as usize;
        let is_tag = self.leaves.get(parent)?.lexeme == Lexeme::Prefix(Prefix::Tag);
        (is_tag && !self.is_comment(index)).then_some(parent)
    }

    /// Whether a leaf opens keys and values.
    #[inline]
    pub fn is_map(self, index: usize) -> bool {
        let onwards = |index: usize| &self.text[self.leaves[index].start as usize..];
        self.leaves[index].opens()
            && self.options.dialect.opens_map(onwards(index), self.tag_of(index).map(onwards))
    }

    /// The line comment that is at this leaf, if it ends a line of code.
    pub fn remark_at(self, index: usize) -> Option<usize> {
        let is_comment = self.leaves.get(index)?.lexeme == Lexeme::LineComment;
        (is_comment && !self.starts_line(index)).then_some(index)
    }

    /// The comments on lines of their own just above a leaf, with no blank line between.
    pub fn comments_above(self, index: usize) -> Run {
        let is_above = |&comment: &usize| {
            let gap = self.gap_before(comment + 1);
            let line_ends = bytecount::count(gap, b'\n').max(bytecount::count(gap, b'\r'));
            matches!(
                self.leaves[comment].lexeme,
                Lexeme::LineComment | Lexeme::BlockComment | Lexeme::Directive(_)
            ) && self.starts_line(comment)
                && line_ends == 1
        };
        (0..index).rev().take_while(is_above).last().unwrap_or(index)..index
    }

    /// The leaves of a run that are no comments.
    pub fn code(self, run: Run) -> impl Iterator<Item = usize> {
        let next = move |&index: &usize| Some(self.next(index + 1, run.end));
        std::iter::successors(Some(self.next(run.start, run.end)), next)
            .take_while(move |&index| index < run.end)
    }
}
