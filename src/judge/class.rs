//! Runs many programs on the same cases, side by side.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::attempt::Verdict;
use super::process::{Candidate, Trouble};

/// A case with its expected output.
pub(crate) struct Question {
    pub name: String,
    pub input: Vec<u8>,
    pub expected: Vec<u8>,
}

#[derive(Default)]
pub(crate) struct Row {
    /// One for each case in order, as far as the program could be started.
    pub verdicts: Vec<Verdict>,
    pub trouble: Option<Trouble>,
}

impl Row {
    pub fn passes(&self, case: usize) -> bool {
        self.verdicts.get(case) == Some(&Verdict::Passed)
    }

    pub fn score(&self) -> usize {
        self.verdicts.iter().filter(|&&verdict| verdict == Verdict::Passed).count()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Alone,
    /// Other programs may be taking its time, so a time-out does not count.
    Others,
}

/// A row for each program. `progress` is told how many runs are done.
pub(crate) fn grade(
    programs: &[Candidate<'_>],
    cases: &[Question],
    jobs: usize,
    progress: impl Fn(usize) + Sync,
) -> Vec<Row> {
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let go_on = |program: &Candidate<'_>, row: &mut Row, company| {
        while let Some(case) = cases.get(row.verdicts.len()).filter(|_| row.trouble.is_none()) {
            let left = cases.len() - row.verdicts.len();
            match program.attempt(&case.input, &case.expected).map(|attempt| attempt.verdict) {
                Ok(Verdict::TimedOut(_)) if company == Company::Others => return,
                Ok(verdict) => row.verdicts.push(verdict),
                Err(trouble) => row.trouble = Some(trouble),
            }
            let runs = if row.trouble.is_some() { left } else { 1 };
            progress(done.fetch_add(runs, Ordering::Relaxed) + runs);
        }
    };
    let rows: Vec<Mutex<Row>> = programs.iter().map(|_| Mutex::default()).collect();
    let work = || {
        let claim =
            || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < rows.len());
        for index in std::iter::from_fn(claim) {
            let mut row = rows[index].lock().expect("only this thread has it");
            go_on(&programs[index], &mut row, Company::Others);
        }
    };
    let threads = Some(jobs.min(programs.len())).filter(|&threads| threads > 1).unwrap_or(0);
    // Whatever a thread could not be started for is done alone, below.
    thread::scope(|scope| {
        (0..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)))
    });
    let finish = |(program, row): (_, Mutex<Row>)| {
        let mut row = row.into_inner().expect("a thread's panic has been passed on");
        go_on(program, &mut row, Company::Alone);
        row
    };
    programs.iter().zip(rows).map(finish).collect()
}
