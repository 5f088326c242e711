//! Why a parser stopped: nom's error type here. It is small and allocates nothing.

use std::ops::Range;

use nom::error::ParseError;

use super::Located;
use crate::syntax::ErrorKind;

pub(crate) type Parsed<'a, T> = nom::IResult<Located<'a>, T, Fault>;

/// Any nom parser of ours that gives a `T`.
pub(crate) trait Rule<'a, T>: nom::Parser<Located<'a>, Output = T, Error = Fault> {}

impl<'a, T, P: nom::Parser<Located<'a>, Output = T, Error = Fault>> Rule<'a, T> for P {}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    pub cause: Cause,
    pub start: usize,
    pub end: usize,
}

/// A word for the tag keeps it apart from what a parser that succeeds returns in the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub(crate) enum Cause {
    /// This parser does not apply. When none does, the lines at hand are used up.
    Mismatch,
    /// The lines at hand end inside a token.
    Unfinished(Unfinished),
    Syntax(ErrorKind),
    /// There is no room to keep the token.
    OutOfMemory,
}

/// Enough about a token that spans lines to go on looking for its end, without starting over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfinished {
    Quoted {
        delimiter: u8,
    },
    BlockComment {
        depth: u32,
    },
    /// A backslash has quoted the line end.
    Word,
}

impl Fault {
    pub const MISMATCH: Self = Self { cause: Cause::Mismatch, start: 0, end: 0 };

    #[inline]
    pub fn syntax(kind: ErrorKind, range: Range<usize>) -> Self {
        Self { cause: Cause::Syntax(kind), start: range.start, end: range.end }
    }
}

/// Lets `alt` try the next parser.
#[inline]
pub(crate) fn mismatch<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(Fault::MISMATCH))
}

/// Stops inside a token, until another line arrives.
pub(crate) fn unfinished<'a, T>(state: Unfinished) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Fault { cause: Cause::Unfinished(state), ..Fault::MISMATCH }))
}

/// Reports a syntax error. No other parser is tried.
#[inline]
pub(crate) fn refuse<'a, T>(kind: ErrorKind, range: Range<usize>) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Fault::syntax(kind, range)))
}

impl From<nom::Err<Fault>> for Fault {
    #[inline]
    fn from(error: nom::Err<Fault>) -> Self {
        match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => Self::MISMATCH,
        }
    }
}

impl ParseError<Located<'_>> for Fault {
    #[inline]
    fn from_error_kind(_: Located<'_>, _: nom::error::ErrorKind) -> Self {
        Self::MISMATCH
    }

    #[inline]
    fn append(_: Located<'_>, _: nom::error::ErrorKind, other: Self) -> Self {
        other
    }
}
