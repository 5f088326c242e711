//! One way to read the steps so far, with its cost.

use std::rc::Rc;

use super::indentation::{self, Cost, Lines};
use super::outline::Token;
use super::shapes::{Contents, MISSHAPEN, Name};
use crate::language::shape::ItemKind;
use crate::layout::{Conventions, Item, Next, OpenList, Opening, Quoting};
use crate::syntax::lossless::{Class, Leaf};
use crate::syntax::tokens::lexeme::{Bracket, Group, Prefix};

/// What each further edit in a form adds. Fewer edits count for more than better indentation.
const ANOTHER_PLACE: Cost = 2;

/// What a reading has decided or noticed at a step.
#[derive(Clone, Copy)]
pub(super) enum Note {
    /// The run closes this many lists, which is not what is written.
    Closes(usize),
    /// A bracket goes before the token.
    InsertsOpener(Bracket),
    DeletesOpener,
    /// Another reading, with other edits near here, costs only this much more.
    Rival(Cost),
    /// A list that an edit has changed has items that it may not have.
    Misshapen,
    /// Such a list has a line in no usual column, so its layout is poor evidence.
    Untidy,
}

impl Note {
    pub fn is_edit(self) -> bool {
        matches!(self, Self::Closes(_) | Self::InsertsOpener(_) | Self::DeletesOpener)
    }
}

/// The latest note, which leads to the earlier ones. Readings share these.
#[derive(Clone, Default)]
pub(super) struct Notes(Option<Rc<(usize, Note, Notes)>>);

impl Notes {
    /// Each note with its step, from the latest back.
    pub fn iter(&self) -> impl Iterator<Item = (usize, Note)> {
        std::iter::successors(self.0.as_deref(), |(_, _, earlier)| earlier.0.as_deref())
            .map(|it| (it.0, it.1))
    }
}

/// A long chain must not be dropped by recursion.
impl Drop for Notes {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some((_, _, mut earlier)) = next.and_then(Rc::into_inner) {
            next = earlier.0.take();
        }
    }
}

/// An open list.
#[derive(Clone)]
struct Level<'c> {
    list: OpenList<'c>,
    lines: Lines,
    contents: Contents,
    /// How many edits had been made when it was opened.
    edits_before: usize,
    is_misshapen: bool,
    is_untidy: bool,
    /// A hash of where it opens, and of the lists around it as they then were.
    key: u64,
    outer: Option<Rc<Self>>,
}

/// The edits of the top-level form at hand. One inside a line, or of an opening bracket, is tried
/// only as the form's sole edit, since with several of those almost any reading can be had.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum FormEdits {
    #[default]
    None,
    Usual,
    Sole,
}

#[derive(Clone, Default)]
pub(super) struct Reading<'c> {
    pub cost: Cost,
    pub notes: Notes,
    /// How many edits it makes, and the step of the latest.
    pub edits: usize,
    pub latest_edit: usize,
    /// If that is of closing brackets, the step of the token before them.
    pub edited_after: Option<usize>,
    pub depth: usize,
    /// How often its edits have left a list misshapen.
    pub misshapen: usize,
    pub form_edits: FormEdits,
    /// How many columns its edits have added to the line at hand.
    pub skew: isize,
    /// If it has just deleted a bracket: whether that started a line, and what was before it.
    pub deleted: Option<(bool, Option<Class>)>,
    innermost: Option<Level<'c>>,
    /// The indentation of the latest line at top level.
    top_indent: usize,
}

impl<'c> Reading<'c> {
    pub fn note(&mut self, step: usize, note: Note) {
        self.misshapen += usize::from(matches!(note, Note::Misshapen));
        self.notes = Notes(Some(Rc::new((step, note, std::mem::take(&mut self.notes)))));
    }

    pub fn edit(&mut self, step: usize, note: Note, cost: Cost, sort: FormEdits) {
        let another = ANOTHER_PLACE * Cost::from(self.form_edits != FormEdits::None);
        let cost = cost + another;
        (self.form_edits, self.edited_after) = (sort, None);
        self.note(step, note);
        (self.cost, self.edits, self.latest_edit) = (self.cost + cost, self.edits + 1, step);
    }

    /// Equal for two readings that will cost the same from here on.
    pub fn key(&self) -> u64 {
        self.innermost.as_ref().map_or(0, |level| mix(level.key, level.list.count))
    }

    /// The brackets of the open lists, from the innermost out.
    pub fn brackets(&self) -> impl Iterator<Item = Bracket> {
        let levels = std::iter::successors(self.innermost.as_ref(), |level| level.outer.as_deref());
        levels.map(|level| level.list.opening.bracket)
    }

    pub fn is_in_call(&self) -> bool {
        self.innermost.as_ref().is_some_and(|level| level.contents.is_call())
    }

    /// A token as it stands once any bracket just before it has been deleted.
    pub fn without_deleted(&mut self, token: Token) -> Token {
        let Some((starts_line, before)) = self.deleted.take() else { return token };
        Token { starts_line: starts_line || token.starts_line, before, ..token }
    }

