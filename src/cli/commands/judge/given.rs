//! Judges the test cases that a student supplies.

use std::io::Write;
use std::time::Instant;

use super::Judge;
use crate::cli::status::Fatal;
use crate::judge::attempt::{Verdict, agree};
use crate::judge::class::Question;
use crate::judge::difference;
use crate::judge::failure::Failure;
use crate::judge::reference::Reference;
use crate::judge::shrink::shrink;
use crate::judge::wording::Phrase;

impl Judge<'_> {
    pub(super) fn given_case(
        &mut self,
        Question { name, input, expected }: Question,
    ) -> Result<(), Fatal> {
        let (chosen, reference) = (self.project(), self.trial(self.project()).reference);
        let mut attempt = self.candidate.attempt(&input, &expected)?;
        self.announce(&name, &attempt)?;
        if attempt.verdict == Verdict::Passed {
            return Ok(());
        }
        let ours = reference.answer(&input);
        let matching = match ours.clone().filter(|ours| agree(&ours.output, &expected)) {
            Some(ours) => Some((chosen, ours)),
            None => Reference::matching(&input, &expected, reference.timeout),
        };
        if let Some((project, ours)) = &matching {
            let mut failure = Failure { input: input.clone(), ours: ours.clone(), attempt };
            failure.locate_stop(self.trial(*project))?;
            attempt = failure.attempt;
        }
        let record = matching.as_ref().map(|(_, ours)| ours).or(ours.as_ref());
        difference::explain(&input, &expected, &attempt, record, self.paint(), &mut self.out)?;
        let shrinks = self.arguments.shrink || self.arguments.save.is_some();
        match matching {
            None => {
                let also = if shrinks { self.say(Phrase::NotShrunk) } else { String::new() };
                writeln!(self.out, "  {}{also}", self.say(why_not_ours(&input)))?;
            }
            Some((project, _)) if !shrinks => self.blame_last_line(&input, project)?,
            Some((project, _)) if self.arguments.project.is_some_and(|named| named != project) => {
                writeln!(self.out, "  {}", self.say(Phrase::OfProject(project)))?;
            }
            Some((project, ours)) => {
                let deadline = Instant::now() + self.shrink_time;
                let failure =
                    shrink(Failure { input, ours, attempt }, self.trial(project), deadline)?;
                self.shrink_time = deadline.saturating_duration_since(Instant::now());
                self.present(&failure, self.shrink_time.is_zero(), project)?;
            }
        }
        Ok(())
    }
}

/// The likely reason that no project gives a case's expected output.
pub(super) fn why_not_ours(input: &[u8]) -> Phrase<'static> {
    let digits = input.iter().take_while(|byte| byte.is_ascii_digit()).count();
    // As in `1 ; case one`.
    match input[digits..].iter().find(|&&byte| byte != b' ' && byte != b'\t') {
        Some(b';') if digits > 0 => Phrase::NumberHasComment,
        _ => Phrase::Damaged,
    }
}
