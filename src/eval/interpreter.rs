//! The evaluator as users hold it: a machine, with a dialog for its input and output.

use std::fmt;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::compile::Origin;
use super::expand::Form;
use super::heap::Object;
use super::machine::{Evaluated, Machine};
use super::problem::{Complaint, Need, Outcome, Problem, Stop};
use super::value::Value;
use super::write::{Notation, abridge};
use super::{EvalError, EvalErrorKind, Language, wording};
use crate::diagnostic::Diagnostic;
use crate::dialog::{Cancelled, Flow};
use crate::source::Excerpt;
use crate::{Dialect, Dialog, Encoding, Options, Reader, TestNumber};

/// Stands for a file's name, in errors of [`Interpreter::evaluate`].
pub(crate) const TEXT_NAME: &str = "<expression>";

/// An interpreter, with its globals. Programs `read` from its input, and print to its output.
///
/// ```
/// use ourscheme::{Interpreter, Language};
///
/// let mut output = Vec::new();
/// let mut course = Interpreter::new(Language::Project4, "20".as_bytes(), &mut output);
/// course.evaluate("(define (half x) (/ x 2.0))")?;
/// assert_eq!(course.evaluate("(half (read))")?.unwrap(), "10.000");
/// drop(course);
/// assert_eq!(output, b"half defined\n");
/// # Ok::<(), ourscheme::EvalError>(())
/// ```
///
/// It is not a sandbox: a program may loop for ever, and Scheme's `load` reads files.
#[must_use]
pub struct Interpreter<R, W: Write> {
    language: Language,
    pub(super) machine: Machine,
    pub(crate) dialog: Dialog<R, W>,
}

impl<R: Read, W: Write> Interpreter<R, W> {
    /// An interpreter whose input is UTF-8, with the default limits.
    pub fn new(language: Language, input: R, output: W) -> Self {
        Self::with_options(language, input, output, Options::new())
    }

    /// An interpreter that reads with the given encoding and limits. The language sets the dialect.
    pub fn with_options(language: Language, input: R, output: W, options: Options) -> Self {
        let dialog = Dialog::with_options(input, output, options.dialect(language.dialect()));
        let mut interpreter = Self { language, machine: Machine::new(language.dialect()), dialog };
        if language == Language::Scheme {
            interpreter.load_prelude();
        }
        interpreter
    }

    fn load_prelude(&mut self) {
        self.machine.origin = Origin::Library;
        let prelude = include_str!("prelude.scm").as_bytes();
        let mut reader = Reader::with_options(prelude, Options::new().dialect(Dialect::Scheme));
        while let Some(Ok(datum)) = reader.read() {
            let form = self.machine.heap.import(datum).map(|value| Form { value, place: None });
            let is_loaded =
                form.is_ok_and(|form| self.machine.evaluate(&mut self.dialog, &form).is_ok());
            assert!(is_loaded, "the prelude is part of the crate, and has no errors");
        }
        self.machine.origin = Origin::Program;
    }

    /// Sets how many calls may wait for their results at once. The default is 5,000,000.
    pub fn max_recursion(mut self, calls: usize) -> Self {
        self.machine.max_recursion = calls.min(u32::MAX as usize);
        self
    }

    /// Sets how much a program may hold, in data and in waiting calls. The default is 768 MiB.
    pub fn max_heap(mut self, bytes: usize) -> Self {
        self.machine.heap.set_limit(bytes);
        self
    }

    /// Sets what the course's [`dialog`](Self::dialog) does with the first line.
    pub fn test_number(mut self, rule: TestNumber) -> Self {
        self.dialog = self.dialog.test_number(rule);
        self
    }

    /// Evaluates each expression of a text, and gives the value of the last as the language prints
    /// it, or `None` if it has none to show.
    ///
    /// # Errors
    ///
    /// The first error. What was defined before it stays, and the interpreter can be used again.
    pub fn evaluate(&mut self, text: &str) -> Result<Option<String>, EvalError> {
        let options = self.dialog.reader.options().encoding(Encoding::UTF_8);
        let value = self.run(&mut Reader::with_options(text.as_bytes(), options), TEXT_NAME)?;
        let mut text = abridge(self.machine.heap.limit, |out| show(&self.machine, value, out));
        text.truncate(text.strip_suffix('\n').unwrap_or(&text).len());
        Ok(Some(text).filter(|text| !text.is_empty()))
    }

