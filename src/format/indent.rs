//! The open lists, and the column at which a new line in the innermost one starts.

use super::pieces::{Piece, Sort};
use super::rule::{Indent, Nesting, Pairs, Rule, Within, opens_block};
use super::rules::Rules;

/// However deep the nesting, no line is further in. That keeps the output's size linear.
pub(super) const DEEPEST: usize = 400;

/// An item that has been written.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// Its first piece, which may be a prefix.
    pub piece: usize,
    pub column: usize,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct List {
    /// The indices of its brackets.
    pub open: usize,
    pub close: usize,
    /// The column of its bracket, and the indentation of that line.
    pub column: usize,
    pub line_indent: usize,
    pub line: usize,
    /// Up to this piece, the end of an author's line, each further item gets a line of its own.
    pub broken_until: usize,
    pub count: usize,
    pub head: Option<Item>,
    pub first_argument: Option<Item>,
    pub latest: Option<Item>,
    /// The first item of the latest line that starts with one, and the first keyword there.
    line_start: Option<Item>,
    pub keyword: Option<Item>,
    /// What comes first after the latest `&key` or its like, or the latest word of a loop.
    after_word: Option<Item>,
    /// How many pieces to come belong to an item that has been counted, or to none.
    pub awaited: usize,
    rule: Option<Rule>,
    /// A bit for each column, counted from the bracket, at which one of its items starts.
    pub item_columns: u128,
    /// How far right its bracket has been moved, and how far the lines around it seem to have been.
    pub shifts: [isize; 2],
    pub choices: Choices,
    /// In WAT, how many blocks are open that have no brackets.
    pub blocks: usize,
}

/// The columns that a list's author chose, once they have been looked at.
#[derive(Clone, Copy, Default)]
pub(super) struct Choices {
    /// For its ordinary lines, and those that start with a keyword. An inner `None` is the default.
    pub columns: [Option<Option<usize>>; 2],
    /// Whether a line has been put at the first of those.
    pub has_body: bool,
}

pub(super) struct Indenter<'a> {
    pub text: &'a [u8],
    pub pieces: &'a [Piece],
    pub rules: &'a Rules,
    pub lists: Vec<List>,
}

/// Where the writer is.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub column: usize,
    pub line: usize,
    pub line_indent: usize,
    /// How far right of its place in the source the line is.
    pub shift: isize,
}

impl<'a> Indenter<'a> {
    /// Takes note of a piece that is written at the cursor, and gives the next that matters. What
    /// is in a list that ends before `stop`, on this line, can affect no other line.
    #[inline]
    pub fn pass(&mut self, index: usize, stop: usize, at: Cursor) -> usize {
        let piece = &self.pieces[index];
        if let Some(close) = self.lists.last().map(|list| list.close).filter(|&close| close < stop)
        {
            self.lists.truncate(self.lists.len() - 1);
            return close + 1;
        }
        let is_keyword = self.is_keyword(index);
        if let Some(list) = self.lists.last_mut().filter(|_| !piece.is_comment()) {
            let item = Item { piece: index, column: at.column, line: at.line };
            if list.awaited == 0 {
                let follows_word =
                    list.latest.is_some_and(|latest| self.pieces[latest.piece].sort == Sort::Word);
                if list.latest.is_none_or(|latest| latest.line != at.line) {
                    list.line_start =
                        Some(item).filter(|_| at.column == at.line_indent).or(list.line_start);
                    list.keyword =
                        list.keyword.filter(|_| is_keyword && at.column != at.line_indent);
                }
                list.keyword = list.keyword.or(is_keyword.then_some(item));
                list.after_word = if follows_word { Some(item) } else { list.after_word };
                match list.count {
                    0 => list.head = Some(item),
                    1 => list.first_argument = list.first_argument.or(Some(item)),
                    _ => {}
                }
                list.item_columns |=
                    1_u128.checked_shl(at.column.wrapping_sub(list.column) as u32).unwrap_or(0);
                if self.rules.table.pairs == Pairs::Wat && list.count > 0 {
                    match piece.text(self.text) {
                        word if opens_block(word) => list.blocks += 1,
                        b"end" | b"delegate" => list.blocks = list.blocks.saturating_sub(1),
                        _ => {}
                    }
                }
                list.latest = Some(item);
                list.count += usize::from(piece.sort != Sort::Remark);
            }
            list.awaited = usize::from(matches!(piece.sort, Sort::Prefix | Sort::Remark));
        }
        let close = piece.last as usize;
        if close < stop {
            return close + 1;
        }
        let outer_shift = self.lists.last().map_or(0, |outer| outer.shifts[1]);
        let list = self.lists.push_mut(List::default());
        (list.open, list.close, list.shifts) = (index, close, [at.shift, outer_shift]);
        (list.line, list.line_indent) = (at.line, at.line_indent);
        list.column = at.column + (piece.right - piece.left) as usize - 1;
        index + 1
    }

