//! One engine for the course's language and for Scheme. The reader knows nothing of it.
//!
//! 1. [`import`] turns a datum into a [`value`] on the [`heap`].
//! 2. [`expand`] turns that into a small core language, with variables resolved.
//! 3. [`compile`] turns that into instructions for a register machine.
//! 4. [`machine`] runs them on a stack of its own, and calls the [`primitives`].
//! 5. [`write`](mod@write) prints the result, or [`wording`] the [`problem`].
//!
//! A dialect is a file in `expand`, a table in `primitives` and a file in `wording`.

mod arithmetic;
mod compile;
mod console;
mod equal;
mod error;
mod expand;
mod heap;
mod import;
mod interpreter;
mod machine;
mod prelude;
mod primitives;
mod problem;
#[cfg(test)]
mod tests;
mod turns;
mod value;
mod wording;
mod write;

pub use error::{EvalError, EvalErrorKind};
pub use interpreter::Interpreter;
pub(crate) use interpreter::TEXT_NAME;

use crate::Dialect;

/// What an [`Interpreter`] evaluates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// OurScheme as the course's second project, which words one error differently.
    Project2,
    /// OurScheme as the course's third project.
    Project3,
    /// OurScheme as the course's fourth project.
    #[default]
    Project4,
    /// Ordinary Scheme: most of R7RS-small.
    Scheme,
}

impl Language {
    pub(crate) fn dialect(self) -> Dialect {
        if self == Self::Scheme { Dialect::Scheme } else { Dialect::OurScheme }
    }
}

pub(crate) const DEFAULT_MAX_RECURSION: usize = 5_000_000;
pub(crate) const DEFAULT_MAX_HEAP: usize = 768 << 20;
