//! The course's protocol of prompts and replies, over any reader and writer.

#[cfg(feature = "eval")]
pub(crate) mod open_point;
pub(crate) mod wording;

use std::fmt;
use std::io::{self, Read, Write};

use self::wording::{END_OF_FILE, ErrorReply, FAREWELL, GREETING, is_end_of_file};
use crate::print::{Buffer, PieceWriter};
use crate::syntax::input::chars::is_space;
use crate::{Datum, Error, Options, Reader, Style};

/// What to do with the first line, where the course's grader puts the number of the test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TestNumber {
    /// Skip it if it is only digits, with any blanks after them.
    #[default]
    Auto,
    /// Skip it.
    Always,
    /// Read it as input.
    Never,
}

impl TestNumber {
    pub(crate) fn skips(self, line: &[u8]) -> bool {
        let is_number = |line: &str| {
            let digits = line.trim_end_matches(is_space);
            !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
        };
        self == Self::Always || (self == Self::Auto && str::from_utf8(line).is_ok_and(is_number))
    }
}

/// A line editor puts this in a read error to say that the user cancelled the expression.
#[derive(Debug)]
pub(crate) struct Cancelled;

impl Cancelled {
    pub fn caused(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|payload| payload.is::<Self>())
    }
}

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cancelled")
    }
}

impl std::error::Error for Cancelled {}

/// Whether the dialog goes on after a reply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    Continue,
    Finish,
}

/// What the reply of one turn was.
pub(crate) enum Reply {
    /// The expression's answer, or the end of the dialog.
    Plain(Flow),
    SyntaxError(Error),
    #[cfg(feature = "eval")]
    EvaluationError,
}

impl Reply {
    #[inline]
    pub fn flow(&self) -> Flow {
        match self {
            Self::Plain(flow) => *flow,
            Self::SyntaxError(error) if is_end_of_file(error) => Flow::Finish,
            _ => Flow::Continue,
        }
    }
}

/// Who is writing to the output.
#[cfg(feature = "eval")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Speaker {
    /// It writes prompts, values and errors, which soon end.
    Dialog,
    /// It is being evaluated, and may never end.
    Program,
}

/// The dialog that the course's grader checks: it answers each expression by printing it.
///
/// Output is buffered, and flushed whenever the dialog is about to wait for input.
///
/// ```
/// let mut output = Vec::new();
/// ourscheme::Dialog::new("3.14159 (exit)".as_bytes(), &mut output).run()?;
/// assert_eq!(output, b"Welcome to OurScheme!\n\n> 3.142\n\n> \nThanks for using OurScheme!\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[must_use]
pub struct Dialog<R, W: Write> {
    pub(crate) reader: Reader<R>,
    pub(crate) output: Buffer<W>,
    /// The rule for the first line, until that line has been seen.
    test_number: Option<TestNumber>,
    /// Called when the first line has been skipped.
    pub(crate) on_test_number: fn(),
    /// Called before and after each evaluation.
    #[cfg(feature = "eval")]
    pub(crate) on_speaker: fn(&mut W, Speaker),
}

impl<R: Read, W: Write> Dialog<R, W> {
    /// A dialog in UTF-8, with the default limits.
    pub fn new(input: R, output: W) -> Self {
        Self::with_options(input, output, Options::new())
    }

    /// A dialog with the given dialect, encoding and limits.
    pub fn with_options(input: R, output: W, options: Options) -> Self {
        Self {
            reader: Reader::with_options(input, options),
            output: Buffer::new(output),
            test_number: Some(TestNumber::default()),
            on_test_number: || {},
            #[cfg(feature = "eval")]
            on_speaker: |_, _| {},
        }
    }

    /// Sets what to do with the first line.
    pub fn test_number(mut self, rule: TestNumber) -> Self {
        self.test_number = Some(rule).filter(|&rule| rule != TestNumber::Never);
        self
    }

    /// Runs the dialog until `(exit)` or the end of the input.
    ///
    /// # Errors
    ///
    /// Returns any I/O error from the reader or the writer. Syntax errors are printed as replies.
    pub fn run(mut self) -> io::Result<()> {
        self.greet()?;
        while self.turn(echo)? == Flow::Continue {}
        self.part()
    }

    pub(crate) fn greet(&mut self) -> io::Result<()> {
        self.output.write_all(format!("{GREETING}\n").as_bytes())
    }

    pub(crate) fn part(&mut self) -> io::Result<()> {
        self.output.write_all(format!("\n{FAREWELL}\n").as_bytes())?;
        self.output.flush()
    }

    /// The same as [`reply`](Self::reply), for a caller that only asks whether to go on.
    #[inline]
    pub(crate) fn turn(
        &mut self,
        answer: impl FnOnce(Datum<'_>, &mut Buffer<W>) -> io::Result<Flow>,
    ) -> io::Result<Flow> {
        self.reply(answer).map(|reply| reply.flow())
    }

    /// Prompts and reads once. An expression is passed to `answer`; anything else is handled here.
    #[inline]
    pub(crate) fn reply(
        &mut self,
        answer: impl FnOnce(Datum<'_>, &mut Buffer<W>) -> io::Result<Flow>,
    ) -> io::Result<Reply> {
        self.output.write_all(b"\n> ")?;
        self.skip_test_number()?;
        match self.reader.read_with(&mut || self.output.flush()) {
            Some(Ok(datum)) => answer(datum, &mut self.output).map(Reply::Plain),
            Some(Err(error)) => self.answer_error(error),
            None => {
                self.output.write_all(END_OF_FILE.as_bytes())?;
                Ok(Reply::Plain(Flow::Finish))
            }
        }
    }

    #[inline]
    pub(crate) fn skip_test_number(&mut self) -> io::Result<()> {
        if let Some(rule) = self.test_number.take() {
            match self.reader.skip_first_line(|line| rule.skips(line), &mut || self.output.flush())
            {
                Ok(true) => (self.on_test_number)(),
                Err(error) if !Cancelled::caused(&error) => return Err(error),
                _ => {}
            }
        }
        Ok(())
    }

    fn answer_error(&mut self, error: Error) -> io::Result<Reply> {
        match error.into_syntax() {
            Ok(error) => {
                // The farewell follows the end of the input, and starts with a line end of its own.
                let line_end = if is_end_of_file(&error) { "" } else { "\n" };
                write!(self.output, "{}{line_end}", ErrorReply(&error))?;
                Ok(Reply::SyntaxError(error))
            }
            Err(error) if Cancelled::caused(&error) => {
                self.reader.restart();
                Ok(Reply::Plain(Flow::Continue))
            }
            Err(error) => Err(error),
        }
    }
}

/// Whether an expression is `(exit)`.
#[inline]
pub(crate) fn is_exit(datum: Datum<'_>) -> bool {
    datum.only_atom().and_then(Datum::as_symbol).is_some_and(|name| name == "exit")
}

/// Replies as the course's first project does, by printing the expression.
#[inline]
pub(crate) fn echo(datum: Datum<'_>, out: &mut impl PieceWriter) -> io::Result<Flow> {
    if is_exit(datum) {
        return Ok(Flow::Finish);
    }
    datum.print(Style::Pretty, out)?;
    out.write_all(b"\n")?;
    Ok(Flow::Continue)
}

impl<R, W: Write> fmt::Debug for Dialog<R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dialog").field("reader", &self.reader).finish_non_exhaustive()
    }
}
