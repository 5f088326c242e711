//! `eval`, and the limits that `run` shares with it.

use std::io::{Read, Write};

use clap::Args;

use super::arguments::size;
use super::{Ending, Status, dialog, prompt};
use crate::dialog::Flow;
use crate::eval::{DEFAULT_MAX_HEAP, DEFAULT_MAX_RECURSION};
use crate::{Interpreter, Language};

#[derive(Args)]
pub(super) struct Arguments {
    /// The project whose grader to answer
    #[arg(long, value_name = "2|3|4", value_parser = clap::value_parser!(u8).range(2..=4), default_value_t = 4)]
    project: u8,
    #[command(flatten)]
    dialog: dialog::Arguments,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
#[command(next_help_heading = "Evaluation")]
pub(super) struct Limits {
    /// The most calls that may wait for their results at once
    #[arg(long, value_name = "CALLS", default_value_t = DEFAULT_MAX_RECURSION)]
    max_recursion: usize,
    /// The most memory that a program may hold, in bytes or with K, M or G
    #[arg(long, value_name = "SIZE", value_parser = size, default_value_t = DEFAULT_MAX_HEAP)]
    pub max_heap: usize,
}

impl Limits {
    pub fn apply<R: Read, W: Write>(&self, interpreter: Interpreter<R, W>) -> Interpreter<R, W> {
        interpreter.max_recursion(self.max_recursion).max_heap(self.max_heap)
    }
}

/// The language of one of the course's projects. The first evaluates nothing.
pub(super) fn language(project: u8) -> Option<Language> {
    [Language::Project2, Language::Project3, Language::Project4]
        .get(usize::from(project).checked_sub(2)?)
        .copied()
}

pub(super) fn run(arguments: &Arguments) -> Ending {
    let (ends, language) =
        (arguments.dialog.open()?, language(arguments.project).unwrap_or_default());
    let interpreter = Interpreter::with_options(language, ends.input, ends.output, ends.options);
    let mut interpreter = arguments.limits.apply(interpreter).test_number(ends.test_number);
    interpreter.dialog.on_test_number = ends.on_test_number;
    let Some(names) = ends.names else {
        interpreter.dialog()?;
        return Ok(Status::Clean);
    };
    prompt::on_interrupt(interpreter.interrupt());
    interpreter.dialog.greet()?;
    loop {
        names.replace(interpreter.bound_names());
        if interpreter.course_turn()? == Flow::Finish {
            interpreter.dialog.part()?;
            return Ok(Status::Clean);
        }
    }
}
