//! `check`, and with `--fix` the repair of files.

use std::io;

use clap::Args;

use super::filter;
use crate::ErrorKind;
use crate::cli::rewrite::{Changes, Mode, Notes, Rewrite, Verdict};
use crate::cli::status::Ending;
use crate::project::{Document, Foreign};
use crate::source::{Copied, Text, apply};
use crate::syntax::diagnostic::Fix;

#[derive(Args)]
#[group(id = "check")]
pub(in crate::cli) struct Arguments {
    /// Put closing brackets and quotes right, in each file or from standard input to standard
    /// output
    #[arg(long, conflicts_with = "recovery")]
    fix: bool,
    /// With --fix, show a patch and write nothing
    #[arg(long, requires = "fix")]
    diff: bool,
    #[command(flatten)]
    filter: filter::Arguments,
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    if !arguments.fix {
        return filter::check(&arguments.filter);
    }
    let filter::Arguments { files, dialect, reading, reporting, .. } = &arguments.filter;
    let mode = Mode::of(arguments.diff, files.iter().any(|file| file != "-"));
    Rewrite { mode, repairs: true, files, stdin_name: None, dialect: *dialect, reading, reporting }
        .run(|_, document, changes| repair(document, changes))
}

fn repair(document: &mut Document, changes: &mut Changes<'_>) -> io::Result<Verdict> {
    let (text, options) = (document.whole_text()?, document.options);
    let errors = options.errors_in(&text);
    if errors.iter().any(|error| error.kind() == ErrorKind::ForeignReader) {
        return Ok(Verdict::Foreign(Foreign::OwnReader));
    }
    let Some(edits) = options.repair(&text, &errors) else { return Ok(Verdict::Faulty) };
    let repaired = apply(&text, &edits);
    if let Some(reason) = document.prose_in(&repaired).filter(|_| !edits.is_empty()) {
        return Ok(Verdict::Foreign(reason));
    }
    changes.add(&text, &repaired, || Copied::around(&edits, text.len()))?;
    let text = Text::whole(text);
    Ok(Verdict::Done(Notes::Fixed(edits.iter().map(|edit| Fix::new(edit, &text)).collect())))
}
