//! The error for a string or a vector whose value we cannot give.

use std::{error, fmt, io};

use crate::language::checks::Flaw;
use crate::{Datum, Position, Span};

#[derive(Debug)]
pub(crate) struct UnknownValue {
    pub noun: &'static str,
    pub flaw: Flaw,
    pub span: Span,
    position: Position,
}

impl UnknownValue {
    /// Refuses an expression before any of it is printed, since its spelling would pass for a
    /// value.
    pub fn refuse(datum: Datum<'_>) -> io::Result<()> {
        let Some((string, flaw)) = datum.unknown_string() else { return Ok(()) };
        Err(Self::error("string", string, flaw))
    }

    /// A few bytes could ask for a vector of any length, so none is filled.
    pub fn refuse_short_vector(datum: Datum<'_>) -> io::Result<()> {
        let Some(vector) = datum.first_short_vector() else { return Ok(()) };
        Err(Self::error("vector", vector, "has fewer items than its stated length"))
    }

    fn error(noun: &'static str, part: Datum<'_>, flaw: Flaw) -> io::Error {
        let error = Self { noun, flaw, span: part.span(), position: part.start() };
        io::Error::new(io::ErrorKind::InvalidData, error)
    }

    pub fn behind(error: &io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }
}

impl fmt::Display for UnknownValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position;
        write!(f, "the {} at line {line}, column {column} {}", self.noun, self.flaw)
    }
}

impl error::Error for UnknownValue {}
