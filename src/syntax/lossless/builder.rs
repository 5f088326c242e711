//! The sink that keeps every byte: it links tokens and comments into a tree, and marks the errors.

use std::mem;

use super::{Leaf, TOP};
use crate::Options;
use crate::syntax::grammar::Production;
use crate::syntax::parser::Parser;
use crate::syntax::progress::Progress;
use crate::syntax::sink::{Culprit, Found, Full, Sink};

/// Fills `leaves` with the tree of a text from `start` on, by the grammar alone. Offsets have 32
/// bits, so no more than the first 4 GiB are looked at.
pub(crate) fn parse(text: &[u8], start: usize, options: Options, leaves: &mut Vec<Leaf>) {
    build(text, start, options.for_fragments(), leaves);
}

/// The same for a whole text, where the first thing that the language refuses in a form is an error
/// too, if the form has no other.
pub(crate) fn parse_checked(text: &[u8], options: Options, leaves: &mut Vec<Leaf>) {
    build(text, 0, options, leaves);
}

fn build(text: &[u8], start: usize, options: Options, leaves: &mut Vec<Leaf>) {
    let text = &text[..text.len().min(TOP as usize - 1)];
    leaves.clear();
    let mut parser = Parser::new(LeafBuilder { leaves: mem::take(leaves), parent: TOP }, options);
    let mut progress = Progress::new(text, start.min(text.len()));
    let mut form = 0;
    // Only the end of the text stops the machine.
    while parser.run(&mut progress).is_ok() {
        if let Some(offset) = parser.violation().map(|violation| violation.token.start) {
            mark_violation(&mut parser.sink.leaves[form..], offset);
        }
        form = parser.sink.leaves.len();
        parser.restart(Production::Sexp);
    }
    if !parser.machine.is_at_top_level() {
        parser.sink.end_unclosed(text);
        if options.checks().is_some() {
            check_forms_again(&mut parser.sink.leaves, form, text, options);
        }
    }
    *leaves = parser.sink.leaves;
}

fn mark_violation(form: &mut [Leaf], offset: usize) {
    if !form.iter().any(|leaf| leaf.is_error) {
        form[form.partition_point(|leaf| leaf.end as usize <= offset)].is_error = true;
    }
}

/// The forms after an unclosed list were read as its items, so they have had no verdict of their
/// own yet.
#[cold]
fn check_forms_again(leaves: &mut [Leaf], unclosed: usize, text: &[u8], options: Options) {
    let mut parser = Parser::new(LeafBuilder { leaves: Vec::new(), parent: TOP }, options);
    let mut next = unclosed;
    while let Some(&first) = leaves.get(next) {
        let form = &mut leaves[next..=first.last as usize];
        next += form.len();
        if first.is_trivia() || form.iter().any(|leaf| leaf.is_error) {
            continue;
        }
        parser.sink.leaves.clear();
        parser.restart(Production::Sexp);
        if parser.run(&mut Progress::new(text, first.start as usize)).is_ok()
            && let Some(violation) = parser.violation()
        {
            mark_violation(form, violation.token.start);
        }
    }
}

struct LeafBuilder {
    leaves: Vec<Leaf>,
    /// The innermost list or prefix that is open. Each leaf leads on to the next one out.
    parent: u32,
}

impl Sink for LeafBuilder {
    type Opened = ();
    const WANTS_COMMENTS: bool = true;
    const STOPS_AT_ERRORS: bool = false;

    #[inline(always)]
    fn add(&mut self, Found { lexeme, start, end, .. }: Found) -> Result<(), Full> {
        let last = self.leaves.len() as u32;
        self.leaves.push(Leaf { start, end, parent: self.parent, last, lexeme, is_error: false });
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, token: Found) -> Result<(), Full> {
        let index = self.leaves.len() as u32;
        self.add(token)?;
        self.parent = index;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, (): (), token: Found) -> Result<(), Full> {
        self.add(token)?;
        self.leave();
        Ok(())
    }

    #[inline]
    fn end_prefix(&mut self, (): (), _: u32) -> Result<(), Full> {
        self.leave();
        Ok(())
    }

    fn mark_error(&mut self, culprit: Culprit) {
        let index = match culprit {
            Culprit::LatestToken => self.leaves.len() - 1,
            Culprit::InnermostPrefix => self.parent as usize,
        };
        self.leaves[index].is_error = true;
    }
}

impl LeafBuilder {
    /// Ends the innermost list or prefix with the latest leaf.
    #[inline(always)]
    fn leave(&mut self) {
        let last = self.leaves.len() as u32 - 1;
        let opener = &mut self.leaves[self.parent as usize];
        opener.last = last;
        self.parent = opener.parent;
    }

    /// Ends what is still open at the end of the text. It ends before the next list that starts at
    /// the margin, since that was most likely meant to be a new top-level form.
    fn end_unclosed(&mut self, text: &[u8]) {
        /// The `last` of a leaf whose end is yet to be chosen.
        const UNDECIDED: u32 = u32::MAX;
        let leaves = &mut self.leaves;
        let mut index = leaves.len();
        while self.parent != TOP {
            index = self.parent as usize;
            leaves[index].last = UNDECIDED;
            leaves[index].is_error = true;
            self.parent = leaves[index].parent;
        }
        let starts_form = |leaf: Leaf| {
            leaf.is_parent() && matches!(text[..leaf.start as usize], [.., b'\n' | b'\r'])
        };
        let mut open = Vec::<u32>::new();
        let mut last_code = index;
        loop {
            let leaf = leaves.get(index).copied();
            if leaf.is_none_or(starts_form) && !open.is_empty() {
                for unclosed in open.drain(..) {
                    leaves[unclosed as usize].last = last_code as u32;
                }
                for trivia in &mut leaves[last_code + 1..index] {
                    trivia.parent = TOP;
                }
            }
            let Some(leaf) = leaf else { return };
            leaves[index].parent = open.last().copied().unwrap_or(TOP);
            if leaf.last == UNDECIDED {
                open.push(index as u32);
            } else {
                index = leaf.last as usize;
            }
            if !leaf.is_trivia() {
                last_code = index;
            }
            index += 1;
        }
    }
}
