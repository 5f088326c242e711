//! A beam search for how many lists each run of closing brackets was meant to close.
//!
//! It reads the outline once, and keeps only the few cheapest readings, so it takes linear time.

use std::rc::Rc;

use super::closers::{Change, changes};
use super::layout::{Cost, Habit, Head, List, top_level_line};
use super::outline::{Event, Outline, Run, bracket};
use crate::syntax::lossless::Leaf;
use crate::syntax::tokens::lexeme::Bracket;

/// How many readings are kept, and how much dearer than the best one may be.
const BEAM: usize = 24;
const SPREAD: Cost = 24;
/// The cost of one slip.
const SLIP: Cost = 3;
/// A reading must be this much cheaper than any other that leads to the same open lists.
const LEAD: Cost = 2;
/// Past this depth or length of a run, we give up.
const DEEPEST: usize = 1000;

/// Something that a reading has decided.
#[derive(Clone, Copy)]
pub(super) enum Decision {
    /// This run closes this many lists.
    Closes { run: usize, count: usize },
    /// Another reading of the text around this run is about as good.
    Doubt { run: usize },
}

/// What lies around an open list. Readings share it.
struct Outer {
    around: Option<(List, Rc<Outer>)>,
    /// Equal for equal stacks of open lists.
    key: u64,
    depth: usize,
}

/// One way to read the text so far.
#[derive(Clone)]
struct Reading {
    cost: Cost,
    innermost: Option<List>,
    /// The lists around that.
    outer: Rc<Outer>,
    top_indent: usize,
    slips: usize,
    /// The last run that it changed.
    changed: usize,
    /// An index into the decisions, and one more that is not there yet.
    latest: Option<usize>,
    pending: [Option<Decision>; 2],
}

impl Reading {
    fn key(&self) -> u64 {
        let mix = |list: &List| {
            (self.outer.key ^ (list.opener.index as u64 + 1))
                .wrapping_mul(0x9E37_79B9_7F4A_7C15)
                .rotate_left(29)
        };
        self.innermost.as_ref().map_or(0, mix)
    }

    fn depth(&self) -> usize {
        self.outer.depth
    }

    fn open(&mut self, list: List) {
        let (key, depth) = (self.key(), self.depth() + 1);
        let around = self.innermost.replace(list).map(|around| (around, Rc::clone(&self.outer)));
        self.outer = Rc::new(Outer { around, key, depth });
    }

    fn close(&mut self, top: &Rc<Outer>) -> Option<List> {
        let closed = self.innermost.take()?;
        let around = self.outer.around.clone();
        self.innermost = around.as_ref().map(|(list, _)| list.after(&closed));
        self.outer = around.map_or_else(|| Rc::clone(top), |(_, outer)| outer);
        Some(closed)
    }
}

/// What follows the outline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Nothing, so every list must be closed.
    Input,
    /// A list at the margin.
    NextForm,
    /// It has not been read yet.
    Unknown,
}

struct Search<'a> {
    leaves: &'a [Leaf],
    habit: Habit,
    top: Rc<Outer>,
    /// Before this offset, brackets may only be deleted.
    error_start: usize,
    decisions: Vec<(Decision, Option<usize>)>,
}

/// The decisions of the cheapest reading, in order. `None` if there is no reading.
pub(super) fn cheapest(
    outline: &Outline,
    leaves: &[Leaf],
    habit: Habit,
    error_start: usize,
    ending: Ending,
) -> Option<Vec<Decision>> {
    let top = Rc::new(Outer { around: None, key: 0, depth: 0 });
    let first = Reading {
        cost: 0,
        innermost: None,
        outer: Rc::clone(&top),
        top_indent: 0,
        slips: 0,
        changed: 0,

        latest: None,
        pending: [None; 2],
    };
    let (mut search, mut beam) =
        (Search { leaves, habit, top, error_start, decisions: Vec::new() }, vec![first]);
    for &event in &outline.events {
        match event {
            Event::Line { column, is_atom } => {
                beam.iter_mut().for_each(|reading| start_line(reading, column, is_atom, habit));
                search.prune(&mut beam);
            }
            Event::Item(column) => beam
                .iter_mut()
                .flat_map(|reading| &mut reading.innermost)
                .for_each(|list| list.add_item(column)),
            Event::Open(opener) => {
                beam.retain(|reading| reading.depth() < DEEPEST);
                beam.iter_mut().for_each(|reading| reading.open(List::new(opener)));
            }
            Event::Run(index) => {
                search.record(&mut beam);
                let run = &outline.runs[index];
                let mut next = Vec::with_capacity(beam.len());
                beam.into_iter().for_each(|reading| search.branch(reading, run, index, &mut next));
                beam = next;
                merge(&mut beam, index, Reading::key);
                if !run.ends_line || beam.len() > 8 * BEAM {
                    search.prune(&mut beam);
                }
            }
        }
    }
    match ending {
        Ending::Input => beam.retain(|reading| reading.depth() == 0),
        Ending::NextForm => {
            beam.iter_mut().for_each(|reading| start_line(reading, 0, false, habit))
        }
        Ending::Unknown => {}
    }
    merge(&mut beam, outline.runs.len().saturating_sub(1), |_| 0);
    search.record(&mut beam);
    let chain = std::iter::successors(beam.first()?.latest, |&index| search.decisions[index].1);
    let mut decisions: Vec<_> = chain.map(|index| search.decisions[index].0).collect();
    decisions.reverse();
    Some(decisions)
}

