//! Tokens, the grammar and the two trees. This stage knows nothing of streams or recovery.
//!
//! 1. [`input`] has the located span, and the small parsers that tokens are made of.
//! 2. [`tokens`] has each dialect's lexicon.
//! 3. [`grammar`] has the productions, each of which takes a token and says which comes next.
//! 4. [`machine`] is the one loop that runs them. It feeds a [`sink`], of which there are three:
//!    - [`tree`] keeps values;
//!    - [`lossless`] keeps every byte, for the tools that change a text;
//!    - [`verdict`] finds what a language forbids beyond its grammar.
//! 5. [`parser`] sets the machine up for a dialect and a sink.
//! 6. [`value`] says what a tree means, and how a value is spelt.

#[cfg(feature = "eval")]
pub(crate) mod diagnostic;
pub(crate) mod error;
pub(crate) mod grammar;
pub(crate) mod input;
pub(crate) mod lossless;
mod machine;
pub(crate) mod parser;
pub(crate) mod progress;
pub(crate) mod scan;
mod sink;
pub(crate) mod tokens;
pub(crate) mod tree;
pub(crate) mod value;
mod verdict;

pub use error::{Error, ErrorKind, Grade};
pub use lossless::{Node, NodeKind, SyntaxTree};
pub use tree::{Datum, Items, Tree};
