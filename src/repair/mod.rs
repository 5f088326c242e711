//! Which brackets to add, remove or swap, or which string to close, to mend a text.
//!
//! The brackets say that something is wrong, and the rest of the text says where.
//!
//! 1. [`chunks`] sets aside the forms that are sound, and [`outline`] turns the rest into steps.
//! 2. [`search`] follows the likeliest readings of those steps. Each edit has a cost, and so has
//!    each oddity in a reading: a line's [`indentation`], or a list's [`shapes`] and the way that
//!    it departs from the file's own [`usage`].
//! 3. [`plan`] turns the cheapest reading into edits, and grades them by how far ahead it is.
//!
//! [`quotes`] handles a string that was left open. Nothing here runs until there is an error.

mod cancelling;
mod chunks;
mod closers;
mod indentation;
mod outline;
mod plan;
mod quotes;
mod reading;
mod region;
mod search;
mod shapes;
mod usage;

pub(crate) use self::region::{Ending, Region, Repair};
use crate::ErrorKind;

/// The repairs of a region in which an error of some kind was found, in order.
pub(crate) fn repairs(region: Region<'_>, kind: ErrorKind) -> Vec<Repair> {
    let string = quotes::close_string(region, kind);
    let is_sure = string.as_ref().is_some_and(|repair| repair.doubt.is_none());
    if is_sure || !(is_about_brackets(kind) || kind == ErrorKind::TooDeep) {
        return string.into_iter().collect();
    }
    let mut brackets = plan::brackets(region);
    let Some(string) = string else { return brackets };
    // After an open string, what we take for brackets may be text.
    brackets.retain(|repair| repair.extent.end < string.extent.start && repair.doubt.is_none());
    if brackets.is_empty() { vec![string] } else { brackets }
}

pub(crate) fn is_about_brackets(kind: ErrorKind) -> bool {
    use ErrorKind::{ExpectedClose, ExpectedExpression, MismatchedBracket, UnclosedList};
    matches!(kind, ExpectedClose | ExpectedExpression | MismatchedBracket | UnclosedList)
}
