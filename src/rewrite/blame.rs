//! Finds the changes that give a form a syntax error, such as a key that a set has already.
//!
//! The error's place does not tell: it may be at the other key, or at a map's bracket. So each form
//! is written alone, with more and more of its changes, by halves.

use std::ops::Range;

use super::{Change, Lines, Reason, writer};
use crate::syntax::lossless::{self, Run, TOP, TreeView};

/// The trials of one text may write this many tokens, and some times those that it has. After that,
/// a form with an error keeps none of the changes that are yet to be tried.
const FREE: usize = 4 << 20;
const TIMES: usize = 8;

/// Refuses those changes.
pub(super) fn refuse_causes_of_errors(source: TreeView<'_>, changes: &mut [Change<'_>]) {
    let mut budget = FREE + TIMES * source.leaves.len();
    let mut rest = changes;
    while let Some(first) = rest.first() {
        let mut form = form_around(source, first.replaced.start);
        let mut count = 0;
        while rest.get(count).is_some_and(|next| count == 0 || next.replaced.start < form.end) {
            form.end = form.end.max(rest[count].replaced.end);
            count += 1;
        }
        let (own, later) = rest.split_at_mut(count);
        rest = later;
        let mut trial = Trial { source, form, changes: own, budget: &mut budget };
        if trial.fails() {
            trial.hold_back(0..count);
            trial.admit_by_halves(0..count);
        }
    }
}

/// The top-level form that holds a leaf.
fn form_around(source: TreeView<'_>, mut leaf: usize) -> Run {
    if leaf == source.leaves.len() {
        return leaf..leaf;
    }
    while source.leaves[leaf].parent != TOP {
        leaf = source.leaves[leaf].parent as usize;
    }
    leaf..source.after(leaf)
}

struct Trial<'t, 'a> {
    source: TreeView<'t>,
    form: Run,
    changes: &'t mut [Change<'a>],
    budget: &'t mut usize,
}

impl Trial<'_, '_> {
    /// Whether the form has more errors than before, with the changes that are not refused.
    fn fails(&self) -> bool {
        let Ok(draft) = writer::write(self.source, self.form.clone(), self.changes, Lines::Stay)
        else {
            return true;
        };
        let mut leaves = Vec::new();
        let (_, start) = draft.boundaries[0];
        lossless::parse_checked(&draft.text[start..], self.source.options, &mut leaves);
        super::count_errors(&leaves) > super::count_errors(&self.source.leaves[self.form.clone()])
    }

    fn hold_back(&mut self, changes: Range<usize>) {
        for change in &mut self.changes[changes] {
            change.refusal.get_or_insert(Reason::Syntax);
        }
    }

    /// Makes as many as it can of some changes that are held back, and that fail together.
    fn admit_by_halves(&mut self, changes: Range<usize>) {
        if changes.len() < 2 {
            return;
        }
        let middle = changes.start + changes.len() / 2;
        for half in [changes.start..middle, middle..changes.end] {
            let Some(left) = self.budget.checked_sub(self.form.len()) else { return };
            *self.budget = left;
            for change in &mut self.changes[half.clone()] {
                change.refusal.take_if(|reason| *reason == Reason::Syntax);
            }
            if self.fails() {
                self.hold_back(half.clone());
                self.admit_by_halves(half);
            }
        }
    }
}
