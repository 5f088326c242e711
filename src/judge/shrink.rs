//! Cuts a failing input down, by delta debugging.

use std::mem::discriminant;
use std::time::Instant;

use super::process::{Attempt, Candidate, Trouble};
use super::random;
use super::reference::{Reference, Transcript};
use crate::Tokens;

const EXIT: &[u8] = b"\n(exit)\n";

pub(crate) struct Failure {
    pub input: Vec<u8>,
    pub ours: Transcript,
    pub attempt: Attempt,
}

/// What shrinking takes out, one or many at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grain {
    Expressions,
    /// For made-up input, where no one would miss an expression as it was.
    Tokens,
}

pub(crate) struct Shrinker<'a> {
    pub candidate: &'a Candidate<'a>,
    pub reference: Reference,
    pub deadline: Instant,
}

impl Shrinker<'_> {
    /// The smallest input found before the deadline on which the command fails in the same way.
    pub fn shrink(&self, mut failure: Failure, grain: Grain) -> Result<Failure, Trouble> {
        let original = failure.input.clone();
        // The test number and an ending stay, or we might find some other fault in their place.
        let (turns, last) = (&failure.ours.turns, failure.ours.turns.len() - 1);
        let (head, mut tail) =
            (&original[..turns[0].input.start], &original[turns[last].input.clone()]);
        let expressions = turns[..last].iter().map(|turn| &original[turn.input.clone()]);
        let mut pieces: Vec<_> = match grain {
            Grain::Expressions => expressions.collect(),
            Grain::Tokens => expressions.flat_map(tokens).collect(),
        };
        let with_exit = join(head, pieces.iter().chain([&EXIT]));
        if let Some(plainer) = self.fails_alike(with_exit, &failure, grain)? {
            (failure, tail) = (plainer, EXIT);
        }
        let mut size = pieces.len();
        while size > 0 && Instant::now() < self.deadline {
            let (before, mut start) = (pieces.len(), 0);
            while start < pieces.len() && Instant::now() < self.deadline {
                let end = pieces.len().min(start + size);
                let input = join(head, pieces[..start].iter().chain(&pieces[end..]).chain([&tail]));
                match self.fails_alike(input, &failure, grain)? {
                    Some(smaller) => {
                        failure = smaller;
                        pieces.drain(start..end);
                    }
                    None => start = end,
                }
            }
            // Dropping one expression may have freed an earlier one, such as a definition.
            size = if size > 1 { size.div_ceil(2) } else { usize::from(pieces.len() < before) };
        }
        Ok(failure)
    }

    fn fails_alike(
        &self,
        input: Vec<u8>,
        known: &Failure,
        grain: Grain,
    ) -> Result<Option<Failure>, Trouble> {
        let ours = self
            .reference
            .answer(&input)
            .filter(|_| grain == Grain::Expressions || random::is_fair(&input));
        let Some(ours) = ours else { return Ok(None) };
        let attempt = self.candidate.attempt(&input, &ours.output)?;
        let is_alike = discriminant(&attempt.verdict) == discriminant(&known.attempt.verdict);
        Ok(is_alike.then_some(Failure { input, ours, attempt }))
    }
}

/// Each token with the blanks before it.
fn tokens(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = Tokens::new(text)
        .map(|token| token.map_or_else(|error| error.span().end, |(_, span)| span.end));
    ends.chain([text.len()]).scan(0, |start, end| Some(&text[std::mem::replace(start, end)..end]))
}

/// Puts pieces in a row, so that none runs into the next or shares the test number's line.
fn join<'a>(head: &[u8], pieces: impl Iterator<Item = &'a &'a [u8]>) -> Vec<u8> {
    let mut input = head.to_vec();
    for piece in pieces.filter(|piece| !piece.is_empty()) {
        match piece[0] {
            b'\n' => {}
            _ if input.len() == head.len() => input.extend((!head.is_empty()).then_some(b'\n')),
            first => input.extend((first != b' ').then_some(b' ')),
        }
        input.extend_from_slice(piece);
    }
    input
}
