//! The kinds of data.

/// What an expression is. `Display` gives its name in the JSON style.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The empty list, which in OurScheme is also false.
    Nil,
    /// `#t`, and in Scheme `#f`.
    Boolean,
    /// An exact integer of any size.
    Integer,
    /// A double.
    Float,
    /// A string.
    String,
    /// A symbol.
    Symbol,
    /// One pair or more: a list that is not empty, with or without a dotted tail.
    List,
    /// Scheme: an exact fraction.
    Rational,
    /// Scheme: a number with an imaginary part.
    Complex,
    /// Scheme: a character.
    Character,
    /// Scheme: a vector.
    Vector,
    /// Scheme: a bytevector.
    Bytevector,
    /// What a language has besides, such as `#:key`, `#!eof` or `#rx"a"`. See
    /// [`Datum::text`](crate::Datum::text).
    Other,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Boolean => "boolean",
            Self::Integer => "integer",
            Self::Float => "float",
            Self::String => "string",
            Self::Symbol => "symbol",
            Self::List => "list",
            Self::Rational => "rational",
            Self::Complex => "complex",
            Self::Character => "character",
            Self::Vector => "vector",
            Self::Bytevector => "bytevector",
            Self::Other => "other",
        }
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
