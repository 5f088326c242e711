//! The grammar of S-expressions, for every dialect.
//!
//! ```text
//! sexp  := atom | PREFIX sexp | OPEN first
//! first := CLOSE | sexp items
//! items := CLOSE | sexp items | DOT sexp end
//! end   := CLOSE
//! ```
//!
//! Each production is a nom parser that takes its first token. The [`builder`](super::tree::builder)
//! remembers which production comes next, so nothing here recurses: depth costs no stack, and
//! parsing can pause between any two tokens to wait for a line.
//!
//! [`Rule`] and [`Rare`] only say what to inline, and `apply` is nom's `parse`.

use nom::branch::alt;
use nom::combinator::consumed;

use super::ErrorKind;
use super::input::rule::{Apply, Rare, Rule};
use super::input::{Input, Parsed, refuse};
use super::tokens::Lexicon;
use super::tokens::lexeme::Lexeme;

/// `sexp := atom | PREFIX sexp | OPEN first`
#[inline(always)]
pub(crate) fn sexp<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    let other = |input| unexpected::<L>(input, ErrorKind::ExpectedExpression);
    alt((Rule(L::open), Rule(L::prefix), Rule(L::aside), Rule(L::atom), Rare(other))).apply(input)
}

/// `first := CLOSE | sexp items`
#[inline(always)]
pub(crate) fn first<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((Rule(L::close), Rule(sexp::<L>))).apply(input)
}

/// `items := CLOSE | sexp items | DOT sexp end`
#[inline(always)]
pub(crate) fn items<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((Rule(L::close), Rule(L::dot), Rule(sexp::<L>))).apply(input)
}

/// `end := CLOSE`
#[inline(always)]
pub(crate) fn end<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    let other = |input| unexpected::<L>(input, ErrorKind::ExpectedClose);
    alt((Rule(L::close), Rule(L::aside), Rare(other))).apply(input)
}

/// `bytes := CLOSE | BYTE bytes`
pub(crate) fn bytes<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    let (rest, (text, lexeme)) = consumed(Rule(first::<L>)).apply(input)?;
    match lexeme {
        Lexeme::Atom(atom) if L::is_byte(atom, text.bytes()) => Ok((rest, lexeme)),
        Lexeme::Atom(_) | Lexeme::Open(..) | Lexeme::Prefix(_) => {
            refuse(ErrorKind::InvalidByte, text.start()..text.end())
        }
        _ => Ok((rest, lexeme)),
    }
}

/// What may follow the only expression of a text: no token that means anything.
pub(crate) fn nothing<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((Rule(L::aside), |input| unexpected::<L>(input, ErrorKind::ExpectedEnd))).apply(input)
}

/// `token := OPEN | CLOSE | DOT | PREFIX | atom`
#[inline(always)]
pub(crate) fn token<L: Lexicon>(input: Input<'_>) -> Parsed<'_, Lexeme> {
    alt((
        Rule(L::open),
        Rule(L::close),
        Rule(L::dot),
        Rule(L::prefix),
        Rule(L::aside),
        Rule(L::atom),
    ))
    .apply(input)
}

/// Refuses the next token, whichever it is.
fn unexpected<L: Lexicon>(input: Input<'_>, kind: ErrorKind) -> Parsed<'_, Lexeme> {
    let (rest, _) = token::<L>(input)?;
    refuse(kind, input.start()..rest.start())
}
