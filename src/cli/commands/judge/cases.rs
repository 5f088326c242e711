//! Gathers the cases, each with its expected output, and warns of those that may be unfair.

use std::io::{self, Write};
use std::path::Path;

use super::Judge;
use super::given::why_not_ours;
use crate::cli::status::{Ending, Fatal, Status};
use crate::dialog::open_point::{OpenPoint, OpenPoints};
use crate::judge::case::{self, Case, Found};
use crate::judge::class::Question;
use crate::judge::notices::Notice;
use crate::judge::random::fair_inputs;
use crate::judge::save::save;
use crate::source::printable;

impl Judge<'_> {
    /// Gives each case to `take`. The status says whether all could be read.
    pub(super) fn each_case(
        &mut self,
        mut take: impl FnMut(&mut Self, Question) -> Result<(), Fatal>,
    ) -> Ending {
        if let Some(count) = self.arguments.random {
            self.made_up(count).try_for_each(|case| take(self, case))?;
            return Ok(Status::Clean);
        }
        let (mut status, mut strays, mut count) = (Status::Clean, Vec::new(), 0);
        for found in case::find(&self.arguments.cases, self.arguments.encoding, self.arguments.lang)
        {
            let question = match found {
                Ok(Found::Case(case)) => self.question(case),
                Ok(Found::Note(text)) => {
                    self.note(&text);
                    continue;
                }
                Ok(Found::Stray(name)) => {
                    strays.push(name);
                    continue;
                }
                Err(error) => Err(error.to_string()),
            };
            match question {
                Ok(question) => take(self, question).map(|()| count += 1)?,
                Err(trouble) => status = self.complain(&trouble),
            }
        }
        if let [first, rest @ ..] = &strays[..] {
            self.note(&self.tell(Notice::Strays { first, more: rest.len() }));
        }
        if count == 0 { Err(Fatal::Other(self.tell(Notice::NoCases))) } else { Ok(status) }
    }

    fn made_up(&self, count: u64) -> impl Iterator<Item = Question> + use<> {
        let (locale, project) = (self.arguments.lang, self.project());
        let inputs =
            (1..=count).zip(fair_inputs(self.seed, project, self.trial(project).reference));
        inputs.map(move |(number, (input, ours))| Question {
            name: locale.tell(Notice::RandomInput(number)),
            input,
            expected: ours.output,
        })
    }

    pub(super) fn write_cases(&mut self, count: u64, folder: &Path) -> Result<(), Fatal> {
        if let Some(other) = self.other_case(count, folder) {
            let why = io::Error::other(self.tell(Notice::HasOtherCases(&other)));
            return Err(self.cannot_write(folder, &why));
        }
        let mut number = 0;
        for Question { input, expected, .. } in self.made_up(count) {
            (number, _) = save(folder, "case", number + 1, &input, &expected)
                .map_err(|cause| self.cannot_write(folder, &cause))?;
        }
        let written = self.tell(Notice::Written(count, &folder.display().to_string()));
        Ok(writeln!(self.out, "{}", printable(&written))?)
    }

    /// The name of a case in a folder that is not among the random ones. A case does not say which
    /// project it is for, so it could be another's.
    fn other_case(&self, count: u64, folder: &Path) -> Option<String> {
        let found = case::find(&[folder.into()], self.arguments.encoding, self.arguments.lang);
        let mut others: Vec<Case> = found
            .filter_map(|found| if let Ok(Found::Case(case)) = found { Some(case) } else { None })
            .collect();
        let mut ours = self.made_up(count);
        while !others.is_empty()
            && let Some(case) = ours.next()
        {
            others.retain(|other| other.input != case.input);
        }
        others.into_iter().next().map(|case| case.name)
    }

    /// The error says why it cannot be judged.
    fn question(&self, Case { name, input, expected }: Case) -> Result<Question, String> {
        let (expected, points) = match expected {
            Some(expected) => {
                let points = self.open_points(&input, &expected);
                (expected, points)
            }
            None => {
                self.note(&self.tell(Notice::StandIn(&name, self.project())));
                let reference = self.trial(self.project()).reference;
                let ours =
                    reference.answer(&input).ok_or_else(|| self.tell(Notice::Endless(&name)))?;
                let points = reference.open_points(&input, &ours);
                (ours.output, Some(points))
            }
        };
        let is_class = !self.arguments.each.is_empty();
        // For one program, this is said where it fails the case.
        if is_class && points.is_none() {
            self.note(&format!("{name}: {}", self.say(why_not_ours(&input))));
        }
        for point in points.unwrap_or_default() {
            // A student's own cases often hold Chinese, and are unfair to nobody else.
            if is_class || point != OpenPoint::UnusualCharacter {
                self.note(&self.tell(Notice::Unfair(&name, point)));
            }
        }
        if !input.trim_ascii_start().first().is_some_and(u8::is_ascii_digit) {
            self.note(&self.tell(Notice::NoTestNumber(&name)));
        }
        Ok(Question { name, input, expected })
    }

    /// What a case depends on, or `None` if no project gives its output. A case does not say which
    /// project it is for, so without `--project` it is taken for the last, which settles the most.
    fn open_points(&self, input: &[u8], expected: &[u8]) -> Option<OpenPoints> {
        self.arguments.project.into_iter().chain((1..=4).rev()).find_map(|project| {
            let reference = self.trial(project).reference;
            let ours = reference.reproduce(input, expected)?;
            Some(reference.open_points(input, &ours))
        })
    }
}
