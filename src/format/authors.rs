//! Keeps the layout that a list's author chose, where that is one of the usual ones.
//!
//! The lines of a list vote for a column. The winner is kept, and the other lines are lined up
//! with it. With no vote for a usual column, as in text with no indentation, the rules decide.

use super::indent::{DEEPEST, Indenter, List};
use super::pieces::{Gap, Sort};
use super::rule::{Indent, Nesting, Pairs, Rule, opens_block};

/// No more of a list's lines than this vote.
const VOTERS: usize = 64;

/// Forms whose body is often left at the margin.
const WRAPPERS: [&[u8]; 10] = [
    b"library",
    b"define-library",
    b"module",
    b"begin",
    b"progn",
    b"eval-when",
    b"eval-and-compile",
    b"eval-when-compile",
    b"macrolet",
    b"comment",
];

/// Lines of one kind vote together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Ordinary,
    Keyword,
    /// A closing bracket, a keyword's value, or an argument that comes before a body.
    Other,
}

impl Indenter<'_> {
    /// The indentation of a line that starts with this piece, or with a comment on it.
    pub fn indentation(&mut self, next: usize) -> usize {
        let (default, blocks) = (self.by_rule(next), self.block_indent(next));
        let column = match self.lists.last() {
            Some(_) if self.rules.nesting == Nesting::Tabs => default,
            Some(_) => self.kept(next, default, blocks).unwrap_or(default),
            None => 0,
        };
        (column + blocks).min(DEEPEST)
    }

    /// The column of a piece in the source, if it starts a line there.
    fn source_indent(&self, index: usize) -> Option<usize> {
        self.pieces.get(index).filter(|piece| piece.starts_line).map(|piece| piece.indent.into())
    }

    fn kept(&mut self, next: usize, default: usize, blocks: usize) -> Option<usize> {
        let list = self.lists.last()?;
        let (rule, source) = (self.known_rule(), self.source_indent(next));
        let written = |list: &List| {
            list.shifts.map(|shift| source?.checked_add_signed(shift)?.checked_sub(blocks))
        };
        let accept = |list: &List, fits: &dyn Fn(usize) -> bool| {
            let [moved, still] = written(list);
            [still, moved]
                .into_iter()
                .flatten()
                .filter(|&column| column == default || fits(column))
                .min_by_key(|&column| column != default)
        };
        let argument = list.count.saturating_sub(list.awaited);
        let kind = self.kind(next, argument, rule);
        if matches!(rule, Some(Rule::Loop | Rule::Parameters | Rule::Labelled(_))) {
            // A clause under `when` is a step further in.
            let clause = self.beside(list).unwrap_or(list.column + 2);
            let is_nested = |column: usize| {
                rule == Some(Rule::Loop)
                    && column >= clause
                    && (column - clause).is_multiple_of(2)
                    && column < clause + 10
            };
            let is_body = |column| {
                rule == Some(Rule::Loop) && [2, 3].map(|step| list.column + step).contains(&column)
            };
            return accept(list, &|column| {
                is_under_item(list, column) || is_nested(column) || is_body(column)
            });
        }
        if kind == Kind::Other {
            let [ordinary, keyword] = list.choices.columns.map(Option::flatten);
            let key = self.key_before(list, next).map(|key| key.column);
            // A value may be a step further in than the name that it belongs to.
            let is_bound = self.pieces.get(next).is_some_and(|piece| piece.gap == Gap::Bound);
            let key = key.or(list.latest.filter(|_| is_bound).map(|latest| latest.column));
            let closes = self.pieces.get(next).is_none_or(|piece| piece.sort == Sort::Close);
            let is_usual = |column| {
                [ordinary, keyword, self.beside(list), key, key.map(|key| key + 2)]
                    .contains(&Some(column))
                    || [1, 2, 4].map(|step| list.column + step).contains(&column)
                        && self.rules.nesting == Nesting::Lisp
                    || closes && [list.column, list.line_indent].contains(&column)
            };
            let is_in_list =
                next >= self.pieces.len() || (closes && self.rules.nesting == Nesting::Lisp);
            return accept(list, &is_usual).or(ordinary.filter(|_| is_in_list));
        }

        if list.choices.columns[kind as usize].is_none() {
            let winner = self.vote(list, next, kind, default, rule);
            let list = self.lists.last_mut()?;
            list.choices.columns[kind as usize] =
                Some(winner.map(|(column, _)| column).filter(|&column| column != default));
            list.shifts = winner.map_or(list.shifts, |(_, shift)| [shift; 2]);
        }
        let list = self.lists.last()?;
        let [ordinary, keyword] = list.choices.columns.map(Option::flatten);
        if kind == Kind::Keyword {
            let is_usual = |column| {
                [keyword, ordinary, list.keyword.map(|key| key.column)].contains(&Some(column))
            };
            return accept(list, &is_usual)
                .filter(|&column| column != default || keyword.is_none())
                .or(keyword);
        }
        // The arguments before a body may be further in than it is.
        let is_leading = |column: &usize| {
            ordinary == Some(list.column + 2)
                && !list.choices.has_body
                && self.is_leading(list, *column)
        };
        let leading = written(list)[0].filter(is_leading);
        self.lists.last_mut()?.choices.has_body |= leading.is_none();
        leading.or(ordinary)
    }

    fn kind(&self, index: usize, argument: usize, rule: Option<Rule>) -> Kind {
        let before_body = if let Some(Rule::Plain(Indent::Body(count))) = rule { count } else { 0 };
        match self.pieces.get(index) {
            None => Kind::Other,
            Some(piece) if piece.sort == Sort::Close || piece.gap == Gap::Bound => Kind::Other,
            Some(_) if argument <= before_body && rule.is_some() => Kind::Other,
            Some(_) if self.is_keyword(index) => Kind::Keyword,
            Some(_) => Kind::Ordinary,
        }
    }

    /// The column of the first argument, if that is on the head's line.
    fn beside(&self, list: &List) -> Option<usize> {
        list.first_argument.filter(|first| first.line == list.line).map(|first| first.column)
    }

    fn is_leading(&self, list: &List, column: usize) -> bool {
        column == list.column + 4
            || (Some(column) == self.beside(list) && list.count == 2 && column > list.column + 2)
    }

    /// The winning column for the lines of a kind from `next` on, and how far they seem moved.
    fn vote(
        &self,
        list: &List,
        next: usize,
        kind: Kind,
        default: usize,
        rule: Option<Rule>,
    ) -> Option<(usize, isize)> {
        // The lines in one of WAT's blocks are further in for a reason of their own.
        let is_wat = self.rules.table.pairs == Pairs::Wat;
        let items = std::iter::successors(Some(next).filter(|_| list.blocks == 0), |&index| {
            let piece = self.pieces.get(index)?;
            (!is_wat || !opens_block(piece.text(self.text))).then_some(piece.last as usize + 1)
        });
        let lines = items.take_while(|&index| index < list.close).filter(|&index| {
            let piece = self.pieces[index];
            piece.starts_line && !piece.is_comment() && self.kind(index, usize::MAX, rule) == kind
        });
        let (mut sources, mut count) = ([0; VOTERS], 0);
        for (source, line) in sources.iter_mut().zip(lines) {
            (*source, count) = (self.source_indent(line)?, count + 1);
        }
        let sources = &sources[..count];
        let best = |shift: isize| {
            let columns = sources.iter().filter_map(move |source| source.checked_add_signed(shift));
            if columns.clone().all(|column| column == default) {
                return Some((columns.count(), true, default, shift))
                    .filter(|(votes, ..)| *votes > 0);
            }
            let leading =
                columns.clone().take(3).take_while(|&column| self.is_leading(list, column)).count();
            let leading = if columns.clone().next() == Some(list.column + 4) {
                leading
            } else {
                leading.min(1)
            };
            let votes = |column| {
                let own = columns.clone().filter(|&other| other == column).count();
                own + if column == list.column + 2 && kind == Kind::Ordinary { leading } else { 0 }
            };
            // Without rules, an indented first line may be what the file's step was learnt from.
            let may_be_margin = rule.is_some() || columns.clone().next() == Some(0);
            let usual = columns.clone().filter(|&column| {
                column == default
                    || (column > 0 || may_be_margin)
                        && self.is_usual(list, column, votes(column), kind, rule)
            });
            // A stray is more often too far in than too far out.
            let column = usual.max_by_key(|&column| (votes(column), std::cmp::Reverse(column)))?;
            Some((votes(column), column == default, column, shift))
        };
        let results = list
            .shifts
            .into_iter()
            .take(1 + usize::from(list.shifts[0] != list.shifts[1]))
            .filter_map(best);
        results
            .max_by_key(|&(votes, is_default, ..)| (votes, is_default))
            .map(|(_, _, column, shift)| (column, shift))
    }

    /// Whether people put a list's lines at this column. A rarer layout needs more votes.
    fn is_usual(
        &self,
        list: &List,
        column: usize,
        votes: usize,
        kind: Kind,
        rule: Option<Rule>,
    ) -> bool {
        let head = self.word(list.open + 1).filter(|_| self.pieces[list.open].sort == Sort::List);
        let (inside, is_beside) =
            (column.saturating_sub(list.column), Some(column) == self.beside(list));
        let step = column.saturating_sub(list.line_indent);
        if column == 0 {
            return head.is_some_and(|head| WRAPPERS.contains(&head))
                && self.has_indented_line(list);
        }
        if rule.is_none() {
            return is_beside || (inside == 1 && head.is_none());
        }
        let hangs = list.column > list.line_indent + 1 && column <= list.column && step == 2;
        if kind == Kind::Keyword && list.keyword.is_some_and(|key| key.column == column) {
            return true;
        }
        match head {
            Some(b"lambda" | b"\xCE\xBB") if hangs => true,
            Some(head) if self.rules.is_firm(head) => {
                inside == 2
                    && rule != Some(Rule::Plain(Indent::Call))
                    && rule != Some(Rule::Plain(Indent::Data))
            }
            Some(_) if is_beside || inside == 1 || inside == 2 || hangs => true,
            Some(_) if is_under_item(list, column) => true,
            None if inside == 1 || (hangs && list.count <= 1) => true,
            None if inside == 2 && self.pieces[list.open].text(self.text) == b"[" => true,
            _ => votes > 1 && (matches!(inside, 2 | 4) || hangs || is_under_item(list, column)),
        }
    }

    fn has_indented_line(&self, list: &List) -> bool {
        let inside = (list.open + 1..list.close).take(2000);
        inside
            .filter(|&index| !self.pieces[index].is_comment())
            .any(|index| self.source_indent(index).is_some_and(|column| column > 0))
    }
}

fn is_under_item(list: &List, column: usize) -> bool {
    let bits = column
        .checked_sub(list.column)
        .and_then(|inside| list.item_columns.checked_shr(inside as u32));
    bits.is_some_and(|bits| bits & 1 == 1)
}
