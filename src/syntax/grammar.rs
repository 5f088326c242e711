//! The grammar of S-expressions, for every dialect.
//!
//! ```text
//! sexp  := ATOM | PREFIX sexp | OPEN first
//! first := CLOSE | sexp items
//! items := CLOSE | sexp items | DOT tail
//! tail  := sexp end
//! end   := CLOSE
//! ```
//!
//! That is all of the course's language. The others add vectors, conditionals and more dots, which
//! the rules below show.
//!
//! Each production is a nom parser that takes one token, and says which production comes next. The
//! [`machine`](super::machine) runs them in a loop, so nothing here recurses: depth costs no stack,
//! and parsing can pause between any two tokens to wait for a line.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{consumed, recognize, value};

use super::ErrorKind;
use super::input::chars::{before, byte};
use super::input::inlining::{run, seldom};
use super::input::{Located, Parsed, Rule, refuse};
use super::tokens::Lexicon;
use super::tokens::lexeme::{Bracket, Group, Lexeme, Prefix};

/// The name of a production. The function of the same name has its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Production {
    First,
    Items,
    Elements,
    Sexp,
    Tail,
    End,
    Infix,
    Bytes,
    Feature,
    Nothing,
    /// No more is needed: the form, or the innermost list or prefix, is whole.
    Done,
}

/// What a production has found.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub lexeme: Lexeme,
    /// The production that follows the token, or the whole list or prefix that it starts.
    pub next: Production,
}

impl Production {
    /// Parses one token.
    #[inline(never)]
    pub fn parse(self, tokens: impl Lexicon, input: Located<'_>) -> Parsed<'_, Step> {
        // A comment may stand between any two tokens, and changes nothing.
        if let aside @ (Ok(_) | Err(nom::Err::Failure(_))) = run(then(tokens.aside(), self), input)
        {
            return aside;
        }
        match self {
            Self::Sexp | Self::Done => run(sexp(tokens, Self::Done), input),
            Self::First => run(first(tokens), input),
            Self::Items => run(items(tokens), input),
            Self::Tail => run(tail(tokens), input),
            Self::End => run(end(tokens), input),
            Self::Infix => run(infix(tokens), input),
            Self::Elements => run(elements(tokens), input),
            Self::Bytes => run(bytes(tokens), input),
            Self::Feature => run(feature(tokens), input),
            Self::Nothing => run(nothing(tokens), input),
        }
    }

    /// The production for what is inside a list, or after a prefix.
    #[inline(always)]
    pub fn inside(opener: Lexeme) -> Self {
        match opener {
            Lexeme::Open(Group::Vector, _) => Self::Elements,
            Lexeme::Open(Group::Bytevector, _) => Self::Bytes,
            Lexeme::Open(..) => Self::First,
            Lexeme::Prefix(Prefix::Conditional) => Self::Feature,
            _ => Self::Sexp,
        }
    }

    /// Where parsing goes on after a token that this production refuses. A dot is passed over, and
    /// anything else is taken for an expression.
    pub fn after_refused(self, lexeme: Lexeme) -> Self {
        match self {
            _ if lexeme == Lexeme::Dot => self,
            Self::First | Self::Items => Self::Items,
            Self::Tail | Self::End => Self::End,
            Self::Infix | Self::Elements => Self::Elements,
            Self::Feature => Self::Sexp,
            Self::Sexp | Self::Done => Self::Done,
            Self::Bytes | Self::Nothing => self,
        }
    }

    /// What follows an expression here, if the [`plain`] tokens are a part of this production.
    #[inline(always)]
    pub fn after_plain(self) -> Option<Self> {
        match self {
            Self::First | Self::Items => Some(Self::Items),
            Self::Elements => Some(Self::Elements),
            Self::Sexp => Some(Self::Done),
            _ => None,
        }
    }
}

/// A token, and the production that follows it.
fn then<'a>(token: impl Rule<'a, Lexeme>, next: Production) -> impl Rule<'a, Step> {
    token.map(move |lexeme| Step { lexeme, next })
}

