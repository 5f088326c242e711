//! The `ourscheme` binary. It is public only so that `main`, and the writer of the man pages, can
//! reach it.

mod arguments;
mod batch;
mod commands;
mod flags;
mod from_json;
mod json_line;
mod output;
mod patterns;
mod prompt;
mod report;
mod rewrite;
mod sections;
mod shards;
mod shell;
mod status;
mod usage;

use std::io::{self, Write};
use std::process::ExitCode;

use self::arguments::{Arguments, Command};
use self::commands::{check, dialog, equation, eval, filter, find, fmt, judge, replace, run};
use self::report::{Format, Reporter};
use self::status::{Ending, Fatal, Status};
pub use self::usage::definition;
use crate::source::Unreadable;
use crate::syntax::diagnostic::Diagnostic;
#[cfg(fuzzing)]
pub use crate::{
    cli::commands::equation::fuzz as fuzz_equations, judge::saved_report::fuzz as fuzz_reports,
};

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    // The shells of Windows leave it to programs to expand `*.txt`.
    #[cfg(windows)]
    let words: Vec<_> = wild::args_os().collect();
    #[cfg(not(windows))]
    let words: Vec<_> = std::env::args_os().collect();
    let format = if usage::wants_json(&words) { Format::Json } else { Format::Human };
    // Building the parser takes a good part of a short dialog's time.
    let ending = if words.len() <= 1 {
        dialog::run(&dialog::Arguments::default())
    } else {
        match usage::parse(words) {
            Ok(arguments) => dispatch(arguments),
            Err(error) if format == Format::Json && error.use_stderr() => Err(Fatal::Usage(error)),
            Err(error) => error.exit(),
        }
    };
    ExitCode::from(match ending.unwrap_or_else(|fatal| announce(fatal, Reporter::plain(format))) {
        Status::Clean => 0,
        Status::Faulty => 1,
        Status::Trouble => 2,
        Status::Other(status) => status,
    })
}

fn dispatch(arguments: Arguments) -> Ending {
    match arguments.command {
        None => dialog::run(&arguments.dialog).map_err(|fatal| {
            match (fatal, arguments.dialog.file.as_deref().and_then(usage::nearest_command)) {
                (Fatal::Input(error), Some(command)) => {
                    Fatal::Other(format!("{error}; did you mean the command `{command}`?"))
                }
                (fatal, _) => fatal,
            }
        }),
        Some(Command::Print(arguments)) => filter::print(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Tokens(arguments)) => filter::tokens(&arguments),
        Some(Command::Fmt(arguments)) => fmt::run(&arguments),
        Some(Command::Find(arguments)) => find::run(&arguments),
        Some(Command::Replace(arguments)) => replace::run(&arguments),
        Some(Command::Lsp { .. }) => {
            Ok(if crate::lsp::serve()? { Status::Clean } else { Status::Faulty })
        }
        Some(Command::Eval(arguments)) => eval::run(&arguments),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Judge(arguments)) => judge::run(&arguments),
        Some(Command::Equation(arguments)) => equation::run(&arguments),
        Some(Command::Completions { shell }) => {
            // `generate` panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut usage::definition(), "ourscheme", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Status::Clean)
        }
    }
}

fn announce(fatal: Fatal, mut reporter: Reporter) -> Status {
    match fatal {
        // Whoever was reading has what they wanted.
        Fatal::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Clean,
        Fatal::Output(error) if error.kind() == io::ErrorKind::OutOfMemory => {
            reporter.trouble("", "out of memory")
        }
        Fatal::Output(error) => reporter.trouble("", &format!("cannot write the output: {error}")),
        Fatal::Input(error) => {
            reporter.trouble(Unreadable::name(&error).unwrap_or_default(), &error.to_string())
        }
        Fatal::Usage(error) => {
            let text = error.to_string();
            let lines =
                text.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
            let message = lines.map(str::trim).collect::<Vec<_>>().join(" ");
            reporter.report("", &Diagnostic::new("usage", message, None));
        }
        Fatal::Other(message) => reporter.trouble("", &message),
    }
    Status::Trouble
}
