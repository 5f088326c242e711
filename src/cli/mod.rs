//! The `ourscheme` binary. It is public only so that `main` can reach it.

mod arguments;
mod commands;
mod flags;
mod input;
mod output;
mod prompt;
mod report;
mod status;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::commands::{dialog, equation, eval, filter, judge, run};
use self::status::{Ending, Fatal, Status};
#[cfg(fuzzing)]
pub use crate::{
    cli::commands::equation::fuzz as fuzz_equations, judge::saved_report::fuzz as fuzz_reports,
};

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
