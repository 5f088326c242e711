//! Judges randomly generated inputs, and lists the distinct bugs.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use super::Judge;
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::attempt::Verdict;
use crate::judge::bugs::{Bug, InputNumber, Sorter};
use crate::judge::difference;
use crate::judge::failure::{Failure, Trial};
use crate::judge::finding::Finding;
use crate::judge::probe;
use crate::judge::random::fair_inputs;
use crate::judge::wording::Phrase;
use crate::source::printable;
use crate::support::parallel;

/// How many inputs are generated at a time.
const BATCH: usize = 256;

impl Judge<'_> {
    pub(super) fn random_cases(&mut self, count: u64) -> Ending {
        let seed = self.arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
        writeln!(self.out, "random inputs, from --seed {seed}")?;
        let (plain, on_screen) = (self.trial(self.project()), io::stdout().is_terminal());
        let mut inputs = (1..=count).zip(fair_inputs(seed, self.project(), plain.reference));
        let (mut sorter, mut failed, mut surroundings) = (Sorter::default(), BTreeSet::new(), None);
        while let batch @ [_, ..] = &inputs.by_ref().take(BATCH).collect::<Vec<_>>()[..] {
            let work = |(_, (input, ours)): &(_, (Vec<u8>, _))| {
                plain.run(input.clone(), Clone::clone(ours))
            };
            parallel::in_order(batch, work, |&(number, _), failure| {
                let mut failure = failure?;
                self.show_progress(number, count, &failure, on_screen)?;
                if failure.attempt.verdict == Verdict::Passed {
                    return Ok(());
                }
                if failed.is_empty() {
                    surroundings = probe::habits(plain)?;
                }
                failed.insert(number);
                match &surroundings {
                    Some((surroundings, _)) if !surroundings.can_undo() => return Ok(()),
                    Some((surroundings, _)) => {
                        surroundings.undo(&mut failure.attempt, &failure.ours.output)
                    }
                    None => {}
                }
                let trial = Trial {
                    surroundings: surroundings.as_ref().map(|(surroundings, _)| surroundings),
                    ..plain
                };
                Ok::<_, Fatal>(sorter.add(number, failure, trial)?)
            })?;
        }
        let trial = Trial {
            surroundings: surroundings.as_ref().map(|(surroundings, _)| surroundings),
            ..plain
        };
        let others = sorter.finish(trial, Instant::now() + self.shrink_time)?;
        let habits = surroundings.map(|(surroundings, example)| Bug {
            failure: example,
            finding: Finding::Habits(surroundings.habits),
            inputs: failed,
            was_late: false,
        });
        let bugs: Vec<_> = habits.into_iter().chain(others).collect();
        if on_screen { self.list_briefly(&bugs) } else { self.list_in_full(&bugs) }?;
        if !bugs.is_empty() {
            self.suggest_project()?;
        }
        Ok(Status::Clean)
    }

    /// On a screen, one line is rewritten. In a pipe, each input gets its verdict.
    fn show_progress(
        &mut self,
        number: InputNumber,
        count: u64,
        failure: &Failure,
        on_screen: bool,
    ) -> io::Result<()> {
        if !on_screen {
            return self.announce(&format!("random input {number}"), &failure.attempt);
        }
        self.count(&failure.attempt);
        let progress = self.say(Phrase::Progress { done: number, count, failed: self.failed });
        write!(self.out, "\r{progress}{}", if number == count { "\n" } else { "" })?;
        self.out.flush()
    }

    fn title(&self, bug: &Bug) -> String {
        let locale = self.arguments.lang;
        let verdict = locale.verdict(bug.failure.attempt.verdict);
        let finding = printable(&locale.finding(&bug.finding));
        format!("{verdict}: {finding} {}", self.say(Phrase::Seen(bug.inputs.len())))
    }

    fn list_briefly(&mut self, bugs: &[Bug]) -> Result<(), Fatal> {
        for (number, bug) in (1..).zip(bugs) {
            let Failure { input, ours, attempt } = &bug.failure;
            writeln!(self.out, "\n{}: {}", self.say(Phrase::Bug(number)), self.title(bug))?;
            difference::summarise(input, &ours.output, attempt, self.paint(), &mut self.out)?;
            self.save(&bug.failure)?;
        }
        Ok(())
    }

    fn list_in_full(&mut self, bugs: &[Bug]) -> Result<(), Fatal> {
        for (number, bug) in (1..).zip(bugs) {
            let verdict = self.arguments.lang.verdict(bug.failure.attempt.verdict);
            writeln!(self.out, "\n{}: {verdict}", self.say(Phrase::Bug(number)))?;
            self.present(&bug.failure, bug.was_late)?;
        }
        if !bugs.is_empty() {
            writeln!(self.out, "\n{}", self.say(Phrase::Bugs(bugs.len())))?;
        }
        for (number, bug) in (1..).zip(bugs) {
            writeln!(self.out, "  {number}. {}", self.title(bug))?;
        }
        Ok(())
    }
}
