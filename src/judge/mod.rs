//! Grades a student's interpreter against our own. Nothing here depends on a terminal.
//!
//! Comparing outputs needs no operating system, so the web page can do it too.

pub(crate) mod attempt;
pub(crate) mod difference;
pub(crate) mod finding;
pub(crate) mod reference;
pub(crate) mod saved_report;
pub(crate) mod wording;

#[cfg(feature = "cli")]
pub(crate) mod bugs;
#[cfg(feature = "cli")]
pub(crate) mod case;
#[cfg(feature = "cli")]
pub(crate) mod class;
#[cfg(feature = "cli")]
mod edits;
#[cfg(feature = "cli")]
pub(crate) mod failure;
#[cfg(feature = "cli")]
mod fairness;
#[cfg(feature = "cli")]
pub(crate) mod mark;
#[cfg(feature = "cli")]
pub(crate) mod notices;
#[cfg(feature = "cli")]
mod pairing;
#[cfg(feature = "cli")]
pub(crate) mod probe;
#[cfg(feature = "cli")]
pub(crate) mod process;
#[cfg(feature = "cli")]
pub(crate) mod random;
#[cfg(feature = "cli")]
pub(crate) mod save;
#[cfg(feature = "cli")]
pub(crate) mod shrink;
#[cfg(feature = "cli")]
pub(crate) mod surroundings;
#[cfg(feature = "cli")]
pub(crate) mod symptom;
#[cfg(feature = "cli")]
pub(crate) mod table;
