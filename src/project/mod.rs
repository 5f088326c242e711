//! A user's files: finding them, their settings and dialects, and changing them safely.

mod choose;
mod document;
mod editorconfig;
mod emacs;
mod foreign;
mod ignores;
mod settings;
mod source;
mod style;
mod walk;
mod write;

pub(crate) use choose::{Choice, SAMPLE};
pub(crate) use document::Document;
pub(crate) use foreign::Foreign;
pub(crate) use settings::Settings;
pub(crate) use source::{Origin, Source};
pub(crate) use style::Styling;
pub(crate) use walk::{Finder, has_folder};
pub(crate) use write::{Identity, Stamp, replace};
