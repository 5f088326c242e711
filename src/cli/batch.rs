//! The one loop over a command's inputs.
//!
//! Files are opened and worked on ahead, on every core. Each input then gets its turn, in order and
//! on this thread, which alone prints and writes. A stream is not opened until its turn.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use super::flags::{self, Reading};
use super::output::Filter;
use super::report;
use crate::project::{self, Finder, Foreign, Input, Origin, Reason, Request, Source};
use crate::source::Unreadable;
use crate::support::{parallel, signals};
use crate::{Dialect, Options};

/// The flags of every command that works on files.
#[derive(Args)]
#[group(id = "batch")]
pub(super) struct Arguments {
    /// The files or folders; none or - means standard input
    pub files: Vec<PathBuf>,
    /// The language to read. By default a file's name tells, or else its text
    #[arg(short, long, value_parser = flags::dialect())]
    pub dialect: Option<Dialect>,
    /// Treat each named file as if it had been found in a folder, so that one whose name we do not
    /// know, or which only shares a name with ours, is skipped. This is for hooks and xargs
    #[arg(long)]
    skip_foreign: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub reporting: report::Arguments,
}

/// What a command does with its inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It answers each form as it arrives.
    Read,
    /// The same, but with no file it takes the current folder sooner than wait at a terminal.
    Search,
    /// It prints a new text for each, or else the old one, since an editor may be waiting for it.
    Print,
    Diff,
    Write,
}

impl Purpose {
    /// For a command that changes text, from its flags `--check` and `--write`.
    pub fn of_change(check: bool, write: bool) -> Self {
        match (check, write) {
            (true, _) => Self::Diff,
            (_, true) => Self::Write,
            _ => Self::Print,
        }
    }

    fn is_change(self) -> bool {
        matches!(self, Self::Print | Self::Diff | Self::Write)
    }
}

pub(super) struct Batch<'a> {
    pub arguments: &'a Arguments,
    pub purpose: Purpose,
    pub has_folder: bool,
    pub sources: Vec<io::Result<Source>>,
    /// How to read a text whose language nothing shows.
    pub defaults: Options,
    pub default_yields: bool,
}

/// How far the work on a source has come before its turn.
enum Ahead<T> {
    Worked(Box<Input>, T),
    /// It was found in a folder, and is not ours.
    Foreign(Box<Input>, Foreign),
    /// It is a link in a folder, and may lead anywhere, so it is not changed.
    Link,
}

/// Why the later inputs get no turn.
enum Stop {
    Answered,
    Failed(io::Error),
}

impl<'a> Batch<'a> {
    pub fn new(arguments: &'a Arguments, purpose: Purpose) -> Self {
        let Arguments { files, reading, skip_foreign, .. } = arguments;
        let stdin_name = reading.stdin_name.as_deref();
        let mut finder = Finder::default();
        let is_at_terminal = || stdin_name.is_none() && io::stdin().is_terminal();
        let takes_current_folder =
            purpose == Purpose::Search && files.is_empty() && is_at_terminal();
        if takes_current_folder {
            finder.folder(".".as_ref());
        } else {
            let origin = if *skip_foreign { Origin::Found } else { Origin::Named };
            finder.paths(files, origin, |finder| match (stdin_name, purpose) {
                (None, Purpose::Read) => finder.bare_input(),
                _ => finder.file(stdin_name, Origin::StandardInput),
            });
        }
        if *skip_foreign && arguments.dialect.is_none() {
            let is_unknown = |source: &Source| source.is_found() && !source.has_known_name();
            finder.sources.retain(|source| !source.as_ref().is_ok_and(is_unknown));
        }
        let default = if purpose == Purpose::Read { Dialect::OurScheme } else { Dialect::GENERAL };
        let defaults = reading.options().dialect(default);
        let has_folder = takes_current_folder || project::has_folder(files);
        Self {
            arguments,
            purpose,
            has_folder,
            sources: finder.sources,
            defaults,
            default_yields: false,
        }
    }

    /// Where the results go.
    pub fn filter(&self) -> Filter {
        let mut filter = Filter::new(&self.arguments.reporting);
        filter.has_several_inputs = self.arguments.files.len() > 1 || self.has_folder;
        filter
    }

