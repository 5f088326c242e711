//! What the token parsers find.

use crate::Kind;
pub(crate) use crate::language::tokens::{Group, Prefix};

/// What a token or a comment is. Its text stays in the input, to be decoded on demand.
///
/// A plain tag lets the optimiser jump from a parser straight to the machine's case for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Lexeme {
    Open(Group, Bracket),
    Close(Bracket),
    Prefix(Prefix),
    /// `#;`, which comments out the next expression.
    DatumComment,
    Dot,
    Atom(Atom),
    LineComment,
    /// A block comment, or a script's header.
    BlockComment,
    /// `#!fold-case` or its opposite.
    Directive(Case),
    /// One character of white space that is no space, tab or line end, such as a form feed or
    /// Clojure's comma.
    OddSpace,
    /// Text that is no token. Only a reader that keeps its errors gives this.
    Bad,
}

impl Lexeme {
    /// Whether it applies to what follows it.
    #[inline]
    pub fn is_prefix(self) -> bool {
        matches!(self, Self::Prefix(_) | Self::DatumComment)
    }

    /// Whether it is white space, or a comment that holds no expression.
    #[inline]
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::Directive(_) | Self::OddSpace)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Atom {
    Symbol,
    /// An integer with no `+` or leading zero.
    PlainInteger,
    /// A string of ASCII with no escape.
    PlainString,
    /// A symbol under `#!fold-case`.
    FoldedSymbol,
    /// A symbol with a backslash in it, which Scheme prints between bars.
    SlashedSymbol,
    /// `|a symbol|`
    BarredSymbol,
    /// The symbol that a prefix stands for.
    Keyword(Prefix),
    /// Decimal digits, perhaps signed.
    Integer,
    /// A decimal that Rust's `f64` can parse.
    Float,
    /// Any other number of Scheme.
    Numeral,
    String,
    Character,
    Nil,
    True,
    False,
    /// From the table of languages: a symbol or a number, to be told apart on demand.
    Word,
    /// Text that only a line end may follow, such as a here-document.
    Lines,
    /// Syntax that is allowed only under a [`Prefix::Conditional`].
    Foreign,
    /// A number with no value, such as `1/0`, which is allowed only there too.
    BadNumber,
    /// `#0#`
    Label,
    Other,
}

impl Atom {
    /// What it is, as far as its class tells.
    pub fn kind(self) -> Kind {
        match self {
            Self::Nil => Kind::Nil,
            Self::True | Self::False => Kind::Boolean,
            Self::Integer | Self::PlainInteger => Kind::Integer,
            Self::Float => Kind::Float,
            Self::String | Self::PlainString | Self::Lines => Kind::String,
            Self::Character => Kind::Character,
            Self::Symbol
            | Self::FoldedSymbol
            | Self::SlashedSymbol
            | Self::BarredSymbol
            | Self::Keyword(_) => Kind::Symbol,
            Self::Numeral
            | Self::Word
            | Self::Foreign
            | Self::BadNumber
            | Self::Label
            | Self::Other => Kind::Other,
        }
    }

    /// Whether it is an error unless a conditional guards it.
    pub fn needs_conditional(self) -> bool {
        matches!(self, Self::Foreign | Self::BadNumber)
    }

    /// Whether the token is printed as it was typed. Most are, so printing asks this first.
    #[inline]
    pub fn is_verbatim(self) -> bool {
        matches!(self, Self::Symbol | Self::PlainInteger | Self::PlainString)
    }
}

impl Prefix {
    pub fn keyword(self) -> Option<&'static str> {
        Some(match self {
            Self::Quote => "quote",
            Self::Quasiquote => "quasiquote",
            Self::Unquote => "unquote",
            Self::UnquoteSplicing => "unquote-splicing",
            Self::Other | Self::Tag | Self::Conditional | Self::Label => return None,
        })
    }
}

impl Group {
    pub fn opener(self) -> &'static str {
        match self {
            Self::List | Self::Prefixed => "(",
            Self::Vector => "#(",
            Self::Bytevector => "#u8(",
        }
    }
}

/// Whether `#!fold-case` is in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Sensitive,
    Folded,
}
