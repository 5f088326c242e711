//! Each dialect's tokens, as nom parsers: the terminals of the grammar.

pub(crate) mod course;
pub(crate) mod lexeme;
mod lexicon;
pub(crate) mod literal;
#[cfg(feature = "scheme")]
pub(crate) mod scheme;

pub(crate) use lexicon::Lexicon;
