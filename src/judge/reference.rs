//! Our own dialog as the reference, with a record of which input each reply answers.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::attempt::agree;
use crate::dialog::{Flow, echo};
use crate::{Dialog, Interpreter, Language};

const LARGEST_OUTPUT: usize = if cfg!(target_family = "wasm") { 8 << 20 } else { 256 << 20 };

#[derive(Clone)]
pub(crate) struct Transcript {
    pub output: Vec<u8>,
    /// Never empty: the last turn is the `(exit)`, or the end of the input.
    pub turns: Vec<Turn>,
}

/// One prompt and its reply.
#[derive(Clone)]
pub(crate) struct Turn {
    /// The input's range, including the blanks and comments before the expression.
    pub input: Range<usize>,
    /// Where its prompt starts in the output.
    pub prompt: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Reference {
    /// `None` for the first project, which only prints.
    pub language: Option<Language>,
    /// `None` on platforms with no clock, where the caller has its own way to stop the run.
    pub timeout: Option<Duration>,
}

/// An output that fails when it grows too large or its deadline passes.
struct Bounded {
    bytes: Vec<u8>,
    deadline: Option<Instant>,
}

impl Bounded {
    fn new(timeout: Option<Duration>) -> Self {
        Self { bytes: Vec::new(), deadline: timeout.map(|timeout| Instant::now() + timeout) }
    }
}

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() > LARGEST_OUTPUT
            || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
        {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type Recorded<'a> = Dialog<&'a [u8], Bounded>;

impl Reference {
    /// The reference for a project from 1 to 4.
    pub fn new(project: u8, timeout: Option<Duration>) -> Self {
        // The reference gets a minimum time, however short the student's timeout is.
        let timeout = timeout.map(|timeout| timeout.max(Duration::from_secs(2)));
        Self { language: Language::of_project(project), timeout }
    }

    /// `None` if the input is a program that does not finish in time.
    pub fn answer(self, input: &[u8]) -> Option<Transcript> {
        let output = Bounded::new(self.timeout);
        let transcript = match self.language {
            None => {
                let mut dialog = Dialog::new(input, output);
                record(&mut dialog, |dialog| dialog, |dialog| dialog.turn(echo))
            }
            Some(language) => {
                let mut interpreter = Interpreter::new(language, input, output);
                let _watchdog = self.watch(interpreter.interrupt());
                record(&mut interpreter, |it| &mut it.dialog, Interpreter::course_turn)
            }
        };
        transcript.ok()
    }

    /// Interrupts an evaluation at the time-out, unless the result has been dropped by then.
    pub(super) fn watch(self, interrupt: Arc<AtomicBool>) -> Option<mpsc::Sender<()>> {
        let mut wait = self.timeout?;
        let (finished, finish) = mpsc::channel();
        thread::spawn(move || {
            // Each turn clears the flag, so keep setting it until a turn notices.
            while finish.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                interrupt.store(true, Ordering::Relaxed);
                wait = Duration::from_millis(10);
            }
        });
        Some(finished)
    }

    /// Our answer to an input, if it is the expected output.
    pub fn reproduce(self, input: &[u8], expected: &[u8]) -> Option<Transcript> {
        self.answer(input).filter(|ours| agree(&ours.output, expected))
    }

    /// The first project whose dialog gives this output, and its transcript.
    pub fn matching(
        input: &[u8],
        expected: &[u8],
        timeout: Option<Duration>,
    ) -> Option<(u8, Transcript)> {
        (1..=4).find_map(|project| {
            Some((project, Self::new(project, timeout).reproduce(input, expected)?))
        })
    }
}

fn record<'a, T>(
    speaker: &mut T,
    dialog: fn(&mut T) -> &mut Recorded<'a>,
    turn: fn(&mut T) -> io::Result<Flow>,
) -> io::Result<Transcript> {
    dialog(speaker).greet()?;
    dialog(speaker).skip_test_number()?;
    let mut turns = Vec::new();
    let mut flow = Flow::Continue;
    while flow == Flow::Continue {
        dialog(speaker).output.flush()?;
        let start = dialog(speaker).reader.offset();
        let prompt = dialog(speaker).output.writer.bytes.len();
        flow = turn(speaker)?;
        turns.push(Turn { input: start..dialog(speaker).reader.offset(), prompt });
    }
    dialog(speaker).part()?;
    Ok(Transcript { output: std::mem::take(&mut dialog(speaker).output.writer.bytes), turns })
}
