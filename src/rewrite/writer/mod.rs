//! Walks the source and the changes together, and hands their tokens to the [`Output`].
//!
//! Changes nest as deep as lists do, so the work that waits is kept in a vector.

mod alignment;
mod output;

use std::collections::HashSet;
use std::slice;

use self::output::{Output, Token};
use super::draft::{ChangeIndex, Draft};
use super::{Change, Fragment, Lines, Reason};
use crate::syntax::lossless::{Run, TreeView};

/// Work that has been begun.
struct Task<'c, 'a> {
    work: Work<'c, 'a>,
    /// The change that it is part of. Only later ones can be inside that.
    change: Option<usize>,
}

enum Work<'c, 'a> {
    Copy(Copying),
    /// The fragments that are left, and the index of the change's first token in the output.
    Change(slice::Iter<'c, Fragment<'a>>, usize),
}

struct Copying {
    run: Run,
    next: usize,
    /// Whether the gap before `next` is written already, or is not part of the run.
    has_gap: bool,
    /// No change before this one is in the rest of the run.
    next_change: usize,
    /// The last leaf of each prefix that is in force.
    prefix_ends: Vec<usize>,
}

struct Writer<'c, 'a> {
    source: TreeView<'a>,
    changes: &'c [Change<'a>],
    output: Output<'a>,
    /// The comments that have been written in another place than their own.
    relocated: HashSet<usize>,
}

/// Writes a run of the source's leaves, with the changes that are not refused.
pub(super) fn write<'a>(
    source: TreeView<'a>,
    run: Run,
    changes: &[Change<'a>],
    lines: Lines,
) -> Result<Draft, Reason> {
    let output = Output::new(source, run.start, lines);
    let mut writer = Writer { source, changes, output, relocated: HashSet::new() };
    // Unlike a run inside a change, this one has a gap at each end.
    let copying = Copying { has_gap: false, ..writer.copying(run.clone(), None) };
    let mut tasks = vec![Task { work: Work::Copy(copying), change: None }];
    while let Some(task) = tasks.last_mut() {
        // Offsets have 32 bits.
        if writer.output.len() > u32::MAX as usize / 2 {
            return Err(Reason::TooLarge);
        }
        match writer.resume(task) {
            Some(inner) => tasks.push(inner),
            None => {
                let is_change = matches!(task.work, Work::Change(..));
                let finished = task.change.filter(|_| is_change);
                tasks.pop();
                if let Some(change) = finished.filter(|_| tasks.len() == 1) {
                    writer.output.end_edit(source.span(changes[change].replaced.clone()).end);
                }
            }
        }
    }
    Ok(writer.output.finish(run.end))
}

impl<'c, 'a> Writer<'c, 'a> {
    /// Goes on until a task is done, or has to wait for the one that this gives.
    fn resume(&mut self, task: &mut Task<'c, 'a>) -> Option<Task<'c, 'a>> {
        let change = task.change;
        match &mut task.work {
            Work::Copy(copying) => {
                let inner = self.copy(copying, change)?;
                self.output.blame = inner as ChangeIndex;
                let work = Work::Change(self.changes[inner].fragments.iter(), self.output.count());
                Some(Task { work, change: Some(inner) })
            }
            Work::Change(fragments, first_token) => {
                let inner =
                    fragments.find_map(|fragment| self.fragment(fragment, change, *first_token));
                // What the change leaves wrong may show only in the next token.
                self.output.blame = change.unwrap_or(usize::MAX) as ChangeIndex;
                inner
            }
        }
    }

    fn fragment(
        &mut self,
        fragment: &Fragment<'a>,
        change: Option<usize>,
        first_token: usize,
    ) -> Option<Task<'c, 'a>> {
        self.output.blame = change.unwrap_or(usize::MAX) as ChangeIndex;
        let (source, output) = (self.source, &mut self.output);
        match *fragment {
            Fragment::Kept(ref run) if !run.is_empty() => {
                let work = Work::Copy(self.copying(run.clone(), change));
                return Some(Task { work, change });
            }
            Fragment::Kept(_) => {}
            Fragment::Leaf(index) => output.token(Token::of(source, index)),
            Fragment::Above(index) => output.line_of_its_own(Token::of(source, index)),
            Fragment::Remark(index) if self.relocated.insert(index) => output.remarks.push(index),
            Fragment::Remark(_) => {}
            Fragment::GapBefore(index) => output.source_gap(index),
            Fragment::New(lexeme, ref text) => output.token(Token::new(lexeme, text)),
            Fragment::NewGap(gap) => output.new_gap(gap, first_token),
            Fragment::Indent(leaf, gap) => output.indent_line(leaf, gap, first_token),
            Fragment::Apart => output.apart(),
            Fragment::Removed => output.has_lost_item = true,
            Fragment::EndOfPrefix => output.end_prefix(),
        }
        None
    }

    fn copying(&self, run: Run, inside: Option<usize>) -> Copying {
        let first = self.changes.partition_point(|change| change.replaced.start < run.start);
        let next_change = first.max(inside.map_or(0, |outer| outer + 1));
        Copying { next: run.start, has_gap: true, next_change, prefix_ends: Vec::new(), run }
    }

    /// Copies leaves until it comes to a change, and gives the index of that.
    fn copy(&mut self, copying: &mut Copying, inside: Option<usize>) -> Option<usize> {
        loop {
            let index = copying.next;
            while copying.prefix_ends.pop_if(|last| *last < index).is_some() {
                self.output.end_prefix();
            }
            if index == copying.run.end && inside.is_some() {
                return None;
            }
            let change = self.change_at(copying);
            let replaced = change.map(|change| self.changes[change].replaced.clone());
            if change.is_some() && inside.is_none() {
                self.output.start_edit(index);
            }
            if !copying.has_gap && !replaced.as_ref().is_some_and(Run::is_empty) {
                self.output.source_gap(index);
            }
            if let Some(replaced) = replaced {
                (copying.next, copying.has_gap) = (replaced.end, replaced.is_empty());
                return change;
            }
            if index == copying.run.end {
                return None;
            }
            let leaf = self.source.leaves[index];
            if !(leaf.is_trivia() && self.relocated.remove(&index)) {
                self.output.token(Token::of(self.source, index));
            }
            if let Some(change) = inside.filter(|_| !leaf.is_trivia()) {
                self.output.blame = change as ChangeIndex;
            }
            copying.prefix_ends.extend(leaf.lexeme.is_prefix().then_some(leaf.last as usize));
            (copying.next, copying.has_gap) = (index + 1, false);
        }
    }

    /// Takes the next change, if it starts at the next leaf.
    fn change_at(&self, copying: &mut Copying) -> Option<usize> {
        loop {
            let later = self.changes.get(copying.next_change..)?;
            let change = later.first().filter(|change| change.replaced.start <= copying.next)?;
            if change.replaced.start < copying.next {
                copying.next_change += later.partition_point(|it| it.replaced.start < copying.next);
                continue;
            }
            copying.next_change += 1;
            if change.refusal.is_none() && change.replaced.end <= copying.run.end {
                return Some(copying.next_change - 1);
            }
        }
    }
}
