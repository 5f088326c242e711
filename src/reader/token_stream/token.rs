//! A token as users see it.

use std::fmt;

use crate::Kind;
use crate::source::Text;
use crate::syntax::input::chars::token_text;
use crate::syntax::tokens::lexeme::{Atom, Group, Lexeme, Prefix};
use crate::syntax::value::literal;
use crate::{Dialect, Position, Span};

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
    /// Any other prefix, such as `#'` or `#+`.
    Prefix,
    /// Any other atom, such as `#:key` or `#!eof`.
    Other,
}

impl TokenKind {
    pub(crate) fn of(lexeme: Lexeme, text: &[u8], dialect: Dialect) -> Option<Self> {
        Some(match lexeme {
            Lexeme::Open(Group::List | Group::Prefixed, _) => Self::LeftParen,
            Lexeme::Open(Group::Vector, _) => Self::VectorOpen,
            Lexeme::Open(Group::Bytevector, _) => Self::BytevectorOpen,
            Lexeme::Close(_) => Self::RightParen,
            Lexeme::Prefix(Prefix::Other | Prefix::Tag | Prefix::Conditional | Prefix::Label) => {
                Self::Prefix
            }
            Lexeme::Atom(Atom::Foreign | Atom::BadNumber | Atom::Label | Atom::Other) => {
                Self::Other
            }
            Lexeme::Atom(Atom::Word) => match literal::kind(Atom::Word, text, dialect) {
                Kind::Symbol => Self::Symbol,
                Kind::Integer => Self::Int,
                Kind::Float => Self::Float,
                _ => Self::Number,
            },
            Lexeme::Dot => Self::Dot,
            Lexeme::Prefix(Prefix::Quote) => Self::Quote,
            Lexeme::Prefix(Prefix::Quasiquote) => Self::Quasiquote,
            Lexeme::Prefix(Prefix::Unquote) => Self::Unquote,
            Lexeme::Prefix(Prefix::UnquoteSplicing) => Self::UnquoteSplicing,
            Lexeme::Atom(Atom::Integer | Atom::PlainInteger) => Self::Int,
            Lexeme::Atom(Atom::Float) => Self::Float,
            Lexeme::Atom(Atom::Numeral) => Self::Number,
            Lexeme::Atom(Atom::String | Atom::PlainString | Atom::Lines) => Self::String,
            Lexeme::Atom(Atom::Character) => Self::Character,
            Lexeme::Atom(Atom::Nil) => Self::Nil,
            Lexeme::Atom(Atom::True) => Self::True,
            Lexeme::Atom(Atom::False) => Self::False,
            Lexeme::Atom(
                Atom::Symbol
                | Atom::FoldedSymbol
                | Atom::SlashedSymbol
                | Atom::BarredSymbol
                | Atom::Keyword(_),
            ) => Self::Symbol,
            Lexeme::DatumComment => Self::DatumComment,
            Lexeme::Directive(_) => Self::Directive,
            Lexeme::LineComment | Lexeme::BlockComment | Lexeme::OddSpace | Lexeme::Bad => {
                return None;
            }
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
            Self::Prefix => "PREFIX",
            Self::Other => "OTHER",
        })
    }
}

/// One token, borrowed from [`Tokens`](crate::Tokens).
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) source: &'a Text,
    pub(crate) start: usize,
    pub(crate) end: usize,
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