    /// Call this before a token is taken in.
    pub fn start_token(&mut self, token: Token) {
        if token.starts_line {
            self.skew = 0;
        }
        if self.depth == 0
            && ((token.column == 0 && token.kind != ItemKind::Literal)
                || token.leaf.opens() && !token.starts_line)
        {
            self.form_edits = FormEdits::None;
        }
    }

    pub fn is_empty_list(&self) -> bool {
        self.innermost.as_ref().is_some_and(|level| level.list.count == 0)
    }

    /// Takes in a list at the margin, which is to follow.
    pub fn meet_margin(&mut self) {
        if let Some(level) = &mut self.innermost {
            self.cost += level.lines.add(&level.list, Next::Item(ItemKind::List, b"("), 0);
        }
    }

    /// Takes in the first token of an item. It may stand for a bracket that is to be inserted.
    pub fn item(&mut self, token: Token, word: &[u8], name: Name) {
        let Token { kind, line, starts_line, leaf, .. } = token;
        let column = token.column.saturating_add_signed(self.skew);
        let is_prefixed = token.before.is_some_and(Class::is_prefix);
        let Some(level) = &mut self.innermost else {
            if starts_line {
                self.cost += indentation::at_top_level(
                    column,
                    std::mem::replace(&mut self.top_indent, column),
                );
            }
            if matches!(leaf.class, Class::Atom(_)) && !is_prefixed {
                self.cost += 3 + name.as_argument();
            }
            return;
        };
        // A string of several lines often starts at the margin, like its other lines.
        if starts_line && !is_prefixed && (column > 0 || word[0] != b'"') {
            let cost = level.lines.add(&level.list, Next::Item(kind, word), column);
            level.is_untidy |= cost > 4;
            self.cost += cost;
        }
        level.lines.closed = None;
        level.contents.see(leaf.class, word);
        let item = Item { kind, token: word, column, line, starts_line };
        match leaf.class {
            _ if is_prefixed => {}
            Class::DatumComment | Class::Prefix(Prefix::Conditional) => level.list.add_remark(item),
            _ => {
                level.list.add(item);
                let cost = level.contents.add(&level.list, kind, name);
                level.is_misshapen |= cost >= MISSHAPEN;
                self.cost += cost;
            }
        }
    }

    /// Opens a list, whose token has been taken in as an item.
    pub fn open(&mut self, conventions: &'c Conventions, step: usize, token: Token, is_set: bool) {
        let Class::Open(group, bracket) = token.leaf.class else { return };
        let quoting = match token.before {
            Some(Class::Prefix(Prefix::Quote)) => Quoting::Quote,
            Some(class) if class.is_prefix() => Quoting::OtherPrefix,
            _ => Quoting::None,
        };
        let column = token.column.saturating_add_signed(self.skew) + token.leaf.range().len() - 1;
        let opening = Opening { column, line_indent: token.line_indent, group, bracket, quoting };
        let (key, outer) = (mix(mix(self.key(), step), bracket as usize), self.innermost.take());
        let list = OpenList::new(conventions, opening, outer.as_ref().map(|outer| &outer.list));
        let around = outer.as_ref().map(|outer| &outer.contents);
        let list = list.with_role(around.and_then(Contents::latest_role));
        self.innermost = Some(Level {
            contents: Contents::new(&list, around, token.before, is_set),
            list,
            lines: Lines::default(),
            edits_before: self.edits,
            is_misshapen: false,
            is_untidy: false,
            key,
            outer: outer.map(Rc::new),
        });
        self.depth += 1;
    }

    /// The cost of a line that starts with the innermost list's closing bracket.
    pub fn closing_line(&self, column: usize) -> Option<Cost> {
        self.innermost.as_ref().map(|level| level.lines.closing(&level.list, column))
    }

    /// Closes the innermost list, and gives what is wrong with it and whether an edit is in it.
    pub fn close(&mut self) -> Flaws {
        let Some(level) = self.innermost.take() else { return Flaws::default() };
        let cost = level.contents.close(&level.list);
        (self.cost, self.depth) = (self.cost + cost, self.depth - 1);
        self.innermost = level.outer.map(Rc::unwrap_or_clone);
        if let Some(outer) = &mut self.innermost {
            outer.lines.closed = Some(level.list.opening.column);
        }
        Flaws {
            is_misshapen: level.is_misshapen || cost >= MISSHAPEN,
            is_untidy: level.is_untidy,
            is_edited: self.edits > level.edits_before,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flaws {
    pub is_misshapen: bool,
    pub is_untidy: bool,
    pub is_edited: bool,
}

impl Token {
    /// A bracket that is inserted before this token, and the token as it then stands.
    pub fn after_opener(self, group: Group, bracket: Bracket) -> [Self; 2] {
        let leaf =
            Leaf { class: Class::Open(group, bracket), end: self.leaf.start + 1, ..self.leaf };
        let kind = if group == Group::List { ItemKind::List } else { ItemKind::Vector };
        [Self { leaf, kind, ..self }, Self { starts_line: false, before: Some(leaf.class), ..self }]
    }
}

fn mix(key: u64, number: usize) -> u64 {
    (key ^ (number as u64 + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29)
}
