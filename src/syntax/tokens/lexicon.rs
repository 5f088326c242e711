//! What the grammar asks of a dialect.

use nom::combinator::fail;

use super::lexeme::{Atom, Case, Lexeme};
use crate::syntax::input::{Input, Parsed, Rule, Unfinished};

/// The token parsers of one dialect: the terminals of the grammar.
pub(crate) trait Lexicon: Copy + 'static {
    fn open<'a>(self) -> impl Rule<'a, Lexeme>;
    fn close<'a>(self) -> impl Rule<'a, Lexeme>;
    fn dot<'a>(self) -> impl Rule<'a, Lexeme>;
    fn prefix<'a>(self) -> impl Rule<'a, Lexeme>;
    fn atom<'a>(self) -> impl Rule<'a, Lexeme>;

    /// A token that may stand between any two others, and is no part of the tree.
    fn aside<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// The lexicon in force after a directive.
    fn with_case(self, _: Case) -> Self {
        self
    }

    /// The rest of a token that began on an earlier line.
    fn resume(self, _: Unfinished, input: Input<'_>) -> Parsed<'_, ()> {
        Ok((input, ()))
    }

    /// Whether an atom may stand in a bytevector.
    fn is_byte(self, _: Atom, _text: &[u8]) -> bool {
        false
    }
}
