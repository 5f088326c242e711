//! Runs many programs on the same cases, side by side.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::mark::{Mark, Results};
use super::process::Candidate;

/// A case with its expected output.
pub(crate) struct Question {
    pub name: String,
    pub input: Vec<u8>,
    pub expected: Vec<u8>,
}

/// What becomes of a run that times out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TimeOut {
    Counts,
    /// Other programs may have been taking its time.
    IsForgotten,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Run {
    Ended,
    TimedOut,
}

struct Grader<'a> {
    programs: &'a [Candidate<'a>],
    cases: &'a [Question],
    rows: Vec<Mutex<Results>>,
    done: AtomicUsize,
    progress: &'a (dyn Fn(usize) + Sync),
}

/// A row for each program. After Ctrl-C, some are unfinished. `progress` is told how many runs are
/// done.
pub(crate) fn grade(
    programs: &[Candidate<'_>],
    cases: &[Question],
    jobs: usize,
    progress: &(dyn Fn(usize) + Sync),
) -> Vec<Results> {
    let rows = programs.iter().map(|_| Mutex::new(Results::new(cases.len()))).collect();
    let grader = Grader { programs, cases, rows, done: AtomicUsize::new(0), progress };
    let all: Vec<usize> = (0..programs.len()).collect();
    // First the programs run side by side, each until it times out.
    if jobs > 1 && programs.len() > 1 {
        side_by_side(&all, jobs, |&program| grader.until_time_out(program, TimeOut::IsForgotten));
    }
    // A program's first time-out must happen alone, so that a busy machine fails nobody.
    for &program in &all {
        grader.until_time_out(program, TimeOut::Counts);
    }
    // What is left belongs to programs that are known to hang, so no more waits alone.
    let mut rest = Vec::new();
    for &program in &all {
        rest.extend(grader.row(program).cases_left().into_iter().map(|case| (program, case)));
    }
    side_by_side(&rest, jobs, |&(program, case)| {
        grader.run(program, case, TimeOut::Counts);
    });
    all.iter().map(|&program| grader.row(program).clone()).collect()
}

impl Grader<'_> {
    fn row(&self, program: usize) -> MutexGuard<'_, Results> {
        self.rows[program].lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn until_time_out(&self, program: usize, time_out: TimeOut) {
        let cases = self.row(program).cases_left();
        for case in cases {
            if self.run(program, case, time_out) == Run::TimedOut {
                return;
            }
        }
    }

    fn run(&self, program: usize, case: usize, time_out: TimeOut) -> Run {
        let candidate = &self.programs[program];
        if candidate.is_interrupted() || self.row(program).trouble.is_some() {
            return Run::Ended;
        }
        let Question { input, expected, .. } = &self.cases[case];
        let attempt = candidate.attempt(input, expected);
        let mut row = self.row(program);
        let left_before = row.cases_left().len();
        let mut run = Run::Ended;
        match attempt {
            Ok(attempt) => {
                let mark = Mark::new(&attempt, expected);
                if mark.is_time_out() {
                    run = Run::TimedOut;
                }
                if run == Run::Ended || time_out == TimeOut::Counts {
                    row.marks[case] = Some(mark);
                }
            }
            Err(_) if candidate.is_interrupted() => {}
            Err(trouble) => row.trouble = Some(trouble.0),
        }
        let settled = left_before - row.cases_left().len();
        (self.progress)(self.done.fetch_add(settled, Ordering::Relaxed) + settled);
        run
    }
}

/// Works on the items in their order, `jobs` at a time.
fn side_by_side<T: Sync>(items: &[T], jobs: usize, work: impl Fn(&T) + Sync) {
    let next = AtomicUsize::new(0);
    let worker = || {
        while let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed)) {
            work(item);
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs.min(items.len()) {
            // If a thread cannot be started, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, worker);
        }
        worker();
    });
}
