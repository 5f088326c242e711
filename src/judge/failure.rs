//! An input on which a student's program fails, and what can be learnt from it.

use std::collections::{BTreeSet, HashSet};

use super::attempt::{Attempt, Stop, Verdict};
use super::difference::{common_prefix, culprit};
use super::finding::Difference;
use super::process::{Candidate, Trouble};
use super::reference::{Reference, Transcript};
use super::surroundings::Surroundings;
use super::symptom::{Symptom, contrast, title};
use crate::{TokenKind, Tokens};

pub(super) const EXIT: &[u8] = b"\n(exit)\n";

/// The two interpreters that are compared.
#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    pub candidate: &'a Candidate<'a>,
    pub reference: Reference,
    /// The candidate's habits, which are overlooked.
    pub surroundings: Option<&'a Surroundings>,
}

impl Trial<'_> {
    /// Runs the candidate on a small input. It may well pass.
    pub fn run(self, input: Vec<u8>, ours: Transcript) -> Result<Failure, Trouble> {
        let mut attempt = self.candidate.attempt_small(&input, &ours.output)?;
        if let Some(surroundings) = self.surroundings {
            surroundings.undo(&mut attempt, &ours.output);
        }
        Ok(Failure { input, ours, attempt })
    }
}

#[derive(Clone)]
pub(crate) struct Failure {
    pub input: Vec<u8>,
    pub ours: Transcript,
    pub attempt: Attempt,
}

impl Failure {
    pub fn symptom(&self) -> Symptom {
        Symptom::new(&self.ours.output, &self.attempt)
    }

    /// The test number, and the text of each turn but the last.
    pub(super) fn pieces(&self) -> (&[u8], Vec<&[u8]>) {
        let turns = &self.ours.turns;
        let pieces = turns[..turns.len() - 1].iter().map(|turn| &self.input[turn.input.clone()]);
        (&self.input[..turns[0].input.start], pieces.collect())
    }

    /// A crash or a hang loses unflushed output, so this finds the turn by running shorter inputs.
    pub fn locate_stop(&mut self, trial: Trial<'_>) -> Result<(), Trouble> {
        let verdict = self.attempt.verdict;
        if !matches!(verdict, Verdict::Crashed(_) | Verdict::TimedOut(_))
            || self.attempt.stop.is_some()
            || self.symptom().difference != Difference::BeforeEndOfOutput
        {
            return Ok(());
        }
        if trial.candidate.verdict_on_exit_alone()?.is_like(verdict) {
            self.attempt.stop = Some(Stop::Always);
            return Ok(());
        }
        let (head, pieces) = self.pieces();
        // The number of turns that it takes to stop is in `least..=most`.
        let mut least = 1;
        let mut most = pieces.len() + 1;
        while least < most {
            let middle = least.midpoint(most);
            let input = join(head, pieces[..middle].iter().chain([&EXIT]));
            if trial.candidate.attempt_small(&input, &self.ours.output)?.verdict.is_like(verdict) {
                most = middle;
            } else {
                least = middle + 1;
            }
        }
        self.attempt.stop = Some(Stop::InTurn(most - 1));
        Ok(())
    }

    /// The index of the turn that went wrong, unless that is the greeting or the ending.
    pub(super) fn blamed(&self) -> Option<usize> {
        let (ours, output) = (&self.ours, &self.attempt.output);
        let by_output = || {
            let turn = culprit(ours, &ours.output, output, common_prefix(&ours.output, output))?;
            ours.turns.iter().position(|other| other.prompt == turn.prompt)
        };
        self.attempt.stopped_in().or_else(by_output).filter(|&turn| turn + 1 < ours.turns.len())
    }

