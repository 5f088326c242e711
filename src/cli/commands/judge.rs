//! `judge`: runs a student's interpreter on cases, and says where it first goes wrong.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anstream::AutoStream;
use clap::builder::styling::AnsiColor;
use clap::{Args, ColorChoice};

use super::eval;
use crate::Encoding;
use crate::cli::flags::encoding;
use crate::cli::prompt;
use crate::cli::report::{self, Reporter};
use crate::cli::status::{Ending, Fatal, Status};
use crate::judge::case::{self, Case};
use crate::judge::difference::{self, Paint};
use crate::judge::process::{self, Attempt, Candidate, Trouble, Verdict};
use crate::judge::random;
use crate::judge::reference::Reference;
use crate::judge::shrink::{Failure, Grain, Shrinker};
use crate::source::printable;

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// Files or folders: NAME.in with NAME.out, NAME.in alone, or a saved report of the grader
    #[arg(required_unless_present = "random", conflicts_with = "random")]
    cases: Vec<PathBuf>,
    /// The project whose dialog gives the expected output where a case has none
    #[arg(long, value_name = "1|2|3|4", value_parser = clap::value_parser!(u8).range(1..=4), default_value_t = 1)]
    project: u8,
    /// How long one run may take
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// Cut each failing input down to the expressions that matter
    #[arg(long)]
    shrink: bool,
    /// How long to spend on shrinking one input
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    shrink_time: Duration,
    /// Make up this many inputs for project 1, and shrink the first that fails
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,
    /// Make up the same inputs again
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// The encoding of case files with no byte-order mark: big5, cp950, utf-16le and so on
    #[arg(long, value_name = "LABEL", value_parser = encoding, default_value = "utf-8")]
    encoding: Encoding,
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

const PAINT: Paint = Paint { expected: "\x1B[32m", actual: "\x1B[31m", end: "\x1B[0m" };

struct Judge<'a> {
    arguments: &'a Arguments,
    candidate: Candidate<'a>,
    reference: Reference,
    out: AutoStream<io::Stdout>,
    passed: usize,
    failed: usize,
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let interrupt = Arc::default();
    prompt::on_interrupt(Arc::clone(&interrupt));
    let mut judge = Judge {
        arguments,
        candidate: Candidate::new(&arguments.command, arguments.timeout, interrupt),
        reference: Reference {
            language: eval::language(arguments.project),
            timeout: arguments.timeout,
        },
        out: report::colored(io::stdout(), arguments.color),
        passed: 0,
        failed: 0,
    };
    let status = match arguments.random {
        Some(count) => judge.random_cases(count),
        None => judge.given_cases(),
    }?;
    writeln!(judge.out, "\n{} passed, {} failed", judge.passed, judge.failed)?;
    Ok(status.max(if judge.failed > 0 { Status::Faulty } else { Status::Clean }))
}

impl Judge<'_> {
    fn given_cases(&mut self) -> Ending {
        let mut status = Status::Clean;
        for case in case::find(&self.arguments.cases, self.arguments.encoding) {
            if let Some(trouble) =
                case.map_or_else(|error| Ok(Some(error.to_string())), |case| self.given_case(case))?
            {
                Reporter::new(&report::Arguments::default()).trouble("", &trouble);
                status = Status::Trouble;
            }
        }
        if self.passed + self.failed == 0 {
            return Err(Fatal::Other(
                "no cases: expected NAME.in files or saved reports of the grader".into(),
            ));
        }
        Ok(status)
    }

    /// Judges a case, or says why it cannot be judged.
    fn given_case(
        &mut self,
        Case { name, input, expected }: Case,
    ) -> Result<Option<String>, Fatal> {
        // With an expected output at hand, our own is needed only to explain a failure.
        let ours = std::cell::LazyCell::new({
            let (reference, input) = (self.reference, &input);
            move || reference.answer(input)
        });
        let Some(expected) = expected.as_ref().or_else(|| Some(&ours.as_ref()?.output)) else {
            return Ok(Some(format!(
                "{name} has no expected output, and our own dialog does not finish it in time"
            )));
        };
        let attempt = self.candidate.attempt(&input, expected)?;
        self.announce(&name, &attempt)?;
        if attempt.verdict == Verdict::Passed {
            return Ok(None);
        }
        difference::explain(&input, expected, &attempt, ours.as_ref(), PAINT, &mut self.out)?;
        match ours.as_ref().filter(|ours| process::agree(&ours.output, expected)) {
            _ if !self.arguments.shrink => {}
            Some(ours) => self.shrink(
                Failure { input: input.clone(), ours: ours.clone(), attempt },
                &[Grain::Expressions],
            )?,
            None => writeln!(
                self.out,
                "  not shrunk: our own output for project {} differs from this case's; is --project right?",
                self.arguments.project
            )?,
        }
        Ok(None)
    }

    fn random_cases(&mut self, count: u64) -> Ending {
        if self.reference.language.is_some() {
            return Err(Fatal::Other("--random makes inputs for project 1 only".into()));
        }
        let seed = self.arguments.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
        writeln!(self.out, "random inputs, from --seed {seed}")?;
        for (number, input) in (1..=count).zip(random::inputs(seed)) {
            let Some(ours) = self.reference.answer(&input) else { continue };
            let attempt = self.candidate.attempt(&input, &ours.output)?;
            self.announce(&format!("random input {number}"), &attempt)?;
            if attempt.verdict != Verdict::Passed {
                self.shrink(
                    Failure { input, ours, attempt },
                    &[Grain::Expressions, Grain::Tokens],
                )?;
                break;
            }
        }
        Ok(Status::Clean)
    }

    fn announce(&mut self, name: &str, attempt: &Attempt) -> io::Result<()> {
        let (count, color) = match attempt.verdict {
            Verdict::Passed => (&mut self.passed, AnsiColor::Green),
            _ => (&mut self.failed, AnsiColor::Red),
        };
        *count += 1;
        let style = color.on_default().bold();
        writeln!(self.out, "{}: {style}{}{style:#}", printable(name), attempt.verdict)
    }

    fn shrink(&mut self, mut failure: Failure, grains: &[Grain]) -> Result<(), Fatal> {
        let deadline = Instant::now() + self.arguments.shrink_time;
        let shrinker = Shrinker { candidate: &self.candidate, reference: self.reference, deadline };
        for &grain in grains {
            failure = shrinker.shrink(failure, grain)?;
        }
        let Failure { input, ours, attempt } = failure;
        let note = if Instant::now() < deadline { "" } else { ", as far as time allowed" };
        writeln!(self.out, "  shrunk{note}, this input still fails:")?;
        for line in String::from_utf8_lossy(&input).lines() {
            writeln!(self.out, "    {}", printable(line))?;
        }
        Ok(difference::explain(&input, &ours.output, &attempt, Some(&ours), PAINT, &mut self.out)?)
    }
}
