//! Where may a line of this list start? The formatter and the repair both ask here.
//!
//! An [`OpenList`] is told of each item as a text is read or written. It then gives the column that
//! the [rule](rules) has for a next line, and how [usual](Usualness) any other column is.
//! [`Conventions`] are a language's forms, with what a project or a text says of its own macros.

mod conventions;
mod list;
pub(crate) mod loops;
mod rules;
mod usual;

pub(crate) use conventions::{Conventions, Macros};
pub(crate) use list::{Item, OpenList, Opening, Quoting};
pub(crate) use rules::{LineKind, Next};
pub(crate) use usual::Usualness;
