//! `check`, and with `--fix` the repair of files.

use std::io;

use clap::Args;

use super::filter;
use crate::cli::rewrite::{Changes, Mode, Notes, Rewrite, Verdict};
use crate::cli::status::Ending;
use crate::project::{Document, Foreign, Source};
use crate::source::{Copied, Text, apply};
use crate::syntax::diagnostic::Fix;
use crate::{Error, ErrorKind, Grade};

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
    let filter::Arguments { files, dialect, reading, reporting, .. } = &arguments.filter;
    let mode = Mode::of(arguments.diff, files.iter().any(|file| file != "-"));
    let lowest = if arguments.unsafe_fixes { Grade::Suggested } else { Grade::Sure };
    Rewrite {
        mode,
        repairs: true,
        files,
        naming: arguments.filter.naming,
        stdin_name: None,
        dialect: *dialect,
        reading,
        reporting,
    }
    .run(|source, document, changes| repair(source, document, lowest, changes))
}

fn repair(
    source: &Source,
    document: &mut Document,
    lowest: Grade,
    changes: &mut Changes<'_>,
) -> io::Result<Verdict> {
    let (text, options) = (document.whole_text()?, document.options);
    let errors = options.errors_in(&text, source.macros(options.dialect));
    if errors.iter().any(|error| error.kind() == ErrorKind::ForeignReader) {
        return Ok(Verdict::Foreign(Foreign::OwnReader));
    }
    let Some(edits) = options.repair(&text, &errors, lowest) else { return Ok(Verdict::Faulty) };
    let repaired = apply(&text, &edits);
    if let Some(reason) = document.prose_in(&repaired).filter(|_| !edits.is_empty()) {
        return Ok(Verdict::Foreign(reason));
    }
    changes.add(&text, &repaired, || Copied::around(&edits, text.len()))?;
    let text = Text::whole(text);
    let mut fixes = Vec::new();
    for (grade, edits) in errors.iter().filter_map(Error::repair) {
        fixes.extend(edits.iter().map(|edit| (Fix::new(edit, &text), grade)));
    }
    Ok(Verdict::Done(Notes::Fixed(fixes)))
}
