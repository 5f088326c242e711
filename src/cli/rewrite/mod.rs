//! What the commands that change text share: which files they may touch, and what becomes of the
//! result. New texts are worked out on every core, and only this thread writes, in order.

mod changes;
mod diff;

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use self::changes::Pending;
pub(super) use self::changes::{Changes, Mode};
use super::flags::{Naming, Reading};
use super::output::{Filter, count};
use super::report;
use super::status::{Ending, Fatal, Status};
use crate::project::{self, Document, Finder, Foreign, Identity, Origin, Source, Stamp};
use crate::source::{Unreadable, printable};
use crate::support::{parallel, signals};
use crate::syntax::diagnostic::{Diagnostic, Fix};
use crate::{Dialect, Grade, Recovery};

/// What a command made of a document.
pub(super) enum Verdict {
    /// It has given all of the new text to the [`Changes`].
    Done(Notes),
    /// The document has syntax errors, which are still to be reported.
    Faulty,
    Foreign(Foreign),
    /// The work could not be started, and none of the text has been given.
    Refused(io::Error),
}

/// What there is to say about a document's change.
pub(super) enum Notes {
    Fixed(Vec<(Fix, Grade)>),
    /// What was left out, each with the reason.
    Skipped(Vec<String>),
    /// What other documents may have to say too.
    Remarks(Vec<String>),
}

impl Notes {
    fn report(&self, filter: &mut Filter) -> io::Result<()> {
        filter.out.flush()?;
        let Filter { reporter, file, .. } = filter;
        match self {
            Self::Remarks(all) => all.iter().for_each(|it| filter.remark(it.clone())),
            Self::Fixed(fixes) => {
                fixes.iter().for_each(|(fix, grade)| reporter.fixed(file, fix, *grade))
            }
            Self::Skipped(all) => all
                .iter()
                .for_each(|what| reporter.note("skipped", file, &format!("skipped {what}"))),
        }
        Ok(())
    }
}

enum Outcome {
    Done(Option<Pending>, Option<Stamp>, Notes),
    Faulty(Box<Document>),
    Foreign(Foreign, Box<Document>),
    Refused(io::Error, Box<Document>),
    Excluded(Box<Document>),
    /// Its settings could not be read, which has been reported.
    NoSettings(Box<Document>),
    Skipped(Skip),
}

pub(super) struct Rewrite<'a> {
    pub mode: Mode,
    /// Whether errors must be reported by form, as the repair saw them.
    pub repairs: bool,
    pub files: &'a [PathBuf],
    pub naming: Naming,
    pub stdin_name: Option<&'a Path>,
    pub dialect: Option<Dialect>,
    pub reading: &'a Reading,
    pub reporting: &'a report::Arguments,
}

/// A source, with why it is left out if that is known before it is read.
type Job = io::Result<(Source, Option<Skip>)>;

#[derive(Clone, Copy)]
enum Skip {
    /// It is done under another name.
    Repeat,
    Link,
}

