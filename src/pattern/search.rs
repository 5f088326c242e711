//! Walks a text, and keeps the matches that meet a pattern's conditions.

use super::example::{Example, Shape};
use super::found::{Capture, Found};
use super::matcher::{Budget, Leniency, Matcher};
use super::near::NearMisses;
use super::sieve::Sieve;
use super::{Error, Pattern};
use crate::Options;
use crate::support::memory;
use crate::syntax::lossless::{self, TOP, TreeView};

/// Each time that so many more matches have been found, we see that memory can hold their changes.
const MATCHES_BETWEEN_LOOKS: usize = 1 << 16;
const MEMORY_FOR_MATCH: u64 = 600;

pub(super) struct Search {
    pub found: Vec<Found>,
    pub near_misses: NearMisses,
}

/// A match of the outer pattern that the walk is inside.
struct Surrounding {
    end: usize,
    captures: Vec<Capture>,
}

impl Pattern {
    /// Whether a round list that starts with an atom may match, or decide what matches inside it.
    pub(crate) fn may_match_list_of(&self, head: &str) -> bool {
        let options = Options::new().dialect(self.example.dialect);
        let text = format!("({head})");
        let mut leaves = Vec::new();
        lossless::parse(text.as_bytes(), 0, options, &mut leaves);
        let list = TreeView { text: text.as_bytes(), leaves: &leaves, options };
        let budget = &mut Budget::default();
        let matcher = Matcher::new(list, &[], budget);
        self.walked_examples().any(|example| match &example.parts[0].shape {
            Shape::Token(_) | Shape::Qualified(_) => false,
            Shape::Group(_, inner) => matcher.may_start(example, inner, 1),
            Shape::Hole { .. } => true,
        })
    }

    /// The examples that are tried at each item of a text.
    fn walked_examples(&self) -> impl Iterator<Item = &Example> {
        [&self.example].into_iter().chain(&self.outer).chain(&self.excluded).map(|it| &**it)
    }

    pub(super) fn search(&self, items: TreeView<'_>, budget: &mut Budget) -> Result<Search, Error> {
        let mut search = Search { found: Vec::new(), near_misses: NearMisses::default() };
        let mut matcher = Matcher::new(items, &self.filters, budget);
        let mut index = 0;
        let mut next_look = MATCHES_BETWEEN_LOOKS;
        let mut around = Vec::<Surrounding>::new();
        // The features that lie ahead, with the nearest last.
        let mut features = Vec::<usize>::new();
        let has_errors = items.leaves.iter().any(|leaf| leaf.is_error);
        let sieve = if has_errors { &Sieve::ALL } else { &self.sieve };
        while index < items.leaves.len() {
            index = sieve.next(items, index);
            if let Some(feature) = features.pop_if(|feature| *feature <= index) {
                index = index.max(items.after(feature));
                continue;
            }
            let leaf = items.leaves[index];
            let is_broken =
                || items.leaves[index..items.after(index)].iter().any(|leaf| leaf.is_error);
            if items.is_comment(index) || (has_errors && leaf.parent == TOP && is_broken()) {
                index = items.after(index);
                continue;
            }
            while around.pop_if(|outer| outer.end <= index).is_some() {}
            if (self.outer.is_none() || !around.is_empty())
                && matcher.matches(&self.example, index, Leniency::Spellings)
            {
                self.take(&mut matcher, index, around.last(), &mut search);
                if search.found.len() == next_look {
                    next_look += MATCHES_BETWEEN_LOOKS;
                    if !memory::has_room_for(MEMORY_FOR_MATCH * next_look as u64) {
                        return Err(Error::new("out of memory: there are too many matches", None));
                    }
                }
            }
            if leaf.lexeme.is_prefix() {
                let farther = features.len();
                features.extend(items.features(index));
                features[farther..].reverse();
            }
            // Where it is in doubt, a place is left out.
            if self.excluded.iter().any(|outer| matcher.matches(outer, index, Leniency::Counts)) {
                index = items.after(index) - 1;
            } else if let Some(outer) = &self.outer
                && matcher.matches(outer, index, Leniency::None)
            {
                let captures = matcher.captures().to_vec();
                around.push(Surrounding { end: items.after(index), captures });
            }
            if matcher.is_spent() {
                return Err(Error::new(
                    "the names that the pattern uses twice make this search too costly",
                    None,
                ));
            }
            index += 1;
        }
        Ok(search)
    }

