//! Sorts failures into distinct bugs: first by symptom, and then by what their shrunk inputs do.

use std::collections::{BTreeSet, HashSet};
use std::time::Instant;

use super::attempt::Verdict;
use super::failure::{Failure, Trial};
use super::finding::{Difference, Finding};
use super::process::Trouble;
use super::shrink::shrink;
use super::symptom::Symptom;
use crate::dialog::open_point::OpenPoints;
use crate::support::parallel;

/// How many failures are kept for each symptom.
const EXAMPLES: usize = 24;

/// The number of a made-up input.
pub(crate) type InputNumber = u64;

pub(crate) struct Bug {
    pub failure: Failure,
    pub finding: Finding,
    pub inputs: BTreeSet<InputNumber>,
    /// Whether the time ran out before it was fully shrunk.
    pub was_late: bool,
}

/// Failures with one symptom.
struct Group {
    symptom: Symptom,
    inputs: BTreeSet<InputNumber>,
    /// Never empty, and the simplest first.
    examples: Vec<(InputNumber, Failure)>,
}

#[derive(Default)]
pub(crate) struct Sorter {
    groups: Vec<Group>,
    seen: HashSet<Difference>,
}

impl Sorter {
    /// Adds a failure, and any others that it hides.
    pub fn add(
        &mut self,
        number: InputNumber,
        failure: Failure,
        trial: Trial<'_>,
    ) -> Result<(), Trouble> {
        let hidden = failure.uncover(&mut self.seen);
        self.keep(number, failure);
        for input in hidden {
            if let Some(ours) = trial.reference.fair_answer(&input, &OpenPoints::new()) {
                self.keep(number, trial.run(input, ours)?);
            }
        }
        Ok(())
    }

    fn keep(&mut self, number: InputNumber, failure: Failure) {
        if failure.attempt.verdict == Verdict::Passed {
            return;
        }
        let symptom = failure.symptom();
        let index = self.groups.iter().position(|group| group.symptom == symptom);
        let index = index.unwrap_or_else(|| {
            self.groups.push(Group { symptom, inputs: BTreeSet::new(), examples: Vec::new() });
            self.groups.len() - 1
        });
        let Group { inputs, examples, .. } = &mut self.groups[index];
        inputs.insert(number);
        let size = |failure: &Failure| {
            failure.needed().map_or(failure.input.len(), |pieces| pieces.concat().len())
        };
        let own_size = size(&failure);
        let at = examples.partition_point(|(_, other)| size(other) <= own_size);
        examples.insert(at, (number, failure));
        examples.truncate(EXAMPLES);
    }

    /// Shrinks an example of each group, the largest group first. The bugs come simplest first.
    pub fn finish(self, trial: Trial<'_>, end: Instant) -> Result<Vec<Bug>, Trouble> {
        let (mut groups, mut bugs) = (self.groups, Vec::new());
        while !groups.is_empty() && (bugs.is_empty() || Instant::now() < end) {
            groups.sort_by_key(|group| std::cmp::Reverse(group.inputs.len()));
            let work = |&(index, group): &(usize, &Group)| {
                let rounds = (groups.len() - index).div_ceil(parallel::cores()) as u32;
                let share = end.saturating_duration_since(Instant::now()) / rounds;
                group.split(trial, Instant::now() + share)
            };
            let (numbered, mut left) = (groups.iter().enumerate().collect::<Vec<_>>(), Vec::new());
            parallel::in_order(&numbered, work, |_, split| {
                split.map(|(bug, rest)| {
                    merge(&mut bugs, bug);
                    left.extend(rest);
                })
            })?;
            groups = left;
        }
        bugs.sort_by_key(|bug| bug.failure.input.len());
        Ok(bugs)
    }
}

impl Group {
    /// The bug behind the simplest example, and the examples that it does not explain.
    fn split(&self, trial: Trial<'_>, deadline: Instant) -> Result<(Bug, Option<Self>), Trouble> {
        let failure = shrink(self.examples[0].1.clone(), trial, deadline)?;
        let (was_late, operators) = (Instant::now() >= deadline, failure.operators());
        let mut examples = Vec::new();
        if self.symptom.is_vague() && !operators.is_empty() {
            for (number, other) in
                self.examples[1..].iter().take_while(|_| Instant::now() < deadline)
            {
                let mut other = other.clone();
                other.locate_stop(trial)?;
                if !other.uses(&operators) {
                    examples.push((*number, other));
                }
            }
        }
        let others: BTreeSet<_> = examples.iter().map(|(number, _)| *number).collect();
        let mut inputs = &self.inputs - &others;
        inputs.insert(self.examples[0].0);
        let finding = Finding::Difference(self.symptom.difference.clone());
        let rest = Self { symptom: self.symptom.clone(), inputs: others, examples };
        let rest = Some(rest).filter(|rest| !rest.examples.is_empty());
        Ok((Bug { failure, finding, inputs, was_late }, rest))
    }
}

/// Adds a bug to one with the same cause, keeping the shorter example, or else appends it.
fn merge(bugs: &mut Vec<Bug>, mut new: Bug) {
    let operators = new.failure.operators();
    let has_same_cause = |old: &Bug| {
        let theirs = old.failure.operators();
        let is_alike = old.failure.symptom() == new.failure.symptom();
        old.failure.input == new.failure.input
            || theirs == operators && (is_alike || !operators.is_empty())
            || is_alike && !theirs.is_disjoint(&operators)
    };
    let Some(index) = bugs.iter().position(has_same_cause) else { return bugs.push(new) };
    let old = &mut bugs[index];
    if new.failure.input.len() < old.failure.input.len() {
        std::mem::swap(old, &mut new);
    }
    old.inputs.append(&mut new.inputs);
}

/// The simplest bug, and then each time the simplest of those that are least like any before.
pub(crate) fn most_different(bugs: &[Bug], count: usize) -> Vec<&Bug> {
    let traits: Vec<_> = bugs.iter().map(|bug| bug.failure.traits()).collect();
    let likeness = |a: usize, b: usize| {
        let shared = traits[a].intersection(&traits[b]).count();
        let fewest = traits[a].len().min(traits[b].len()).max(1);
        100 * shared / fewest + 50 * usize::from(bugs[a].finding == bugs[b].finding)
    };
    let mut chosen = Vec::new();
    for _ in 0..count {
        let others = (0..bugs.len()).filter(|index| !chosen.contains(index));
        let next = others.min_by_key(|&index| chosen.iter().map(|&it| likeness(index, it)).max());
        chosen.extend(next);
    }
    chosen.sort_unstable();
    chosen.into_iter().map(|index| &bugs[index]).collect()
}
