//! What the grammar asks of a dialect.

use super::lexeme::{Atom, Lexeme};
use crate::syntax::input::{Case, Input, Parsed, Unfinished, mismatch};

/// The token parsers of one dialect: the terminals of the grammar.
pub(crate) trait Lexicon {
    fn open(input: Input<'_>) -> Parsed<'_, Lexeme>;
    fn close(input: Input<'_>) -> Parsed<'_, Lexeme>;
    fn dot(input: Input<'_>) -> Parsed<'_, Lexeme>;
    fn prefix(input: Input<'_>) -> Parsed<'_, Lexeme>;
    fn atom(input: Input<'_>) -> Parsed<'_, Lexeme>;

    /// A token that may stand between any two others, and is no part of the tree.
    #[inline(always)]
    fn aside(_: Input<'_>) -> Parsed<'_, Lexeme> {
        mismatch()
    }

    /// The case in force after a token.
    #[inline(always)]
    fn case_after(_: Lexeme, _before: Case) -> Case {
        Case::Sensitive
    }

    /// The rest of a token that began on an earlier line.
    fn resume(_: Unfinished, input: Input<'_>) -> Parsed<'_, ()> {
        Ok((input, ()))
    }

    /// Whether an atom may stand in a bytevector.
    fn is_byte(_: Atom, _text: &[u8]) -> bool {
        false
    }
}
