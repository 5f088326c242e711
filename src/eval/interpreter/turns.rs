//! The interpreter's side of a dialog: a prompt, an expression, and its value or its error.

use std::io::{self, Read, Write};
use std::sync::atomic::Ordering;

use super::error::{EvalError, EvalErrorKind};
use super::{Interpreter, show};
use crate::dialog::{Cancelled, Flow, Reply, Speaker};
use crate::eval::data::problem::{Evaluated, Outcome, Problem, Stop};
use crate::eval::data::value::Value;
use crate::eval::language::Language;
use crate::eval::wording;
use crate::{Dialog, Error};

impl<R: Read, W: Write> Interpreter<R, W> {
    /// Answers each expression of the input with its value, until `(exit)` or the end.
    ///
    /// For the course's languages this is the dialog that its grader checks.
    ///
    /// # Errors
    ///
    /// Returns any I/O error from the reader or the writer. A program's errors are printed as
    /// replies.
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

    /// The same as [`course_reply`](Self::course_reply), for a caller that only asks whether to go
    /// on.
    pub(crate) fn course_turn(&mut self) -> io::Result<Flow> {
        self.course_reply().map(|reply| reply.flow())
    }

    /// One prompt and reply of the course's dialog.
    pub(crate) fn course_reply(&mut self) -> io::Result<Reply> {
        let (heap, mut holder) = (&mut self.machine.runtime.heap, None);
        let mut reply = self.dialog.reply(|datum, _| {
            holder = Some(heap.import(datum).map(|form| heap.cons(form, Value::NIL)));
            Ok(Flow::Continue)
        })?;
        let Some(holder) = holder else { return Ok(reply) };
        let mut result = self.answer(holder);
        // Printing an error can be interrupted too.
        while let Err(stop) = result {
            self.machine.runtime.settings.interrupt.store(false, Ordering::Relaxed);
            result = match stop.problem {
                Problem::Exit(_) => return Ok(Reply::Plain(Flow::Finish)),
                Problem::Io(cause) => return Err(cause),
                _ => self.complain(&stop).map_err(Into::into),
            };
            reply = Reply::EvaluationError;
        }
        Ok(reply)
    }

    fn complain(&mut self, stop: &Stop) -> Outcome<()> {
        wording::course::write(
            &self.machine.runtime,
            self.language,
            stop,
            &mut self.dialog.output,
        )?;
        Ok(writeln!(self.dialog.output)?)
    }

    /// One prompt and reply in Scheme.
    pub(crate) fn scheme_turn(&mut self) -> Result<Flow, EvalError> {
        self.scheme_reply().or_else(|stop| self.flushed(Err(stop)))
    }

    fn scheme_reply(&mut self) -> Evaluated<Flow> {
        const FILE: &str = "<stdin>";
        let Dialog { reader, output, .. } = &mut self.dialog;
        output.write_all(b"> ").map_err(Problem::Io)?;
        let Some(read) = reader.read_with(&mut || output.flush()) else {
            writeln!(output).and_then(|()| output.flush()).map_err(Problem::Io)?;
            return Ok(Flow::Finish);
        };
        match read.map_err(Error::into_syntax) {
            Ok(datum) => {
                let holder = self.machine.runtime.heap.import_program(datum, FILE);
                self.answer(holder)?;
            }
            Err(Ok(error)) => return Err(Problem::in_text(FILE, &error, reader).into()),
            Err(Err(cause)) if Cancelled::caused(&cause) => reader.restart(),
            Err(Err(cause)) => return Err(Problem::Io(cause).into()),
        }
        Ok(Flow::Continue)
    }

    fn answer(&mut self, holder: Outcome) -> Evaluated<()> {
        self.machine.runtime.settings.interrupt.store(false, Ordering::Relaxed);
        (self.dialog.on_speaker)(&mut self.dialog.output.writer, Speaker::Program);
        let value = self.evaluate_first(holder);
        (self.dialog.on_speaker)(&mut self.dialog.output.writer, Speaker::Dialog);
        Ok(show(&self.machine.runtime, value?, &mut self.dialog.output)?)
    }
}
