//! What is kept of a program's runs when a class is graded.

use super::attempt::{Attempt, Verdict, agree};

/// The result of one run.
#[derive(Clone)]
pub(crate) struct Mark {
    pub verdict: Verdict,
    pub has_right_output: bool,
    /// The last line of its standard error, if it printed nothing else and ended with a status.
    complaint: Option<String>,
}

impl Mark {
    pub fn new(attempt: &Attempt, expected: &[u8]) -> Self {
        let mut complaint = None;
        if let Verdict::Crashed(status) = attempt.verdict
            && status.code().is_some()
            && attempt.output.is_empty()
        {
            complaint =
                String::from_utf8_lossy(&attempt.errors).trim().lines().last().map(Into::into);
        }
        let has_right_output = agree(&attempt.output, expected);
        Self { verdict: attempt.verdict, has_right_output, complaint }
    }

    pub fn is_time_out(&self) -> bool {
        matches!(self.verdict, Verdict::TimedOut(_))
    }
}

/// One program's results.
#[derive(Clone)]
pub(crate) struct Results {
    /// For each case, `None` if it was not run.
    pub marks: Vec<Option<Mark>>,
    /// Why the program could not be started.
    pub trouble: Option<String>,
}

impl Results {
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

    /// Why some case or all were not really run, if so.
    pub fn obstacle(&self) -> Option<&str> {
        self.trouble.as_deref().or_else(|| self.failure_to_start())
    }

    /// Why the program never got as far as its greeting, if it did not. Either the command could
    /// not be started, or it only ever printed an error, as `java` does for a missing class.
    pub fn failure_to_start(&self) -> Option<&str> {
        if self.marks.iter().flatten().any(|mark| mark.complaint.is_none()) {
            return None;
        }
        self.trouble.as_deref().or_else(|| self.marks.first()?.as_ref()?.complaint.as_deref())
    }
}
