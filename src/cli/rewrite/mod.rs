//! What the commands that change text share: which files they may touch, and what becomes of the
//! result.

mod changes;
mod diff;
mod obstacle;

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, IsTerminal, Write};

pub(super) use self::changes::Changes;
use self::changes::Pending;
use self::diff::Patch;
pub(super) use self::obstacle::Obstacle;
use super::batch::{Batch, Purpose};
use super::output::{Filter, count};
use super::status::{Ending, Fatal, Status};
use crate::project::{self, Identity, Input, Origin, Source};
use crate::reader::Repairs;
use crate::source::{Text, Unreadable, printable};
use crate::support::signals;
use crate::syntax::diagnostic::Fix;

/// What a command made of an input.
pub(super) enum Disposition {
    /// It has given all of the new text to the [`Changes`].
    Done(Notes),
    /// It has given none of the text.
    Left(Obstacle),
}

/// What there is to say about an input's change.
pub(super) enum Notes {
    /// The repairs, and the text as it was before them.
    Fixed(Repairs, Text),
    Plain {
        /// What was left out, each with the reason.
        skipped: Vec<String>,
        /// What other inputs may have to say too.
        remarks: Vec<String>,
    },
}

impl Notes {
    fn report(&self, filter: &mut Filter) -> io::Result<()> {
        filter.out.flush()?;
        let Filter { reporter, file, .. } = filter;
        match self {
            Self::Fixed(Repairs { edits, grades }, text) => {
                for (edit, &grade) in edits.iter().zip(grades) {
                    reporter.fixed(file, &Fix::new(edit, text), grade);
                }
            }
            Self::Plain { skipped, remarks } => {
                for what in skipped {
                    reporter.note("skipped", file, &format!("skipped {what}"));
                }
                remarks.iter().for_each(|remark| filter.remark(remark.clone()));
            }
        }
        Ok(())
    }
}

enum Outcome {
    Done(Option<Pending>, Notes),
    Left(Obstacle),
}

