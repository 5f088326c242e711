//! From lines to expressions. This stage knows nothing of prompts, layouts or evaluation.
//!
//! - [`course`] and `scheme` define each dialect's tokens, as nom parsers over an [`Input`].
//! - [`grammar`] says which tokens may come next, one step at a time.
//! - [`chars`], [`class`] and [`rule`] are the parts that those are made of.
//! - [`builder`] keeps the open lists on a stack, and lays the tree out flat.
//! - [`recovery`] waits for more lines, or reports an error and drops the rest of its line.
//! - [`reader`] and [`tokens`] drive those, and are what users hold.
//! - [`datum`] and [`tree`] are the result, and [`literal`] decodes its atoms on demand.

mod builder;
pub(crate) mod chars;
mod class;
pub(crate) mod course;
mod datum;
mod error;
pub(crate) mod fault;
mod grammar;
pub(crate) mod input;
pub(crate) mod lexeme;
pub(crate) mod literal;
pub(crate) mod node;
mod reader;
pub(crate) mod recovery;
mod rule;
#[cfg(feature = "scheme")]
pub(crate) mod scheme;
mod token;
mod tokens;
mod tree;

pub use datum::{Datum, Items, Kind};
pub use error::{Error, ErrorKind};
pub(crate) use input::Input;
pub use reader::{Reader, parse};
pub use token::{Token, TokenKind};
pub use tokens::Tokens;
pub use tree::Tree;
