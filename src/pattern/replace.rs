//! Turns matches into changes, and has them made.

use super::Error;
use super::example::Example;
use super::fill::fill;
use super::found::Found;
use super::inspect::Inspector;
use super::near::{NearMisses, Respelt};
use super::script::script;
use super::search::Search;
use crate::rewrite::{Change, Draft, Fragment, Lines, PrefixScopes, Reason, rewrite};
use crate::syntax::lossless::TreeView;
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
    let script = script(pattern, template);
    let inspector = Inspector::new(source, pattern, template, &script);
    let change = |found: Found| {
        let fragments = fill(source, template, &script, &found);
        let refusal = inspector.refusal(&found, &fragments);
        if fragments.iter().all(Fragment::is_blank) {
            return Change { refusal, ..Change::removal(source, found.whole()) };
        }
        Change { replaced: found.whole(), fragments, refusal }
    };
    let spans: Vec<_> = search.found.iter().map(|found| source.span(found.whole())).collect();
    let mut changes: Vec<_> = search.found.into_iter().map(change).collect();
    let draft = rewrite(source, &mut changes, PrefixScopes::Stated, Lines::Follow)
        .map_err(|reason| Error::new(reason.message(), None))?;
    for (span, change) in spans.into_iter().zip(&changes) {
        skipped.extend(change.refusal.map(|reason| (span, reason.message())));
    }
    skipped.sort_by_key(|(span, _)| span.start);
    Ok(Replaced { draft: Some(draft), respelt, skipped })
}
