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
        input = run(lexicon.blank(), input).map_or(input, |(rest, ())| rest);
        if input.input_len() == 0 {
            return Ok(());
        }
        let (rest, lexeme) =
            run(grammar::token(lexicon), input).map_err(|fault| (input.start(), fault.into()))?;
        if let Lexeme::Directive(case) = lexeme {
            lexicon = lexicon.with_case(case);
        }
        take(lexeme, input.start()..rest.start());
        input = rest;
    }
}
