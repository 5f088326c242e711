//! One token of a text that is all in memory, with why there is none.

use std::ops::Range;

use nom::Input as _;

use super::grammar;
use super::input::inlining::run;
use super::input::{Fault, Located};
use super::tokens::lexeme::Lexeme;
use super::tokens::{Lexicon, with_lexicon};
use crate::Dialect;

/// The first token from `start` on. A fault comes with its token's start.
pub(crate) fn next(
    text: &[u8],
    start: usize,
    dialect: Dialect,
) -> Result<(Lexeme, Range<usize>), (usize, Fault)> {
    let input = Located::new(text).take_from(start);
    with_lexicon!(dialect, |lexicon| {
        let input = run(lexicon.blank(), input).map_or(input, |(rest, ())| rest);
        let (rest, lexeme) =
            run(grammar::token(lexicon), input).map_err(|fault| (input.start(), fault.into()))?;
        Ok((lexeme, input.start()..rest.start()))
    })
}
