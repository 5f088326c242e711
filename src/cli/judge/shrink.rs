//! Cuts a failing input down, by delta debugging over its expressions.

use std::mem::discriminant;
use std::time::Instant;

use super::process::{Attempt, Candidate};
use super::reference::{Reference, Transcript};
use crate::cli::Fatal;

pub(super) struct Failure {
    pub input: Vec<u8>,
    pub ours: Transcript,
    pub attempt: Attempt,
}

impl Failure {
    /// The smallest input found before the deadline on which the command fails in the same way.
    pub fn shrink(
        mut self,
        candidate: &Candidate<'_>,
        reference: Reference,
        deadline: Instant,
    ) -> Result<Self, Fatal> {
        let original = self.input.clone();
        let mut pieces: Vec<_> =
            self.ours.turns.iter().map(|turn| &original[turn.input.clone()]).collect();
        // The test number and the ending stay, or we might find some other fault in their place.
        let (head, tail) =
            (&original[..self.ours.turns[0].input.start], pieces.pop().unwrap_or_default());
        let mut size = pieces.len();
        while size > 0 && Instant::now() < deadline {
            let (before, mut start) = (pieces.len(), 0);
            while start < pieces.len() && Instant::now() < deadline {
                let end = pieces.len().min(start + size);
                let input = join(head, pieces[..start].iter().chain(&pieces[end..]).chain([&tail]));
                let ours = reference.answer(&input);
                let attempt = ours
                    .as_ref()
                    .map(|ours| candidate.attempt(&input, &ours.output))
                    .transpose()?;
                match ours.zip(attempt) {
                    Some((ours, attempt))
                        if discriminant(&attempt.verdict)
                            == discriminant(&self.attempt.verdict) =>
                    {
                        self = Self { input, ours, attempt };
                        pieces.drain(start..end);
                    }
                    _ => start = end,
                }
            }
            // Dropping one expression may have freed an earlier one, such as a definition.
            size = if size > 1 { size.div_ceil(2) } else { usize::from(pieces.len() < before) };
        }
        Ok(self)
    }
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
