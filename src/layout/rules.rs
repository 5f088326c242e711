//! The column that the rules give to a list's next line.

use super::{OpenList, loops};
use crate::language::habits::{Nesting, is_among};
use crate::language::shape::{ItemKind, Rule};

/// What a line starts with.
#[derive(Clone, Copy)]
pub(crate) enum Next<'t> {
    /// An item of this kind, with its first token.
    Item(ItemKind, &'t [u8]),
    /// An item that belongs with the item before it, as a value does with its name.
    Value(ItemKind),
    Closer,
    /// A comment that only the closing bracket follows.
    LastComment,
}

/// Lines of one kind are laid out alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineKind {
    /// Most lines. In one list they all start in one column.
    Ordinary,
    /// So do those that start with a keyword, though it may be another column.
    Keyword,
    /// Each line of the other kinds has its own choice of columns.
    Header,
    Value,
    /// A line of `loop`, of a list of parameters, or of a body with labels.
    Clause,
    End,
}

impl Next<'_> {
    pub fn kind(self) -> Option<ItemKind> {
        match self {
            Self::Item(kind, _) | Self::Value(kind) => Some(kind),
            Self::Closer | Self::LastComment => None,
        }
    }
}

impl OpenList<'_> {
    #[inline]
    pub fn line_kind(&self, next: Next<'_>) -> LineKind {
        let is_lisp = self.conventions.nesting == Nesting::Lisp;
        let walk = self.walk_to(next.kind());
        let is_in_header = || walk.is_some_and(|walk| walk.is_in_header());
        match (next, walk.map(|walk| walk.shape.rule)) {
            (_, Some(Rule::Loop | Rule::Parameters | Rule::Labels(_))) if is_lisp => {
                LineKind::Clause
            }
            (Next::Closer | Next::LastComment, _) => LineKind::End,
            (Next::Value(..), _) => LineKind::Value,
            _ if is_lisp && (is_in_header() || (self.is_half_definition && self.count == 1)) => {
                LineKind::Header
            }
            (Next::Item(ItemKind::Keyword, _), _) => LineKind::Keyword,
            _ => LineKind::Ordinary,
        }
    }

    /// The column that the rules give, less any that [blocks](Self::block_indent) add.
    pub fn by_rule(&self, next: Next<'_>) -> usize {
        let (conventions, opening) = (self.conventions, self.opening);
        let is_inside = usize::from(!matches!(next, Next::Closer));
        let starts_with_data = !self.has_head && self.head.is_some_and(|head| !head.starts_line);
        match conventions.nesting {
            Nesting::Lisp => self.in_form(next),
            Nesting::Column => opening.column + is_inside,
            Nesting::Steps
                if starts_with_data && is_inside == 1 && conventions.habits.aligns_data =>
            {
                opening.column + 1
            }
            _ => opening.line_indent + conventions.step * is_inside,
        }
    }

    /// The columns that blocks with no brackets add to a line.
    pub fn block_indent(&self, next: Next<'_>) -> usize {
        let Some(blocks) = self.conventions.habits.blocks.as_ref() else { return 0 };
        let depth = match next {
            Next::Closer => 0,
            Next::Item(_, word)
                if is_among(word, blocks.dividers) || is_among(word, blocks.closers) =>
            {
                self.blocks.saturating_sub(1)
            }
            _ => self.blocks,
        };
        self.conventions.step * depth
    }

    fn in_form(&self, next: Next<'_>) -> usize {
        let (habits, step, bracket) =
            (self.conventions.habits, self.conventions.step, self.opening.column);
        let Some(head) = self.head.map(|head| head.column as usize) else { return bracket + 1 };
        let (body, beside, kind) = (bracket + step, self.beside(), next.kind());
        let walk = self.walk_to(kind);
        let is_in_header = walk.is_some_and(|walk| walk.is_in_header());
        match walk.map_or_else(|| self.rule(kind), |walk| walk.shape.rule) {
            Rule::Call => self.in_call(head, kind),
            Rule::Data => head,
            Rule::Labels(2) if is_in_header => beside.unwrap_or(body + step),
            _ if is_in_header => beside.filter(|_| !habits.aligns_keywords).unwrap_or(body + step),
            Rule::Labels(_) if kind.is_none_or(|it| it.is_word() || it == ItemKind::Literal) => {
                bracket + 1
            }
            Rule::Header(0) => beside.unwrap_or(body),
            Rule::Parameters if kind == Some(ItemKind::Marker) => head,
            Rule::Parameters => self.after_marker.map_or(head, |column| column as usize),
            Rule::Loop => loops::by_rule(self, kind),
            _ => body,
        }
    }

    fn in_call(&self, head: usize, next: Option<ItemKind>) -> usize {
        let (habits, is_keyword) = (self.conventions.habits, next == Some(ItemKind::Keyword));
        let is_key =
            |item: Option<super::list::Placed>| item.is_some_and(|it| it.kind == ItemKind::Keyword);
        if is_keyword && is_key(self.head) {
            // `(:export :a :b)` has arguments, and `(:a 1 :b 2)` has keys.
            return self.beside().filter(|_| is_key(self.second)).unwrap_or(head);
        }
        let keyword = self.keyword.filter(|_| is_keyword && habits.aligns_keywords);
        let under = self.key_above().filter(|_| next.is_some() && !is_keyword);
        let hanging = self.line_start.map_or(head + habits.hanging - 1, |column| column as usize);
        under.or(keyword.map(|column| column as usize)).or(self.beside()).unwrap_or(hanging)
    }

    /// The column of the latest item, if that is a keyword with a line to itself.
    pub(super) fn key_above(&self) -> Option<usize> {
        let key = self.latest.filter(|it| it.kind == ItemKind::Keyword && it.starts_line);
        key.filter(|_| self.count > 1).map(|key| key.column as usize)
    }
}