fn start_line(reading: &mut Reading, column: usize, is_atom: bool, habit: Habit) {
    reading.cost += match &mut reading.innermost {
        Some(list) => list.add_line(column, habit),
        None => top_level_line(column, std::mem::replace(&mut reading.top_indent, column), is_atom),
    };
}

/// Keeps the cheapest of the readings that have one key, and notes if the next is nearly as cheap.
fn merge(beam: &mut Vec<Reading>, run: usize, key: impl Fn(&Reading) -> u64) {
    beam.sort_by_key(|reading| (key(reading), reading.cost, reading.slips));
    beam.dedup_by(|other, best| {
        let is_same = key(other) == key(best);
        // Slips that cancel out need better evidence than a tie.
        if is_same && other.cost < best.cost + LEAD && other.slips <= best.slips {
            best.pending[1] = Some(Decision::Doubt { run: best.changed.min(run) });
        }
        is_same
    });
}

impl Search<'_> {
    fn prune(&mut self, beam: &mut Vec<Reading>) {
        beam.sort_by_key(|reading| reading.cost);
        let most = beam.first().map_or(0, |best| best.cost + SPREAD);
        beam.truncate(BEAM.min(beam.partition_point(|reading| reading.cost <= most)));
    }

    fn record(&mut self, beam: &mut [Reading]) {
        for reading in beam {
            for decision in std::mem::take(&mut reading.pending).into_iter().flatten() {
                self.decisions.push((decision, reading.latest.replace(self.decisions.len())));
            }
        }
    }

    /// Adds a reading for each number of lists that a run may have been meant to close.
    fn branch(&self, mut reading: Reading, run: &Run, index: usize, next: &mut Vec<Reading>) {
        const MOST: usize = 4;
        let written: Vec<_> =
            self.leaves[run.leaves.clone()].iter().map(|&leaf| bracket(leaf)).collect();
        let may_insert = run.after >= self.error_start;
        let (depth, first) = (reading.depth(), next.len());
        let (mut wanted, mut last_closed) = (Vec::new(), None::<List>);
        let (mut alignment, mut lacks_body, mut is_sound) = (None, false, false);
        for count in 0..=depth {
            let is_stray = !run.ends_line && written.len() > depth;
            if (count.abs_diff(written.len()) <= MOST && !is_stray) || count == depth {
                let (edits, slips) = price(&written, &wanted);
                is_sound |= slips == 0;

                let mut branch = reading.clone();
                branch.cost += edits;
                if let Some((column, list)) = run.column.zip(last_closed) {
                    branch.cost += (list.closing_line(column, self.habit) + 1)
                        .min(alignment.unwrap_or(Cost::MAX));
                    // Such a line is seldom meant to have more brackets.
                    branch.cost += Cost::from(count > written.len());
                } else if run.column.is_some() {
                    // People seldom give a line of its own to a bracket too many.
                    branch.cost += SLIP;
                }
                if slips > 0 {
                    (branch.slips, branch.changed) = (branch.slips + slips, index);
                    branch.pending = [
                        Some(Decision::Closes { run: index, count }),
                        lacks_body.then_some(Decision::Doubt { run: index }),
                    ];
                }
                next.extend((may_insert || count <= written.len()).then_some(branch));
            }
            let Some(list) = reading.close(&self.top) else { break };
            wanted.push(list.opener.bracket);
            alignment =
                alignment.or(run.column.map(|column| list.closing_line(column, self.habit)));
            lacks_body |= count >= written.len()
                && !list.has_lines()
                && matches!(list.opener.head, Head::Definer(least) if list.count <= least);
            last_closed = Some(list);
        }
        // Inside a line, the layout says nothing against a run that is sound. But one that ends a
        // top-level form there may have ended it too soon.
        if !run.ends_line && is_sound {
            let ends_form = written.len() == depth;
            let branches = next.split_off(first).into_iter();
            next.extend(branches.filter(|branch| {
                branch.pending[0].is_none() || (ends_form && branch.depth() == 1)
            }));
        }
    }
}

/// The cost of the changes to a run, and how many there are.
fn price(written: &[Bracket], wanted: &[Bracket]) -> (Cost, usize) {
    if written.len() > DEEPEST {
        let count = written.len().abs_diff(wanted.len());
        return (SLIP * count.min(DEEPEST) as Cost, count.max(1));
    }
    let changes = changes(written, wanted);
    let inserts =
        changes.iter().filter(|change| matches!(change, Change::InsertBefore(..))).count();
    // Leaving off several brackets at once is hardly more than one slip.
    let slips = (changes.len() - inserts.saturating_sub(1)) as Cost;
    (SLIP * slips + inserts.saturating_sub(1).min(SLIP as usize) as Cost, changes.len())
}