    /// Takes the match that the matcher has just made, if it meets the other conditions.
    fn take(
        &self,
        matcher: &mut Matcher<'_>,
        index: usize,
        outer: Option<&Surrounding>,
        search: &mut Search,
    ) {
        let mut found = matcher.found();
        let mut is_exact = !matcher.was_lenient;
        if !is_exact && matcher.matches(&self.example, index, Leniency::None) {
            found = matcher.found();
            is_exact = true;
        }
        let Some(captures) = self.all_captures(matcher, index, found.captures, outer) else {
            return;
        };
        let found = Found { parts: found.parts, captures };
        if is_exact {
            search.found.push(found);
        } else {
            search.near_misses.note(matcher.items, &self.example, &found);
        }
    }

    /// Adds the other patterns' names to a match's `own`, if it meets their conditions.
    fn all_captures(
        &self,
        matcher: &mut Matcher<'_>,
        index: usize,
        own: Vec<Capture>,
        outer: Option<&Surrounding>,
    ) -> Option<Vec<Capture>> {
        let mut bound: Vec<_> = own.into_iter().map(Some).collect();
        bound.resize(self.names.len(), None);
        if !self.find_items(matcher, index, 0, &mut bound) {
            return None;
        }
        if let Some((example, outer)) = self.outer.as_deref().zip(outer) {
            for (name, capture) in self.named(example, &outer.captures) {
                bound[name].get_or_insert(capture);
            }
        }
        let or_nothing = |capture: Option<Capture>| capture.unwrap_or(Capture::Run(0..0));
        let captures: Vec<_> = bound.into_iter().map(or_nothing).collect();
        let mut pairs = self.names.iter().zip(&captures);
        pairs.all(|(name, capture)| matcher.passes(name, capture)).then_some(captures)
    }

    /// Finds an item of the match for each of the wanted patterns from the `first` on.
    fn find_items(
        &self,
        matcher: &mut Matcher<'_>,
        index: usize,
        first: usize,
        bound: &mut Vec<Option<Capture>>,
    ) -> bool {
        let (items, Some((wanted, later))) = (matcher.items, self.items[first..].split_first())
        else {
            return true;
        };
        // If no later pattern shares a name with this one, another choice here would not help it.
        let mut later_names = later.iter().flat_map(|example| &example.names);
        let is_shared =
            later_names.any(|name| !name.word.is_empty() && wanted.names.contains(name));
        for item in items.each(items.inside(index)) {
            if !matcher.matches_item(wanted, item, Leniency::None) {
                continue;
            }
            let mut tried = bound.clone();
            let captures = matcher.captures().to_vec();
            let agrees =
                self.named(wanted, &captures).all(|(name, capture)| match tried[name].clone() {
                    Some(earlier) => matcher.are_equal(&earlier, &capture),
                    None => matcher.passes(&self.names[name], tried[name].insert(capture)),
                });
            if agrees && self.find_items(matcher, index, first + 1, &mut tried) {
                *bound = tried;
                return true;
            } else if (agrees && !is_shared) || !matcher.spend() {
                return false;
            }
        }
        false
    }

    /// What another example's names matched, each with its index among all of the names.
    fn named(
        &self,
        example: &Example,
        captures: &[Capture],
    ) -> impl Iterator<Item = (usize, Capture)> {
        let pairs = example.names.iter().zip(captures).filter(|(name, _)| !name.word.is_empty());
        pairs.filter_map(|(name, capture)| {
            Some((self.names.iter().position(|it| it == name)?, capture.clone()))
        })
    }
}
