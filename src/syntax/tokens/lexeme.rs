//! What the token parsers find.

/// The class of a token. Its text stays in the input, to be decoded on demand.
///
/// A word for the tag lets the optimiser jump from a parser straight to the builder's case for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub(crate) enum Lexeme {
    Open(Group, Bracket),
    Close(Bracket),
    Dot,
    Prefix(Prefix),
    Atom(Atom),
    /// `#;`, which comments out the next expression.
    DatumComment,
    /// A block comment, or a script's first line.
    Comment,
    Directive(Case),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    List,
    Vector,
    Bytevector,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
}

/// A mark that abbreviates a list of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Atom {
    Symbol,
    /// OurScheme: an integer with no `+` or leading zero.
    PlainInteger,
    /// OurScheme: a string of ASCII with no escape.
    PlainString,
    /// A symbol under `#!fold-case`.
    FoldedSymbol,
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
}

impl Atom {
    /// Whether OurScheme prints the token as it was typed. Most are, so printing asks this first.
    #[inline]
    pub fn is_verbatim(self) -> bool {
        matches!(self, Self::Symbol | Self::PlainInteger | Self::PlainString)
    }
}

impl Prefix {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Quote => "quote",
            Self::Quasiquote => "quasiquote",
            Self::Unquote => "unquote",
            Self::UnquoteSplicing => "unquote-splicing",
        }
    }
}

impl Group {
    pub fn opener(self) -> &'static str {
        match self {
            Self::List => "(",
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
