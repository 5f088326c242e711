//! Our token and datum as [nom] 8 parsers, to use among your own.
//!
//! Each skips white space and comments before what it reads, and none after. Where nothing of the
//! kind starts, the result is [`nom::Err::Error`], so `alt` and `many0` go on. A syntax error is
//! [`nom::Err::Failure`]: its span starts at the fault, and it is made from our [`Error`].
//!
//! ```
//! use nom::{Parser, bytes::complete::tag, multi::many0, sequence::preceded};
//! use ourscheme::Options;
//! use ourscheme::parsers::{Span, datum};
//!
//! let mut shows = many0(preceded(tag("show"), datum::<nom::error::Error<Span>>(Options::new())));
//! let (_, trees) = shows.parse(Span::new("show (a b)show\n  'c")).unwrap();
//! assert_eq!(trees[1].root().start().to_string(), "2:3");
//!
//! let Err(nom::Err::Failure(error)) = shows.parse(Span::new("show (a . b c)")) else { panic!() };
//! assert_eq!(error.input.get_utf8_column(), 13);
//! ```

use nom::error::{ErrorKind, FromExternalError, ParseError};
use nom::{Input, Parser};

use crate::syntax::input::Cause;
use crate::syntax::scan;
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Dialect, Error, Options, Position, TokenKind, Tree};

/// The input of these parsers: a text that knows its offset, line and column.
pub type Span<'a> = nom_locate::LocatedSpan<&'a str>;

/// One token's kind and text.
pub fn token<'a, E>(
    dialect: Dialect,
) -> impl Parser<Span<'a>, Output = (TokenKind, Span<'a>), Error = E>
where
    E: ParseError<Span<'a>> + FromExternalError<Span<'a>, Error>,
{
    move |mut input: Span<'a>| loop {
        match scan::next(input.as_bytes(), 0, dialect) {
            Ok((lexeme, range)) => {
                let (rest, text) = input.take_from(range.start).take_split(range.len());
                match TokenKind::of(lexeme, text.as_bytes(), dialect) {
                    Some(kind) => return Ok((rest, (kind, text))),
                    None => input = rest,
                }
            }
            Err((start, fault)) => {
                let input = input.take_from(start);
                let error = (fault.cause != Cause::Mismatch).then(|| {
                    read(input, input.get_utf8_column(), Options::new().dialect(dialect)).err()
                });
                return Err(error.flatten().unwrap_or_else(|| mismatch(input)));
            }
        }
    }
}

/// One expression. Its spans and positions are those of the whole input.
pub fn datum<'a, E>(options: Options) -> impl Parser<Span<'a>, Output = Tree, Error = E>
where
    E: ParseError<Span<'a>> + FromExternalError<Span<'a>, Error>,
{
    let mut latest = None;
    move |input: Span<'a>| {
        let column = column(input, latest);
        latest = Some((input, column));
        if let Some(place) = no_expression_at(&input, options.dialect) {
            return Err(mismatch(input.take_from(place)));
        }
        let offset = input.location_offset();
        let position = Position { line: input.location_line() as usize, column };
        let tree = match Tree::of_first_form(input.as_bytes(), offset, position, options) {
            Some(tree) => tree,
            None => read(input, column, options)?,
        };
        Ok((input.take_from(tree.root().span().end - offset), tree))
    }
}

/// If a text starts with no expression, the index of what stands in its place.
fn no_expression_at(text: &str, dialect: Dialect) -> Option<usize> {
    let mut place = Some(text.len());
    scan::each_token(text.as_bytes(), 0, dialect, |lexeme, range| {
        if !lexeme.is_trivia() {
            place = matches!(lexeme, Lexeme::Close(_) | Lexeme::Dot).then_some(range.start);
        }
        lexeme.is_trivia()
    });
    place
}

/// A span counts its column from the start of its line, which for many on one line would take
/// quadratic time. So this counts on from an `earlier` span of that line, whose column is known.
fn column(input: Span<'_>, earlier: Option<(Span<'_>, usize)>) -> usize {
    let counted = earlier.and_then(|(earlier, column)| {
        let len = input.location_offset().checked_sub(earlier.location_offset())?;
        let (between, rest) = earlier.split_at_checked(len)?;
        let is_same_line =
            rest.as_ptr() == input.as_ptr() && earlier.location_line() == input.location_line();
        is_same_line.then(|| column + between.chars().count())
    });
    counted.unwrap_or_else(|| input.get_utf8_column())
}

/// Has the reader describe an error.
fn read<'a, E: FromExternalError<Span<'a>, Error>>(
    input: Span<'a>,
    column: usize,
    options: Options,
) -> Result<Tree, nom::Err<E>> {
    let offset = input.location_offset();
    let position = Position { line: input.location_line() as usize, column };
    options.parse_at(&input, offset, position).map_err(|error| {
        let place = input.take_from(input.floor_char_boundary(error.span().start - offset));
        nom::Err::Failure(E::from_external_error(place, ErrorKind::Fail, error))
    })
}

fn mismatch<'a, E: ParseError<Span<'a>>>(input: Span<'a>) -> nom::Err<E> {
    nom::Err::Error(E::from_error_kind(input, ErrorKind::Fail))
}
