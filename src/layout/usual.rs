//! How usual it is for a line of a list to start at a column.

use super::{LineKind, Next, OpenList, Quoting, loops};
use crate::language::habits::Nesting;
use crate::language::shape::{ItemKind, Role, Rule};
use crate::syntax::tokens::lexeme::Bracket;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Usualness {
    /// The rules put it there.
    Rule,
    /// Many people, or their editors, do.
    Usual,
    /// A few people do. One such line alone is more likely a stray.
    Rare,
    /// It is inside the list, but in no column that has a reason.
    Sloppy,
    /// It looks as if it were outside the list.
    Outside,
}

impl OpenList<'_> {
    /// The column must not count what [blocks](Self::block_indent) add.
    pub fn usualness(&self, next: Next<'_>, column: usize) -> Usualness {
        if column == self.by_rule(next) {
            return Usualness::Rule;
        }
        let usual = |is_usual: bool| is_usual.then_some(Usualness::Usual);
        let found = match self.line_kind(next) {
            LineKind::Ordinary | LineKind::Keyword => self.of_item(next, column),
            LineKind::Clause => usual(self.suits_clause(next, column)),
            _ => usual(self.suits_single_line(next, column)),
        };
        let is_inside = column > self.opening.column || self.hangs(column);
        found.unwrap_or(if is_inside { Usualness::Sloppy } else { Usualness::Outside })
    }

    /// Whether a line is some usual step in from the bracket's line, in a language that has no
    /// forms. Each text has a step of its own.
    pub fn is_a_step_in(&self, column: usize) -> bool {
        self.conventions.nesting != Nesting::Lisp
            && matches!(column.saturating_sub(self.opening.line_indent), 1 | 2 | 4 | 8)
    }

    /// Whether a line is left of the bracket, and a step in from the start of the bracket's line.
    pub fn hangs(&self, column: usize) -> bool {
        column <= self.opening.column && column == self.opening.line_indent + 2
    }

    /// Whether a line may hold an argument that comes before a body, where no shape says which do.
    /// Editors indent those by two steps for any macro that declares them.
    pub fn suits_header(&self, column: usize, lines_before: usize) -> bool {
        let (bracket, beside) = (self.opening.column, self.beside());
        let rule = self.rule(None);
        let is_beside =
            rule == Rule::Call && Some(column) == beside && self.count == 2 && lines_before == 0;
        self.conventions.nesting == Nesting::Lisp
            && (matches!(rule, Rule::Call | Rule::Definition | Rule::Header(0))
                || self.is_guessed_macro())
            && !(self.form.is_firm && beside.is_some())
            && (column == bracket + 4 || (is_beside && column > bracket + 2))
    }

    /// Whether only a part of its name, or a macro's parameters, say that it has a body. Editors
    /// guess too, and may take all of its lines for a header.
    pub fn is_guessed_macro(&self) -> bool {
        let has_body = matches!(self.rule(None), Rule::Definition | Rule::Header(_));
        has_body
            && self.role.and_then(Role::shape).is_none()
            && !self.form.is_exact
            && !self.form.is_firm
    }

    fn of_item(&self, next: Next<'_>, column: usize) -> Option<Usualness> {
        let (inside, hangs) = (column.saturating_sub(self.opening.column), self.hangs(column));
        let (is_beside, rule) = (Some(column) == self.beside(), self.rule(next.kind()));
        let is_form =
            self.head.map(|head| head.kind).or(next.kind()).is_some_and(ItemKind::is_word)
                && (self.has_head || self.count == 0);
        let is_under_keyword =
            next.kind() == Some(ItemKind::Keyword) && self.keyword == Some(column as u32);
        let is_usual = match self.conventions.nesting {
            _ if column == 0 => self.form.is_container,
            Nesting::Lisp if is_under_keyword || (hangs && self.form.may_hang) => true,
            Nesting::Lisp
                if self.form.is_firm
                    && !self.is_quoted
                    && self.opening.quoting == Quoting::None =>
            {
                return (inside == 2 && !matches!(rule, Rule::Call | Rule::Data))
                    .then_some(Usualness::Usual);
            }
            // A binding that hangs would stand where the body does.
            Nesting::Lisp if hangs && matches!(self.role, Some(Role::Bindings | Role::Steps)) => {
                return None;
            }
            Nesting::Lisp if is_form => {
                matches!(inside, 1 | 2) || hangs || self.is_under_item(column)
            }
            Nesting::Lisp => {
                let is_square = self.opening.bracket == Bracket::Square;
                // Emacs takes any list that starts with no list for a call.
                let has_atom_first = self
                    .head
                    .is_some_and(|head| !matches!(head.kind, ItemKind::List | ItemKind::Vector));
                inside == 1
                    || (is_beside && has_atom_first)
                    || inside == 1 + usize::from(self.head_prefix)
                    || (hangs && self.count <= 1)
                    || (inside == 2 && is_square)
            }
            _ => is_beside || (inside == 1 && !is_form),
        };
        let is_rare = self.conventions.nesting == Nesting::Lisp
            && (matches!(inside, 2 | 4) || hangs || self.is_under_item(column));
        is_usual.then_some(Usualness::Usual).or(is_rare.then_some(Usualness::Rare))
    }

    /// The column at which editors put a next item, where its shape names one.
    pub fn slot_column(&self, next: Next<'_>) -> Option<usize> {
        Some(self.opening.column + usize::from(self.walk_to(next.kind())?.slot()?.column?))
    }

    fn suits_clause(&self, next: Next<'_>, column: usize) -> bool {
        self.is_under_item(column)
            || self.slot_column(next) == Some(column)
            || self.marker.is_some_and(|marker| column == marker as usize + 2)
            || (self.rule(next.kind()) == Rule::Loop && loops::is_usual(self, column))
    }

    /// For a line of a header, a value or a closing bracket.
    fn suits_single_line(&self, next: Next<'_>, column: usize) -> bool {
        let (opening, nesting) = (self.opening, self.conventions.nesting);
        // A value may be under the name that it belongs to, or a step further in.
        let name = self.latest.filter(|_| matches!(next, Next::Value(..)));
        let name = name.map(|name| name.column as usize);
        let inside = column.saturating_sub(opening.column);
        let is_own = match next {
            Next::Closer if nesting == Nesting::Column && inside == 1 => true,
            Next::Closer | Next::LastComment => {
                [opening.column, opening.line_indent].contains(&column)
            }
            _ => self.slot_column(next) == Some(column),
        };
        is_own
            || [self.beside(), name, name.map(|name| name + 2)].contains(&Some(column))
            || (nesting == Nesting::Lisp && matches!(inside, 1 | 2 | 4))
    }
}
