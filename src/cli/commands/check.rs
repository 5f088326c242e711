//! `check`, and with `--fix` the repair of files.

use std::io;

use clap::Args;

use super::filter;
use crate::cli::batch::{Batch, Purpose};
use crate::cli::rewrite::{self, Changes, Disposition, Notes, Obstacle};
use crate::cli::status::{Ending, Status};
use crate::project::{Foreign, Input, Source};
use crate::source::{Copied, Text, apply};
use crate::{ErrorKind, Grade, Recovery};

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
    rewrite::run(Batch::new(inputs, purpose), Status::Faulty, |source, input, changes| {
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
    let mut is_foreign = false;
    let mut errors = options
        .errors_in(&text, source.macros(options.dialect))
        .inspect(|error| is_foreign |= error.kind() == ErrorKind::ForeignReader);
    let Some(repairs) = options.repair(&text, &mut errors, lowest) else {
        // A later error may yet show that the file is not ours.
        errors.for_each(drop);
        let foreign = Obstacle::Foreign(Foreign::OwnReader);
        return Ok(Disposition::Left(if is_foreign { foreign } else { Obstacle::Errors(options) }));
    };
    drop(errors);
    let repaired = apply(&text, &repairs.edits);
    if !repairs.edits.is_empty() {
        if let Some(reason) = input.prose_in(&repaired) {
            return Ok(Disposition::Left(Obstacle::Foreign(reason)));
        }
        if let Some(rival) = input.rival_to_repair() {
            return Ok(Disposition::Left(Obstacle::RivalToRepair(options, rival)));
        }
    }
    changes.add(&text, &repaired, || Copied::around(&repairs.edits, text.len()))?;
    // The notes wait for their turn, so those of a sound file must not hold its text.
    let text = if repairs.edits.is_empty() { Text::new() } else { Text::whole(text) };
    Ok(Disposition::Done(Notes::Fixed(repairs, text)))
}