/// `sexp := ATOM | PREFIX sexp | OPEN first`
/// `      | VECTOR elements | BYTEVECTOR bytes | CONDITIONAL feature`
///
/// [`Production::inside`] gives what follows each opener, and `next` follows the whole expression.
fn sexp<'a>(tokens: impl Lexicon, next: Production) -> impl Rule<'a, Step> {
    then(move |input| sexp_start(tokens, input), next)
}

/// Most productions hold this, so it is compiled once, out of line.
#[inline(never)]
fn sexp_start(tokens: impl Lexicon, input: Located<'_>) -> Parsed<'_, Lexeme> {
    let refused = unexpected(tokens, ErrorKind::ExpectedExpression);
    run(alt((tokens.open(), tokens.prefix(), tokens.atom(), refused)), input)
}

/// `first := CLOSE | sexp items`, and in a few languages `DOT tail`
fn first<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    alt((
        then(tokens.close(), Production::Done),
        then(tokens.leading_dot(), Production::Tail),
        sexp(tokens, Production::Items),
    ))
}

/// `items := CLOSE | DOT tail | sexp items`
fn items<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    alt((
        then(tokens.close(), Production::Done),
        then(tokens.dot(), Production::Tail),
        sexp(tokens, Production::Items),
    ))
}

/// `tail := sexp end | CONDITIONAL feature items`
///
/// A conditional may stand for nothing, so after one we cannot know which item is the tail.
fn tail<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    alt((then(tokens.conditional(), Production::Items), sexp(tokens, Production::End)))
}

/// `end := CLOSE | CONDITIONAL feature items`, and in Racket `DOT infix`
fn end<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    alt((
        then(tokens.close(), Production::Done),
        then(tokens.conditional(), Production::Items),
        then(tokens.second_dot(), Production::Infix),
        then(unexpected(tokens, ErrorKind::ExpectedClose), Production::End),
    ))
}

/// `infix := sexp elements`, after the second dot of `(a . < . b)`
fn infix<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    sexp(tokens, Production::Elements)
}

/// `elements := CLOSE | sexp elements`
fn elements<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    alt((then(tokens.close(), Production::Done), sexp(tokens, Production::Elements)))
}

/// `bytes := CLOSE | BYTE bytes`
fn bytes<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    let one_byte = seldom(move |input| {
        let (rest, (text, step)) = consumed(sexp(tokens, Production::Bytes)).parse(input)?;
        match step.lexeme {
            Lexeme::Atom(atom) if tokens.is_byte(atom, text.bytes()) => Ok((rest, step)),
            _ => refuse(ErrorKind::InvalidByte, text.start()..text.end()),
        }
    });
    alt((then(tokens.close(), Production::Done), one_byte))
}

/// `feature := sexp sexp`, after `#+`: the test, and the expression that it guards
fn feature<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    sexp(tokens, Production::Sexp)
}

/// After the only expression of a text, this refuses any token.
fn nothing<'a>(tokens: impl Lexicon) -> impl Rule<'a, Step> {
    then(unexpected(tokens, ErrorKind::ExpectedEnd), Production::Nothing)
}

/// `plain := '(' | ')' | PLAIN-ATOM`: the tokens that most text is made of, for the fast path
pub(crate) fn plain<'a>(tokens: impl Lexicon) -> impl Rule<'a, Lexeme> {
    alt((
        // In WAT, `(;` starts a comment.
        value(Lexeme::Open(Group::List, Bracket::Round), (byte(b'('), before(|next| next != b';'))),
        value(Lexeme::Close(Bracket::Round), byte(b')')),
        tokens.plain_atom().map(Lexeme::Atom),
    ))
}

/// `token := OPEN | CLOSE | DOT | PREFIX | aside | ATOM`, wherever it may stand
#[inline(never)]
pub(crate) fn token(tokens: impl Lexicon, input: Located<'_>) -> Parsed<'_, Lexeme> {
    let any = alt((
        tokens.open(),
        tokens.close(),
        tokens.dot(),
        tokens.prefix(),
        tokens.aside(),
        tokens.atom(),
    ));
    run(any, input)
}

/// Refuses the next token, whichever it is.
fn unexpected<'a>(tokens: impl Lexicon, kind: ErrorKind) -> impl Rule<'a, Lexeme> {
    seldom(move |input| {
        let (_, text) = recognize(|input| token(tokens, input)).parse(input)?;
        refuse(kind, text.start()..text.end())
    })
}
