//! Moves the source's lines with what they were aligned under.
//!
//! A line at the margin stays there, and so does a block comment of several lines. In a language
//! with no forms, a line that is a step in moves with the line of its list's bracket. Any other
//! follows the first of these that there is:
//!
//! 1. an earlier item of its list that stood in its column;
//! 2. an earlier item that a template has put at the start of a line, and so at the head of a run;
//! 3. an earlier line of its list that was indented less;
//! 4. its list's bracket or, if it hangs, the start of that bracket's line.

use crate::language::habits::Nesting;
use crate::source::{breaks_line, column_after, exact_column, exact_indentation};
use crate::syntax::lossless::{TOP, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;

pub(super) struct Alignment<'a> {
    source: TreeView<'a>,
    /// The lists that are open in the new text. The innermost is last.
    lists: Vec<List>,
    /// Those of each list follow those of the list around it.
    anchors: Vec<Anchor>,
    /// Whether the line at hand may differ from the source's. Only such a line gives anchors.
    is_displaced: bool,
}

struct List {
    /// The offset of its bracket in the new text.
    offset: usize,
    /// The index of that bracket in the source, unless it is new.
    leaf: Option<usize>,
    /// Whether that bracket may be in another column than it was.
    has_moved: bool,
    /// How many prefixes apply to its items, by way of the lists around them.
    prefixes: u32,
    items: usize,
    /// The offset of its first argument in the new text.
    second_item: Option<usize>,
    first_anchor: usize,
}

/// A column of the source, and what has become of it.
#[derive(Clone, Copy)]
struct Anchor {
    /// The bracket of the source's list in which it counts, or [`TOP`].
    list: u32,
    was: usize,
    now: usize,
    start: LineStart,
}

/// Whether an anchor starts its line in the new text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineStart {
    No,
    AsBefore,
    Newly,
}

/// A token that has been written.
pub(super) struct Written<'w> {
    pub lexeme: Lexeme,
    pub offset: usize,
    /// Its index in the source, unless it is new.
    pub leaf: Option<usize>,
    /// The leaves of the source whose gaps lie before it, so that it stands in their place.
    pub places: &'w [usize],
    pub starts_line: bool,
    /// Whether it follows the same token and the same gap as in the source.
    pub is_as_in_source: bool,
    pub prefixes: u32,
}

impl<'a> Alignment<'a> {
    pub fn new(source: TreeView<'a>) -> Self {
        Self { source, lists: Vec::new(), anchors: Vec::new(), is_displaced: false }
    }

    /// The offset of the innermost bracket that is open in the new text.
    pub fn bracket(&self) -> Option<usize> {
        self.lists.last().map(|list| list.offset)
    }

    /// Takes in the token that ends the new `text`.
    pub fn take(&mut self, token: &Written<'_>, text: &[u8]) {
        self.is_displaced = !token.is_as_in_source || (self.is_displaced && !token.starts_line);
        if let Lexeme::Close(_) = token.lexeme {
            let first_anchor = self.lists.pop().map_or(0, |list| list.first_anchor);
            return self.anchors.truncate(first_anchor);
        }
        if let Some(list) = self.lists.last_mut()
            && list.prefixes == token.prefixes
            && !token.lexeme.is_trivia()
        {
            list.items += 1;
            if list.items == 2 {
                list.second_item = Some(token.offset);
            }
        }
        if self.is_displaced {
            self.add_anchors(token, text);
        }
        if let Lexeme::Open(..) = token.lexeme {
            self.lists.push(List {
                offset: text.len() - 1,
                leaf: token.leaf,
                has_moved: self.is_displaced,
                prefixes: token.prefixes,
                items: 0,
                second_item: None,
                first_anchor: self.anchors.len(),
            });
        }
    }

    fn add_anchors(&mut self, token: &Written<'_>, text: &[u8]) {
        for &place in token.places {
            self.anchors.extend(self.anchor(place, token, text));
        }
        let Some(leaf) = token.leaf else { return };
        // Where items of a list change places, its lines stay where they are.
        let is_sibling =
            |&place: &usize| place == leaf || self.list_of(place) == self.list_of(leaf);
        if self.source.starts_line(leaf) && token.places.iter().any(is_sibling) {
            return;
        }
        // An item that has left its column has less say than one that has come there.
        let is_taken = |own: &Anchor| {
            self.own_anchors().iter().any(|other| other.list == own.list && other.was == own.was)
        };
        let own = self.anchor(leaf, token, text).filter(|own| !is_taken(own));
        self.anchors.extend(own);
    }

