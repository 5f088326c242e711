//! Drives the token parsers over a stream, with no grammar.

use std::fmt;
use std::io::Read;

use super::chars::{blank, token_text};
use super::course::Course;
use super::fault::Fault;
use super::lexeme::{Atom, Group, Lexeme, Lexicon, Prefix};
use super::recovery::{Recovery, Supply};
use super::{Error, ErrorKind, grammar};
use crate::source::{BeforeWait, Text};
use crate::{Dialect, Options, Position, Span};

/// The class of a token. `Display` gives its name in `ourscheme tokens`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// `(`, and in Scheme `[`
    LeftParen,
    /// `)`, and in Scheme `]`
    RightParen,
    /// `.`
    Dot,
    /// `'`
    Quote,
    /// A decimal integer of any length.
    Int,
    /// A decimal with a point, or in Scheme an exponent.
    Float,
    /// A string, with its quotes.
    String,
    /// A symbol.
    Symbol,
    /// OurScheme: `nil` or `#f`
    Nil,
    /// `#t`, and OurScheme's `t`
    True,
    /// Scheme: `#f`
    False,
    /// Scheme: a fraction, a complex or prefixed number, an infinity or a NaN.
    Number,
    /// Scheme: `#\a`
    Character,
    /// Scheme: `` ` ``
    Quasiquote,
    /// Scheme: `,`
    Unquote,
    /// Scheme: `,@`
    UnquoteSplicing,
    /// Scheme: `#(`
    VectorOpen,
    /// Scheme: `#u8(`
    BytevectorOpen,
    /// Scheme: `#;`
    DatumComment,
    /// Scheme: `#!fold-case` or `#!no-fold-case`
    Directive,
}

impl TokenKind {
    fn of(lexeme: Lexeme) -> Option<Self> {
        Some(match lexeme {
            Lexeme::Open(Group::List, _) => Self::LeftParen,
            Lexeme::Open(Group::Vector, _) => Self::VectorOpen,
            Lexeme::Open(Group::Bytevector, _) => Self::BytevectorOpen,
            Lexeme::Close(_) => Self::RightParen,
            Lexeme::Dot => Self::Dot,
            Lexeme::Prefix(Prefix::Quote) => Self::Quote,
            Lexeme::Prefix(Prefix::Quasiquote) => Self::Quasiquote,
            Lexeme::Prefix(Prefix::Unquote) => Self::Unquote,
            Lexeme::Prefix(Prefix::UnquoteSplicing) => Self::UnquoteSplicing,
            Lexeme::Atom(Atom::Integer | Atom::PlainInteger) => Self::Int,
            Lexeme::Atom(Atom::Float) => Self::Float,
            Lexeme::Atom(Atom::Numeral) => Self::Number,
            Lexeme::Atom(Atom::String | Atom::PlainString) => Self::String,
            Lexeme::Atom(Atom::Character) => Self::Character,
            Lexeme::Atom(Atom::Nil) => Self::Nil,
            Lexeme::Atom(Atom::True) => Self::True,
            Lexeme::Atom(Atom::False) => Self::False,
            Lexeme::Atom(
                Atom::Symbol | Atom::FoldedSymbol | Atom::BarredSymbol | Atom::Keyword(_),
            ) => Self::Symbol,
            Lexeme::DatumComment => Self::DatumComment,
            Lexeme::Directive(_) => Self::Directive,
            Lexeme::Comment => return None,
        })
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LeftParen => "LEFT-PAREN",
            Self::RightParen => "RIGHT-PAREN",
            Self::Dot => "DOT",
            Self::Quote => "QUOTE",
            Self::Int => "INT",
            Self::Float => "FLOAT",
            Self::String => "STRING",
            Self::Symbol => "SYMBOL",
            Self::Nil => "NIL",
            Self::True => "T",
            Self::False => "FALSE",
            Self::Number => "NUMBER",
            Self::Character => "CHARACTER",
            Self::Quasiquote => "QUASIQUOTE",
            Self::Unquote => "UNQUOTE",
            Self::UnquoteSplicing => "UNQUOTE-SPLICING",
            Self::VectorOpen => "VECTOR-OPEN",
            Self::BytevectorOpen => "BYTEVECTOR-OPEN",
            Self::DatumComment => "DATUM-COMMENT",
            Self::Directive => "DIRECTIVE",
        })
    }
}

/// One token, borrowed from [`Tokens`].
#[derive(Clone, Copy)]
pub struct Token<'a> {
    kind: TokenKind,
    source: &'a Text,
    start: usize,
    end: usize,
}

impl<'a> Token<'a> {
    /// The token's class.
    pub fn kind(self) -> TokenKind {
        self.kind
    }

    /// The token as it was typed.
    pub fn text(self) -> &'a str {
        token_text(&self.source.bytes()[self.start..self.end])
    }

    /// The bytes that the token covers.
    pub fn span(self) -> Span {
        self.source.span(self.start..self.end)
    }

    /// The line and column of the token's first character.
    pub fn start(self) -> Position {
        self.source.position(self.start)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} at {}", self.kind, self.text(), self.start())
    }
}

