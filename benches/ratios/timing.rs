//! Timing functions and processes side by side.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const OURS: &str = env!("CARGO_BIN_EXE_ourscheme");

pub type Job<'a> = Box<dyn Fn() + 'a>;

/// The best seconds of each job, since noise only ever adds time. The jobs take turns.
pub fn race(rounds: usize, jobs: &[Job<'_>]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}

pub fn command(words: &[&str], input: &Path) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).stdin(fs::File::open(input).unwrap());
    command
}

/// A whole process, from a file to nowhere.
pub fn process<'a>(words: &'a [&str], input: &'a Path) -> Job<'a> {
    Box::new(move || {
        assert!(
            command(words, input).stdout(Stdio::null()).status().unwrap().success(),
            "{words:?}"
        )
    })
}

pub fn is_installed(program: &str) -> bool {
    let is_found = Command::new(program).arg("--version").output().is_ok();
    if !is_found {
        println!("({program} is not installed, and is left out)\n");
    }
    is_found
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    values.iter().product::<f64>().powf(1.0 / values.len() as f64)
}
