//! Timing functions and processes side by side.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fmt, fs};

pub const OURS: &str = env!("CARGO_BIN_EXE_ourscheme");

pub type Job<'a> = Box<dyn Fn() + 'a>;

/// A figure from each round.
pub struct Rounds(pub Vec<f64>);

impl Rounds {
    fn quartile(&self, which: usize) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[(sorted.len() - 1) * which / 4]
    }

    pub fn median(&self) -> f64 {
        self.quartile(2)
    }

    /// The ratio within each round, so that a slow spell of the machine cancels out.
    pub fn over(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a / b).collect())
    }

    /// Megabytes a second, if these are the seconds that so many bytes took.
    pub fn speed(&self, bytes: usize) -> Self {
        Self(self.0.iter().map(|seconds| bytes as f64 / seconds / 1e6).collect())
    }
}

/// The median, and the first and third quartiles.
impl fmt::Display for Rounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [low, median, high] = [1, 2, 3].map(|which| self.quartile(which));
        let digits = if median < 10.0 { 2 } else { 0 };
        write!(f, "{median:.digits$} ({low:.digits$}–{high:.digits$})")
    }
}

/// The seconds of each job in each round. The jobs take turns.
pub fn race(rounds: usize, jobs: &[Job<'_>]) -> Vec<Rounds> {
    let mut times: Vec<_> = jobs.iter().map(|_| Rounds(Vec::new())).collect();
    for _ in 0..rounds {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job();
            times.0.push(start.elapsed().as_secs_f64());
        }
    }
    times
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
