//! `check`, and with `--fix` the repair of files.

use std::io;

use clap::Args;

use super::filter;
use crate::cli::batch::{Batch, Purpose};
use crate::cli::rewrite::{self, Changes, Disposition, Notes, Obstacle};
use crate::cli::status::Ending;
use crate::project::{Foreign, Input, Source};
use crate::source::{Copied, Text, apply};
use crate::syntax::diagnostic::Fix;
use crate::{Error, ErrorKind, Grade, Recovery};

#[derive(Args)]
#[group(id = "check")]
pub(in crate::cli) struct Arguments {
    /// Make the sure repairs of brackets and quotes, in each file or from standard input to
    /// standard output
    #[arg(long, conflicts_with = "recovery")]
    fix: bool,
    /// With --fix, make the repairs that are only suggested too
    #[arg(long, requires = "fix")]
    unsafe_fixes: bool,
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
    let inputs = &arguments.filter.inputs;
    let purpose = Purpose::of_change(arguments.diff, inputs.files.iter().any(|file| file != "-"));
    let lowest = if arguments.unsafe_fixes { Grade::Suggested } else { Grade::Sure };
    rewrite::run(Batch::new(inputs, purpose), |source, input, changes| {
        repair(source, input, lowest, changes)
    })
}

fn repair(
    source: &Source,
    input: &Input,
    lowest: Grade,
    changes: &mut Changes<'_>,
) -> io::Result<Disposition> {
    let text = input.whole_text()?;
    // Errors are reported by form, as the repair sees them.
    let options = input.options.recovery(Recovery::Form);
    let errors = options.errors_in(&text, source.macros(options.dialect));
    if errors.iter().any(|error| error.kind() == ErrorKind::ForeignReader) {
        return Ok(Disposition::Left(Obstacle::Foreign(Foreign::OwnReader)));
    }
    let Some(edits) = options.repair(&text, &errors, lowest) else {
        return Ok(Disposition::Left(Obstacle::Errors(options)));
    };
    let repaired = apply(&text, &edits);
    if !edits.is_empty() {
        if let Some(reason) = input.prose_in(&repaired) {
            return Ok(Disposition::Left(Obstacle::Foreign(reason)));
        }
        if let Some(rival) = input.rival_to_repair() {
            return Ok(Disposition::Left(Obstacle::RivalToRepair(options, rival)));
        }
    }
    changes.add(&text, &repaired, || Copied::around(&edits, text.len()))?;
    let text = Text::whole(text);
    let mut fixes = Vec::new();
    for (grade, edits) in errors.iter().filter_map(Error::repair) {
        fixes.extend(edits.iter().map(|edit| (Fix::new(edit, &text), grade)));
    }
    Ok(Disposition::Done(Notes::Fixed(fixes)))
}