    /// The expression that went wrong, after the earlier ones that bind a name that it needs.
    pub(super) fn needed(&self) -> Option<Vec<&[u8]>> {
        let (pieces, blamed) = (self.pieces().1, self.blamed()?);
        let mut names: HashSet<_> = symbols(pieces[blamed]).into_iter().collect();
        let mut kept = BTreeSet::from([blamed]);
        // A procedure may use a name that is defined after it, so go on until nothing is added.
        while let Some(index) = (0..blamed).filter(|index| !kept.contains(index)).find(|&index| {
            let binds =
                |pair: &[&[u8]]| matches!(pair[0], b"define" | b"set!") && names.contains(pair[1]);
            symbols(pieces[index]).windows(2).any(binds)
        }) {
            kept.insert(index);
            names.extend(symbols(pieces[index]));
        }
        Some(kept.into_iter().map(|index| pieces[index]).collect())
    }

    /// Whether the expression that went wrong uses, directly or not, one of these names.
    pub(super) fn uses(&self, names: &BTreeSet<&[u8]>) -> bool {
        let pieces = self.needed().unwrap_or_else(|| vec![&self.input]);
        pieces.into_iter().flat_map(symbols).any(|name| names.contains(name))
    }

    /// What hints at its cause: its operators, the errors in either output, and any dot or quote.
    pub(super) fn traits(&self) -> BTreeSet<String> {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let mut traits: BTreeSet<_> = self.operators().into_iter().map(text).collect();
        for output in [&self.ours.output, &self.attempt.output] {
            traits.extend(text(output).lines().filter_map(title));
        }
        let marks = Tokens::new(&self.input[..]).flatten().map(|(kind, _)| kind);
        traits.extend(
            marks
                .filter(|kind| matches!(kind, TokenKind::Dot | TokenKind::Quote))
                .map(|kind| kind.to_string()),
        );
        traits
    }

    /// Finds the bugs that a more common one hides. For each later reply that differs in a way not
    /// `seen` before, returns the input without the expressions whose replies differed earlier.
    pub fn uncover(&self, seen: &mut HashSet<Difference>) -> Vec<Vec<u8>> {
        let [ours, theirs] =
            [&self.ours.output, &self.attempt.output].map(|output| String::from_utf8_lossy(output));
        let replies = ours.split("\n> ").zip(theirs.split("\n> ")).skip(1).zip(&self.ours.turns);
        let (head, mut kept, mut inputs) =
            (&self.input[..self.ours.turns[0].input.start], Vec::new(), Vec::new());
        let is_in_step = ours.matches("\n> ").count() == theirs.matches("\n> ").count();
        for (index, ((wanted, found), turn)) in replies.enumerate().filter(|_| is_in_step) {
            let piece = &self.input[turn.input.clone()];
            match wanted.lines().zip(found.lines()).find(|(a, b)| a != b) {
                None => kept.push(piece),
                Some((a, b)) if seen.insert(contrast(a, b)) && kept.len() < index => {
                    inputs.push(join(head, kept.iter().chain([&piece, &EXIT])))
                }
                Some(_) => {}
            }
        }
        inputs
    }

    /// The operators in a shrunk input. Failures with the same operators are taken to have one
    /// cause.
    pub fn operators(&self) -> BTreeSet<&[u8]> {
        let tokens: Vec<_> = Tokens::new(&self.input[..]).flatten().collect();
        let heads = tokens
            .windows(2)
            .filter(|pair| (pair[0].0, pair[1].0) == (TokenKind::LeftParen, TokenKind::Symbol));
        let heads = heads.map(|pair| &self.input[pair[1].1.range()]);
        heads
            .filter(|head| !matches!(*head, b"exit" | b"define" | b"quote" | [b'a'..=b'z']))
            .collect()
    }
}

fn symbols(text: &[u8]) -> Vec<&[u8]> {
    let symbols = Tokens::new(text).flatten().filter(|(kind, _)| *kind == TokenKind::Symbol);
    symbols.map(|(_, span)| &text[span.range()]).collect()
}

/// Joins pieces, making sure that none runs into the next or shares the test number's line.
pub(super) fn join<'a>(head: &[u8], pieces: impl Iterator<Item = &'a &'a [u8]>) -> Vec<u8> {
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
