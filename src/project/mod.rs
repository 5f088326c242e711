//! A user's files: finding them, their settings and dialects, and changing them safely.
//!
//! The page has no files, and asks only for the choice of a dialect.

mod dialect;
#[cfg(feature = "cli")]
mod editorconfig;
#[cfg(feature = "cli")]
mod emacs;
#[cfg(feature = "cli")]
pub(crate) mod foreign;
#[cfg(feature = "cli")]
mod ignores;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod rivals;
#[cfg(feature = "cli")]
mod settings;
#[cfg(feature = "cli")]
mod source;
#[cfg(feature = "cli")]
mod style;
#[cfg(feature = "cli")]
mod walk;
#[cfg(feature = "cli")]
mod write;

pub(crate) use self::dialect::{Chooser, Reason, SAMPLE};
#[cfg(feature = "cli")]
pub(crate) use self::{
    foreign::Foreign,
    input::{Handle, Input, Request, Store},
    rivals::same_tokens,
    settings::Settings,
    source::{Origin, Source},
    style::Styling,
    walk::{Finder, has_folder},
    write::{Identity, Stamp, create, replace},
};
