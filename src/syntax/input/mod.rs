//! The located span, and the small parsers that tokens are made of. It knows no language.

pub(crate) mod blank;
pub(crate) mod byte_set;
pub(crate) mod chars;
mod fault;
pub(crate) mod inlining;
mod span;

pub(crate) use fault::{Cause, Fault, Parsed, Rule, Unfinished, mismatch, refuse, unfinished};
pub(crate) use span::Located;
