//! What the grammar asks of a dialect.

use nom::combinator::fail;

use super::lexeme::{Atom, Case, Lexeme};
use crate::language::tokens::Blanks;
use crate::syntax::input::{Located, Parsed, Rule, Unfinished};

/// The token parsers of one dialect: the terminals of the grammar.
pub(crate) trait Lexicon: Copy + 'static {
    fn blanks(self) -> &'static Blanks {
        &Blanks::USUAL
    }

    /// White space, and comments that end with their line.
    fn blank<'a>(self) -> impl Rule<'a, ()> {
        self.blanks().parser()
    }

    fn open<'a>(self) -> impl Rule<'a, Lexeme>;
    fn close<'a>(self) -> impl Rule<'a, Lexeme>;
    fn dot<'a>(self) -> impl Rule<'a, Lexeme>;
    fn prefix<'a>(self) -> impl Rule<'a, Lexeme>;
    fn atom<'a>(self) -> impl Rule<'a, Lexeme>;

    /// The commonest atoms, which take no second look. [`Self::atom`] tries these first.
    fn plain_atom<'a>(self) -> impl Rule<'a, Atom>;

    /// A token that may stand between any two others, and is no part of the tree.
    fn aside<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// A dot with no item before it, which some readers pass over.
    fn leading_dot<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
    }

    /// A token, other than a closing bracket, that may follow a dotted tail.
    fn after_tail<'a>(self) -> impl Rule<'a, Lexeme> {
        fail()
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
