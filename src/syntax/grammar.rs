//! The grammar of S-expressions, for every dialect.
//!
//! ```text
//! sexp  := atom | PREFIX sexp | OPEN first
//! first := CLOSE | sexp items
//! items := CLOSE | sexp items | DOT sexp end
//! end   := CLOSE
//! ```
//!
//! Each production is a nom parser that takes its first token. The [`builder`](super::builder)
//! remembers which production comes next, so nothing here recurses: depth costs no stack, and
//! parsing can pause between any two tokens to wait for a line.

use nom::Parser;
use nom::branch::alt;

use super::fault::{Parsed, refuse};
use super::lexeme::{Lexeme, Lexicon};
use super::{ErrorKind, Input};

/// `sexp := atom | PREFIX sexp | OPEN first`
#[inline(always)]
pub(super) fn sexp<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    let other = |input| unexpected::<L>(input, ErrorKind::ExpectedExpression);
    alt((L::open, L::prefix, L::aside, L::atom, other)).parse(input)
}

/// `first := CLOSE | sexp items`
#[inline(always)]
pub(super) fn first<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((L::close, sexp::<L>)).parse(input)
}

/// `items := CLOSE | sexp items | DOT sexp end`
#[inline(always)]
pub(super) fn items<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((L::close, L::dot, sexp::<L>)).parse(input)
}

/// `end := CLOSE`
#[inline(always)]
pub(super) fn end<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    let other = |input| unexpected::<L>(input, ErrorKind::ExpectedClose);
    alt((L::close, L::aside, other)).parse(input)
}

/// What may follow the only expression of a text: no token that means anything.
pub(super) fn nothing<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((L::aside, |input| unexpected::<L>(input, ErrorKind::ExpectedEnd))).parse(input)
}

/// `token := OPEN | CLOSE | DOT | PREFIX | atom`
#[inline(always)]
pub(super) fn token<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((L::open, L::close, L::dot, L::prefix, L::aside, L::atom)).parse(input)
}

/// Refuses the next token, whichever it is.
#[inline(never)]
fn unexpected<L: Lexicon>(input: Input<'_>, kind: ErrorKind) -> Parsed<'_, Lexeme> {
    let (rest, _) = token::<L>(input)?;
    refuse(kind, input.start()..rest.start())
}
