//! Finds where a pattern matches.
//!
//! Each `...` takes as few items as it can. If no name is used twice, a choice is never undone once
//! the next `...` has been reached, so the time is the text's size times the pattern's at worst.
//! Otherwise every choice may have to be tried, and a budget of steps stops that.

use std::fmt;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::example::{Example, Name, Part, Shape};
use crate::syntax::lossless::{Run, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;

/// The budget for a text: this many steps, and some more for each of its tokens.
const STEPS: usize = 20_000_000;
const STEPS_A_TOKEN: usize = 100;

/// The steps that are left for a text, which may be searched a part at a time.
pub(crate) struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(STEPS)
    }
}

pub(super) struct Found {
    /// What each of the pattern's parts matched, in the order of its text.
    pub parts: Vec<Run>,
    /// What each name matched first.
    pub captures: Vec<Run>,
}

impl Found {
    pub fn whole(&self) -> Run {
        self.parts[0].clone()
    }
}

/// Some parts that have yet to match some items, and what must match after that.
#[derive(Clone, Copy)]
struct Goal<'g> {
    parts: &'g [Part],
    at: usize,
    end: usize,
    then: Option<&'g Goal<'g>>,
    next: Slot,
}

/// What the next item is to its list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    Item,
    Key,
    Value,
}

impl Slot {
    fn following(self) -> Self {
        match self {
            Self::Item => Self::Item,
            Self::Key => Self::Value,
            Self::Value => Self::Key,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Matched,
    /// An earlier `...` may take another item.
    Retry,
    /// That would not help.
    Hopeless,
}

/// A test of what a name matches.
#[derive(Clone)]
pub(super) struct Filter {
    pub name: String,
    pub test: Arc<dyn Fn(&str) -> bool + Send + Sync + RefUnwindSafe>,
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").field("name", &self.name).finish_non_exhaustive()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Exact,
    /// A name's package or quotes do not count.
    Loose,
}

pub(super) struct Matcher<'a> {
    pub items: TreeView<'a>,
    filters: &'a [Filter],
    spelling: Spelling,
    /// A token of the pattern, and a leaf that it has matched only loosely.
    pub loose_pair: Option<(Range<usize>, usize)>,
    parts: Vec<Run>,
    /// Names are numbered in order, so those that have matched so far are the first.
    captures: Vec<Run>,
    budget: &'a mut Budget,
}

impl<'a> Matcher<'a> {
    pub fn new(items: TreeView<'a>, filters: &'a [Filter], budget: &'a mut Budget) -> Self {
        budget.0 = budget.0.saturating_add(STEPS_A_TOKEN * items.leaves.len());
        let (loose_pair, parts, captures) = Default::default();
        Self { items, filters, spelling: Spelling::Exact, loose_pair, parts, captures, budget }
    }

    /// The latest match.
    pub fn found(&self) -> Found {
        Found { parts: self.parts.clone(), captures: self.captures.clone() }
    }

    pub fn passes(&self, name: &Name, run: &Run) -> bool {
        let text =
            || String::from_utf8_lossy(&self.items.text[self.items.span(run.clone()).range()]);
        self.filters.iter().all(|filter| filter.name != name.word || (filter.test)(&text()))
    }

    #[inline]
    pub fn matches(&mut self, pattern: &Example, index: usize, spelling: Spelling) -> bool {
        // Most leaves fail at once, and take no call.
        let may_match = match (&pattern.parts[0].shape, self.items.leaves[index]) {
            (Shape::Group(_, inner), leaf) => {
                leaf.is_parent() && self.may_start(pattern, inner, index + 1)
            }
            (_, leaf) => !leaf.closes(),
        };
        may_match && self.items.may_match_alone(index, &pattern.parts[0]) && {
            (self.spelling, self.loose_pair) = (spelling, None);
            self.parts.clear();
            self.captures.clear();
            let goal = Goal {
                parts: &pattern.parts,
                at: index,
                end: self.items.after(index),
                then: None,
                next: Slot::Item,
            };
            self.solve(pattern, goal) == Outcome::Matched
        }
    }

    /// Whether a list's first leaf could match a pattern's first item, if that is an atom.
    #[inline]
    pub fn may_start(&self, pattern: &Example, parts: &[Part], first: usize) -> bool {
        let items = self.items;
        match parts.first() {
            Some(part @ Part { shape: Shape::Token(lexeme), .. }) if first < items.leaves.len() => {
                let token = pattern.token(part);
                items.is_comment(first)
                    || (items.may_end_alike(first, token)
                        && (items.is_same(first, *lexeme, token) || items.is_nearly(first, token)))
            }
            _ => true,
        }
    }

