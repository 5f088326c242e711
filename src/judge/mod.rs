//! Grading a student's interpreter against our own. It knows no terminal.
//!
//! Comparing needs no system, and the web page does it too.

pub(crate) mod attempt;
pub(crate) mod difference;
mod fairness;
pub(crate) mod reference;
pub(crate) mod saved_report;

#[cfg(feature = "cli")]
pub(crate) mod case;
#[cfg(feature = "cli")]
mod edits;
#[cfg(feature = "cli")]
mod pairing;
#[cfg(feature = "cli")]
pub(crate) mod process;
#[cfg(feature = "cli")]
pub(crate) mod random;
#[cfg(feature = "cli")]
pub(crate) mod save;
#[cfg(feature = "cli")]
pub(crate) mod shrink;
#[cfg(feature = "cli")]
pub(crate) mod symptom;
