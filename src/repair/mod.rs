//! Which closing brackets to add, remove or swap, or which string to close, to mend a text.
//!
//! The brackets say that something is wrong, and the indentation says where. [`outline`] reduces a
//! text to its lines and brackets, [`layout`] prices a line by how odd its indentation is, and
//! [`search`] finds the cheapest edits. [`quotes`] handles a string that was left open.
//!
//! Nothing here runs until there is an error.

mod closers;
mod layout;
mod outline;
mod plan;
mod quotes;
mod search;

pub(crate) use plan::{Ending, Region, Repair, brackets};
pub(crate) use quotes::close_string;
