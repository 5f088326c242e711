//! What the grammar asks of a dialect.

use nom::combinator::{fail, verify};

use super::lexeme::{Atom, Case, Lexeme, Prefix};
use crate::language::tokens::Blanks;
use crate::syntax::input::{Located, Parsed, Rule, Unfinished};

/// The token parsers of one dialect: the terminals of the grammar.
pub(crate) trait Lexicon: Copy + 'static {
    fn blanks(self) -> &'static Blanks {
        &Blanks::USUAL
    }

    fn open<'a>(self) -> impl Rule<'a, Lexeme>;
    fn close<'a>(self) -> impl Rule<'a, Lexeme>;
    fn dot<'a>(self) -> impl Rule<'a, Lexeme>;
    fn prefix<'a>(self) -> impl Rule<'a, Lexeme>;
    fn atom<'a>(self) -> impl Rule<'a, Lexeme>;

    /// The commonest atoms, which take no second look. [`Self::atom`] tries these first.
    fn plain_atom<'a>(self) -> impl Rule<'a, Atom>;

    /// Any other bracket, or a comma that is white space: a token of one byte, whatever follows.
    fn plain_sign<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// A token that may stand between any two others, and is no part of the tree.
    fn aside<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// A dot with no item before it, which some readers pass over.
    fn leading_dot<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// The second dot of `(a . < . b)`.
    fn second_dot<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// The prefixes that take a feature and then an expression, such as `#+`.
    fn conditional<'a>(self) -> impl Rule<'a, Lexeme> {
        verify(self.prefix(), |&prefix| prefix == Lexeme::Prefix(Prefix::Conditional))
    }

    /// The lexicon in force after a directive.
    fn with_case(self, _: Case) -> Self {
        self
    }

    /// The rest of a token that began on an earlier line. Its first `seen` bytes are known.
    fn resume(self, _: Unfinished, token: Located<'_>, _seen: usize) -> Parsed<'_, ()> {
        Ok((token, ()))
    }

    /// Whether an atom may stand in a bytevector.
    fn is_byte(self, _: Atom, _text: &[u8]) -> bool {
        false
    }
}
