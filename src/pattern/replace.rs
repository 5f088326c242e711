//! Turns matches into changes, and has them made.

use super::Error;
use super::example::{Example, Part, Shape};
use super::fill::fill;
use super::matcher::Found;
use super::script::script;
use super::search::{NearMisses, Search};
use crate::language::checks::Construct;
use crate::rewrite::{Change, Draft, Fragment, PrefixScopes, Reason, rewrite};
use crate::syntax::lossless::{Run, TreeView};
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
    pub near_misses: Option<NearMisses>,
    pub skipped: Vec<(Span, &'static str)>,
}

pub(super) fn replace(
    source: TreeView<'_>,
    pattern: &Example,
    template: &Example,
    Search { found: matches, near_misses }: Search,
) -> Result<Replaced, Error> {
    if source.leaves.iter().any(|leaf| leaf.is_error) {
        return Err(Error::new("the text has a syntax error", None));
    } else if matches.is_empty() {
        return Ok(Replaced { near_misses, draft: None, skipped: Vec::new() });
    }
    let is_comment = |&index: &usize| {
        source.is_comment(index) && source.leaves[index].lexeme != Lexeme::OddSpace
    };
    let comments: Vec<_> = (0..source.leaves.len()).filter(is_comment).collect();
    let script = script(pattern, template);
    let change = |found: Found| {
        let (replaced, fragments) = (found.whole(), fill(source, template, &script, &found));
        let refusal = loses_comment(&comments, &replaced, &fragments).then_some(Reason::Comment);
        let refusal = refusal.or(shifts_pairs(source, template, &found).then_some(Reason::Pairs));
        Change { replaced, fragments, refusal }
    };
    let mut changes: Vec<_> = matches.into_iter().map(change).collect();
    let draft = rewrite(source, &mut changes, PrefixScopes::Stated)
        .map_err(|reason| Error::new(reason.message(), None))?;
    let skipped =
        |change: Change<'_>| Some((source.span(change.replaced), change.refusal?.message()));
    Ok(Replaced {
        near_misses,
        draft: Some(draft),
        skipped: changes.into_iter().filter_map(skipped).collect(),
    })
}

/// Whether an even number of items would take the place of one, among keys and values.
fn shifts_pairs(source: TreeView<'_>, template: &Example, found: &Found) -> bool {
    let parent = source.leaves[found.whole().start].parent as usize;
    let is_choice = |tag| source.options.dialect.construct(source.token(tag)) == Construct::Choice;
    let count = |part: &Part| match part.shape {
        Shape::Hole { name, .. } => source.each(found.captures[name].clone()).count(),
        _ => 1,
    };
    parent < source.leaves.len()
        && (source.is_map(parent) || source.tag_of(parent).is_some_and(is_choice))
        && template.parts.iter().map(count).sum::<usize>().is_multiple_of(2)
}

/// Whether some leaves hold one of the text's `comments` that is in none of the fragments.
fn loses_comment(comments: &[usize], replaced: &Run, fragments: &[Fragment<'_>]) -> bool {
    let kept = fragments.iter().filter_map(|fragment| match *fragment {
        Fragment::Kept(ref run) | Fragment::Moved(ref run) => Some(run.clone()),
        Fragment::Above(leaf) | Fragment::Remark(leaf) => Some(leaf..leaf + 1),
        _ => None,
    });
    let mut kept: Vec<_> = kept.collect();
    kept.sort_unstable_by_key(|run| run.start);
    let first_from = |leaf| comments.get(comments.partition_point(|&comment| comment < leaf));
    let mut reach = replaced.start;
    for run in kept {
        if first_from(reach).is_some_and(|&comment| comment < run.start.min(replaced.end)) {
            return true;
        }
        reach = reach.max(run.end);
    }
    first_from(reach).is_some_and(|&comment| comment < replaced.end)
}
