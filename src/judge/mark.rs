//! What is kept of a program's runs when a class is graded.

use super::attempt::{Attempt, Verdict, agree};

/// The result of one run.
#[derive(Clone)]
pub(crate) struct Mark {
    pub verdict: Verdict,
    pub has_right_output: bool,
    complaint: Option<Complaint>,
}

/// How a command ended that only complained, as `sh` and `java` do if they find nothing to run.
#[derive(Clone)]
pub(crate) struct Complaint {
    status: i32,
    /// The last line of its standard error.
    pub text: String,
}

impl Complaint {
    /// Whether the status is a shell's for a command that it cannot find or run.
    pub fn is_of_a_shell(&self) -> bool {
        matches!(self.status, 126 | 127 | 9009)
    }

    fn of(attempt: &Attempt) -> Option<Self> {
        let Verdict::Crashed(status) = attempt.verdict else { return None };
        if !attempt.output.is_empty() {
            return None;
        }
        let errors = String::from_utf8_lossy(&attempt.errors);
        Some(Self { status: status.code()?, text: errors.trim().lines().last()?.into() })
    }
}

impl Mark {
    pub fn new(attempt: &Attempt, expected: &[u8]) -> Self {
        Self {
            verdict: attempt.verdict,
            has_right_output: agree(&attempt.output, expected),
            complaint: Complaint::of(attempt),
        }
    }

    pub fn is_time_out(&self) -> bool {
        matches!(self.verdict, Verdict::TimedOut(_))
    }
}

/// One program's results.
#[derive(Clone)]
pub(crate) struct Row {
    /// For each case, `None` if it was not run.
    pub marks: Vec<Option<Mark>>,
    /// Why the program could not be started.
    pub trouble: Option<String>,
}

impl Row {
    pub fn new(cases: usize) -> Self {
        Self { marks: vec![None; cases], trouble: None }
    }

    pub fn passes(&self, case: usize) -> bool {
        self.marks[case].as_ref().is_some_and(|mark| mark.verdict == Verdict::Passed)
    }

    pub fn score(&self) -> usize {
        (0..self.marks.len()).filter(|&case| self.passes(case)).count()
    }

    /// The cases that are still to be run.
    pub fn cases_left(&self) -> Vec<usize> {
        if self.trouble.is_some() {
            return Vec::new();
        }
        (0..self.marks.len()).filter(|&case| self.marks[case].is_none()).collect()
    }

    /// The command's first complaint, if it did nothing else in any case.
    pub fn complaint(&self) -> Option<&Complaint> {
        let mut complaints = self.marks.iter().map(|mark| mark.as_ref()?.complaint.as_ref());
        let first = complaints.next()?;
        if complaints.all(|other| other.is_some()) { first } else { None }
    }
}