impl Rewrite<'_> {
    pub fn run(
        &self,
        change: impl Fn(&Source, &mut Document, &mut Changes<'_>) -> io::Result<Verdict> + Sync,
    ) -> Ending {
        if self.mode == Mode::Print && project::has_folder(self.files) {
            return Err(Fatal::Other("a folder needs --check or --write".into()));
        }
        let sources = Finder::all(self.files, self.naming.origin(), |finder| {
            finder.file(self.stdin_name, Origin::StandardInput)
        });
        if self.mode == Mode::Write
            && sources.iter().flatten().any(|source| source.path().is_none())
        {
            return Err(Fatal::Other(
                "writing needs a file or a folder, not standard input".into(),
            ));
        }
        let (jobs, mut filter) =
            (self.screen(sources), Filter::new(self.reading.options(), self.reporting));
        let work = |job: &Job, out: &mut dyn Write| match job {
            Err(error) => Err(Unreadable::copy(error)),
            Ok((_, Some(reason))) => Ok(Outcome::Skipped(*reason)),
            Ok((source, None)) => self.work(source, &change, out),
        };
        let mut seen = 0;
        // The other threads never take a signal, so none can end us while this one writes.
        let finished = parallel::in_order_under(
            (self.mode == Mode::Write).then(signals::hold),
            &jobs,
            |job| (self.mode != Mode::Print).then(|| work(job, &mut io::sink())),
            |job, outcome| {
                let outcome = outcome.unwrap_or_else(|| work(job, &mut filter.out));
                let settled = outcome.and_then(|outcome| {
                    let (source, _) = job.as_ref().map_err(Unreadable::copy)?;
                    seen += usize::from(matches!(outcome, Outcome::Done(..) | Outcome::Faulty(_)));
                    self.settle(source, outcome, &mut filter)
                });
                filter.survive(settled)
            },
        );
        if self.mode == Mode::Write {
            let summary = format!("{} changed, of {seen}", count(filter.written, "file"));
            filter.reporter.note("summary", "", &summary);
        }
        match self.mode {
            Mode::Print => {
                Ok(finished.and_then(|()| filter.out.flush()).map(|()| filter.status)?)
            }
            Mode::Diff | Mode::Write => filter.verdict(finished),
        }
    }

    /// Leaves out each file's later names, and the links in a folder, which may lead anywhere.
    fn screen(&self, sources: Vec<io::Result<Source>>) -> Vec<Job> {
        let identity = |source: &Source| {
            let path = source.path().filter(|path| self.mode != Mode::Print && path.is_file())?;
            Identity::of(&File::open(path).ok()?).ok()
        };
        let is_own = |source: &&Source| source.origin != Origin::FoundLink && !source.is_excluded;
        let mut own = HashSet::new();
        let repeats: Vec<_> = sources
            .iter()
            .map(|source| source.as_ref().ok().filter(is_own).and_then(identity))
            .map(|identity| identity.is_some_and(|identity| !own.insert(identity)))
            .collect();
        let job = |source: Source, is_repeat: bool| {
            let skip = match source.origin {
                Origin::FoundLink
                    if identity(&source).is_some_and(|target| own.contains(&target)) =>
                {
                    Some(Skip::Repeat)
                }
                Origin::FoundLink => Some(Skip::Link),
                _ => is_repeat.then_some(Skip::Repeat),
            };
            (source, skip)
        };
        sources
            .into_iter()
            .zip(repeats)
            .map(|(source, is_repeat)| Ok(job(source?, is_repeat)))
            .collect()
    }

    fn work(
        &self,
        source: &Source,
        change: impl Fn(&Source, &mut Document, &mut Changes<'_>) -> io::Result<Verdict>,
        out: &mut dyn Write,
    ) -> io::Result<Outcome> {
        if self.mode == Mode::Write
            && source.path().is_some_and(|path| path.exists() && !path.is_file())
        {
            let cause = io::Error::other("it is not a regular file");
            return Err(Unreadable::failed_to("write", &source.label(), &cause));
        }
        let mut document =
            Document::open(source, self.dialect, self.reading.encoding, self.reading.options())?;
        if source.is_excluded {
            return Ok(Outcome::Excluded(Box::new(document)));
        }
        if source.settings.is_broken {
            return Ok(Outcome::NoSettings(Box::new(document)));
        }
        let mut changes = Changes::new(self.mode, &document, out);
        let verdict = match document.foreign {
            Some(reason) => Ok(Verdict::Foreign(reason)),
            None => change(source, &mut document, &mut changes),
        };
        let name = source.name.as_deref().unwrap_or("<stdin>".as_ref()).as_os_str();
        let outcome = verdict.and_then(|verdict| {
            Ok(match verdict {
                Verdict::Faulty => Outcome::Faulty(Box::new(document)),
                Verdict::Foreign(reason) => Outcome::Foreign(reason, Box::new(document)),
                Verdict::Refused(error) => Outcome::Refused(error, Box::new(document)),
                Verdict::Done(notes) => Outcome::Done(
                    changes.finish(&document, name.as_encoded_bytes())?,
                    document.stamp,
                    notes,
                ),
            })
        });
        outcome.map_err(|cause| match self.mode {
            Mode::Write if !Unreadable::caused(&cause) => {
                Unreadable::failed_to("write", &source.label(), &cause)
            }
            _ => cause,
        })
    }

    fn settle(&self, source: &Source, outcome: Outcome, filter: &mut Filter) -> io::Result<()> {
        filter.file = source.label();
        let mut document = match outcome {
            Outcome::Skipped(Skip::Repeat) => return Ok(()),
            Outcome::Skipped(Skip::Link) => {
                return filter.skip("it is a symbolic link; name it to change its target");
            }
            Outcome::NoSettings(document) => document,
            Outcome::Done(None, _, notes) => return notes.report(filter),
            Outcome::Done(Some(Pending::ShowDiff(diff)), _, notes) => {
                return notes.report(filter).and_then(|()| show_diff(&diff, filter));
            }
            Outcome::Done(Some(Pending::Write(text)), stamp, notes) => {
                return write(source, stamp, text, &notes, filter);
            }
            Outcome::Refused(error, document) => filter.survive(Err(error)).map(|()| document)?,
            Outcome::Excluded(document) => {
                filter.skip("the settings exclude it")?;
                document
            }
            Outcome::Foreign(reason, document) if source.is_found() => {
                filter.skip(reason).map(|()| document)?
            }
            Outcome::Foreign(reason, document) if reason != Foreign::OwnReader => {
                let message = format!(
                    "{} is left as it is: {reason}; if it is in one of our dialects, name that \
                     with --dialect",
                    filter.file
                );
                filter.complain(&Diagnostic::new("foreign-file", message, None))?;
                document
            }
            Outcome::Faulty(mut document) | Outcome::Foreign(_, mut document) => {
                filter.options = if self.repairs {
                    document.options.recovery(Recovery::Form)
                } else {
                    document.options
                };
                filter.macros = source.macros(document.options.dialect);
                filter.expressions(document.original()?, |_, _| Ok(()))?;
                document
            }
        };
        // An editor that pipes its buffer through us must get it back.
        if self.mode == Mode::Print {
            io::copy(&mut document.original()?, &mut filter.out)?;
        }
        Ok(())
    }
}

fn show_diff(diff: &[u8], filter: &mut Filter) -> io::Result<()> {
    filter.status = filter.status.max(Status::Faulty);
    if !io::stdout().is_terminal() {
        return filter.out.write_all(diff);
    }
    String::from_utf8_lossy(diff)
        .lines()
        .try_for_each(|line| writeln!(filter.out, "{}", printable(line)))
}

fn write(
    source: &Source,
    stamp: Option<Stamp>,
    text: impl io::Read,
    notes: &Notes,
    filter: &mut Filter,
) -> io::Result<()> {
    // A signal also waits for the report, which may name the only good copy.
    let held = signals::hold();
    let written = match source.path().zip(stamp) {
        Some((path, stamp)) => project::replace(path, &stamp, text, &held),
        None => Err(io::Error::other("it is not a regular file")),
    };
    match written {
        Ok(()) => {
            filter.written += 1;
            notes.report(filter)?;
            filter.reporter.note("changed", &filter.file, &format!("changed {}", filter.file));
        }
        Err(cause) => filter.survive(Err(Unreadable::failed_to("write", &filter.file, &cause)))?,
    }
    Ok(())
}
