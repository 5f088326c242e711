//! What went wrong, and where.

use std::{fmt, io};

use crate::{Position, Span, SpellingError};

/// A failure to read or write a value. `Display` gives the cause, the path and the position.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    message: String,
    path: String,
    place: Option<(Position, Span)>,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            message: message.to_string(),
            path: String::new(),
            place: None,
            source: None,
        }))
    }

    pub(super) fn of_output(cause: io::Error) -> Self {
        let mut error = Self::new("cannot write the output");
        error.0.source = Some(cause.into());
        error
    }

    /// The line and column of the value at fault. An error in writing has none.
    pub fn position(&self) -> Option<Position> {
        self.0.place.map(|(position, _)| position)
    }

    /// The bytes of the value at fault.
    pub fn span(&self) -> Option<Span> {
        self.0.place.map(|(_, span)| span)
    }

    /// The way to the value at fault, such as `sites[2].port`. It is empty for the whole value.
    pub fn path(&self) -> &str {
        self.0.path.trim_start_matches('.')
    }

    /// Gives it a place, unless it has a closer one.
    #[cold]
    pub(super) fn or_at(mut self, place: impl FnOnce() -> (Position, Span)) -> Self {
        self.0.place.get_or_insert_with(place);
        self
    }

    #[cold]
    pub(super) fn inside(mut self, step: fmt::Arguments<'_>) -> Self {
        self.0.path.insert_str(0, &step.to_string());
        self
    }
}

impl From<crate::Error> for Error {
    fn from(cause: crate::Error) -> Self {
        let mut error = Self::new(cause.message()).or_at(|| (cause.position(), cause.span()));
        error.0.source = Some(cause.into());
        error
    }
}

impl From<SpellingError> for Error {
    #[cold]
    fn from(cause: SpellingError) -> Self {
        Self::new(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path().is_empty() {
            write!(f, "{}: ", self.path())?;
        }
        f.write_str(&self.0.message)?;
        self.position().map_or(Ok(()), |Position { line, column }| {
            write!(f, " at line {line}, column {column}")
        })
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

impl serde::de::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(message)
    }
}

impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(message)
    }
}
