//! The result of running a student's program once.

use std::fmt;
use std::mem::discriminant;
use std::process::ExitStatus;
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Passed,
    WrongOutput,
    Crashed(ExitStatus),
    TimedOut(Duration),
    TooMuchOutput(usize),
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Passed => write!(f, "passed"),
            Self::WrongOutput => write!(f, "wrong output"),
            Self::Crashed(status) => write!(f, "crashed ({status})"),
            Self::TimedOut(limit) => write!(f, "timed out (after {} s)", limit.as_secs_f64()),
            Self::TooMuchOutput(limit) => write!(f, "too much output (more than {limit} bytes)"),
        }
    }
}

impl Verdict {
    /// Whether two verdicts are of one kind, whatever their status or limit.
    pub fn is_like(self, other: Self) -> bool {
        discriminant(&self) == discriminant(&other)
    }
}

#[derive(Clone)]
pub(crate) struct Attempt {
    pub verdict: Verdict,
    /// The output, with each CRLF replaced by LF.
    pub output: Vec<u8>,
    /// The end of its standard error, if it did not finish.
    pub errors: Vec<u8>,
    /// Where it crashed or hung, once that is known.
    pub stop: Option<Stop>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It does so even if the input only says to exit.
    Always,
    /// The index of the turn.
    InTurn(usize),
}

impl Attempt {
    pub fn new(verdict: Verdict, output: Vec<u8>) -> Self {
        Self { verdict, output, errors: Vec::new(), stop: None }
    }

    pub fn stopped_in(&self) -> Option<usize> {
        if let Some(Stop::InTurn(turn)) = self.stop { Some(turn) } else { None }
    }
}

/// Compares two outputs as the grader does.
pub(crate) fn agree(a: &[u8], b: &[u8]) -> bool {
    a.trim_ascii_end() == b.trim_ascii_end()
}
