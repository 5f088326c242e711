//! One way to read the steps so far: its edits, its open lists, its cost and its oddities.

use std::rc::Rc;

use super::body::Closing;
use super::indentation::{self, Lines, Placing};
use super::name::Name;
use super::shapes::{self, Contents};
use super::{AT_LINE_END, Context, Cost};
use crate::language::shape::ItemKind;
use crate::layout::{Item, Next, OpenList, Opening, Quoting};
use crate::repair::mend::{Action, History, Mend};
use crate::repair::oddity::{Oddities, Oddity};
use crate::repair::outline::{Token, bracket};
use crate::syntax::tokens::lexeme::{Bracket, Lexeme, Prefix};

/// What each further edit in a form adds. Fewer edits count for more than better indentation.
const ANOTHER_PLACE: Cost = 2;

/// An open list.
#[derive(Clone)]
struct Level<'a> {
    list: OpenList<'a>,
    lines: Lines,
    contents: Contents,
    /// Those of its own lines and items, and not of the lists inside it.
    oddities: Oddities,
    /// Whether an edit may have changed which items it has.
    is_changed: bool,
    /// A hash of where it opens, and of the lists around it as they then were.
    key: u64,
    outer: Option<Rc<Self>>,
}

#[derive(Clone, Default)]
pub(in crate::repair) struct Reading<'a> {
    pub cost: Cost,
    pub history: History,
    pub edits: usize,
    /// Whether its latest edit is at the end of a top-level form.
    pub edits_form_end: bool,
    pub depth: usize,
    pub top_level_items: usize,
    pub oddities: Oddities,
    /// Those of them that are in the lists which its edits have changed.
    pub in_changed_lists: Oddities,
    /// Equal for two readings whose edits give the same tokens.
    pub(super) outcome: u64,
    /// How many columns its edits have added to the line at hand.
    pub(super) skew: isize,
    /// The bracket that it has just deleted.
    pub(super) deleted: Option<Token>,
    has_edit_in_form: bool,
    /// Whether no line has started since its latest edit.
    is_on_edited_line: bool,
    innermost: Option<Level<'a>>,
    /// The indentation of the latest line at top level.
    top_indent: usize,
}

impl<'a> Reading<'a> {
    /// Makes an edit in the innermost list. `outcome` tells it from those that give other tokens.
    pub(super) fn edit(&mut self, mend: Mend, outcome: (usize, isize), cost: Cost) {
        self.cost += cost;
        if self.has_edit_in_form {
            self.cost += ANOTHER_PLACE;
        }
        self.has_edit_in_form = true;
        self.is_on_edited_line = true;
        self.history.push(mend);
        self.edits += 1;
        self.outcome = mix(mix(self.outcome, outcome.0), outcome.1 as usize);
        self.mark_as_changed();
    }

    pub(super) fn insert_opener(
        &mut self,
        context: Context<'a>,
        step: usize,
        opener: Token,
        cost: Cost,
    ) {
        let bracket = bracket(opener.leaf);
        let mend = Mend { step, action: Action::InsertsOpener(bracket) };
        self.edit(mend, (!step, bracket as isize), cost);
        self.item(opener, b"(", Name::default());
        self.open(context, !step, opener);
        self.mark_as_changed();
        self.skew += 1;
    }

    pub(super) fn mark_as_changed(&mut self) {
        if let Some(level) = &mut self.innermost {
            level.is_changed = true;
        }
    }

    pub fn cost_with_usage(&self) -> Cost {
        self.cost + shapes::usage_cost(self.oddities)
    }

    /// Equal for two readings that will cost the same from here on.
    pub(super) fn key(&self) -> u64 {
        self.innermost.as_ref().map_or(0, |level| mix(level.key, level.list.count))
    }

