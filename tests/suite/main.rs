//! The product, tested from outside. One binary, so that it links once.

mod alignment;
mod belonging;
mod cases;
mod choice;
#[cfg(unix)]
mod class;
#[cfg(unix)]
mod conflicts;
mod docs;
mod encodings;
mod equation;
mod evaluation;
mod filter;
mod fixes;
mod folders;
mod foreign;
mod format;
mod gate;
mod invariants;
#[cfg(unix)]
mod judge;
mod languages;
mod layers;
mod library;
mod limits;
mod lossless;
mod lsp;
#[cfg(unix)]
mod marks;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(unix)]
mod own_readers;
#[cfg(unix)]
mod own_values;
mod patterns;
#[cfg(unix)]
mod prompt;
mod properties;
mod questions;
mod r7rs;
mod renaming;
mod repair;
mod saved_forms;
mod scheme_syntax;
mod sections;
mod streaming;
mod strict;
#[cfg(unix)]
mod student;
mod substitution;
mod support;
mod tree_cases;
mod usage;
mod values;
mod verdicts;
mod white_space;
#[cfg(unix)]
mod writing;
