//! Changes that copy what is inside them can double a text at each level of nesting. This sees that
//! before any of it is written.

use super::{Change, Fragment};
use crate::syntax::lossless::TreeView;

/// What is written may be this many bytes, and some times what the source and the changes hold.
const FREE: usize = 32 << 20;
const TIMES: usize = 16;

pub(super) fn is_too_large(source: TreeView<'_>, changes: &[Change<'_>]) -> bool {
    // The outermost of the changes so far, which go from the end of the text to its start. Each has
    // its leaves, and the work that it takes.
    let (mut later, mut held) = (Vec::<(&Change<'_>, usize)>::new(), source.text.len());
    for change in changes.iter().rev().filter(|change| change.refusal.is_none()) {
        let outside = later.partition_point(|(it, _)| it.replaced.start >= change.replaced.end);
        let inner = later.split_off(outside);
        let work = |fragment: &Fragment<'_>| match fragment {
            Fragment::Kept(run) => {
                let inside = inner.iter().filter(|(it, _)| run.contains(&it.replaced.start));
                inside.fold(source.span(run.clone()).range().len(), |work, (it, own)| {
                    let replaced = source.span(it.replaced.clone()).range().len();
                    work.saturating_sub(replaced).saturating_add(*own)
                })
            }
            _ => {
                let size = if let Fragment::New(_, text) = fragment { 1 + text.len() } else { 1 };
                held += size;
                size
            }
        };
        later.push((change, change.fragments.iter().map(work).fold(1, usize::saturating_add)));
    }
    later.iter().fold(0, |sum: usize, (_, work)| sum.saturating_add(*work)) > FREE + TIMES * held
}