    /// Says that a leaf of the source is now where a token has been written.
    fn anchor(&self, leaf: usize, token: &Written<'_>, text: &[u8]) -> Option<Anchor> {
        let source = self.source;
        let was = exact_column(source.text, source.leaves.get(leaf)?.start as usize)?;
        let list = self.list_of(leaf);
        // What was under the first argument stays so, if a new one is put before it.
        let is_first_argument = |open: &&List| {
            open.leaf == Some(list as usize)
                && source.each(source.inside(list as usize)).nth(1) == Some(leaf)
        };
        let second_item = self.lists.last().filter(is_first_argument).and_then(|it| it.second_item);
        let start = match (token.starts_line, source.starts_line(leaf)) {
            (false, _) => LineStart::No,
            (true, true) => LineStart::AsBefore,
            (true, false) => LineStart::Newly,
        };
        let offset = second_item.filter(|_| start == LineStart::No).unwrap_or(token.offset);
        Some(Anchor { list, was, now: exact_column(text, offset)?, start })
    }

    /// Has the line that a leaf of the source starts, and those aligned with it, go to a column.
    pub fn move_line(&mut self, leaf: usize, now: usize) {
        let was = column_after(self.source.gap_before(leaf));
        self.anchors.push(Anchor {
            list: self.list_of(leaf),
            was,
            now,
            start: LineStart::AsBefore,
        });
    }

    /// Goes on to the line that a leaf starts in the source. Gives its column, if that changes.
    pub fn start_line(&mut self, leaf: usize, text: &[u8]) -> Option<usize> {
        if leaf == self.source.leaves.len() {
            return None;
        }
        let list = self.list_of(leaf);
        let has_moved = match self.lists.last() {
            Some(open) => open.has_moved || open.leaf != Some(list as usize),
            None => list != TOP,
        };
        if !has_moved && self.own_anchors().is_empty() {
            return None;
        }
        let was = column_after(self.source.gap_before(leaf));
        let is_tall_comment = self.source.leaves[leaf].lexeme == Lexeme::BlockComment
            && breaks_line(self.source.token(leaf));
        if is_tall_comment || (was == 0 && list != TOP) {
            return None;
        }
        let now = if was == 0 { 0 } else { self.follow(leaf, was, text).unwrap_or(was) };
        // No later line is aligned with what lay to the right of this one.
        let mut own = self.anchors.split_off(self.first_own_anchor());
        own.retain(|anchor| anchor.list == list && anchor.was < was);
        own.extend((now != was).then_some(Anchor { list, was, now, start: LineStart::AsBefore }));
        self.anchors.append(&mut own);
        (now != was).then_some(now)
    }

    /// The new column of a leaf that starts a line at this one.
    fn follow(&self, leaf: usize, column: usize, text: &[u8]) -> Option<usize> {
        let list = self.list_of(leaf);
        let bracket = self.source.leaves.get(list as usize).map(|leaf| leaf.end as usize - 1);
        let line_indent = bracket.and_then(|bracket| exact_indentation(self.source.text, bracket));
        let with_line = || {
            let now = exact_indentation(text, self.bracket()?)?;
            (column + now).checked_sub(line_indent?)
        };
        // In a language with no forms, a line that is a step in is under an item only by chance.
        let has_steps = self.source.options.dialect.language().habits.nesting != Nesting::Lisp;
        let is_a_step_in = |indent| matches!(column.wrapping_sub(indent), 2 | 4);
        if has_steps
            && (line_indent.is_some_and(is_a_step_in)
                || self.source.gap_before(leaf).ends_with(b"\t"))
        {
            return with_line();
        }
        let anchors = || self.own_anchors().iter().rev().filter(|anchor| anchor.list == list);
        let above = anchors()
            .find(|anchor| anchor.was == column)
            .or_else(|| anchors().find(|anchor| anchor.start == LineStart::Newly));
        if let Some(anchor) = above {
            return Some(anchor.now);
        }
        if let Some(line) = anchors().find(|it| it.start == LineStart::AsBefore && it.was < column)
        {
            return Some(line.now + column - line.was);
        }
        let was = exact_column(self.source.text, bracket?)?;
        let now = self.bracket().map_or(Some(0), |offset| exact_column(text, offset))?;
        // A line that hangs is a step of two past the start of the bracket's line.
        let hangs = column < was || (column == was && column == line_indent? + 2);
        if hangs { with_line() } else { Some(now + column - was) }
    }

    /// The bracket of the list that a leaf is in, or [`TOP`].
    fn list_of(&self, leaf: usize) -> u32 {
        let mut list = self.source.leaves.get(leaf).map_or(TOP, |leaf| leaf.parent);
        while list != TOP && !self.source.leaves[list as usize].opens() {
            list = self.source.leaves[list as usize].parent;
        }
        list
    }

    fn first_own_anchor(&self) -> usize {
        self.lists.last().map_or(0, |list| list.first_anchor)
    }

    /// Those of the innermost list.
    fn own_anchors(&self) -> &[Anchor] {
        &self.anchors[self.first_own_anchor()..]
    }
}
