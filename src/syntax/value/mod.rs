//! What a token or a collection means, and how a value is spelt. Each language has one account of
//! that, in [`Values`](crate::language::values::Values), and every consumer goes by it.
//!
//! - [`literal`] decodes one token, with [`text`], [`number`] and [`name`].
//! - [`data`] says what an expression is as data: null, an atom, a sequence or a map.
//! - [`datum`] has the public methods that ask those.
//! - [`spell`] and [`collection`] go the other way, from a value to its text.

pub(crate) mod collection;
pub(crate) mod data;
mod datum;
pub(crate) mod literal;
mod name;
pub(crate) mod number;
pub(crate) mod spell;
pub(crate) mod text;
