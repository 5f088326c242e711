//! Finds what is wrong with a match's change that reading the result would not show.

use super::example::{Example, Shape};
use super::found::{Capture, Found};
use super::script::Step;
use crate::rewrite::{Fragment, Reason};
use crate::syntax::lossless::{Run, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;

/// It holds what is the same for every match in a text.
pub(super) struct Inspector<'a> {
    source: TreeView<'a>,
    template: &'a Example,
    /// All of the source's, in order.
    comments: Vec<usize>,
    /// The numbers of the pattern's parts whose metadata must be kept.
    keepers: Vec<usize>,
    /// The numbers of the inner parts that the template has nothing for.
    dropped: Vec<usize>,
    /// The names that the template puts into qualified names.
    halves: Vec<usize>,
}

/// How many items take a match's place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Count {
    /// The template spells out each of them.
    Stated(usize),
    /// It has a run among them, so that this match just happens to give so many.
    ByRun(usize),
    /// A splice or the like is among them.
    Unknown,
}

impl<'a> Inspector<'a> {
    pub fn new(
        source: TreeView<'a>,
        pattern: &Example,
        template: &'a Example,
        script: &[Step],
    ) -> Self {
        let is_comment = |&index: &usize| {
            source.is_comment(index) && source.leaves[index].lexeme != Lexeme::OddSpace
        };
        let mut keepers = Vec::new();
        let mut dropped = Vec::new();
        for part in pattern.all_parts() {
            // Metadata goes with an item that is removed on purpose.
            match part.shape {
                Shape::Hole { name, .. } if template.uses(name) => keepers.push(part.number),
                Shape::Hole { .. } => dropped.push(part.number),
                _ if template.parts.is_empty() => {}
                _ => {
                    keepers.push(part.number);
                    let is_its =
                        |step: &Step| matches!(*step, Step::Dropped(it) if it == part.number);
                    dropped.extend(script.iter().any(is_its).then_some(part.number));
                }
            }
        }
        dropped.retain(|&part| part > 0);
        let atoms = template.all_parts().into_iter().filter(|part| part.is_atom());
        Self {
            source,
            template,
            comments: (0..source.leaves.len()).filter(is_comment).collect(),
            keepers,
            dropped,
            halves: atoms.flat_map(|atom| atom.names()).collect(),
        }
    }

    pub fn refusal(&self, found: &Found, fragments: &[Fragment<'_>]) -> Option<Reason> {
        let kept = kept_runs(fragments);
        let has_cookie = |&part: &usize| {
            let leaves = &found.parts[part].whole;
            !leaves.is_empty() && self.source.cookies_of(leaves.start).next().is_some()
        };
        if self.loses_comment(&found.whole(), &kept) {
            Some(Reason::Comment)
        } else if !self.halves.iter().all(|&name| found.captures[name].is_letters(self.source)) {
            Some(Reason::NoName)
        } else if self.loses_metadata(found, &kept) {
            Some(Reason::Metadata)
        } else if self.dropped.iter().any(has_cookie) {
            Some(Reason::Cookie)
        } else {
            self.misfit(found.whole().start, self.count(found))
        }
    }

    /// Why an item's place cannot take so many.
    fn misfit(&self, item: usize, count: Count) -> Option<Reason> {
        let source = self.source;
        let parent = source.leaves[item].parent as usize;
        let is_in_pairs = parent < source.leaves.len() && source.has_pairs(parent);
        match count {
            Count::Stated(1) | Count::ByRun(1) => None,
            _ if source.leaves.get(parent).is_some_and(|it| it.lexeme.is_prefix()) => {
                Some(Reason::Prefix)
            }
            _ if source.is_repeated(item) => Some(Reason::Ellipsis),
            // A template may add whole pairs.
            Count::Stated(count) if is_in_pairs && count % 2 == 1 => None,
            _ if is_in_pairs => Some(Reason::Pairs),
            Count::Stated(0) | Count::ByRun(0) => None,
            _ => source.cookies_of(item).next().map(|_| Reason::Cookie),
        }
    }

    fn count(&self, found: &Found) -> Count {
        let mut count = 0;
        let mut has_run = false;
        for part in &self.template.parts {
            let Shape::Hole { name, is_run: true } = part.shape else {
                count += 1;
                continue;
            };
            has_run = true;
            let capture = &found.captures[name];
            let items = self.source.each(capture.whole());
            if !items.clone().all(|item| self.source.is_single(item)) {
                return Count::Unknown;
            }
            count += match capture {
                Capture::Letters { span, .. } => usize::from(!span.range().is_empty()),
                _ => items.count(),
            };
        }
        if has_run { Count::ByRun(count) } else { Count::Stated(count) }
    }

    fn loses_metadata(&self, found: &Found, kept: &[Run]) -> bool {
        let mut all = self.keepers.iter().map(|&part| found.parts[part].metadata());
        all.any(|leaves| !leaves.is_empty() && !kept.iter().any(|run| run.contains(&leaves.start)))
    }

    fn loses_comment(&self, replaced: &Run, kept: &[Run]) -> bool {
        let has_comment = |leaves: Run| {
            let first = self.comments.partition_point(|&comment| comment < leaves.start);
            self.comments.get(first).is_some_and(|&comment| comment < leaves.end)
        };
        let mut reach = replaced.start;
        for run in kept {
            if has_comment(reach..run.start.min(replaced.end)) {
                return true;
            }
            reach = reach.max(run.end);
        }
        has_comment(reach..replaced.end)
    }
}

/// The source's leaves that some fragments keep whole, in the order of the source.
fn kept_runs(fragments: &[Fragment<'_>]) -> Vec<Run> {
    let runs = fragments.iter().filter_map(|fragment| match *fragment {
        Fragment::Kept(ref run) => Some(run.clone()),
        Fragment::Above(leaf) | Fragment::Remark(leaf) => Some(leaf..leaf + 1),
        _ => None,
    });
    let mut runs: Vec<_> = runs.collect();
    runs.sort_unstable_by_key(|run| run.start);
    runs
}
