//! Where a filter's results and errors go.

use std::io::{self, StdoutLock, Write};

use super::report::{self, Reporter};
use super::status::Status;
use crate::diagnostic::Diagnostic;
use crate::print::Buffer;
use crate::source::Text;
use crate::{Datum, Error, Options, Reader};

pub(super) type Output = Buffer<StdoutLock<'static>>;

/// What the files of one command share.
pub(super) struct Filter {
    pub options: Options,
    /// The name of the file at hand.
    pub file: String,
    pub status: Status,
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
        while let Some(read) = reader.read_with(&mut || self.out.flush()) {
            match read {
                Ok(datum) => take(datum, &mut self.out)?,
                Err(error) => self.reject(error, reader.text())?,
            }
        }
        Ok(())
    }

    pub fn reject(&mut self, error: Error, text: &Text) -> io::Result<()> {
        self.complain(&Diagnostic::of_syntax(&error.into_syntax()?, text, self.options.dialect))
    }

    pub fn complain(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        // Where both streams go to one place, they stay in order.
        self.out.flush()?;
        self.reporter.report(&self.file, diagnostic);
        self.status = self.status.max(Status::Faulty);
        Ok(())
    }
}
