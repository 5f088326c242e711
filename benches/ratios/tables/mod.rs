//! Prints the tables of `docs/performance.md`: our speed as a ratio to each peer's, in one run.
//!
//! `cargo bench --bench ratios` prints all. Add `--` and a name from [`TABLES`] for one, and the
//! paths of real files or folders. `files` also draws `docs/speed.svg`.

mod chart;
mod evaluation;
mod files;
mod growth;
mod keystroke;
mod reading;
mod start_up;
#[path = "../support/mod.rs"]
mod support;
mod timing;
#[cfg(feature = "serde")]
mod values;

use std::env;
use std::path::Path;

/// Prints a table, with a folder for its files.
type Table = fn(&Path);

const TABLES: &[(&str, Table)] = &[
    ("files", files::table),
    ("reading", reading::table),
    #[cfg(feature = "serde")]
    ("serde", values::table),
    ("keystroke", keystroke::table),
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
        env::args().filter(|argument| TABLES.iter().any(|(name, _)| name == argument)).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for (name, table) in TABLES {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            println!("\n## {name}\n");
            table(folder);
        }
    }
}
