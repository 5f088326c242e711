//! Collects an input's new text, to print it, show a diff, or write it.

use std::io::{self, Seek, Write};

use tempfile::SpooledTempFile;

use super::diff::{Diff, Patch};
use crate::Encoding;
use crate::cli::batch::Purpose;
use crate::project::Input;
use crate::source::{Copied, Unreadable, clean};

/// A new text that is larger than this waits in a temporary file.
const IN_MEMORY: usize = 2 << 20;

pub(in crate::cli) struct Changes<'a> {
    destination: Destination<'a>,
    differs: bool,
    /// For an input that is not in UTF-8, which is encoded again at the end.
    gathered: Option<Gathered>,
}

enum Destination<'a> {
    /// What is `held` is printed at the end.
    Print {
        out: &'a mut dyn Write,
        held: Option<SpooledTempFile>,
    },
    Diff(Box<Diff>),
    Write(SpooledTempFile),
}

#[derive(Default)]
struct Gathered {
    copied: Vec<Copied>,
    old_len: usize,
    new: Vec<u8>,
}

/// What is left to do for an input that changes.
pub(super) enum Pending {
    ShowDiff(Patch),
    Write(SpooledTempFile),
}

impl<'a> Changes<'a> {
    pub(super) fn new(purpose: Purpose, input: &Input, out: &'a mut dyn Write) -> Self {
        let destination = match purpose {
            Purpose::Diff => Destination::Diff(Box::default()),
            Purpose::Write => Destination::Write(tempfile::spooled_tempfile(IN_MEMORY)),
            _ => Destination::Print { out, held: None },
        };
        Self {
            destination,
            differs: false,
            gathered: input.transcoded.as_ref().map(|_| Gathered::default()),
        }
    }

    /// Prints nothing until all of the text has been given, since an obstacle may yet be met.
    pub fn hold_back(&mut self) {
        if let Destination::Print { held, .. } = &mut self.destination {
            *held = Some(tempfile::spooled_tempfile(IN_MEMORY));
        }
    }

    /// Takes the next part of the text in UTF-8, what it becomes, and a way to get what it keeps.
    pub fn add(
        &mut self,
        old: &[u8],
        new: &[u8],
        copied: impl FnOnce() -> Vec<Copied>,
    ) -> io::Result<()> {
        self.differs |= old != new;
        let Some(gathered) = &mut self.gathered else { return self.destination.add(old, new) };
        let (from, to) = (gathered.old_len, gathered.new.len());
        let shift = |it: Copied| Copied { from: from + it.from, to: to + it.to, ..it };
        gathered.copied.extend(copied().into_iter().map(shift));
        gathered.old_len += old.len();
        gathered.new.extend(new);
        Ok(())
    }

    /// Takes the next part of the text, which does not change.
    pub fn keep(&mut self, text: &[u8]) -> io::Result<()> {
        self.add(text, text, || Copied::around(&[], text.len()))
    }

    pub(super) fn finish(mut self, input: &Input, name: &[u8]) -> io::Result<Option<Pending>> {
        if let Some((gathered, file)) = self.gathered.zip(input.transcoded.as_ref()) {
            match (file.edit(&gathered.copied, &gathered.new), &mut self.destination) {
                // No tool can apply a patch to UTF-16, so this one is only to be read.
                (Some(_), Destination::Diff(diff)) if !file.encoding.extends_ascii() => diff.add(
                    &clean(&file.text, Encoding::UTF_8),
                    &clean(&gathered.new, Encoding::UTF_8),
                ),
                (Some(new), destination) => destination.add(&file.original, &new)?,
                (None, destination) => {
                    destination.add(&file.original, &file.original)?;
                    let cause = format!(
                        "{} cannot hold the new text, so it is left as it was",
                        file.encoding.name_for_writing()
                    );
                    return Err(Unreadable::failed_to(
                        "change",
                        input.name(),
                        &io::Error::other(cause),
                    ));
                }
            }
        }
        Ok(match self.destination {
            Destination::Diff(diff) => diff.finish(name).map(Pending::ShowDiff),
            Destination::Write(mut text) if self.differs => {
                Some(text.rewind().map(|()| Pending::Write(text))?)
            }
            Destination::Print { out, held: Some(mut text) } => {
                text.rewind()?;
                io::copy(&mut text, out)?;
                None
            }
            Destination::Print { .. } | Destination::Write(_) => None,
        })
    }
}

impl Destination<'_> {
    fn add(&mut self, old: &[u8], new: &[u8]) -> io::Result<()> {
        match self {
            Self::Print { out, held: None } => out.write_all(new),
            Self::Print { held: Some(text), .. } | Self::Write(text) => text.write_all(new),
            Self::Diff(diff) => {
                diff.add(old, new);
                Ok(())
            }
        }
    }
}
