//! Prints the tables of `docs/performance.md`: our speed as a ratio to each peer's, in one run.
//!
//! `cargo bench --bench ratios` prints all. Add `--` and a name from [`TABLES`] for one.

mod evaluation;
mod growth;
mod reading;
mod start_up;
#[path = "../support/mod.rs"]
mod support;
mod timing;

use std::env;
use std::path::Path;

/// Prints a table, with a folder for its files.
type Table = fn(&Path);

const TABLES: [(&str, Table); 4] = [
    ("reading", reading::table),
    ("start-up", start_up::table),
    ("growth", growth::table),
    ("evaluation", evaluation::table),
];

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return;
    }
    let chosen: Vec<_> =
        env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for (name, table) in TABLES {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            println!("\n## {name}\n");
            table(folder);
        }
    }
}
