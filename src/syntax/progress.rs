//! The text that the [`machine`](super::machine) has at hand, and how far it has been read.

use super::grammar::Production;
use super::input::Located;
use super::sink::Found;
use super::tokens::lexeme::{Case, Lexeme};

/// Each number is an index into `text`.
pub(crate) struct Progress<'a> {
    pub text: &'a [u8],
    pub cursor: usize,
    pub case: Case,
    /// The sink's offsets count from here.
    pub base: usize,
    /// No token may reach this far. It keeps those offsets within 32 bits.
    pub fence: usize,
}

impl<'a> Progress<'a> {
    /// A whole text with no limit, to be read from an index on.
    pub fn new(text: &'a [u8], cursor: usize) -> Self {
        Self { text, cursor, case: Case::Sensitive, base: 0, fence: usize::MAX }
    }

    /// The text from the cursor on.
    #[inline(always)]
    pub fn input(&self) -> Located<'a> {
        Located::at(self.text, self.cursor)
    }

    /// The same, with the sink's offsets. A parser cannot look behind the base in it.
    #[inline(always)]
    pub fn input_from_base(&self) -> Located<'a> {
        Located::at(&self.text[self.base..], self.cursor - self.base)
    }

    /// The token from the cursor to `end`.
    #[inline(always)]
    pub fn token(&self, lexeme: Lexeme, end: usize, place: Production) -> Found {
        Found::new(lexeme, self.cursor - self.base..end - self.base, place)
    }
}