/// Runs a command that changes text. `change` works out what becomes of one input, and an error in
/// an input gives at least the status `for_errors`.
pub(super) fn run(
    mut batch: Batch<'_>,
    for_errors: Status,
    change: impl Fn(&Source, &Input, &mut Changes<'_>) -> io::Result<Disposition> + Sync,
) -> Ending {
    let purpose = batch.purpose;
    if purpose == Purpose::Print && batch.has_folder {
        return Err(Fatal::Other("a folder needs --check or --write".into()));
    }
    if purpose == Purpose::Write && batch.sources.iter().flatten().any(|it| it.path().is_none()) {
        return Err(Fatal::Other("writing needs a file or a folder, not standard input".into()));
    }
    if purpose != Purpose::Print {
        screen(&mut batch.sources, purpose);
    }
    let mut filter = batch.filter();
    let mut seen = 0;
    let finished = batch.run(
        &mut filter,
        |source, input| match purpose {
            // What is printed goes out as it is made, so it is made in its turn.
            Purpose::Print => Ok(None),
            _ => work(purpose, source, input, &change, &mut io::sink()).map(Some),
        },
        |filter, source, input, outcome| {
            let outcome = match outcome {
                Some(outcome) => outcome,
                None => work(purpose, source, input, &change, &mut filter.out)?,
            };
            match outcome {
                Outcome::Done(pending, notes) => {
                    seen += 1;
                    finish(source, input, pending, &notes, filter)
                }
                Outcome::Left(obstacle) => {
                    seen += usize::from(matches!(
                        obstacle,
                        Obstacle::Errors(_) | Obstacle::RivalToRepair(..)
                    ));
                    obstacle.report(source, input, filter)?;
                    batch.give_back(input, filter)
                }
            }
        },
    );
    if filter.errors > 0 {
        filter.status = filter.status.max(for_errors);
    }
    let finished = finished.and_then(|()| filter.out.flush());
    let changed = count(filter.changed, "file");
    if purpose == Purpose::Write {
        filter.reporter.note("summary", "", &format!("{changed} changed, of {seen}"));
    } else if purpose == Purpose::Diff && batch.has_folder && finished.is_ok() {
        filter.reporter.note("summary", "", &format!("{changed} would change, of {seen}"));
    }
    if purpose != Purpose::Print {
        return filter.verdict(finished);
    }
    finished?;
    Ok(filter.status)
}

/// Leaves out each file's later names, and refuses to write what is no regular file.
fn screen(sources: &mut Vec<io::Result<Source>>, purpose: Purpose) {
    let identity = |source: &Source| {
        let path = source.path().filter(|path| path.is_file())?;
        Identity::of(&File::open(path).ok()?).ok()
    };
    let mut own = HashSet::new();
    sources.retain(|source| match source {
        Ok(source) if source.origin != Origin::FoundLink && !source.is_excluded => {
            identity(source).is_none_or(|identity| own.insert(identity))
        }
        _ => true,
    });
    sources.retain(|source| match source {
        Ok(link) if link.origin == Origin::FoundLink => {
            identity(link).is_none_or(|target| !own.contains(&target))
        }
        _ => true,
    });
    for entry in sources {
        if let Ok(source) = entry
            && purpose == Purpose::Write
            && source.is_stream()
        {
            let cause = io::Error::other("it is not a regular file");
            *entry = Err(Unreadable::failed_to("write", &source.label(), &cause));
        }
    }
}

fn work(
    purpose: Purpose,
    source: &Source,
    input: &Input,
    change: impl Fn(&Source, &Input, &mut Changes<'_>) -> io::Result<Disposition>,
    out: &mut dyn Write,
) -> io::Result<Outcome> {
    if source.is_excluded {
        return Ok(Outcome::Left(Obstacle::Excluded));
    }
    if source.settings.is_broken {
        return Ok(Outcome::Left(Obstacle::NoSettings));
    }
    if let Some(reason) = input.foreign {
        return Ok(Outcome::Left(Obstacle::Foreign(reason)));
    }
    let mut changes = Changes::new(purpose, input, out);
    let name = source.name.as_deref().unwrap_or("<stdin>".as_ref()).as_os_str();
    let outcome = change(source, input, &mut changes).and_then(|disposition| match disposition {
        Disposition::Left(obstacle) => Ok(Outcome::Left(obstacle)),
        Disposition::Done(notes) => {
            Ok(Outcome::Done(changes.finish(input, name.as_encoded_bytes())?, notes))
        }
    });
    outcome.map_err(|cause| match purpose {
        Purpose::Write if !Unreadable::caused(&cause) => {
            Unreadable::failed_to("write", input.name(), &cause)
        }
        _ => cause,
    })
}

fn finish(
    source: &Source,
    input: &mut Input,
    pending: Option<Pending>,
    notes: &Notes,
    filter: &mut Filter,
) -> io::Result<()> {
    match pending {
        None => notes.report(filter),
        Some(Pending::ShowDiff(diff)) => {
            notes.report(filter).and_then(|()| show_diff(&diff, filter))
        }
        Some(Pending::Write(text)) => write(source, input, text, notes, filter),
    }
}

fn show_diff(patch: &Patch, filter: &mut Filter) -> io::Result<()> {
    filter.status = filter.status.max(Status::Faulty);
    filter.changed += 1;
    if filter.reporter.annotates() {
        for place in &patch.places {
            let hunk = String::from_utf8_lossy(&patch.hunks[place.text.clone()]);
            filter.reporter.would_change(&filter.file, place.lines.clone(), &hunk);
        }
        return Ok(());
    }
    for part in [patch.heading.as_bytes(), &patch.hunks] {
        if io::stdout().is_terminal() {
            for line in String::from_utf8_lossy(part).lines() {
                writeln!(filter.out, "{}", printable(line))?;
            }
        } else {
            filter.out.write_all(part)?;
        }
    }
    Ok(())
}

fn write(
    source: &Source,
    input: &mut Input,
    text: impl io::Read,
    notes: &Notes,
    filter: &mut Filter,
) -> io::Result<()> {
    // A signal also waits for the report, which may name the only good copy.
    let held = signals::hold();
    input.close();
    let written = match source.path().zip(input.stamp.as_ref()) {
        Some((path, stamp)) => project::replace(path, stamp, text, &held),
        None => Err(io::Error::other("it is not a regular file")),
    };
    match written {
        Ok(()) => {
            filter.changed += 1;
            notes.report(filter)?;
            filter.reporter.note("changed", &filter.file, &format!("changed {}", filter.file));
        }
        Err(cause) => filter.survive(Err(Unreadable::failed_to("write", &filter.file, &cause)))?,
    }
    Ok(())
}
