//! Judges randomly generated inputs, and lists the distinct bugs.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use super::Judge;
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::attempt::Verdict;
use crate::judge::bugs::{Bug, InputNumber, Sorter, most_different};
use crate::judge::difference;
use crate::judge::failure::{Failure, Trial};
use crate::judge::finding::Finding;
use crate::judge::notices::Notice;
use crate::judge::probe;
use crate::judge::random::fair_inputs;
use crate::judge::wording::Phrase;
use crate::source::printable;
use crate::support::parallel;

/// How many inputs are generated at a time.
const BATCH: usize = 256;
/// How many bugs a terminal shows.
const SHOWN: usize = 3;

impl Judge<'_> {
    pub(super) fn random_cases(&mut self, count: u64) -> Ending {
        let (plain, on_screen) = (self.trial(self.project()), io::stdout().is_terminal());
        let mut inputs = (1..=count).zip(fair_inputs(self.seed, self.project(), plain.reference));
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
            return self.announce(&self.tell(Notice::RandomInput(number)), &failure.attempt);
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

    /// A student fixes one thing and runs it again, so a few are enough.
    fn list_briefly(&mut self, bugs: &[Bug]) -> Result<(), Fatal> {
        let wants_all = self.arguments.all || self.arguments.save.is_some();
        let shown = if wants_all { bugs.iter().collect() } else { most_different(bugs, SHOWN) };
        for (number, bug) in (1..).zip(&shown) {
            let Failure { input, ours, attempt } = &bug.failure;
            writeln!(self.out, "\n{}: {}", self.say(Phrase::Bug(number)), self.title(bug))?;
            difference::summarise(input, &ours.output, attempt, self.paint(), &mut self.out)?;
            self.blame_last_line(input, self.project())?;
            self.save(&bug.failure)?;
        }
        if shown.len() < bugs.len() {
            let more = self.tell(Notice::MoreBugs(bugs.len() - shown.len()));
            writeln!(self.out, "\n{more}")?;
        }
        Ok(())
    }

    fn list_in_full(&mut self, bugs: &[Bug]) -> Result<(), Fatal> {
        for (number, bug) in (1..).zip(bugs) {
            let verdict = self.arguments.lang.verdict(bug.failure.attempt.verdict);
            writeln!(self.out, "\n{}: {verdict}", self.say(Phrase::Bug(number)))?;
            self.present(&bug.failure, bug.was_late, self.project())?;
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