/// Reads tokens from a stream, skipping white space and comments.
///
/// An error drops the rest of its line. [`read`](Self::read) and [`peek`](Self::peek) lend a token
/// with its text and position, and allocate nothing. The [`Iterator`] gives kinds and spans.
///
/// ```
/// use ourscheme::{TokenKind, Tokens};
///
/// let mut tokens = Tokens::new("(pi 3.14)".as_bytes());
/// assert_eq!(tokens.peek().unwrap().unwrap().text(), "(");
/// assert_eq!(tokens.read().unwrap()?.kind(), TokenKind::LeftParen);
/// assert_eq!(tokens.read().unwrap()?.start().column, 2);
///
/// let (kind, span) = tokens.next().unwrap()?;
/// assert_eq!((kind, span.range()), (TokenKind::Float, 4..8));
/// # Ok::<(), ourscheme::Error>(())
/// ```
pub struct Tokens<R> {
    recovery: Recovery<R>,
    /// A token that was found and not yet taken lies between the window's pin and its cursor.
    peeked: Option<Result<TokenKind, Error>>,
}

impl<R: Read> Tokens<R> {
    /// Reads OurScheme in UTF-8, with the default limits.
    pub fn new(input: R) -> Self {
        Self::with_options(input, Options::new())
    }

    /// Reads with the given dialect, encoding and limits.
    pub fn with_options(input: R, options: Options) -> Self {
        Self { recovery: Recovery::new(input, options), peeked: None }
    }

    /// Takes the next token or error; `None` at the end of the input.
    #[inline]
    pub fn read(&mut self) -> Option<Result<Token<'_>, Error>> {
        self.read_with(&mut || Ok(()))
    }

    /// Shows what [`read`](Self::read) will give, without taking it.
    pub fn peek(&mut self) -> Option<Result<Token<'_>, &Error>> {
        if self.peeked.is_none() {
            self.peeked = self.advance(&mut || Ok(()));
        }
        Some(self.peeked.as_ref()?.as_ref().map(|&kind| self.lend(kind)))
    }

    #[inline]
    pub(crate) fn read_with(
        &mut self,
        before_wait: BeforeWait<'_>,
    ) -> Option<Result<Token<'_>, Error>> {
        let found = self.peeked.take().or_else(|| self.advance(before_wait))?;
        Some(found.map(|kind| self.lend(kind)))
    }

    /// The buffered input, which holds the last result and the text around it.
    pub(crate) fn text(&self) -> &Text {
        self.recovery.window.text()
    }

    #[inline]
    fn lend(&self, kind: TokenKind) -> Token<'_> {
        let window = &self.recovery.window;
        Token { kind, source: window.text(), start: window.pin, end: window.cursor }
    }

    #[inline]
    fn advance(&mut self, before_wait: BeforeWait<'_>) -> Option<Result<TokenKind, Error>> {
        match self.recovery.options.dialect {
            _ if self.recovery.has_failed => None,
            Dialect::OurScheme => self.token::<Course>(before_wait),
            #[cfg(feature = "scheme")]
            Dialect::Scheme => self.token::<super::scheme::Scheme>(before_wait),
        }
    }

    fn token<L: Lexicon>(
        &mut self,
        before_wait: BeforeWait<'_>,
    ) -> Option<Result<TokenKind, Error>> {
        loop {
            match self.parse_one::<L>().map(TokenKind::of) {
                Ok(Some(kind)) => return Some(Ok(kind)),
                Ok(None) => {}
                Err(fault) => match self.recovery.recover::<L>(fault, before_wait) {
                    Ok(Supply::More) => {}
                    Ok(Supply::End) => return None,
                    Err(error) => return Some(Err(error)),
                },
            }
        }
    }

    #[inline(always)]
    fn parse_one<L: Lexicon>(&mut self) -> Result<Lexeme, Fault> {
        let recovery = &mut self.recovery;
        let (input, ()) = blank(recovery.input())?;
        let start = input.start();
        let parsed = grammar::token::<L>(input).map(|(rest, lexeme)| (rest.start(), lexeme));
        (recovery.window.pin, recovery.window.cursor) = (start, start);
        let (end, lexeme) = parsed?;
        if recovery.fence().is_crossed(start, end) {
            return Err(Fault::syntax(ErrorKind::TooLarge, start..end));
        }
        (recovery.window.cursor, recovery.case) = (end, L::case_after(lexeme, recovery.case));
        Ok(lexeme)
    }
}

impl<R: Read> Iterator for Tokens<R> {
    type Item = Result<(TokenKind, Span), Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read()?.map(|token| (token.kind(), token.span())))
    }
}

impl<R> fmt::Debug for Tokens<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("peeked", &self.peeked).finish_non_exhaustive()
    }
}
