//! The `ourscheme` binary, a file for each command. It is public only so that `main` can reach it.

mod arguments;
mod dialog;
mod equation;
mod eval;
mod filter;
mod input;
mod judge;
mod prompt;
mod report;
mod run;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
#[cfg(fuzzing)]
pub use self::{equation::fuzz as fuzz_equations, judge::fuzz as fuzz_reports};

/// How a command ends. A later one outweighs an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean,
    /// The input, or the program that was judged, has errors.
    Faulty,
    /// The command could not do its work.
    Trouble,
    /// A Scheme program's own choice, or that of an interrupt.
    Other(u8),
}

/// What ends a command at once.
enum Fatal {
    Output(io::Error),
    Other(String),
}

/// Errors of input carry their file's name, so a bare one is the output's.
impl From<io::Error> for Fatal {
    fn from(error: io::Error) -> Self {
        if input::Unreadable::caused(&error) {
            Self::Other(error.to_string())
        } else {
            Self::Output(error)
        }
    }
}

type Ending = Result<Status, Fatal>;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    // Building the parser takes a good part of a short dialog's time.
    let ending = if std::env::args_os().len() <= 1 {
        dialog::run(&dialog::Arguments::default())
    } else {
        dispatch(Arguments::parse())
    };
    ExitCode::from(match ending.unwrap_or_else(announce) {
        Status::Clean => 0,
        Status::Faulty => 1,
        Status::Trouble => 2,
        Status::Other(status) => status,
    })
}

fn dispatch(arguments: Arguments) -> Ending {
    match arguments.command {
        None => dialog::run(&arguments.dialog),
        Some(Command::Print(arguments)) => filter::print(&arguments),
        Some(Command::Check(arguments)) => filter::check(&arguments),
        Some(Command::Tokens(arguments)) => filter::tokens(&arguments),
        Some(Command::Eval(arguments)) => eval::run(&arguments),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Judge(arguments)) => judge::run(&arguments),
        Some(Command::Equation(arguments)) => equation::run(&arguments),
        Some(Command::Completions { shell }) => {
            // `generate` panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ourscheme", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Status::Clean)
        }
    }
}

fn announce(fatal: Fatal) -> Status {
    let message = match fatal {
        // Whoever was reading has what they wanted.
        Fatal::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Clean,
        Fatal::Output(error) if error.kind() == io::ErrorKind::OutOfMemory => {
            "out of memory; a lower --max-size would refuse this input sooner".into()
        }
        Fatal::Output(error) => format!("cannot write the output: {error}"),
        Fatal::Other(message) => message,
    };
    report::Reporter::new(&report::Arguments::default()).trouble("", &message);
    Status::Trouble
}
