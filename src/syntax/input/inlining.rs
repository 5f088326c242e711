//! The hints that make parsers fast, all in one place. None changes what a parser accepts.
//!
//! A production is a function that returns nom combinators, and nom inlines those. It does not
//! inline a function that is used as a parser, nor `Parser::parse`, and each token would then pay
//! for copying its input and result through memory. So the parsers at the very bottom are made by
//! [`leaf`], and the loops at the very top use [`run`]. What is [`seldom`] needed stays out of
//! them.

use nom::{Emit, Input as _, Mode, OutputM, OutputMode, PResult, Parser, Streaming};

use super::byte_set::ByteSet;
use super::{Fault, Located, Parsed, Rule, mismatch};

struct Leaf<F>(F);

/// A parser of a few instructions, which becomes part of each production that uses it.
pub(crate) fn leaf<'a, T>(parse: impl Fn(Located<'a>) -> Parsed<'a, T>) -> impl Rule<'a, T> {
    Leaf(parse)
}

impl<'a, T, F: Fn(Located<'a>) -> Parsed<'a, T>> Parser<Located<'a>> for Leaf<F> {
    type Output = T;
    type Error = Fault;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: Located<'a>) -> PResult<M, Located<'a>, T, Fault> {
        in_mode::<M, T>(self.0(input))
    }
}

/// `many := { member }`: `take_while`, with the set's own loop in line, where it unrolls.
pub(crate) fn many<'a>(members: &'static ByteSet) -> impl Rule<'a, Located<'a>> {
    leaf(
        #[inline(always)]
        |input| Ok(input.take_split(members.count(input.bytes()))),
    )
}

/// A parser that is never inlined. It gets copies and hands back a length, so that the loop's
/// own input and combinators can stay in registers.
pub(crate) fn seldom<'a, T>(
    parse: impl Fn(Located<'a>) -> Parsed<'a, T> + Copy,
) -> impl Rule<'a, T> {
    Seldom(parse)
}

struct Seldom<F>(F);

impl<'a, T, F: Fn(Located<'a>) -> Parsed<'a, T> + Copy> Parser<Located<'a>> for Seldom<F> {
    type Output = T;
    type Error = Fault;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: Located<'a>) -> PResult<M, Located<'a>, T, Fault> {
        in_mode::<M, _>(match measure(self.0, input.take_from(0)) {
            Ok((len, output)) => Ok((input.take_from(len), output)),
            Err(nom::Err::Failure(fault)) => Err(nom::Err::Failure(fault)),
            Err(_) => mismatch(),
        })
    }
}

#[cold]
#[inline(never)]
fn measure<'a, T>(
    parse: impl Fn(Located<'a>) -> Parsed<'a, T>,
    input: Located<'a>,
) -> Result<(usize, T), nom::Err<Fault>> {
    parse(input).map(|(rest, output)| (rest.start() - input.start(), output))
}

#[inline(always)]
fn in_mode<M: OutputMode, T>(parsed: Parsed<'_, T>) -> PResult<M, Located<'_>, T, Fault> {
    match parsed {
        Ok((rest, output)) => Ok((rest.take_from(0), M::Output::bind(|| output))),
        Err(nom::Err::Failure(fault)) => Err(nom::Err::Failure(fault)),
        Err(_) => Err(nom::Err::Error(M::Error::bind(|| Fault::MISMATCH))),
    }
}

/// `Parser::parse`, for a loop over tokens.
#[inline(always)]
pub(crate) fn run<'a, T>(mut rule: impl Rule<'a, T>, input: Located<'a>) -> Parsed<'a, T> {
    rule.process::<OutputM<Emit, Emit, Streaming>>(input)
}