    /// Does the work that can be done `ahead` on each input, and then gives it its turn. An input
    /// that cannot be read is reported, and the rest go on.
    pub fn run<T: Send>(
        &self,
        filter: &mut Filter,
        ahead: impl Fn(&Source, &mut Input) -> io::Result<T> + Sync,
        mut in_turn: impl FnMut(&mut Filter, &Source, &mut Input, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let ended = parallel::in_order_under(
            // The other threads never take a signal, so none can end us while this one writes.
            (self.purpose == Purpose::Write).then(signals::hold),
            &self.sources,
            |source| {
                // A folder gives only regular files, and asking again would cost a call for each.
                let is_file = |it: &&Source| {
                    (it.is_found() && !self.arguments.skip_foreign) || !it.is_stream()
                };
                let file = source.as_ref().ok().filter(is_file);
                file.map(|file| self.open(file, &ahead))
            },
            |source, opened| {
                let turn = source.as_ref().map_err(Unreadable::copy).and_then(|source| {
                    filter.file = source.label();
                    let opened = match opened {
                        Some(opened) => opened?,
                        None => {
                            filter.await_stream(self.arguments.files.is_empty())?;
                            self.open(source, &ahead)?
                        }
                    };
                    self.take_turn(filter, source, opened, &mut in_turn)
                });
                match filter.survive(turn) {
                    Ok(()) if filter.has_answer => Err(Stop::Answered),
                    outcome => outcome.map_err(Stop::Failed),
                }
            },
        );
        match ended {
            Ok(()) | Err(Stop::Answered) => Ok(()),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    fn open<T>(
        &self,
        source: &Source,
        ahead: impl Fn(&Source, &mut Input) -> io::Result<T>,
    ) -> io::Result<Ahead<T>> {
        if self.purpose.is_change() && source.origin == Origin::FoundLink {
            return Ok(Ahead::Link);
        }
        let Arguments { dialect, reading, .. } = self.arguments;
        let request = Request {
            dialect: *dialect,
            encoding: reading.encoding,
            defaults: self.defaults,
            default_yields: self.default_yields,
            is_for_change: self.purpose.is_change(),
        };
        let mut input = Box::new(Input::open(source, request)?);
        Ok(match input.foreign {
            Some(reason) if source.is_found() => Ahead::Foreign(input, reason),
            _ => {
                let work = ahead(source, &mut input)?;
                Ahead::Worked(input, work)
            }
        })
    }

    fn take_turn<T>(
        &self,
        filter: &mut Filter,
        source: &Source,
        opened: Ahead<T>,
        mut in_turn: impl FnMut(&mut Filter, &Source, &mut Input, T) -> io::Result<()>,
    ) -> io::Result<()> {
        match opened {
            Ahead::Link => filter.skip("it is a symbolic link; name it to change its target"),
            Ahead::Foreign(input, reason) => {
                filter.skip(reason)?;
                self.give_back(&input, filter)
            }
            Ahead::Worked(mut input, work) => {
                let errors = filter.errors;
                filter.first_error_dialect = None;
                in_turn(filter, source, &mut input, work)?;
                if filter.errors > errors {
                    self.explain_errors(&input, filter);
                }
                Ok(())
            }
        }
    }

    /// Prints an input as it was, where a new text was expected.
    pub fn give_back(&self, input: &Input, filter: &mut Filter) -> io::Result<()> {
        if self.purpose == Purpose::Print {
            io::copy(&mut input.original(), &mut filter.out)?;
        }
        Ok(())
    }

    /// Says what we assumed of an input that has errors.
    fn explain_errors(&self, input: &Input, filter: &mut Filter) {
        let file = input.name();
        let choice = input.choice();
        match (input.foreign, &choice.reason) {
            // A command that changes text has said so already.
            (Some(_), _) if self.purpose.is_change() => {}
            (Some(reason @ Foreign::OtherLanguage(_)), _) => {
                filter.remark(format!("the errors in {file} may be none: {reason}"));
            }
            (_, Reason::Shown(clue)) => {
                let at_first = match filter.first_error_dialect {
                    Some(first) if first != choice.dialect => {
                        format!("{} at first, and then as ", first.language().name)
                    }
                    _ => String::new(),
                };
                filter.remark(format!(
                    "{file} was read as {at_first}{}, because of {clue}; name another language \
                     with --dialect",
                    choice.dialect.language().name
                ));
            }
            _ => {}
        }
    }
}
