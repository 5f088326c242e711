//! The tables of `docs/performance.md`. `files` also draws `docs/speed.svg`.

mod chart;
mod contenders;
mod data;
mod evaluation;
mod files;
mod growth;
mod inputs;
mod keystroke;
mod many;
#[path = "../../support/files.rs"]
mod own_files;
mod reading;
mod start_up;
mod timing;
mod values;

use std::env;
use std::path::Path;

/// Prints a table, with a folder for its files.
type Table = fn(&Path);

const TABLES: &[(&str, Table)] = &[
    ("files", files::table),
    ("many", many::table),
    ("reading", reading::table),
    ("data", data::table),
    ("serde", values::table),
    ("keystroke", keystroke::table),
    ("start-up", start_up::table),
    ("growth", growth::table),
    ("evaluation", evaluation::table),
];

/// Prints the tables that the arguments name, or else all.
pub fn print() {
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
