//! The public `Interpreter`: a machine, with a dialog for its input and output.

mod audit;
mod error;
mod prelude;
#[cfg(test)]
mod tests;
mod turns;

use std::collections::BTreeSet;
use std::fmt;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use self::error::{EvalError, EvalErrorKind};
use super::data::heap::Object;
use super::data::problem::{Complaint, Evaluated, Need, Outcome, Problem, Stop};
use super::data::runtime::Runtime;
use super::data::value::Value;
use super::expand::LocatedForm;
use super::language::Language;
use super::machine::Machine;
use super::wording;
use super::write::{Notation, Printer, abridge};
use crate::source::Excerpt;
use crate::syntax::diagnostic::Diagnostic;
use crate::{Dialog, Encoding, Options, Reader, TestNumber};

/// The file name shown in errors from [`Interpreter::evaluate`].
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
/// It is not a sandbox: a program may loop for ever, and Scheme can read and write files.
#[must_use]
pub struct Interpreter<R, W: Write> {
    pub(super) language: Language,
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
        let dialog =
            Dialog::with_options(input, output, options.dialect(language.dialect()).for_programs());
        let mut interpreter = Self { language, machine: Machine::new(language.dialect()), dialog };
        if language == Language::Scheme {
            interpreter.machine.runtime.prelude = prelude::index();
        }
        interpreter
    }

    /// Sets how many calls may wait for their results at once. The default is 5,000,000.
    pub fn max_recursion(mut self, calls: usize) -> Self {
        self.machine.runtime.max_recursion = calls.min(u32::MAX as usize);
        self
    }

    /// Sets how much a program may hold, in data and in waiting calls. The default is 768 MiB.
    pub fn max_heap(mut self, bytes: usize) -> Self {
        self.machine.runtime.heap.set_limit(bytes);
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
        let mut text =
            abridge(self.machine.runtime.heap.limit, |out| show(&self.machine.runtime, value, out));
        text.truncate(text.strip_suffix('\n').unwrap_or(&text).len());
        Ok(Some(text).filter(|text| !text.is_empty()))
    }

    /// Evaluates the contents of a file, for their effects.
    pub(crate) fn run_file(&mut self, contents: &[u8], file: &str) -> Result<(), EvalError> {
        self.run(&mut Reader::with_options(contents, *self.dialog.reader.options()), file).map(drop)
    }

    fn run(&mut self, reader: &mut Reader<&[u8]>, file: &str) -> Result<Value, EvalError> {
        let mut last = Ok(Value::UNSPECIFIED);
        while last.is_ok()
            && let Some(read) = reader.read()
        {
            last = match read {
                Ok(datum) => {
                    let holder = self.machine.runtime.heap.import_program(datum, file);
                    self.evaluate_first(holder)
                }
                Err(error) => Err(Problem::in_text(file, &error, reader).into()),
            };
        }
        self.flushed(last)
    }

    pub(super) fn flushed<T>(&mut self, result: Evaluated<T>) -> Result<T, EvalError> {
        let runtime = &mut self.machine.runtime;
        let files =
            if runtime.settings.has_opened_files { runtime.heap.flush_files() } else { Ok(()) };
        self.dialog.output.flush().and(files).map_err(EvalError::of_io)?;
        result.map_err(|stop| self.report(*stop))
    }

    /// Evaluates the one form of a list that was just imported.
    pub(super) fn evaluate_first(&mut self, holder: Outcome) -> Evaluated {
        let machine = &mut self.machine;
        let result = holder.map_err(Into::into).and_then(|holder| {
            let value = machine.runtime.heap.pair(holder).map_or(holder, |pair| pair.car);
            let form = LocatedForm { value, place: machine.runtime.heap.place(holder).cloned() };
            machine.runtime.pinned.push(value);
            match machine.evaluate(&mut self.dialog, &form, machine.runtime.settings.main)? {
                Value::NOTHING => Err(Complaint::NoValue(Need::Result).about(value).at(form.place)),
                value => Ok(value),
            }
        });
        machine.runtime.pinned.clear();
        if result.as_ref().is_err_and(|stop| matches!(stop.problem, Problem::OutOfMemory)) {
            let _ = machine.collect();
            machine.runtime.heap.grant_grace();
        }
        result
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
            Problem::TooDeep
            | Problem::OutOfMemory
            | Problem::NumberTooLarge
            | Problem::Endless(_) => (EvalErrorKind::Limit, "limit"),
            Problem::Interrupted => (EvalErrorKind::Interrupted, "interrupted"),
        };
        let message = match self.language {
            Language::Scheme => wording::scheme::message(&self.machine.runtime, &stop),
            course => abridge(1 << 20, |out| {
                wording::course::write(&self.machine.runtime, course, &stop, out)
            }),
        };
        let excerpt = stop.place.as_ref().map(|place| Excerpt::new(&place.source.text, place.span));
        let file = stop.place.as_ref().map_or("", |place| &place.source.file);
        let mut diagnostic = Diagnostic::new(code, message, excerpt);
        if self.language == Language::Scheme {
            diagnostic.hint = wording::teaching::hint(&self.machine.runtime, &stop);
            diagnostic.notes = wording::teaching::calls(&stop);
        }
        EvalError::new(kind, file, diagnostic)
    }

    /// Setting this flag stops the evaluation in progress.
    pub(crate) fn interrupt(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.machine.runtime.settings.interrupt)
    }

    pub(crate) fn bound_names(&self) -> Vec<String> {
        let symbols = &self.machine.runtime.heap.symbols;
        let unloaded =
            self.machine.runtime.prelude.keys().copied().filter(|name| !name.starts_with('%'));
        let names: BTreeSet<_> =
            symbols.bound().map(|(name, _)| symbols.name(name)).chain(unloaded).collect();
        names.into_iter().map(String::from).collect()
    }

    /// Sets what `command-line` gives, and where libraries are looked for.
    pub(crate) fn set_surroundings(&mut self, command_line: Vec<String>, folders: Vec<PathBuf>) {
        (self.machine.runtime.settings.command_line, self.machine.runtime.library_folders) =
            (command_line, folders);
    }
}

/// Prints the values of a top-level expression, a line each.
pub(super) fn show(runtime: &Runtime, value: Value, out: &mut dyn Write) -> Outcome<()> {
    let values = match (value, runtime.heap.object(value)) {
        (Value::UNSPECIFIED | Value::DEFINED, _) => &[],
        (_, Some(Object::Values(values))) => &values[..],
        _ => std::slice::from_ref(&value),
    };
    values.iter().try_for_each(|&value| {
        Printer::new(&runtime.heap, &runtime.settings).print(value, Notation::Write, out)?;
        Ok(writeln!(out)?)
    })
}

impl<R, W: Write> fmt::Debug for Interpreter<R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter").field("language", &self.language).finish_non_exhaustive()
    }
}
