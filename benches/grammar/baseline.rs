//! Counts that were saved, and what has moved since.

use std::process::Command;
use std::{env, fmt};

/// A count may grow by this many percent.
const SLACK: f64 = 3.0;

pub struct Counts {
    /// The compiler and the kind of machine. Counts from two of these cannot be compared fairly.
    compiler: String,
    by_case: Vec<(String, u64)>,
}

impl Counts {
    pub fn new(by_case: Vec<(String, u64)>) -> Self {
        let version = Command::new("rustc").arg("--version").output().expect("cannot run rustc");
        let version = String::from_utf8_lossy(&version.stdout);
        Self { compiler: format!("{} for {}", version.trim(), env::consts::ARCH), by_case }
    }

    pub fn parse(text: &str) -> Self {
        let mut lines = text.lines();
        let compiler = lines.next().unwrap_or_default().into();
        let row = |line: &str| {
            let (name, count) = line.split_once('\t')?;
            Some((name.into(), count.parse().ok()?))
        };
        Self {
            compiler,
            by_case: lines.map(|line| row(line).expect("expected a case and its count")).collect(),
        }
    }

    /// Prints what has moved, and says whether any case has slowed down, or has no earlier count.
    pub fn compare(&self, earlier: &Self) -> bool {
        assert_eq!(self.compiler, earlier.compiler, "the counts are from two compilers");
        let mut has_slowed = false;
        println!("\n| case | before | now | change |\n|---|---|---|---|");
        for (name, now) in &self.by_case {
            let before =
                earlier.by_case.iter().find(|(known, _)| known == name).map_or(0, |it| it.1);
            let change = 100.0 * (*now as f64 / before as f64 - 1.0);
            let mark = if change > SLACK { ", **slower**" } else { "" };
            println!("| {name} | {before} | {now} | {change:+.1}%{mark} |");
            has_slowed |= change > SLACK;
        }
        has_slowed
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.compiler)?;
        self.by_case.iter().try_for_each(|(name, count)| writeln!(f, "{name}\t{count}"))
    }
}
