//! What an editor asks of a text, answered in byte offsets. Nothing here knows a protocol.

mod layout;
mod regions;
mod symbols;

pub(crate) use layout::{format, indent_line};
pub(crate) use regions::{Fold, folds, selections};
pub(crate) use symbols::{Symbol, name_at, symbols};
