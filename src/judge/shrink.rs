//! Shrinks a failing input, first by dropping whole expressions and then by dropping parts of them.

use std::collections::HashSet;
use std::time::Instant;

use super::edits;
use super::failure::{EXIT, Failure, Trial, join};
use super::process::Trouble;
use super::symptom::Symptom;
use crate::Encoding;
use crate::dialog::open_point::OpenPoints;

struct Shrinker<'a> {
    trial: Trial<'a>,
    deadline: Instant,
    best: Failure,
    symptom: Symptom,
    /// The open points that the first input depends on.
    allowed: OpenPoints,
    tried: HashSet<Vec<u8>>,
}

/// The smallest input found before the deadline on which the command fails in the same way.
pub(crate) fn shrink(
    mut failure: Failure,
    trial: Trial<'_>,
    deadline: Instant,
) -> Result<Failure, Trouble> {
    failure.locate_stop(trial)?;
    let symptom = failure.symptom();
    let allowed = trial.reference.open_points(&failure.input, &failure.ours);
    let mut shrinker =
        Shrinker { trial, deadline, best: failure, symptom, allowed, tried: HashSet::new() };
    shrinker.isolate()?;
    let mut before = usize::MAX;
    while shrinker.best.input.len() < before && shrinker.has_time() {
        before = shrinker.best.input.len();
        shrinker.drop_expressions()?;
        shrinker.edit_inside()?;
    }
    shrinker.best.locate_stop(trial)?;
    Ok(shrinker.best)
}

impl Shrinker<'_> {
    fn has_time(&self) -> bool {
        Instant::now() < self.deadline
    }

    /// Tries the likeliest small inputs first, because a run of the program may be slow.
    fn isolate(&mut self) -> Result<(), Trouble> {
        let failure = self.best.clone();
        let (head, pieces) = failure.pieces();
        let Some((blamed, needed)) = failure.blamed().zip(failure.needed()) else { return Ok(()) };
        for kept in [&pieces[blamed..=blamed], &needed, &pieces[..=blamed]] {
            if self.accept(join(head, kept.iter().chain([&EXIT])))? {
                break;
            }
        }
        Ok(())
    }

    /// Drops whole expressions by delta debugging. It keeps the test number and an ending.
    fn drop_expressions(&mut self) -> Result<(), Trouble> {
        let failure = self.best.clone();
        let (head, mut pieces) = failure.pieces();
        let mut tail = &failure.input[failure.ours.turns[pieces.len()].input.clone()];
        if self.accept(join(head, pieces.iter().chain([&EXIT])))? {
            tail = EXIT;
        }
        let mut size = pieces.len();
        while size > 0 && self.has_time() {
            let (before, mut start) = (pieces.len(), 0);
            while start < pieces.len() && self.has_time() {
                let end = pieces.len().min(start + size);
                if self.accept(join(
                    head,
                    pieces[..start].iter().chain(&pieces[end..]).chain([&tail]),
                ))? {
                    pieces.drain(start..end);
                } else {
                    start = end;
                }
            }
            // Dropping one expression may make an earlier one, such as a definition, unnecessary.
            size = if size > 1 { size.div_ceil(2) } else { usize::from(pieces.len() < before) };
        }
        Ok(())
    }

    fn edit_inside(&mut self) -> Result<(), Trouble> {
        let mut next = 0;
        'edited: loop {
            let input = self.best.input.clone();
            let start = input.len().min(self.best.ours.turns[0].input.start + 1);
            let end = input.strip_suffix(EXIT).map_or(input.len(), <[u8]>::len).max(start);
            for (range, new) in edits::of(&input[start..end]).into_iter().skip(next) {
                if !self.has_time() {
                    break;
                }
                if self.accept(
                    [&input[..start + range.start], &new, &input[start + range.end..]].concat(),
                )? {
                    continue 'edited;
                }
                next += 1;
            }
            return Ok(());
        }
    }

    /// Keeps an input if it fails in the same way, and depends on no new open point.
    fn accept(&mut self, input: Vec<u8>) -> Result<bool, Trouble> {
        if input == self.best.input {
            return Ok(true);
        }
        // Stray bytes that have moved to the start would be taken for a byte-order mark.
        if Encoding::for_mark(&input).is_some() {
            return Ok(false);
        }
        if !self.tried.insert(input.clone()) {
            return Ok(false);
        }
        let Some(ours) = self.trial.reference.fair_answer(&input, &self.allowed) else {
            return Ok(false);
        };
        let failure = self.trial.run(input, ours)?;
        let is_alike = failure.symptom() == self.symptom;
        if is_alike {
            self.best = failure;
        }
        Ok(is_alike)
    }
}
