//! The grammar of S-expressions, for every dialect.
//!
//! ```text
//! sexp  := atom | PREFIX sexp | OPEN first
//! first := CLOSE | sexp items
//! items := CLOSE | sexp items | DOT sexp end
//! end   := CLOSE
//! ```
//!
//! Each production is a nom parser that takes its first token. The
//! [`builder`](super::tree::builder) remembers which production comes next, so nothing here
//! recurses: depth costs no stack, and parsing can pause between any two tokens to wait for a line.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{consumed, recognize, value};

use super::ErrorKind;
use super::input::chars::{before, byte};
use super::input::inlining::seldom;
use super::input::{Rule, refuse};
use super::tokens::Lexicon;
use super::tokens::lexeme::{Bracket, Group, Lexeme};

/// `sexp := atom | PREFIX sexp | OPEN first`
pub(crate) fn sexp<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((
        tokens.open(),
        tokens.prefix(),
        tokens.aside(),
        tokens.atom(),
        unexpected(tokens, ErrorKind::ExpectedExpression),
    ))
}

/// `first := CLOSE | sexp items`, and in a few languages `DOT sexp end`
pub(crate) fn first<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((tokens.leading_dot(), elements(tokens)))
}

/// `elements := CLOSE | sexp elements`, in a vector
pub(crate) fn elements<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((tokens.close(), sexp(tokens)))
}

/// `items := CLOSE | sexp items | DOT sexp end`
pub(crate) fn items<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((tokens.close(), tokens.dot(), sexp(tokens)))
}

/// `plain := '(' | ')' | PLAIN-ATOM`: most of any list, and a part of both `first` and `items`
pub(crate) fn plain<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((
        // In WAT, `(;` starts a comment.
        value(Lexeme::Open(Group::List, Bracket::Round), (byte(b'('), before(|next| next != b';'))),
        value(Lexeme::Close(Bracket::Round), byte(b')')),
        tokens.plain_atom().map(Lexeme::Atom),
    ))
}

/// `end := CLOSE`, but for what few languages allow after a tail
pub(crate) fn end<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((
        tokens.close(),
        tokens.aside(),
        tokens.after_tail(),
        unexpected(tokens, ErrorKind::ExpectedClose),
    ))
}

/// `bytes := CLOSE | BYTE bytes`
pub(crate) fn bytes<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    seldom(move |input| match consumed(elements(tokens)).parse(input)? {
        (rest, (text, lexeme @ Lexeme::Atom(atom))) if tokens.is_byte(atom, text.bytes()) => {
            Ok((rest, lexeme))
        }
        (_, (text, Lexeme::Atom(_) | Lexeme::Open(..) | Lexeme::Prefix(_))) => {
            refuse(ErrorKind::InvalidByte, text.start()..text.end())
        }
        (rest, (_, lexeme)) => Ok((rest, lexeme)),
    })
}

/// What may follow the only expression of a text: no token that means anything.
pub(crate) fn nothing<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((tokens.aside(), unexpected(tokens, ErrorKind::ExpectedEnd)))
}

/// `token := OPEN | CLOSE | DOT | PREFIX | atom`
pub(crate) fn token<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((
        tokens.open(),
        tokens.close(),
        tokens.dot(),
        tokens.prefix(),
        tokens.aside(),
        tokens.atom(),
    ))
}

/// Refuses the next token, whichever it is.
fn unexpected<'a>(tokens: impl Lexicon, kind: ErrorKind) -> impl Rule<'a, Lexeme> {
    seldom(move |input| {
        let (_, text) = recognize(token(tokens)).parse(input)?;
        refuse(kind, text.start()..text.end())
    })
}
