//! `judge`: runs a student's interpreter on cases, and says where it first goes wrong.

mod cases;
mod class;
mod given;
mod random;
mod table;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anstream::AutoStream;
use clap::builder::styling::AnsiColor;
use clap::{Args, ColorChoice};

use crate::Encoding;
use crate::cli::flags::encoding;
use crate::cli::output::Unheeded;
use crate::cli::prompt;
use crate::cli::report;
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::attempt::{Attempt, Verdict};
use crate::judge::difference::{self, Paint};
use crate::judge::failure::{Failure, Trial};
use crate::judge::notices::Notice;
use crate::judge::probe;
use crate::judge::process::{Candidate, Trouble};
use crate::judge::reference::Reference;
use crate::judge::save::save;
use crate::judge::wording::{Locale, Phrase};
use crate::source::printable;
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
    /// At a terminal, show every failure of --random, and not only three
    #[arg(long)]
    all: bool,
    /// Write the inputs of --random in this folder, each with its answer. No program is needed
    #[arg(long, value_name = "DIR", requires = "random")]
    write_cases: Option<PathBuf>,
    /// Grade each of these programs. In a COMMAND, {} stands for its name
    #[arg(long, value_name = "PROGRAM", num_args = 1.., conflicts_with_all = ["shrink", "save"])]
    each: Vec<OsString>,
    /// With --each, enter the marks in this table: a row for each program, a column for each case
    #[arg(long, value_name = "FILE", requires = "each")]
    csv: Option<PathBuf>,
    /// With --each, how many programs run at a time [default: one for each core]
    #[arg(long, value_name = "N", requires = "each")]
    jobs: Option<NonZero<usize>>,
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
    #[arg(last = true, required_unless_present_any = ["each", "write_cases"])]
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

struct Judge<'a> {
    arguments: &'a Arguments,
    candidate: &'a Candidate<'a>,
    out: Unheeded<AutoStream<io::Stdout>>,
    seed: u64,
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
        candidate: &Candidate::new(
            &arguments.command,
            arguments.timeout,
            arguments.lang,
            Arc::clone(&interrupt),
        ),
        out: Unheeded(report::colored(io::stdout(), arguments.color)),
        seed: arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000)),
        passed: 0,
        failed: 0,
        shrink_time: arguments.shrink_time,
    };
    match judge.work(&interrupt) {
        Err(Fatal::Other(message)) => Ok(judge.complain(&message)),
        ending => ending,
    }
}

/// Whether a shell has put several programs where one was wanted, as it does for `*/main`.
fn has_more_programs(command: &[OsString]) -> bool {
    let is_program = |path: &Path| {
        #[cfg(unix)]
        let may_run =
            |file: std::fs::Metadata| std::os::unix::fs::MetadataExt::mode(&file) & 0o111 != 0;
        #[cfg(not(unix))]
        let may_run = |_| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("exe"));
        path.is_file() && path.metadata().is_ok_and(may_run)
    };
    let paths: Vec<_> = command.iter().map(Path::new).collect();
    let are_alike = |two: &[&Path]| {
        two[0] != two[1] && two[0].file_name() == two[1].file_name() && two[1].exists()
    };
    (paths.len() > 1 && paths.iter().all(|path| is_program(path)))
        || paths.windows(2).any(are_alike)
}

impl<'a> Judge<'a> {
    fn work(&mut self, interrupt: &Arc<AtomicBool>) -> Ending {
        let Arguments { random, write_cases, each, command, .. } = self.arguments;
        if random.is_some() {
            writeln!(self.out, "{}", self.arguments.lang.tell(Notice::Seed(self.seed)))?;
        }
        if let Some((count, folder)) = random.zip(write_cases.as_deref()) {
            self.write_cases(count, folder)?;
        }
        if !each.is_empty() {
            return self.class(interrupt);
        } else if command.is_empty() {
            return Ok(Status::Clean);
        } else if has_more_programs(command) {
            self.note(&self.tell(Notice::MorePrograms));
        }
        let status = match *random {
            Some(count) => self.random_cases(count),
            None => self.each_case(Self::given_case),
        }?;
        let totals = self.tell(Notice::Totals { passed: self.passed, failed: self.failed });
        writeln!(self.out, "\n{totals}")?;
        Ok(status.max(if self.failed > 0 { Status::Faulty } else { Status::Clean }))
    }

    fn tell(&self, notice: Notice<'_>) -> String {
        self.arguments.lang.tell(notice)
    }

    fn note(&self, text: &str) {
        let _ = writeln!(io::stderr(), "{}", self.tell(Notice::Note(&printable(text))));
    }

    fn complain(&self, text: &str) -> Status {
        let _ = writeln!(io::stderr(), "{}", self.tell(Notice::Error(&printable(text))));
        Status::Trouble
    }

    fn cannot_write(&self, path: &Path, cause: &io::Error) -> Fatal {
        let (name, cause) = (path.display().to_string(), self.arguments.lang.cause(cause));
        Fatal::Other(self.tell(Notice::CannotWrite(&name, &cause)))
    }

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
        writeln!(
            self.out,
            "{}: {style}{}{style:#}",
            printable(name),
            self.arguments.lang.verdict(attempt.verdict)
        )
    }

    fn suggest_project(&self) -> Result<(), Fatal> {
        if let Some(project) = probe::other_project(self.candidate, self.project())? {
            self.note(&self.say(Phrase::TryProject(project)));
        }
        Ok(())
    }

    /// Shows a failure that was shrunk, and saves it if that was asked for.
    fn present(&mut self, failure: &Failure, was_late: bool, project: u8) -> Result<(), Fatal> {
        let Failure { input, ours, attempt } = failure;
        let heading = self.say(if was_late { Phrase::PartlyShrunk } else { Phrase::Shrunk });
        writeln!(self.out, "  {heading}")?;
        for line in String::from_utf8_lossy(input).lines() {
            writeln!(self.out, "    {}", printable(line))?;
        }
        difference::explain(input, &ours.output, attempt, Some(ours), self.paint(), &mut self.out)?;
        self.blame_last_line(input, project)?;
        self.save(failure)
    }

    /// A missing line end does not show in an input, so this says if it is all that matters.
    fn blame_last_line(&mut self, input: &[u8], project: u8) -> Result<(), Fatal> {
        let (trial, ended) = (self.trial(project), [input, b"\n"].concat());
        if !input.ends_with(b"\n")
            && let Some(ours) = trial.reference.answer(&ended)
            && trial.run(ended, ours)?.attempt.verdict == Verdict::Passed
        {
            writeln!(self.out, "  {}", self.arguments.lang.tell(Notice::OnlyLastLineEnd))?;
        }
        Ok(())
    }

    fn save(&mut self, Failure { input, ours, .. }: &Failure) -> Result<(), Fatal> {
        let Some(folder) = &self.arguments.save else { return Ok(()) };
        let (_, path) = save(folder, "bug", 1, input, &ours.output)
            .map_err(|cause| self.cannot_write(folder, &cause))?;
        let saved = self.say(Phrase::Saved(&printable(&path.display().to_string())));
        Ok(writeln!(self.out, "  {saved}")?)
    }
}
