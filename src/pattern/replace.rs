//! Turns matches into changes, and has them made.

use super::Error;
use super::example::{Example, Part, Shape};
use super::fill::fill;
use super::found::{Capture, Found};
use super::near::{NearMisses, Respelt};
use super::script::{Step, script};
use super::search::Search;
use crate::rewrite::{Change, Draft, Fragment, Lines, PrefixScopes, Reason, rewrite};
use crate::syntax::lossless::{Run, TOP, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Edit, Span};

/// The result of [`Pattern::replace`](super::Pattern::replace).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Replacement {
    /// The edits, in order.
    pub edits: Vec<Edit>,
    /// The matches that are left as they are, each with the reason.
    pub skipped: Vec<(Span, &'static str)>,
}

pub(crate) struct Replaced {
    /// The new text. There is none if nothing matches.
    pub draft: Option<Draft>,
    pub respelt: Vec<Respelt>,
    pub skipped: Vec<(Span, &'static str)>,
}

pub(super) fn replace(
    source: TreeView<'_>,
    pattern: &Example,
    template: &Example,
    search: Search,
) -> Result<Replaced, Error> {
    if source.leaves.iter().any(|leaf| leaf.is_error) {
        return Err(Error::new("the text has a syntax error", None));
    }
    let NearMisses { respelt, spliced, .. } = search.near_misses;
    let mut skipped: Vec<_> =
        spliced.into_iter().map(|span| (span, Reason::Splice.message())).collect();
    if search.found.is_empty() {
        return Ok(Replaced { draft: None, respelt, skipped });
    }
    let plan = Plan::new(source, pattern, template);
    let spans: Vec<_> = search.found.iter().map(|found| source.span(found.whole())).collect();
    let mut changes: Vec<_> = search.found.into_iter().map(|found| plan.change(&found)).collect();
    let draft = rewrite(source, &mut changes, PrefixScopes::Stated, Lines::Follow)
        .map_err(|reason| Error::new(reason.message(), None))?;
    for (span, change) in spans.into_iter().zip(&changes) {
        skipped.extend(change.refusal.map(|reason| (span, reason.message())));
    }
    skipped.sort_by_key(|(span, _)| span.start);
    Ok(Replaced { draft: Some(draft), respelt, skipped })
}

/// What is the same for every match in a text.
struct Plan<'a> {
    source: TreeView<'a>,
    template: &'a Example,
    script: Vec<Step>,
    /// All of the source's, in order.
    comments: Vec<usize>,
    /// The numbers of the pattern's parts whose metadata must be kept.
    keepers: Vec<usize>,
    /// The names that the template puts into qualified names.
    halves: Vec<usize>,
}

impl<'a> Plan<'a> {
    fn new(source: TreeView<'a>, pattern: &Example, template: &'a Example) -> Self {
        let is_comment = |&index: &usize| {
            source.is_comment(index) && source.leaves[index].lexeme != Lexeme::OddSpace
        };
        // Metadata goes with an item that is removed on purpose.
        let is_kept = |part: &Part| match part.shape {
            Shape::Hole { name, .. } => template.uses(name),
            _ => !template.parts.is_empty(),
        };
        let kept_parts = pattern.all_parts().into_iter().filter(|part| is_kept(part));
        let qualified = template.all_parts().into_iter().filter(|part| part.is_atom());
        Self {
            halves: qualified.flat_map(Part::names).collect(),
            source,
            template,
            script: script(pattern, template),
            comments: (0..source.leaves.len()).filter(is_comment).collect(),
            keepers: kept_parts.map(|part| part.number).collect(),
        }
    }

    fn change(&self, found: &Found) -> Change<'a> {
        let fragments = fill(self.source, self.template, &self.script, found);
        let refusal = self.refusal(found, &fragments);
        if fragments.iter().all(Fragment::is_blank) {
            return Change { refusal, ..Change::removal(self.source, found.whole()) };
        }
        Change { replaced: found.whole(), fragments, refusal }
    }

    /// What is wrong with a match's change that reading the result would not show.
    fn refusal(&self, found: &Found, fragments: &[Fragment<'_>]) -> Option<Reason> {
        let kept = kept_runs(fragments);
        let list = self.source.leaves[found.whole().start].parent;
        if self.loses_comment(&found.whole(), &kept) {
            Some(Reason::Comment)
        } else if !self.halves.iter().all(|&name| found.captures[name].is_letters(self.source)) {
            Some(Reason::NoName)
        } else if self.loses_metadata(found, &kept) {
            Some(Reason::Metadata)
        } else if list != TOP
            && self.source.has_pairs(list as usize)
            && self.count_new_items(found).is_multiple_of(2)
        {
            Some(Reason::Pairs)
        } else if self.source.cookie_of(found.whole().start).is_some()
            && self.count_new_items(found) != 1
            && !fragments.iter().all(Fragment::is_blank)
        {
            Some(Reason::Cookie)
        } else {
            None
        }
    }

    fn count_new_items(&self, found: &Found) -> usize {
        let count = |part: &Part| match part.shape {
            Shape::Hole { name, is_run: true } => match &found.captures[name] {
                Capture::Letters(span) => usize::from(!span.range().is_empty()),
                items => self.source.each(items.whole()).count(),
            },
            _ => 1,
        };
        self.template.parts.iter().map(count).sum()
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
