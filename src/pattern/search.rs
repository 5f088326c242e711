//! Walks a text, and keeps the matches that meet a pattern's conditions.

use super::example::{Example, Shape};
use super::matcher::{Budget, Found, Matcher, Spelling};
use super::{Error, Pattern};
use crate::support::memory;
use crate::syntax::lossless::{self, Run, TOP, TreeView};
use crate::{Dialect, Options};

/// Each time that so many more matches have been found, we see that memory can hold their changes.
const MATCHES_BETWEEN_LOOKS: usize = 1 << 16;
const MEMORY_FOR_MATCH: u64 = 600;

pub(super) struct Search {
    pub found: Vec<Found>,
    pub near_misses: Option<NearMisses>,
}

/// Places that would match, if a name's package or quotes did not count.
#[derive(Clone)]
pub(crate) struct NearMisses {
    pub count: usize,
    /// The first of them: the pattern's atom, and what the text has in its place.
    pub wanted: String,
    pub written: String,
    pub dialect: Dialect,
}

impl NearMisses {
    /// Counts those of a later text in with the earlier ones.
    pub fn add(earlier: &mut Option<Self>, later: Option<&Self>) {
        match (earlier, later) {
            (Some(earlier), Some(later)) => earlier.count += later.count,
            (earlier @ None, later) => *earlier = later.cloned(),
            (Some(_), None) => {}
        }
    }
}

/// A match of the outer pattern that the walk is inside.
struct Surrounding {
    end: usize,
    captures: Vec<Run>,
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
            Shape::Token(_) => false,
            Shape::Group(_, inner) => matcher.may_start(example, inner, 1),
            Shape::Hole { .. } => true,
        })
    }

    /// The examples that are tried at each item of a text.
    fn walked_examples(&self) -> impl Iterator<Item = &Example> {
        [&self.example].into_iter().chain(&self.outer).chain(&self.excluded).map(|it| &**it)
    }

    pub(super) fn search(&self, items: TreeView<'_>, budget: &mut Budget) -> Result<Search, Error> {
        let mut search = Search { found: Vec::new(), near_misses: None };
        let mut matcher = Matcher::new(items, &self.filters, budget);
        let mut index = 0;
        let mut next_look = MATCHES_BETWEEN_LOOKS;
        let mut around = Vec::<Surrounding>::new();
        let wants_only_groups =
            self.walked_examples().all(|it| matches!(it.parts[0].shape, Shape::Group(..)));
        while let Some(&leaf) = items.leaves.get(index) {
            if wants_only_groups && !leaf.is_parent() {
                index += 1;
                continue;
            }
            let is_broken =
                || items.leaves[index..items.after(index)].iter().any(|leaf| leaf.is_error);
            if items.is_comment(index) || (leaf.parent == TOP && is_broken()) {
                index = items.after(index);
                continue;
            }
            while around.pop_if(|outer| outer.end <= index).is_some() {}
            if (self.outer.is_none() || !around.is_empty())
                && matcher.matches(&self.example, index, Spelling::Loose)
            {
                self.take(&mut matcher, index, around.last(), &mut search);
                if search.found.len() == next_look {
                    next_look += MATCHES_BETWEEN_LOOKS;
                    if !memory::has_room_for(MEMORY_FOR_MATCH * next_look as u64) {
                        return Err(Error::new("out of memory: there are too many matches", None));
                    }
                }
            }
            let mut matches = |example: &Example| matcher.matches(example, index, Spelling::Exact);
            if self.excluded.iter().any(|example| matches(example)) {
                index = items.after(index) - 1;
            } else if self.outer.as_deref().is_some_and(matches) {
                around.push(Surrounding {
                    end: items.after(index),
                    captures: matcher.found().captures,
                });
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
        if let Some((wanted, written)) = matcher.loose_pair.take()
            && !matcher.matches(&self.example, index, Spelling::Exact)
        {
            let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
            let first = || NearMisses {
                count: 0,
                wanted: text(&self.example.text.as_bytes()[wanted]),
                written: text(matcher.items.token(written)),
                dialect: self.example.dialect,
            };
            return search.near_misses.get_or_insert_with(first).count += 1;
        }
        let Found { parts, captures } = matcher.found();
        let mut bound: Vec<_> = captures.into_iter().map(Some).collect();
        bound.resize(self.names.len(), None);
        if !self.find_items(matcher, index, 0, &mut bound) {
            return;
        }
        if let Some((example, outer)) = self.outer.as_deref().zip(outer) {
            for (name, run) in self.named(example, &outer.captures) {
                bound[name].get_or_insert(run);
            }
        }
        let captures: Vec<_> = bound.into_iter().map(Option::unwrap_or_default).collect();
        if self.names.iter().zip(&captures).all(|(name, run)| matcher.passes(name, run)) {
            search.found.push(Found { parts, captures });
        }
    }

    /// Finds an item of the match for each of the wanted patterns from the `first` on.
    fn find_items(
        &self,
        matcher: &mut Matcher<'_>,
        index: usize,
        first: usize,
        bound: &mut Vec<Option<Run>>,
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
            if !matcher.matches(wanted, item, Spelling::Exact) {
                continue;
            }
            let (mut tried, captures) = (bound.clone(), matcher.found().captures);
            let agrees =
                self.named(wanted, &captures).all(|(name, run)| match tried[name].clone() {
                    Some(earlier) => matcher.are_equal(earlier, run),
                    None => matcher.passes(&self.names[name], tried[name].insert(run)),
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
    fn named(&self, example: &Example, captures: &[Run]) -> impl Iterator<Item = (usize, Run)> {
        let pairs = example.names.iter().zip(captures).filter(|(name, _)| !name.word.is_empty());
        pairs.filter_map(|(name, run)| {
            Some((self.names.iter().position(|it| it == name)?, run.clone()))
        })
    }
}
