//! What is dropped after an error, so that reading can go on.
//!
//! [`line`](mod@line) drops the rest of the line, as the course does. It is the first step after
//! every error. In a real file that would turn one slip into many errors, so there [`form`] then
//! moves on to the end of the top-level form. A stream of tokens has no forms, and drops the bad
//! [`token`] instead.

pub(super) mod form;
pub(crate) mod line;
pub(super) mod token;

pub(crate) use self::form::Effort;