    #[inline(always)]
    pub fn is_keyword(&self, index: usize) -> bool {
        let (piece, mark) = (self.pieces[index], self.rules.table.keyword.as_bytes());
        self.text[piece.start as usize] == mark[0]
            && piece.sort == Sort::Word
            && mark.iter().eq(piece.text(self.text).iter().take(mark.len()))
    }

    pub fn word(&self, index: usize) -> Option<&'a [u8]> {
        let piece = self.pieces.get(index).filter(|piece| piece.sort == Sort::Word)?;
        Some(piece.text(self.text)).filter(|word| {
            !word[0].is_ascii_digit() || word.iter().any(|byte| b"+-".contains(byte))
        })
    }

    /// The rule of the list that a piece opens, going by its own start alone.
    pub fn own_rule(&self, open: usize) -> Rule {
        let is_quoted = open > 0 && self.pieces[open - 1].text(self.text) == b"'";
        let Some(head) = self.word(open + 1).filter(|_| self.pieces[open].sort == Sort::List)
        else {
            return Rule::Plain(Indent::Data);
        };
        let second = self.pieces.get(open + 2).map(|piece| piece.sort);
        match self.rules.of_form(head) {
            Some(Rule::Let) => {
                Rule::Plain(Indent::Body(1 + usize::from(second == Some(Sort::Word))))
            }
            Some(Rule::Named) => Rule::Plain(if second == Some(Sort::Word) {
                Indent::Definition
            } else {
                Indent::Call
            }),
            Some(Rule::Method) => {
                let qualifiers = (open + 3..)
                    .take(4)
                    .take_while(|&index| self.is_keyword(index.min(self.pieces.len() - 1)));
                Rule::Plain(Indent::Body(2 + qualifiers.count()))
            }
            Some(rule) => rule,
            // Other quoted lists, such as `'(choice :tag ...)`, are mostly laid out as calls.
            None if is_quoted && second == Some(Sort::Word) && !self.is_keyword(open + 2) => {
                Rule::Plain(Indent::Data)
            }
            None => Rule::Plain(Indent::Call),
        }
    }

    /// The rule of the innermost list, which the forms around it may decide.
    fn rule(&self) -> Rule {
        let mut lists = self.lists.iter().rev();
        let (list, parent, grandparent) = (lists.next(), lists.next(), lists.next());
        let given = |outer: Option<&List>, applies: fn(Within, usize) -> bool| {
            let outer = outer.filter(|outer| outer.count > 1)?;
            self.rules.within(self.word(outer.open + 1)?, |within| applies(within, outer.count - 1))
        };
        let open = list.map_or(0, |list| list.open);
        let is_unquoted = open > 0 && self.pieces[open - 1].sort == Sort::Prefix;
        given(parent, |within, index| match within {
            Within::Argument(wanted) => index == wanted,
            Within::ArgumentsFrom(first) => index >= first,
            Within::ItemsOf(_) => false,
        })
        .or_else(|| {
            given(
                grandparent,
                |within, index| matches!(within, Within::ItemsOf(wanted) if index == wanted),
            )
        })
        .filter(|_| !is_unquoted)
        .unwrap_or_else(|| self.own_rule(open))
    }

    /// The rule of the innermost list, if it is a Lisp's.
    pub fn known_rule(&self) -> Option<Rule> {
        self.lists.last()?.rule
    }

    /// The columns that WAT's blocks with no brackets add to a line that starts with this piece.
    pub fn block_indent(&self, next: usize) -> usize {
        let blocks = self.lists.last().map_or(0, |list| list.blocks);
        let is_outer = || {
            matches!(
                self.word(next),
                Some(b"end" | b"else" | b"catch" | b"catch_all" | b"delegate")
            )
        };
        let closes = || self.pieces.get(next).is_some_and(|piece| piece.sort == Sort::Close);
        if blocks == 0 || closes() {
            0
        } else {
            self.rules.step * (blocks - usize::from(is_outer()))
        }
    }

    /// By the rules alone, the indentation of a line that starts with this piece.
    pub fn by_rule(&mut self, next: usize) -> usize {
        let Some(list) = self.lists.last() else { return 0 };
        let closes = self.pieces.get(next).is_some_and(|piece| piece.sort == Sort::Close);
        let has_head = self.pieces[list.open + 1].sort == Sort::Word;
        match self.rules.nesting {
            Nesting::Lisp => {
                let rule = list.rule.unwrap_or_else(|| self.rule());
                let column = self.in_form(list, rule, next);
                self.lists.last_mut().into_iter().for_each(|list| list.rule = Some(rule));
                column
            }
            Nesting::Column => list.column + usize::from(!closes),
            Nesting::Steps
                if !has_head
                    && !closes
                    && self.rules.table.pairs != Pairs::Query
                    && list.head.is_some_and(|head| head.line == list.line) =>
            {
                list.column + 1
            }
            Nesting::Steps | Nesting::Tabs => {
                list.line_indent + self.rules.step * usize::from(!closes)
            }
        }
    }

    fn in_form(&self, list: &List, rule: Rule, next: usize) -> usize {
        let Some(head) = list.head else { return list.column + 1 };
        let body = list.column + self.rules.step;
        let beside =
            list.first_argument.filter(|first| first.line == head.line).map(|first| first.column);
        let is_keyword = next < self.pieces.len() && self.is_keyword(next);
        let keyword = list.keyword.filter(|_| is_keyword).map(|keyword| keyword.column);
        let is_list = self
            .pieces
            .get(next)
            .is_some_and(|piece| piece.sort != Sort::Word && piece.sort != Sort::Close);
        let hanging = || {
            list.line_start.map_or(head.column + self.rules.table.hanging - 1, |item| item.column)
        };
        let argument = list.count.saturating_sub(list.awaited).max(1);
        match rule {
            // `(:export :a :b)` has arguments, and `(:a 1 :b 2)` has keys.
            Rule::Plain(Indent::Call) if is_keyword && self.is_keyword(head.piece) => {
                beside.filter(|_| self.is_keyword(head.piece + 1)).unwrap_or(head.column)
            }
            Rule::Plain(Indent::Call) if let Some(key) = self.key_before(list, next) => key.column,
            Rule::Plain(Indent::Call) => {
                let keyword = keyword.filter(|_| self.rules.table.keyword == ":");
                keyword.or(beside).unwrap_or_else(hanging)
            }
            Rule::Plain(Indent::Data) => head.column,
            Rule::Plain(Indent::Body(count)) | Rule::Labelled(count) if argument <= count => beside
                .filter(|_| self.rules.table.keyword != ":" || rule == Rule::Labelled(2))
                .unwrap_or(body + self.rules.step),
            Rule::Labelled(_) if !is_list => list.column + 1,
            Rule::Plain(Indent::Body(0)) | Rule::Clauses => beside.unwrap_or(body),
            Rule::Offset(columns) => list.column + columns,
            Rule::Parameters => self.in_parameters(list, next).unwrap_or(head.column),
            Rule::Loop if self.word(head.piece + 1).is_none() => beside.unwrap_or(body),
            Rule::Loop => {
                let clause = beside.unwrap_or(body);
                match list.latest.filter(|_| is_list) {
                    Some(latest) if self.pieces[latest.piece].sort == Sort::Word => clause + 2,
                    Some(_) => list.after_word.map_or(clause, |item| item.column),
                    None => clause,
                }
            }
            _ => body,
        }
    }

    /// The keyword that starts the line before, if this piece is its value.
    pub fn key_before(&self, list: &List, next: usize) -> Option<Item> {
        let is_value = self.pieces.get(next).is_some_and(|piece| piece.sort != Sort::Close)
            && !self.is_keyword(next);
        list.line_start.filter(|start| {
            is_value
                && list.count > 1
                && list.latest.is_some_and(|latest| latest.piece == start.piece)
                && self.is_keyword(start.piece)
        })
    }

    /// Under what follows the latest `&key` or its like, if that is on its line.
    fn in_parameters(&self, list: &List, next: usize) -> Option<usize> {
        let is_marker = |index: usize| self.word(index).is_some_and(|word| word[0] == b'&');
        let earlier = (list.open..next)
            .rev()
            .take(200)
            .filter(|&index| self.pieces[index].parent as usize == list.open);
        let marker = { earlier }.find(|&index| is_marker(index)).filter(|_| !is_marker(next))?;
        let start = list.line_start.or(list.head).filter(|start| start.piece <= marker);
        let Some(start) = start else { return list.line_start.map(|item| item.column) };
        let is_beside = marker + 1 < next && list.latest?.line == start.line;
        is_beside.then(|| {
            start.column + (self.pieces[marker + 1].left - self.pieces[start.piece].left) as usize
        })
    }
}