    /// Evaluates the contents of a file, for their effects.
    pub(crate) fn run_file(&mut self, contents: &[u8], file: &str) -> Result<(), EvalError> {
        self.run(&mut Reader::with_options(contents, self.dialog.reader.options()), file).map(drop)
    }

    fn run(&mut self, reader: &mut Reader<&[u8]>, file: &str) -> Result<Value, EvalError> {
        let mut last = Ok(Value::UNSPECIFIED);
        while last.is_ok()
            && let Some(read) = reader.read()
        {
            last = match read {
                Ok(datum) => {
                    let holder = self.machine.heap.import_program(datum, file);
                    self.evaluate_first(holder)
                }
                Err(error) => {
                    let diagnostic =
                        Diagnostic::of_syntax(&error, reader.text(), self.language.dialect());
                    Err(Problem::Text(Box::new((file.into(), diagnostic))).into())
                }
            };
        }
        self.flushed(last)
    }

    fn flushed<T>(&mut self, result: Evaluated<T>) -> Result<T, EvalError> {
        self.dialog.output.flush().map_err(EvalError::of_io)?;
        result.map_err(|stop| self.report(*stop))
    }

    /// Evaluates the one form of a list that was just imported.
    fn evaluate_first(&mut self, holder: Outcome) -> Evaluated {
        let (machine, holder) = (&mut self.machine, holder?);
        let value = machine.heap.pair(holder).map_or(holder, |pair| pair.car);
        let form = Form { value, place: machine.heap.place(holder).cloned() };
        machine.pinned.push(value);
        let result = machine.evaluate(&mut self.dialog, &form);
        machine.pinned.clear();
        match result {
            Ok(Value::NOTHING) => Err(Complaint::NoValue(Need::Result).about(value).at(form.place)),
            Err(stop) if matches!(stop.problem, Problem::OutOfMemory) => {
                // The next expression is measured against what is left, which may itself be too much.
                let _ = machine.collect();
                Err(stop)
            }
            result => result,
        }
    }

    fn report(&self, stop: Stop) -> EvalError {
        let (kind, code) = match stop.problem {
            Problem::Io(cause) => return EvalError::of_io(cause),
            Problem::Text(text) => return EvalError::new(EvalErrorKind::Syntax, &text.0, text.1),
            Problem::Exit(status) => {
                let diagnostic =
                    Diagnostic::new("exit", format!("exit with status {status}"), None);
                return EvalError::new(EvalErrorKind::Exit(status), "", diagnostic);
            }
            Problem::Program(..) => (EvalErrorKind::Runtime, "runtime"),
            Problem::TooDeep | Problem::OutOfMemory => (EvalErrorKind::Limit, "limit"),
            Problem::Interrupted => (EvalErrorKind::Interrupted, "interrupted"),
        };
        let message = match self.language {
            Language::Scheme => wording::scheme::message(&self.machine, &stop),
            course => {
                abridge(1 << 20, |out| wording::course::write(&self.machine, course, &stop, out))
            }
        };
        let excerpt = stop.place.as_ref().map(|place| Excerpt::new(&place.source.text, place.span));
        let file = stop.place.as_ref().map_or("", |place| &place.source.file);
        EvalError::new(kind, file, Diagnostic::new(code, message, excerpt))
    }

    /// Answers each expression of the input with its value, until `(exit)` or the end.
    ///
    /// For the course's languages this is the dialog that its grader checks.
    ///
    /// # Errors
    ///
    /// Those of the reader and the writer. A program's errors are replies, not failures.
    pub fn dialog(mut self) -> io::Result<()> {
        if self.language != Language::Scheme {
            self.dialog.greet()?;
            while self.course_turn()? == Flow::Continue {}
            return self.dialog.part();
        }
        loop {
            match self.scheme_turn() {
                Ok(Flow::Continue) => {}
                Ok(Flow::Finish) => return Ok(()),
                Err(mut error) => match (error.kind(), error.0.io.take()) {
                    (_, Some(cause)) => return Err(cause),
                    (EvalErrorKind::Exit(_), _) => return Ok(()),
                    _ => writeln!(self.dialog.output, "error: {error}")?,
                },
            }
        }
    }

