//! Tokens, the grammar and the two trees. This stage knows nothing of streams or recovery.
//!
//! 1. [`input`] has the located span, and the small parsers that tokens are made of.
//! 2. [`tokens`] has each dialect's lexicon.
//! 3. [`grammar`] says which tokens may come next.
//! 4. [`tree`] keeps the open lists, and lays the result out flat.
//! 5. [`lossless`] is a second tree, with every byte, for the tools that change a text.
//! 6. [`verdict`] refuses what a language forbids beyond its grammar.

#[cfg(feature = "eval")]
pub(crate) mod diagnostic;
pub(crate) mod error;
pub(crate) mod grammar;
pub(crate) mod input;
pub(crate) mod lossless;
pub(crate) mod scan;
pub(crate) mod tokens;
pub(crate) mod tree;
pub(crate) mod verdict;

pub use error::{Error, ErrorKind, Grade};
pub use lossless::{Node, NodeKind, SyntaxTree};
pub use tree::{Datum, Items, Tree};
