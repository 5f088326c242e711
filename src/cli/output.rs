//! Where a filter's results and errors go.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, IsTerminal, StdoutLock, Write};

use super::report::{self, Reporter};
use super::status::{Ending, Status};
use crate::print::{Buffer, UnknownValue};
use crate::project::{Input, Source};
use crate::reader::recovery::Effort;
use crate::source::{Excerpt, Text, Unreadable};
use crate::syntax::diagnostic::Diagnostic;
use crate::{Datum, Dialect, Error, Options, Reader};

pub(super) type Output = Buffer<StdoutLock<'static>>;

/// What the files of one command share.
pub(super) struct Filter {
    /// The name of the file at hand.
    pub file: String,
    pub has_several_inputs: bool,
    pub status: Status,
    pub errors: usize,
    /// Whether the errors are all that the command gives, so that it may stop once nobody reads
    /// them.
    pub only_reports: bool,
    /// How many files have been replaced, or would be.
    pub changed: usize,
    /// Whether the command has its answer, so that no more inputs need be read.
    pub has_answer: bool,
    /// The language in which the first syntax error of the file at hand was found.
    pub first_error_dialect: Option<Dialect>,
    remarks: HashSet<String>,
    pub reporter: Reporter,
    pub out: Output,
}

impl Filter {
    pub fn new(reporting: &report::Arguments) -> Self {
        let out = Buffer::new(io::stdout().lock());
        Self {
            file: String::new(),
            has_several_inputs: false,
            status: Status::Clean,
            errors: 0,
            only_reports: false,
            changed: 0,
            has_answer: false,
            first_error_dialect: None,
            remarks: HashSet::new(),
            reporter: Reporter::new(reporting),
            out,
        }
    }

    /// Comes before a stream is waited for. A person who has named no file is told what is awaited.
    pub fn await_stream(&mut self, is_unasked: bool) -> io::Result<()> {
        if is_unasked && io::stdin().is_terminal() {
            let key = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
            self.remark(format!(
                "waiting for text on standard input; end it with {key}, or name a file"
            ));
        }
        self.out.flush()
    }

    /// Gives each expression to `take`, with how it was read, and reports each error.
    pub fn expressions(
        &mut self,
        mut reader: Reader<impl io::Read>,
        mut take: impl FnMut(Datum<'_>, &Options, &mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        while let Some(read) = reader.read_with(&mut || self.out.flush()) {
            match read {
                Ok(_) => {
                    if let Err(error) = take(reader.latest(), reader.options(), &mut self.out) {
                        self.complain_of_unknown_value(error, reader.text())?;
                    }
                }
                Err(error) => self.reject(error, reader.text())?,
            }
        }
        Ok(())
    }

    /// Any other failure is passed on.
    #[cold]
    fn complain_of_unknown_value(&mut self, error: io::Error, text: &Text) -> io::Result<()> {
        let Some(unknown) = UnknownValue::behind(&error) else { return Err(error) };
        self.complain(&Diagnostic::of_unknown_value(
            unknown.noun,
            unknown.flaw,
            Excerpt::new(text, unknown.span),
        ))
    }

    /// Reports the errors of an input that is kept.
    pub fn report_errors(
        &mut self,
        source: &Source,
        input: &Input,
        options: Options,
    ) -> io::Result<()> {
        let mut reader = Reader::with_options(input.original(), options);
        reader.find_repairs(Effort::Thorough, source.macros(options.dialect));
        self.expressions(reader, |_, _, _| Ok(()))
    }

    /// The same with no repairs, for an input that one could harm.
    pub fn report_errors_alone(&mut self, input: &Input, options: Options) -> io::Result<()> {
        let mut reader = Reader::with_options(input.original(), options);
        while let Some(read) = reader.read() {
            if let Err(error) = read {
                self.reject(error.without_repair(), reader.text())?;
            }
        }
        Ok(())
    }

    pub fn reject(&mut self, error: Error, text: &Text) -> io::Result<()> {
        self.first_error_dialect.get_or_insert(error.dialect());
        self.complain(&Diagnostic::of_syntax(&error.into_syntax()?, text))
    }

    /// Reports an input that cannot be read. Any other failure is passed on.
    pub fn survive(&mut self, outcome: io::Result<()>) -> io::Result<()> {
        let Some((error, name)) =
            outcome.as_ref().err().and_then(|error| Some((error, Unreadable::name(error)?)))
        else {
            return outcome;
        };
        self.refuse(name, &Diagnostic::new("io", error.to_string(), None))
    }

    /// Reports why the command cannot do its work on an input.
    pub fn refuse(&mut self, file: &str, diagnostic: &Diagnostic) -> io::Result<()> {
        self.out.flush()?;
        self.reporter.report(file, diagnostic);
        self.status = Status::Trouble;
        self.errors += 1;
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

/// A reader of an input as it arrives, whose errors come with their repairs.
pub(super) fn reader<'a>(
    source: &Source,
    input: &'a mut Input,
    effort: Effort,
) -> Reader<Box<dyn io::Read + 'a>> {
    let (bytes, options) = input.arriving();
    let mut reader = Reader::with_options(bytes, options);
    reader.find_repairs(effort, source.macros(options.dialect));
    reader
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
