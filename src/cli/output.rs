//! Where a filter's results and errors go.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, StdoutLock, Write};

use super::advice::Again;
use super::report::{self, Reporter};
use super::status::{Ending, Status};
use crate::layout::Macros;
use crate::print::Buffer;
use crate::reader::recovery::Effort;
use crate::source::{Text, Unreadable};
use crate::syntax::diagnostic::Diagnostic;
use crate::{Datum, Error, Options, Reader};

pub(super) type Output = Buffer<StdoutLock<'static>>;

/// What the files of one command share.
pub(super) struct Filter {
    pub options: Options,
    /// The name of the file at hand.
    pub file: String,
    pub status: Status,
    pub effort: Effort,
    /// What the settings say of the forms in the file at hand.
    pub macros: Macros,
    pub errors: usize,
    /// Whether the errors are all that the command gives, so that it may stop once nobody reads
    /// them.
    pub only_reports: bool,
    /// How many files have been replaced.
    pub written: usize,
    /// The input, if its dialect is only the default and no other has been tried yet.
    pub again: Option<Again>,
    /// A dialect that reads the file at hand without an error.
    pub better: Option<&'static str>,
    remarks: HashSet<String>,
    pub reporter: Reporter,
    pub out: Output,
}

impl Filter {
    pub fn new(options: Options, reporting: &report::Arguments) -> Self {
        let out = Buffer::new(io::stdout().lock());
        Self {
            options,
            file: String::new(),
            status: Status::Clean,
            effort: Effort::Thorough,
            macros: Macros::default(),
            errors: 0,
            only_reports: false,
            written: 0,
            again: None,
            better: None,
            remarks: HashSet::new(),
            reporter: Reporter::new(reporting),
            out,
        }
    }

    /// Gives each expression to `take`, and reports each error.
    pub fn expressions(
        &mut self,
        input: impl io::Read,
        mut take: impl FnMut(Datum<'_>, &mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut reader = Reader::with_options(input, self.options);
        reader.find_repairs(self.effort, self.macros.clone());
        while let Some(read) = reader.read_with(&mut || self.out.flush()) {
            match read {
                Ok(datum) => take(datum, &mut self.out)?,
                Err(error) => self.reject(error, reader.text())?,
            }
        }
        Ok(())
    }

    pub fn reject(&mut self, error: Error, text: &Text) -> io::Result<()> {
        let error = error.into_syntax()?;
        if let Some(again) = self.again.take() {
            self.better = again.clean_dialect(self.options);
        }
        let mut diagnostic = Diagnostic::of_syntax(&error, text, self.options.dialect);
        if let Some(name) = self.better {
            diagnostic.suggest_dialect(name);
        }
        self.complain(&diagnostic)
    }

    /// Reports an input that cannot be read. Any other failure is passed on.
    pub fn survive(&mut self, outcome: io::Result<()>) -> io::Result<()> {
        let Some((error, name)) =
            outcome.as_ref().err().and_then(|error| Some((error, Unreadable::name(error)?)))
        else {
            return outcome;
        };
        self.out.flush()?;
        self.reporter.trouble(name, &error.to_string());
        (self.status, self.errors) = (Status::Trouble, self.errors + 1);
        Ok(())
    }

    /// Notes that the file at hand is left out.
    pub fn skip(&mut self, reason: impl Display) -> io::Result<()> {
        self.out.flush()?;
        self.reporter.note("skipped", &self.file, &format!("skipped {}: {reason}", self.file));
        Ok(())
    }

    /// Gives a note, unless it has been given before.
    pub fn remark(&mut self, message: String) {
        if !self.remarks.contains(&message) {
            self.reporter.note("note", &self.file, &message);
            self.remarks.insert(message);
        }
    }

    /// Ends a command whose status is its answer. A closed pipe does not make that a success.
    pub fn verdict(&mut self, outcome: io::Result<()>) -> Ending {
        unless_closed(outcome.and_then(|()| self.out.flush()))?;
        Ok(self.status)
    }

    pub fn complain(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        // Where both streams go to one place, they stay in order.
        self.out.flush()?;
        self.reporter.report(&self.file, diagnostic);
        self.errors += 1;
        self.status = self.status.max(Status::Faulty);
        if self.only_reports && self.reporter.is_unheard {
            Err(io::ErrorKind::BrokenPipe.into())
        } else {
            Ok(())
        }
    }
}

/// Output that is dropped once nobody reads it, for work that must go on to its verdict.
pub(super) struct Unheeded<W>(pub W);

impl<W: Write> Write for Unheeded<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush())
    }
}

fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| (error.kind() == io::ErrorKind::BrokenPipe).then_some(()).ok_or(error))
}

/// A number with its noun, as in "1 file" and "2 files".
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
