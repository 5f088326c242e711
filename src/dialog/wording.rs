//! Syntax errors in the course's words, at positions relative to the expression's own input.

use std::fmt;

use crate::{Error, ErrorKind, Position};

pub(crate) const GREETING: &str = "Welcome to OurScheme!";
pub(crate) const FAREWELL: &str = "Thanks for using OurScheme!";
pub(crate) const END_OF_FILE: &str = "ERROR (no more input) : END-OF-FILE encountered";

/// Whether the dialog answers this error with [`END_OF_FILE`], and ends.
pub(crate) fn is_end_of_file(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::UnclosedList | ErrorKind::NoMoreInput)
}

/// The line that the previous expression ended on is Line 1 only if this one starts there too.
fn relative_position(error: &Error) -> Position {
    let (origin, Position { line, column }) = (error.previous_end(), error.position());
    if error.expression_start().line != origin.line {
        Position { line: line - origin.line, column }
    } else if line != origin.line {
        Position { line: line - origin.line + 1, column }
    } else {
        Position { line: 1, column: column - origin.column + 1 }
    }
}

struct At(Position);

impl fmt::Display for At {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at Line {} Column {}", self.0.line, self.0.column)
    }
}

/// Displays as the dialog's reply to an error.
pub(crate) struct ErrorReply<'a>(pub &'a Error);

impl fmt::Display for ErrorReply<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(error) = self;
        if is_end_of_file(error) {
            return f.write_str(END_OF_FILE);
        }
        let at = At(relative_position(error));
        let token = error.text();
        let options = error.options();
        match error.kind() {
            ErrorKind::ExpectedExpression => {
                write!(
                    f,
                    "ERROR (unexpected token) : atom or '(' expected when token {at} is >>{token}<<"
                )
            }
            ErrorKind::ExpectedClose => {
                write!(f, "ERROR (unexpected token) : ')' expected when token {at} is >>{token}<<")
            }
            ErrorKind::NoClosingQuote if error.opener().is_some() => {
                write!(f, "ERROR (no closing quote) : END-OF-LINE encountered {at}")
            }
            ErrorKind::InvalidEncoding => write!(
                f,
                "ERROR (invalid encoding) : input is not {} {at}; \
                 name its encoding with --encoding",
                options.encoding
            ),
            ErrorKind::UnexpectedCharacter => {
                write!(f, "ERROR (unexpected character) : U+{:04X} {at}", error.code_point())
            }
            ErrorKind::TooDeep => {
                write!(f, "ERROR (nesting too deep) : more than {} levels {at}", options.max_depth)
            }
            ErrorKind::TooLarge => {
                write!(f, "ERROR (input too large) : more than {} bytes {at}", options.max_size)
            }
            _ => write!(f, "ERROR (syntax) : {} {at}", error.message()),
        }?;
        error.encoding_hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}