    fn solve(&mut self, pattern: &Example, goal: Goal<'_>) -> Outcome {
        if pattern.has_repeats && !self.spend() {
            return Outcome::Hopeless;
        }
        let (items, at) = (self.items, self.items.next(goal.at, goal.end));
        let Some((part, parts)) = goal.parts.split_first() else {
            return match goal.then {
                _ if at < goal.end => Outcome::Retry,
                Some(&then) => self.solve(pattern, then),
                None => Outcome::Matched,
            };
        };
        if let Shape::Hole { name, is_run: true } = part.shape {
            return self.solve_run(pattern, name, Goal { parts, ..goal });
        }
        if at == goal.end {
            return Outcome::Retry;
        }
        let rest = Goal { parts, at: items.after(at), next: goal.next.following(), ..goal };
        self.parts.push(at..rest.at);
        let fits = match &part.shape {
            Shape::Hole { name, .. } => {
                // An item that a filter refuses lets an earlier `...` go on to another.
                items.leaves[at].lexeme != Lexeme::Dot
                    && (self.filters.is_empty()
                        || self.passes(&pattern.names[*name], &(at..rest.at)))
                    && self.bind(*name, at..rest.at)
            }
            Shape::Token(_) if items.leaves[at].is_parent() => false,
            Shape::Token(lexeme) if items.is_same(at, *lexeme, pattern.token(part)) => true,
            Shape::Token(_) => {
                let is_near =
                    self.spelling == Spelling::Loose && items.is_nearly(at, pattern.token(part));
                if is_near {
                    self.loose_pair = Some((part.token.clone(), at));
                }
                is_near
            }
            Shape::Group(lexeme, parts)
                if items.leaves[at].is_parent()
                    && items.is_same(at, *lexeme, pattern.token(part)) =>
            {
                let Run { start, end } = items.inside(at);
                let next = if items.is_map(at) { Slot::Key } else { Slot::Item };
                let inside = Goal { parts, at: start, end, then: None, next };
                if pattern.has_repeats {
                    return self.solve(pattern, Goal { then: Some(&rest), ..inside });
                }
                self.solve(pattern, inside) == Outcome::Matched
            }
            Shape::Group(..) => false,
        };
        if fits { self.solve(pattern, rest) } else { Outcome::Retry }
    }

    /// Tries longer and longer runs, until the `rest` matches after one.
    fn solve_run(&mut self, pattern: &Example, name: usize, mut rest: Goal<'_>) -> Outcome {
        let (items, before) = (self.items, (self.parts.len(), self.captures.len()));
        let (first, mut end) = (items.next(rest.at, rest.end), rest.at);
        // Between two runs in a map, a key of the pattern matches only a key.
        let is_run = |part: &Part| matches!(part.shape, Shape::Hole { is_run: true, .. });
        let needs_key = rest.parts.iter().any(is_run);
        loop {
            let (run, next) = (first.min(end)..end, items.next(end, rest.end));
            let is_aligned = !needs_key || rest.next != Slot::Value;
            if is_aligned && (!rest.parts.is_empty() || next == rest.end) {
                self.parts.truncate(before.0);
                self.captures.truncate(before.1);
                self.parts.push(run.clone());
                let outcome = if self.bind(name, run) {
                    self.solve(pattern, Goal { at: end, ..rest })
                } else {
                    Outcome::Retry
                };
                if outcome != Outcome::Retry {
                    return outcome;
                }
            }
            if next == rest.end {
                return if pattern.has_repeats { Outcome::Retry } else { Outcome::Hopeless };
            } else if pattern.has_repeats && !self.spend() {
                return Outcome::Hopeless;
            }
            (end, rest.next) = (items.after(next), rest.next.following());
        }
    }

    /// Remembers what a name matches, or compares it with what that name matched before.
    fn bind(&mut self, name: usize, run: Run) -> bool {
        let Some(earlier) = self.captures.get(name).cloned() else {
            self.captures.push(run);
            return true;
        };
        self.are_equal(earlier, run)
    }

    pub fn are_equal(&mut self, earlier: Run, later: Run) -> bool {
        let items = self.items;
        let (mut earlier, mut later) = (items.code(earlier), items.code(later));
        loop {
            match (earlier.next(), later.next()) {
                (Some(a), Some(b))
                    if self.spend() && items.is_same(a, items.leaves[b].lexeme, items.token(b)) => {
                }
                ends => return ends == (None, None),
            }
        }
    }

    pub fn is_spent(&self) -> bool {
        self.budget.0 == 0
    }

    pub fn spend(&mut self) -> bool {
        self.budget.0 = self.budget.0.saturating_sub(1);
        !self.is_spent()
    }
}
