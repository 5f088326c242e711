//! The tokens of a text that is all in memory, for those who care about what lies between them.

use std::ops::Range;

use nom::Input as _;

use super::grammar;
use super::input::inlining::run;
use super::input::{Fault, Input};
use super::tokens::lexeme::Lexeme;
use super::tokens::{Lexicon, with_lexicon};
use crate::Dialect;

/// Gives each token from `start` on to `take`. A fault ends it, and comes with its token's start.
#[inline]
pub(crate) fn scan(
    text: &[u8],
    start: usize,
    dialect: Dialect,
    mut take: impl FnMut(Lexeme, Range<usize>),
) -> Result<(), (usize, Fault)> {
    with_lexicon!(dialect, |lexicon| scan_with(
        lexicon,
        Input::new(text).take_from(start),
        &mut take
    ))
}

fn scan_with(
    mut lexicon: impl Lexicon,
    mut input: Input<'_>,
    take: &mut impl FnMut(Lexeme, Range<usize>),
) -> Result<(), (usize, Fault)> {
    loop {
        let (rest, lexeme, token) = match step(lexicon, input) {
            Err((start, _)) if start == input.end() => return Ok(()),
            found => found?,
        };
        if let Lexeme::Directive(case) = lexeme {
            lexicon = lexicon.with_case(case);
        }
        take(lexeme, token);
        input = rest;
    }
}

/// The first token from `start` on. A fault comes with its token's start.
pub(crate) fn next(
    text: &[u8],
    start: usize,
    dialect: Dialect,
) -> Result<(Lexeme, Range<usize>), (usize, Fault)> {
    with_lexicon!(dialect, |lexicon| step(lexicon, Input::new(text).take_from(start))
        .map(|(_, lexeme, token)| (lexeme, token)))
}

#[inline(always)]
fn step(
    lexicon: impl Lexicon,
    input: Input<'_>,
) -> Result<(Input<'_>, Lexeme, Range<usize>), (usize, Fault)> {
    let input = run(lexicon.blank(), input).map_or(input, |(rest, ())| rest);
    let (rest, lexeme) =
        run(grammar::token(lexicon), input).map_err(|fault| (input.start(), fault.into()))?;
    Ok((rest, lexeme, input.start()..rest.start()))
}
