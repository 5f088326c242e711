//! Finds where a pattern matches.
//!
//! Each `...` takes as few items as it can. If no name is used twice, a choice is never undone once
//! the next `...` has been reached, so the time is the text's size times the pattern's at worst.
//! Otherwise every choice may have to be tried, and a budget of steps stops that.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::example::{Example, Half, Name, Part, Shape};
use super::found::{Capture, Found, Matched};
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
    /// It is all that the pattern is tried on, or what a prefix applies to.
    Alone,
    Item,
    Key,
    Value,
}

impl Slot {
    /// That of the item after one that has this.
    fn following(self, items: TreeView<'_>, item: usize) -> Self {
        match self {
            Self::Alone | Self::Item => self,
            // What is spliced in where a key is due is taken to be whole pairs.
            Self::Key if items.is_splice(item) => self,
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

/// How many parts and names had matched at some point.
#[derive(Clone, Copy)]
struct Progress {
    parts: usize,
    captures: usize,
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

/// How much a match may overlook. Each allows what those before it do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(super) enum Leniency {
    None,
    /// A hole for one item takes what may stand for any number.
    Counts,
    /// A name's package or quotes do not count.
    Spellings,
}

pub(super) struct Matcher<'a> {
    pub items: TreeView<'a>,
    filters: &'a [Filter],
    leniency: Leniency,
    /// Whether the latest match may have overlooked something.
    pub was_lenient: bool,
    parts: Vec<Matched>,
    /// Names are numbered in order, so those that have matched so far are the first.
    captures: Vec<Capture>,
    budget: &'a mut Budget,
}

impl<'a> Matcher<'a> {
    pub fn new(items: TreeView<'a>, filters: &'a [Filter], budget: &'a mut Budget) -> Self {
        budget.0 = budget.0.saturating_add(STEPS_A_TOKEN * items.leaves.len());
        Self {
            items,
            filters,
            leniency: Leniency::None,
            was_lenient: false,
            parts: Vec::new(),
            captures: Vec::new(),
            budget,
        }
    }

    /// The latest match.
    pub fn found(&self) -> Found {
        Found { parts: self.parts.clone(), captures: self.captures.clone() }
    }

    /// What the names of the latest match hold.
    pub fn captures(&self) -> &[Capture] {
        &self.captures
    }

    pub fn passes(&self, name: &Name, capture: &Capture) -> bool {
        let text = || String::from_utf8_lossy(capture.text(self.items));
        self.filters.iter().all(|filter| filter.name != name.word || (filter.test)(&text()))
    }

    #[inline]
    pub fn matches(&mut self, pattern: &Example, index: usize, leniency: Leniency) -> bool {
        // Most leaves fail at once, and take no call.
        let may_match = match (&pattern.parts[0].shape, self.items.leaves[index]) {
            (Shape::Group(_, inner), leaf) => {
                leaf.is_parent() && self.may_start(pattern, inner, index + 1)
            }
            (_, leaf) => !leaf.closes(),
        };
        may_match
            && self.items.may_match_alone(index, pattern)
            && self.matches_item(pattern, index, leniency)
    }

    /// The same, for an item of a list, which is taken together with its metadata.
    pub fn matches_item(&mut self, pattern: &Example, item: usize, leniency: Leniency) -> bool {
        self.leniency = leniency;
        self.was_lenient = false;
        self.parts.clear();
        self.captures.clear();
        let end = self.items.after(item);
        let goal = Goal { parts: &pattern.parts, at: item, end, then: None, next: Slot::Alone };
        self.solve(pattern, goal) == Outcome::Matched
    }

    /// Whether a list's first leaf could match a pattern's first item, if that is an atom.
    #[inline]
    pub fn may_start(&self, pattern: &Example, parts: &[Part], first: usize) -> bool {
        let items = self.items;
        match parts.first() {
            Some(part @ Part { shape: Shape::Token(lexeme), .. }) if first < items.leaves.len() => {
                let token = pattern.token(part);
                items.is_comment(first)
                    || items.annotated(first).is_some()
                    || items.is_same(first, *lexeme, token)
                    || items.respelling(first, token).is_some()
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
        let rest =
            Goal { parts, at: items.after(at), next: goal.next.following(items, at), ..goal };
        let Some(inner) = items.annotated(at) else {
            return self.solve_item(pattern, part, Matched::plain(at..rest.at), goal.next, rest);
        };
        // A part that has metadata may match at any layer. Another matches what is under them all.
        let before = self.progress();
        let mut layer = Some(if pattern.has_metadata(part) { at } else { items.bare(inner) });
        while let Some(own) = layer {
            self.go_back_to(before);
            let matched = Matched { whole: at..rest.at, own };
            match self.solve_item(pattern, part, matched, goal.next, rest) {
                Outcome::Retry if self.spend() => layer = items.annotated(own),
                outcome => return outcome,
            }
        }
        Outcome::Retry
    }

    /// Matches one item with a part that is no run, and then the `rest`.
    fn solve_item(
        &mut self,
        pattern: &Example,
        part: &Part,
        matched: Matched,
        slot: Slot,
        rest: Goal<'_>,
    ) -> Outcome {
        let items = self.items;
        let (whole, own) = (matched.whole.clone(), matched.own);
        self.parts.push(matched);
        let spells_ellipsis = || {
            rest.parts.first().is_some_and(|next| {
                next.is_atom() && pattern.items().is_ellipsis(next.leaves.start)
            })
        };
        if slot != Slot::Alone
            && items.is_repeated(whole.start)
            && !spells_ellipsis()
            && !self.overlooks(Leniency::Counts)
        {
            return Outcome::Retry;
        }
        let fits = match &part.shape {
            Shape::Hole { name, .. } => {
                items.leaves[own].lexeme != Lexeme::Dot
                    && (slot == Slot::Alone
                        || items.is_single(whole.start)
                        || self.overlooks(Leniency::Counts))
                    && self.bind_if_it_passes(pattern, *name, Capture::Item(whole))
            }
            Shape::Token(_) if items.leaves[own].is_parent() => false,
            Shape::Token(lexeme) => {
                items.is_same(own, *lexeme, pattern.token(part))
                    || (items.respelling(own, pattern.token(part)).is_some()
                        && self.overlooks(Leniency::Spellings))
            }
            Shape::Group(lexeme, parts)
                if items.leaves[own].is_parent()
                    && items.is_same(own, *lexeme, pattern.token(part)) =>
            {
                let Run { start, end } = items.inside(own);
                let next = match lexeme.is_prefix() {
                    true => Slot::Alone,
                    false if items.is_map(own) => Slot::Key,
                    false => Slot::Item,
                };
                let inside = Goal { parts, at: start, end, then: None, next };
                if pattern.has_repeats {
                    return self.solve(pattern, Goal { then: Some(&rest), ..inside });
                }
                self.solve(pattern, inside) == Outcome::Matched
            }
            Shape::Group(..) => false,
            Shape::Qualified(name) => name.split(items, own).is_some_and(|halves| {
                self.matches_half(pattern, &name.qualifier, halves.qualifier)
                    && self.matches_half(pattern, &name.last, halves.last)
            }),
        };
        if fits { self.solve(pattern, rest) } else { Outcome::Retry }
    }

    fn matches_half(&mut self, pattern: &Example, half: &Half, letters: Capture) -> bool {
        match half {
            Half::Letters(own) => {
                self.items.are_same_letters(letters.text(self.items), pattern.letters(own))
            }
            Half::Hole { name, .. } => self.bind_if_it_passes(pattern, *name, letters),
        }
    }

    fn overlooks(&mut self, needed: Leniency) -> bool {
        self.was_lenient = true;
        self.leniency >= needed
    }

    fn progress(&self) -> Progress {
        Progress { parts: self.parts.len(), captures: self.captures.len() }
    }

    fn go_back_to(&mut self, progress: Progress) {
        self.parts.truncate(progress.parts);
        self.captures.truncate(progress.captures);
    }

    /// Tries longer and longer runs, until the `rest` matches after one.
    fn solve_run(&mut self, pattern: &Example, name: usize, mut rest: Goal<'_>) -> Outcome {
        let items = self.items;
        let before = self.progress();
        let (first, mut end) = (items.next(rest.at, rest.end), rest.at);
        // Between two runs in a map, a key of the pattern matches only a key.
        let is_run = |part: &Part| matches!(part.shape, Shape::Hole { is_run: true, .. });
        let needs_key = rest.parts.iter().any(is_run);
        loop {
            let (run, next) = (first.min(end)..end, items.next(end, rest.end));
            let is_aligned = !needs_key || rest.next != Slot::Value;
            if is_aligned && (!rest.parts.is_empty() || next == rest.end) {
                self.go_back_to(before);
                self.parts.push(Matched::plain(run.clone()));
                let outcome = if self.bind(name, Capture::Run(run)) {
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
            (end, rest.next) = (items.after(next), rest.next.following(items, next));
        }
    }

    /// An item that a filter refuses lets an earlier `...` go on to another.
    fn bind_if_it_passes(&mut self, pattern: &Example, name: usize, capture: Capture) -> bool {
        self.passes(&pattern.names[name], &capture) && self.bind(name, capture)
    }

    /// Remembers what a name matches, or compares it with what that name matched before.
    fn bind(&mut self, name: usize, capture: Capture) -> bool {
        let Some(earlier) = self.captures.get(name).cloned() else {
            self.captures.push(capture);
            return true;
        };
        self.are_equal(&earlier, &capture)
    }

    pub fn are_equal(&mut self, earlier: &Capture, later: &Capture) -> bool {
        let items = self.items;
        if [earlier, later].iter().any(|capture| matches!(capture, Capture::Letters { .. })) {
            return items.are_same_letters(earlier.text(items), later.text(items));
        }
        let mut earlier = items.code(earlier.bare(items));
        let mut later = items.code(later.bare(items));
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
