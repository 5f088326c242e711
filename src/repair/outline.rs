//! A text as the repair sees it: where its lines and items start, and its runs of closing brackets.

use std::ops::Range;

use super::layout::{Head, Opener};
use crate::source::{advance, find_line_end};
use crate::syntax::lossless::{Class, Leaf};
use crate::syntax::tokens::lexeme::{Atom, Bracket};

#[derive(Clone, Copy)]
pub(super) enum Event {
    /// A line starts with an item, at this column.
    Line {
        column: usize,
        is_atom: bool,
    },
    /// An item starts at this column.
    Item(usize),
    Open(Opener),
    /// The index of a run.
    Run(usize),
}

/// Closing brackets with nothing between them. A line that ends with none has an empty run.
pub(super) struct Run {
    pub leaves: Range<usize>,
    /// The end of the token before it.
    pub after: usize,
    /// Its column, if it starts a line.
    pub column: Option<usize>,
    pub ends_line: bool,
    pub is_in_unindented_code: bool,
}

#[derive(Default)]
pub(super) struct Outline {
    pub events: Vec<Event>,
    pub runs: Vec<Run>,
}

pub(super) fn bracket(leaf: Leaf) -> Bracket {
    match leaf.class {
        Class::Open(_, bracket) | Class::Close(bracket) => bracket,
        _ => Bracket::Round,
    }
}

/// Whether a leaf is a bracket or prefix at the very start of a line.
pub(super) fn is_at_margin(text: &[u8], leaf: Leaf) -> bool {
    leaf.is_parent() && matches!(text[..leaf.start as usize], [] | [.., b'\n' | b'\r'])
}

fn is_balanced(leaves: &[Leaf]) -> bool {
    let mut open = Vec::new();
    let fits = |leaf: &Leaf| {
        open.extend(leaf.opens().then(|| bracket(*leaf)));
        !leaf.closes() || open.pop() == Some(bracket(*leaf))
    };
    leaves.iter().all(fits) && open.is_empty()
}

impl Outline {
    /// `leaves` has no comments.
    pub fn new(text: &[u8], leaves: &[Leaf]) -> Self {
        let mut builder = Builder {
            text,
            leaves,
            outline: Self::default(),
            counted: 0,
            column: 0,
            line_indent: 0,
            stretch: Stretch::default(),
        };
        builder.counted = leaves.first().map_or(0, |first| {
            let before = &text[(first.start as usize).saturating_sub(400)..first.start as usize];
            first.start as usize
                - before.iter().rev().take_while(|byte| !b"\n\r".contains(byte)).count()
        });
        let mut start = 0;
        for part in leaves.chunk_by(|_, next| !is_at_margin(text, *next)) {
            // A sound form is never changed, so to the search it is one item.
            if is_balanced(part) {
                builder
                    .outline
                    .events
                    .extend([Event::Line { column: 0, is_atom: false }, Event::Item(0)]);
                let whole = &text[part[0].start as usize..part[part.len() - 1].end as usize];
                if whole.windows(2).any(|pair| matches!(pair, [b'\n' | b'\r', b' ' | b'\t'])) {
                    builder.end_stretch();
                }
            } else {
                (start..start + part.len()).for_each(|index| builder.take(index));
            }
            start += part.len();
        }
        builder.end_stretch();
        builder.outline
    }
}

struct Builder<'a> {
    text: &'a [u8],
    leaves: &'a [Leaf],
    outline: Outline,
    /// The offset whose column is known.
    counted: usize,
    column: usize,
    line_indent: usize,
    stretch: Stretch,
}

/// The lines since the last one that is indented.
#[derive(Default)]
struct Stretch {
    first_run: usize,
    /// How many more brackets the line at hand opens than it closes.
    balance: isize,
    has_opening_line: bool,
    /// Whether a later line closes more than it opens, or starts with an atom.
    goes_on: bool,
}

impl Builder<'_> {
    fn starts_line(&self, index: usize) -> bool {
        let Some((before, leaf)) = index.checked_sub(1).zip(self.leaves.get(index)) else {
            return true;
        };
        find_line_end(&self.text[self.leaves[before].end as usize..leaf.start as usize]).is_some()
    }

    fn end_stretch(&mut self) {
        let Stretch { first_run, goes_on, .. } = self.stretch;
        self.outline.runs[first_run..]
            .iter_mut()
            .for_each(|run| run.is_in_unindented_code = goes_on);
        self.stretch = Stretch { first_run: self.outline.runs.len(), ..Stretch::default() };
    }

    fn take(&mut self, index: usize) {
        let (leaf, before) =
            (self.leaves[index], index.checked_sub(1).map(|before| self.leaves[before]));
        let passed = &self.text
            [std::mem::replace(&mut self.counted, leaf.start as usize)..leaf.start as usize];
        self.column = match memchr::memrchr2(b'\n', b'\r', passed) {
            Some(end) => advance(0, &passed[end + 1..]),
            None => advance(self.column, passed),
        };
        let (column, starts_line, ends_line) =
            (self.column, self.starts_line(index), self.starts_line(index + 1));
        let is_atom = !leaf.is_parent() && !leaf.closes();
        if starts_line {
            self.line_indent = column;
            if column > 0 {
                self.end_stretch();
            }
            self.stretch.goes_on |= self.stretch.has_opening_line && is_atom;
        }
        let run = |leaves, after: u32, column| Run {
            leaves,
            after: after as usize,
            column,
            ends_line,
            is_in_unindented_code: false,
        };
        let Outline { events, runs } = &mut self.outline;
        if !leaf.closes() {
            events.extend(starts_line.then_some(Event::Line { column, is_atom }));
            let prefix =
                before.filter(|before| !starts_line && before.is_parent() && !before.opens());
            events.extend(prefix.is_none().then_some(Event::Item(column)));
            if leaf.opens() {
                let is_word = |next: &&Leaf| {
                    matches!(next.class, Class::Atom(_)) && self.text[next.start as usize] != b'"'
                };
                let head = self.leaves.get(index + 1).filter(is_word);
                events.push(Event::Open(Opener {
                    index,
                    bracket: bracket(leaf),
                    column: column + leaf.range().len() - 1,
                    item_column: column.saturating_sub(
                        prefix.map_or(0, |prefix| (leaf.start - prefix.start) as usize),
                    ),
                    line_indent: self.line_indent,
                    head: head.map_or(Head::None, |head| Head::of(&self.text[head.range()])),
                }));
            }
            // No bracket can follow a prefix, or a token that takes in the rest of its line.
            if ends_line
                && (leaf.opens() || is_atom)
                && !matches!(leaf.class, Class::Dot | Class::Atom(Atom::Lines))
            {
                events.push(Event::Run(runs.len()));
                runs.push(run(index + 1..index + 1, leaf.end, None));
            }
        } else if let Some(last) =
            runs.last_mut().filter(|last| !starts_line && last.leaves.end == index)
        {
            (last.leaves.end, last.ends_line) = (index + 1, ends_line);
        } else {
            events.push(Event::Run(runs.len()));
            runs.push(run(
                index..index + 1,
                before.map_or(leaf.start, |before| before.end),
                starts_line.then_some(column),
            ));
        }
        let stretch = &mut self.stretch;
        // A bracket that is alone at the margin shows a style, and not a lack of indentation.
        stretch.balance += isize::from(leaf.opens()) - isize::from(leaf.closes() && !starts_line);
        if ends_line {
            let balance = std::mem::take(&mut stretch.balance);
            stretch.goes_on |= stretch.has_opening_line && balance < 0;
            stretch.has_opening_line |= balance > 0 && self.line_indent == 0;
        }
    }
}
