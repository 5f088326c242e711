//! What the [`machine`](super::machine) feeds. The sink decides what is kept of a text.

use std::ops::Range;

use super::grammar::Production;
use super::input::{Cause, Fault};
use super::tokens::lexeme::Lexeme;

/// A token, as a sink gets it.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub lexeme: Lexeme,
    /// Both offsets count from the machine's [base](super::progress::Progress::base).
    pub start: u32,
    pub end: u32,
    /// The production that it was found by.
    pub place: Production,
}

impl Found {
    #[inline(always)]
    pub fn new(lexeme: Lexeme, range: Range<usize>, place: Production) -> Self {
        Self { lexeme, start: range.start as u32, end: range.end as u32, place }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A sink has no room for another token.
pub(crate) struct Full;

impl From<Full> for Fault {
    fn from(Full: Full) -> Self {
        Self { cause: Cause::OutOfMemory, ..Self::MISMATCH }
    }
}

/// What a sink is asked to mark as an error.
#[derive(Clone, Copy)]
pub(crate) enum Culprit {
    /// It is no token, or may not stand where it does.
    LatestToken,
    /// Its list closes before it has an expression.
    InnermostPrefix,
}

/// Takes the tokens of a text in order. Each `enter` is matched by a `close` or an `end_prefix`,
/// unless the text ends first.
pub(crate) trait Sink {
    /// What the sink needs to know of a list or prefix when it ends.
    type Opened: Copy;

    /// Whether it also gets line comments, and white space other than spaces, tabs and line ends.
    const WANTS_COMMENTS: bool;

    /// Whether an error stops the machine. If not, it becomes a token, which is then marked.
    const STOPS_AT_ERRORS: bool;

    /// Takes a token that neither starts nor ends anything: an atom, a dot or a comment.
    fn add(&mut self, token: Found) -> Result<(), Full>;

    /// Takes an opening bracket or a prefix.
    fn enter(&mut self, token: Found) -> Result<Self::Opened, Full>;

    /// Takes the bracket that closes the innermost list.
    fn close(&mut self, list: Self::Opened, token: Found) -> Result<(), Full>;

    /// Ends the innermost prefix with the latest token, which ends at `end`.
    fn end_prefix(&mut self, prefix: Self::Opened, end: u32) -> Result<(), Full>;

    /// Only a sink that does not stop at errors is asked to do this.
    fn mark_error(&mut self, _: Culprit) {}
}
