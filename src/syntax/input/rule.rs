//! Says which parsers are inlined. Nothing here changes what a parser accepts.
//!
//! nom leaves it to the optimiser to inline a function that is used as a parser, and
//! [`Parser::parse`] too. It declines for any that is used twice, and each token then pays for
//! copying its input and result through memory.

use nom::{Emit, Input as _, Mode, OutputM, OutputMode, PResult, Parser, Streaming};

use super::{Fault, Input, Parsed, mismatch};

/// A function as a parser that is always inlined.
#[derive(Clone, Copy)]
pub(crate) struct Rule<'a, T>(pub fn(Input<'a>) -> Parsed<'a, T>);

impl<'a, T> Parser<Input<'a>> for Rule<'a, T> {
    type Output = T;
    type Error = Fault;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: Input<'a>) -> PResult<M, Input<'a>, T, Fault> {
        in_mode::<M, T>(self.0(input))
    }
}

/// A parser that is never inlined, and whose call keeps nothing of its caller's in memory.
pub(crate) struct Rare<P>(pub P);

impl<'a, P: Parser<Input<'a>, Error = Fault>> Parser<Input<'a>> for Rare<P> {
    type Output = P::Output;
    type Error = Fault;

    #[inline(always)]
    fn process<M: OutputMode>(
        &mut self,
        input: Input<'a>,
    ) -> PResult<M, Input<'a>, P::Output, Fault> {
        // The call gets a fresh copy, so that the caller's own input can stay in registers.
        in_mode::<M, _>(match self.measure(input.take_from(0)) {
            Ok((len, output)) => Ok((input.take_from(len), output)),
            Err(nom::Err::Failure(fault)) => Err(nom::Err::Failure(fault)),
            Err(_) => mismatch(),
        })
    }
}

impl<'a, P: Parser<Input<'a>, Error = Fault>> Rare<P> {
    #[cold]
    #[inline(never)]
    fn measure(&mut self, input: Input<'a>) -> Result<(usize, P::Output), nom::Err<Fault>> {
        self.0.parse(input).map(|(rest, output)| (rest.start() - input.start(), output))
    }
}

#[inline(always)]
fn in_mode<M: OutputMode, T>(parsed: Parsed<'_, T>) -> PResult<M, Input<'_>, T, Fault> {
    match parsed {
        Ok((rest, output)) => Ok((rest, M::Output::bind(|| output))),
        Err(nom::Err::Failure(fault)) => Err(nom::Err::Failure(fault)),
        Err(error) => Err(nom::Err::Error(M::Error::bind(|| error.into()))),
    }
}

pub(crate) trait Apply<'a>: Parser<Input<'a>, Error = Fault> + Sized {
    /// [`Parser::parse`], always inlined.
    #[inline(always)]
    fn apply(mut self, input: Input<'a>) -> Parsed<'a, Self::Output> {
        self.process::<OutputM<Emit, Emit, Streaming>>(input)
    }
}

impl<'a, P: Parser<Input<'a>, Error = Fault>> Apply<'a> for P {}
