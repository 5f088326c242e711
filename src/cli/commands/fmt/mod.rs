//! `fmt`.

mod diff;
mod document;
mod replace;
mod settings;

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use self::document::Document;
use crate::cli::flags::{self, Reading};
use crate::cli::output::Filter;
use crate::cli::sources::{self, Source};
use crate::cli::status::{Ending, Fatal, Status};
use crate::cli::{input, report};
use crate::source::Unreadable;
use crate::{Dialect, FormatOptions, parallel};

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// The files or folders to format; none or - means standard input
    files: Vec<PathBuf>,
    /// Change nothing, but show a diff and exit with 1 if a file would change
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace each file that changes
    #[arg(long)]
    write: bool,
    /// Break lines that are wider than this [default: 100, or as .ourscheme.toml says]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,
    /// The language to read. By default a file's name tells, or else it is guile
    #[arg(long, value_parser = flags::dialect())]
    dialect: Option<Dialect>,
    /// The name that standard input goes by, for its dialect, settings and errors
    #[arg(long, value_name = "NAME")]
    stdin_name: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    reporting: report::Arguments,
}

enum Outcome {
    Done,
    Differs(Vec<u8>),
    /// It has syntax errors, which are still to be reported.
    Faulty(Box<Document>),
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let prints = !arguments.check && !arguments.write;
    if prints && sources::has_folder(&arguments.files) {
        return Err(Fatal::Other("a folder needs --check or --write".into()));
    }
    let sources = sources::find(&arguments.files);
    if arguments.write && sources.iter().flatten().any(|source| source.path.is_none()) {
        return Err(Fatal::Other("--write needs a file or a folder, not standard input".into()));
    }
    let mut filter = Filter::new(arguments.reading.options(), &arguments.reporting);
    let in_parallel =
        |source: &io::Result<Source>| (!prints).then(|| arguments.one(source, &mut io::sink()));
    parallel::in_order(&sources, in_parallel, |source, outcome| {
        let outcome =
            outcome.unwrap_or_else(|| arguments.one(source, &mut filter.out)).and_then(|outcome| {
                match outcome {
                    Outcome::Done => Ok(()),
                    Outcome::Differs(diff) => {
                        filter.status = filter.status.max(Status::Faulty);
                        filter.out.write_all(&diff)
                    }
                    Outcome::Faulty(mut document) => {
                        (filter.file, filter.options) =
                            (document.name.clone(), document.options.reading);
                        filter.expressions(document.original()?, |_, _| Ok(()))?;
                        if prints {
                            io::copy(&mut document.original()?, &mut filter.out).map(drop)
                        } else {
                            Ok(())
                        }
                    }
                }
            });
        filter.survive(outcome)
    })?;
    filter.out.flush()?;
    Ok(filter.status)
}

impl Arguments {
    fn one(&self, source: &io::Result<Source>, out: &mut impl Write) -> io::Result<Outcome> {
        let source = source.as_ref().map_err(Unreadable::copy)?;
        let named = source.path.as_deref().or(self.stdin_name.as_deref());
        let dialect =
            self.dialect.or(named.and_then(sources::dialect_of)).unwrap_or(Dialect::Guile);
        let mut options = settings::apply(FormatOptions::new(dialect), named)?;
        options.reading = self.reading.options().dialect(dialect);
        options.width = self.width.map_or(options.width, |width| width as usize);

        let mut document = Document::open(source.path.as_deref(), input::name(named), options)?;
        let Some(survey) = document.survey()? else {
            return Ok(Outcome::Faulty(Box::new(document)));
        };
        if self.check {
            let mut diff = diff::Diff::new(&document.name);
            document.format(&survey, |_, old, new| {
                diff.add(old, new);
                Ok(())
            })?;
            return Ok(diff.finish().map_or(Outcome::Done, Outcome::Differs));
        }
        match source.path.as_deref().filter(|_| self.write) {
            Some(path) => replace::rewrite(path, document, &survey)?,
            None => document.write(&survey, out, |_, _, _| Ok(()))?,
        }
        Ok(Outcome::Done)
    }
}
