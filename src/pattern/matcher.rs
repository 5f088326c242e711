//! Finds where a pattern matches.
//!
//! Each `...` takes as few items as it can. If no name is used twice, a choice is never undone once
//! the next `...` has been reached, so the time is the text's size times the pattern's at worst.
//! Otherwise every choice may have to be tried, and a budget of steps stops that.

use super::Error;
use super::example::{Example, Part, Shape};
use crate::syntax::lossless::{Class, Items, Run, TOP};

/// The budget for a text: this many steps, and some more for each of its tokens.
const STEPS: usize = 20_000_000;
const STEPS_A_TOKEN: usize = 100;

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

pub(super) struct Matcher<'a> {
    items: Items<'a>,
    parts: Vec<Run>,
    /// Names are numbered in order, so those that have matched so far are the first.
    captures: Vec<Run>,
    steps_left: usize,
}

impl<'a> Matcher<'a> {
    pub fn new(items: Items<'a>) -> Self {
        let steps_left = STEPS + STEPS_A_TOKEN * items.leaves.len();
        Self { items, parts: Vec::new(), captures: Vec::new(), steps_left }
    }

    pub fn search(
        mut self,
        pattern: &Example,
        outer: Option<&Example>,
    ) -> Result<Vec<Found>, Error> {
        let (items, mut found, mut index) = (self.items, Vec::new(), 0);
        let mut outer_end = if outer.is_some() { 0 } else { usize::MAX };
        while let Some(&leaf) = items.leaves.get(index) {
            let is_broken =
                || items.leaves[index..items.after(index)].iter().any(|leaf| leaf.is_error);
            if items.is_comment(index) || (leaf.parent == TOP && is_broken()) {
                index = items.after(index);
                continue;
            }
            if index < outer_end {
                if self.matches(pattern, index) {
                    found
                        .push(Found { parts: self.parts.clone(), captures: self.captures.clone() });
                }
            } else if outer.is_some_and(|outer| self.matches(outer, index)) {
                outer_end = items.after(index);
            }
            if self.steps_left == 0 {
                return Err(Error::new(
                    "the names that the pattern uses twice make this search too costly",
                    None,
                ));
            }
            index += 1;
        }
        Ok(found)
    }

    #[inline]
    fn matches(&mut self, pattern: &Example, index: usize) -> bool {
        // Most leaves fail at once, and take no call.
        let may_match = match (&pattern.parts[0].shape, self.items.leaves[index]) {
            (Shape::Group(..), leaf) => leaf.is_parent(),
            (_, leaf) => !leaf.closes(),
        };
        may_match && self.items.may_match_alone(index, &pattern.parts[0]) && {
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
                items.leaves[at].class != Class::Dot && self.bind(*name, at..rest.at)
            }
            Shape::Token(class) => {
                !items.leaves[at].is_parent() && items.is_same(at, *class, pattern.token(part))
            }
            Shape::Group(class, parts)
                if items.leaves[at].is_parent()
                    && items.is_same(at, *class, pattern.token(part)) =>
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
        let items = self.items;
        let (mut earlier, mut later) = (items.code(earlier), items.code(run));
        loop {
            match (earlier.next(), later.next()) {
                (Some(a), Some(b))
                    if self.spend() && items.is_same(a, items.leaves[b].class, items.token(b)) => {}
                ends => return ends == (None, None),
            }
        }
    }

    fn spend(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }
}