    /// The open lists, from the innermost out.
    fn levels(&self) -> impl Iterator<Item = &Level<'a>> {
        std::iter::successors(self.innermost.as_ref(), |level| level.outer.as_deref())
    }

    pub(super) fn brackets(&self) -> impl Iterator<Item = Bracket> {
        self.levels().map(|level| level.list.opening.bracket)
    }

    pub(super) fn may_close(&self, mut closers: impl Iterator<Item = Bracket>) -> bool {
        let mut open = self.brackets();
        closers.all(|closer| open.next() == Some(closer))
    }

    pub(super) fn is_in_empty_list(&self) -> bool {
        self.innermost.as_ref().is_some_and(|level| level.list.count == 0)
    }

    /// Comes to a token, and gives it as it stands once any bracket just before it is deleted.
    pub(super) fn reach(&mut self, token: Token) -> Token {
        if let Some(deleted) = self.deleted.take() {
            let starts_line = deleted.starts_line || token.starts_line;
            return Token { starts_line, before: deleted.before, ..token };
        }
        if token.starts_line {
            self.skew = 0;
        }
        let is_at_margin = token.column == 0 && token.kind != ItemKind::Literal;
        let follows_form = token.leaf.opens() && !token.starts_line;
        if self.depth == 0 && (is_at_margin || follows_form) {
            self.has_edit_in_form = false;
        }
        token
    }

    /// Takes in a list at the margin, which is to follow.
    pub fn meet_margin(&mut self) {
        if let Some(level) = &mut self.innermost {
            self.cost += level.lines.add(&level.list, Next::Item(ItemKind::List, b"("), 0).cost;
        }
    }

    /// Takes in a token as it is written.
    pub(super) fn take(&mut self, context: Context<'a>, step: usize, token: Token, name: Name) {
        self.item(token, &context.region.text[token.leaf.range()], name);
        self.open(context, step, token);
    }

    /// Takes in the first token of an item.
    pub(super) fn item(&mut self, token: Token, word: &[u8], name: Name) {
        let Token { kind, line, starts_line, leaf, .. } = token;
        let column = token.column.saturating_add_signed(self.skew);
        let is_prefixed = token.before.is_some_and(Lexeme::is_prefix);
        let Some(level) = &mut self.innermost else {
            return self.top_level_item(token, column, name);
        };
        // A string of several lines often starts at the margin, like its other lines.
        let shows_list = starts_line && !is_prefixed && (column > 0 || word[0] != b'"');
        let placing =
            shows_list.then(|| level.lines.add(&level.list, Next::Item(kind, word), column));
        level.lines.closed = None;
        level.contents.see(leaf.lexeme, word);
        let item = Item { kind, token: word, column, line, starts_line };
        let mut misfits = Default::default();
        match leaf.lexeme {
            _ if is_prefixed => {}
            Lexeme::DatumComment | Lexeme::Prefix(Prefix::Conditional) => {
                level.list.add_remark(item)
            }
            _ => {
                level.list.add(item);
                misfits = level.contents.add(&level.list, token, name);
            }
        }
        if let Some(placing) = placing {
            self.place(placing);
        }
        misfits.into_iter().flatten().for_each(|oddity| self.misfit(oddity));
    }

    fn top_level_item(&mut self, token: Token, column: usize, name: Name) {
        self.top_level_items += 1;
        if token.starts_line {
            let latest = std::mem::replace(&mut self.top_indent, column);
            self.place(indentation::at_top_level(column, latest));
        }
        let is_prefixed = token.before.is_some_and(Lexeme::is_prefix);
        if !token.starts_line && matches!(token.before, Some(Lexeme::Close(_))) && !name.is_loose {
            self.misfit(Oddity::OddUse);
        }
        if matches!(token.leaf.lexeme, Lexeme::Atom(_)) && !is_prefixed && !name.is_loose {
            self.misfit(Oddity::BareName);
            name.as_argument().into_iter().for_each(|oddity| self.misfit(oddity));
        }
    }

    fn place(&mut self, Placing { cost, oddity, starts_body }: Placing) {
        self.cost += cost;
        let follows_edit = std::mem::take(&mut self.is_on_edited_line);
        let Some(oddity) = oddity else { return };
        self.notice(oddity);
        // The line after an edit is the evidence for it, so it must be in line with the rest of its
        // list. The first line of a body shows only the author's style.
        if follows_edit && !starts_body {
            self.in_changed_lists.add(Oddity::StrayLine);
        }
    }

    /// Takes note of an oddity among the innermost list's items.
    pub(super) fn misfit(&mut self, oddity: Oddity) {
        self.cost += shapes::cost(oddity);
        self.notice(oddity);
    }

    fn notice(&mut self, oddity: Oddity) {
        self.oddities.add(oddity);
        match &mut self.innermost {
            Some(level) => level.oddities.add(oddity),
            // An indented line at top level is a piece of a form that has not been mended.
            None if self.has_edit_in_form || oddity == Oddity::StrayLine => {
                self.in_changed_lists.add(oddity);
            }
            None => {}
        }
    }

    /// Opens a list, if a token that has been taken in as an item starts one.
    fn open(&mut self, context: Context<'a>, step: usize, token: Token) {
        let Lexeme::Open(group, bracket) = token.leaf.lexeme else { return };
        let quoting = match token.before {
            Some(Lexeme::Prefix(Prefix::Quote)) => Quoting::Quote,
            Some(lexeme) if lexeme.is_prefix() => Quoting::OtherPrefix,
            _ => Quoting::None,
        };
        // The bracket may be one that the search has inserted, so it is not taken from the text.
        let before = &context.region.text[..token.leaf.start as usize];
        let has_bare_tag =
            token.before == Some(Lexeme::Prefix(Prefix::Tag)) && before.ends_with(b"#");
        let is_map = bracket == Bracket::Curly
            && context.region.dialect.opens_map(b"{", has_bare_tag.then_some(b"#{"));
        let column = token.column.saturating_add_signed(self.skew) + token.leaf.range().len() - 1;
        let opening = Opening { column, line_indent: token.line_indent, group, bracket, quoting };
        let key = mix(mix(self.key(), step), bracket as usize);
        let outer = self.innermost.take();
        let around = outer.as_ref().map(|outer| &outer.contents);
        let list = OpenList::new(context.conventions, opening, outer.as_ref().map(|it| &it.list))
            .with_role(around.and_then(Contents::latest_role));
        self.innermost = Some(Level {
            contents: Contents::new(&list, around, token.before, is_map),
            list,
            lines: Lines::default(),
            oddities: Oddities::default(),
            is_changed: false,
            key,
            outer: outer.map(Rc::new),
        });
        self.depth += 1;
    }

    /// Takes in a line that starts with the brackets that are about to close some lists.
    pub(super) fn closing_line(&mut self, column: usize, count: usize, adds_brackets: bool) {
        let cost_in = |level: &Level<'_>| level.lines.closing(&level.list, column);
        let mut closed = self.levels().take(count);
        // It may be lined up with the first list that it closes, or with the last.
        let first = closed.next().map(cost_in);
        let last = closed.last().map(|level| cost_in(level) + 1);
        // Such a line is seldom meant to have no brackets, or more.
        let cost = first.into_iter().chain(last).min().unwrap_or(AT_LINE_END);
        self.cost += cost + Cost::from(adds_brackets);
        if let Some(oddity) = indentation::oddity_of_closing_line(cost) {
            self.notice(oddity);
        }
    }

    /// Closes the innermost list. The arguments are as in [`Closing`].
    pub(super) fn close(&mut self, next_line: Option<usize>, is_inserted: bool) {
        let Some(level) = &self.innermost else { return };
        let closing = Closing {
            next_line,
            is_inserted,
            is_top_level: self.depth == 1,
            is_one_line: level.lines.is_empty(),
        };
        let misfits = level.contents.close(&level.list, closing);
        misfits.into_iter().flatten().for_each(|oddity| self.misfit(oddity));
        let Some(level) = self.innermost.take() else { return };
        if level.is_changed {
            self.in_changed_lists += level.oddities;
        }
        self.depth -= 1;
        self.innermost = level.outer.map(Rc::unwrap_or_clone);
        if let Some(outer) = &mut self.innermost {
            outer.lines.closed = Some(level.list.opening.column);
        }
    }
}

fn mix(key: u64, number: usize) -> u64 {
    (key ^ (number as u64).wrapping_add(1)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}
