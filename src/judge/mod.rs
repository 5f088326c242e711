//! Grading a student's interpreter against our own. It knows no terminal.

pub(crate) mod case;
pub(crate) mod difference;
pub(crate) mod process;
pub(crate) mod random;
pub(crate) mod reference;
pub(crate) mod saved_report;
pub(crate) mod shrink;
