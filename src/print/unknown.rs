//! The error for a string whose text we cannot know.

use std::{error, fmt, io};

use crate::language::checks::Flaw;
use crate::{Datum, Position, Span};

#[derive(Debug)]
pub(crate) struct UnknownValue {
    pub flaw: Flaw,
    pub span: Span,
    position: Position,
}

impl UnknownValue {
    /// Refuses an expression before any of it is printed, since its spelling would pass for a
    /// value.
    pub fn refuse(datum: Datum<'_>) -> io::Result<()> {
        let Some((string, flaw)) = datum.unknown_string() else { return Ok(()) };
        let error = Self { flaw, span: string.span(), position: string.start() };
        Err(io::Error::new(io::ErrorKind::InvalidData, error))
    }

    pub fn behind(error: &io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }
}

impl fmt::Display for UnknownValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position;
        write!(f, "the string at line {line}, column {column} {}", self.flaw)
    }
}

impl error::Error for UnknownValue {}
