//! `judge`: runs a student's interpreter on cases, and says where it first goes wrong.

mod given;
mod random;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anstream::AutoStream;
use clap::builder::styling::AnsiColor;
use clap::{Args, ColorChoice};

use crate::Encoding;
use crate::cli::flags::encoding;
use crate::cli::prompt;
use crate::cli::report::{self};
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::attempt::{Attempt, Verdict};
use crate::judge::difference::{self, Paint};
use crate::judge::failure::{Failure, Trial};
use crate::judge::probe;
use crate::judge::process::{Candidate, Trouble};
use crate::judge::reference::Reference;
use crate::judge::save::save;
use crate::judge::wording::{Locale, Phrase};
use crate::source::{Unreadable, printable};
use crate::support::signals;

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// Files or folders: inputs with their expected outputs, or saved reports of the grader
    #[arg(required_unless_present = "random", conflicts_with = "random")]
    cases: Vec<PathBuf>,
    /// The project whose dialog gives the expected output where a case has none [default: 1]
    #[arg(long, value_name = "1|2|3|4", value_parser = clap::value_parser!(u8).range(1..=4))]
    project: Option<u8>,
    /// How long one run may take
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// Cut each failing input down to what matters
    #[arg(long)]
    shrink: bool,
    /// How long to spend on all the shrinking
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    shrink_time: Duration,
    /// Make up this many inputs for the project, and shrink one failure of each kind
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,
    /// Keep each shrunk failure in this folder, as NAME.in and NAME.out
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Make up the same inputs again
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// The encoding of case files with no byte-order mark: big5, cp950, utf-16le and so on
    #[arg(long, value_name = "LABEL", value_parser = encoding, default_value = "utf-8")]
    encoding: Encoding,
    /// The language of the explanations
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    lang: Locale,
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, value_enum, value_name = "WHEN", default_value_t)]
    color: ColorChoice,
    /// Your interpreter and its arguments. No shell runs it
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const YEAR: f64 = 365.0 * 86_400.0;
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    Ok(Duration::from_secs_f64(seconds.ok_or("expected a number of seconds above 0")?.min(YEAR)))
}

impl From<Trouble> for Fatal {
    fn from(Trouble(message): Trouble) -> Self {
        Self::Other(message)
    }
}

fn note(text: &str) {
    let _ = writeln!(io::stderr(), "note: {}", printable(text));
}

struct Judge<'a> {
    arguments: &'a Arguments,
    candidate: &'a Candidate<'a>,
    out: AutoStream<io::Stdout>,
    passed: usize,
    failed: usize,
    /// What is left of the time for shrinking.
    shrink_time: Duration,
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let interrupt = Arc::default();
    prompt::on_interrupt(Arc::clone(&interrupt));
    let _termination = signals::warn_of_termination(Arc::clone(&interrupt));
    let mut judge = Judge {
        arguments,
        candidate: &Candidate::new(&arguments.command, arguments.timeout, interrupt),
        out: report::colored(io::stdout(), arguments.color),
        passed: 0,
        failed: 0,
        shrink_time: arguments.shrink_time,
    };
    let status = match arguments.random {
        Some(count) => judge.random_cases(count),
        None => judge.given_cases(),
    }?;
    writeln!(judge.out, "\n{} passed, {} failed", judge.passed, judge.failed)?;
    Ok(status.max(if judge.failed > 0 { Status::Faulty } else { Status::Clean }))
}

impl<'a> Judge<'a> {
    fn project(&self) -> u8 {
        self.arguments.project.unwrap_or(1)
    }

    fn trial(&self, project: u8) -> Trial<'a> {
        let reference = Reference::new(project, Some(self.arguments.timeout));
        Trial { candidate: self.candidate, reference, surroundings: None }
    }

    fn say(&self, phrase: Phrase<'_>) -> String {
        self.arguments.lang.say(phrase)
    }

    fn paint(&self) -> Paint {
        let locale = self.arguments.lang;
        Paint { locale, expected: "\x1B[32m", actual: "\x1B[31m", end: "\x1B[0m" }
    }

    fn count(&mut self, attempt: &Attempt) {
        *if attempt.verdict == Verdict::Passed { &mut self.passed } else { &mut self.failed } += 1;
    }

    fn announce(&mut self, name: &str, attempt: &Attempt) -> io::Result<()> {
        self.count(attempt);
        let color =
            if attempt.verdict == Verdict::Passed { AnsiColor::Green } else { AnsiColor::Red };
        let style = color.on_default().bold();
        writeln!(self.out, "{}: {style}{}{style:#}", printable(name), attempt.verdict)
    }

    fn suggest_project(&self) -> Result<(), Fatal> {
        if let Some(project) = probe::other_project(self.candidate, self.project())? {
            note(&self.say(Phrase::TryProject(project)));
        }
        Ok(())
    }

    /// Shows a failure that was shrunk, and saves it if that was asked for.
    fn present(&mut self, failure: &Failure, was_late: bool) -> Result<(), Fatal> {
        let Failure { input, ours, attempt } = failure;
        let heading = self.say(if was_late { Phrase::PartlyShrunk } else { Phrase::Shrunk });
        writeln!(self.out, "  {heading}")?;
        for line in String::from_utf8_lossy(input).lines() {
            writeln!(self.out, "    {}", printable(line))?;
        }
        difference::explain(input, &ours.output, attempt, Some(ours), self.paint(), &mut self.out)?;
        self.save(failure)
    }

    fn save(&mut self, Failure { input, ours, .. }: &Failure) -> Result<(), Fatal> {
        let Some(folder) = &self.arguments.save else { return Ok(()) };
        let path = save(folder, input, &ours.output).map_err(|cause| {
            Unreadable::failed_to("write in", &folder.display().to_string(), &cause)
        })?;
        let saved = self.say(Phrase::Saved(&printable(&path.display().to_string())));
        Ok(writeln!(self.out, "  {saved}")?)
    }
}