    /// One prompt and reply of the course's dialog.
    pub(crate) fn course_turn(&mut self) -> io::Result<Flow> {
        let (heap, mut holder) = (&mut self.machine.heap, None);
        let flow = self.dialog.turn(|datum, _| {
            holder = Some(heap.import(datum).map(|form| heap.cons(form, Value::NIL)));
            Ok(Flow::Continue)
        })?;
        let Some(holder) = holder else { return Ok(flow) };
        let mut result = self.answer(holder);
        // Printing an error can be interrupted too.
        while let Err(stop) = result {
            self.machine.interrupt.store(false, Ordering::Relaxed);
            result = match stop.problem {
                Problem::Exit(_) => return Ok(Flow::Finish),
                Problem::Io(cause) => return Err(cause),
                _ => wording::course::write(
                    &self.machine,
                    self.language,
                    &stop,
                    &mut self.dialog.output,
                )
                .and_then(|()| Ok(writeln!(self.dialog.output)?))
                .map_err(Into::into),
            };
        }
        Ok(Flow::Continue)
    }

    /// One prompt and reply in Scheme.
    pub(crate) fn scheme_turn(&mut self) -> Result<Flow, EvalError> {
        const FILE: &str = "<stdin>";
        let Dialog { reader, output, .. } = &mut self.dialog;
        output.write_all(b"> ").map_err(EvalError::of_io)?;
        let result = match reader
            .read_with(&mut || output.flush())
            .map(|read| read.map_err(crate::Error::into_syntax))
        {
            None => {
                return writeln!(output)
                    .and_then(|()| output.flush())
                    .map(|()| Flow::Finish)
                    .map_err(EvalError::of_io);
            }
            Some(Ok(datum)) => {
                let holder = self.machine.heap.import_program(datum, FILE);
                self.answer(holder)
            }
            Some(Err(Ok(error))) => {
                let diagnostic = Diagnostic::of_syntax(&error, reader.text(), Dialect::Scheme);
                Err(Problem::Text(Box::new((FILE.into(), diagnostic))).into())
            }
            Some(Err(Err(cause))) if Cancelled::caused(&cause) => {
                reader.restart();
                Ok(())
            }
            Some(Err(Err(cause))) => Err(Problem::Io(cause).into()),
        };
        result.or_else(|stop| self.flushed(Err(stop))).map(|()| Flow::Continue)
    }

    fn answer(&mut self, holder: Outcome) -> Evaluated<()> {
        self.machine.interrupt.store(false, Ordering::Relaxed);
        let value = self.evaluate_first(holder)?;
        Ok(show(&self.machine, value, &mut self.dialog.output)?)
    }

    /// Setting this flag stops the evaluation in progress.
    pub(crate) fn interrupt(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.machine.interrupt)
    }

    pub(crate) fn bound_names(&self) -> Vec<String> {
        let symbols = &self.machine.heap.symbols;
        symbols.bound().map(|(name, _)| symbols.name(name).to_owned()).collect()
    }
}

/// Prints the values of a top-level expression, a line each.
fn show(machine: &Machine, value: Value, out: &mut dyn Write) -> Outcome<()> {
    let values = match (value, machine.heap.object(value)) {
        (Value::UNSPECIFIED | Value::DEFINED, _) => &[],
        (_, Some(Object::Values(values))) => &values[..],
        _ => std::slice::from_ref(&value),
    };
    values.iter().try_for_each(|&value| {
        machine.printer().print(value, Notation::Write, out)?;
        Ok(writeln!(out)?)
    })
}

impl<R, W: Write> fmt::Debug for Interpreter<R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter").field("language", &self.language).finish_non_exhaustive()
    }
}
