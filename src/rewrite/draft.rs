//! A new text, with what it is intended to be and where its bytes came from.

use std::ops::Range;

use super::Reason;
use crate::source::{Copied, first_line_end};
use crate::syntax::tokens::lexeme::{Atom, Lexeme};
use crate::{Edit, Span};

/// The index of a change. It is `u32::MAX` before the first.
pub(super) type ChangeIndex = u32;

#[derive(Default)]
pub(crate) struct Draft {
    pub text: Vec<u8>,
    pub copied: Vec<Copied>,
    pub(super) tokens: Vec<Intended>,
    /// The change to blame for what is left open at the end.
    pub(super) last_change: ChangeIndex,
    /// The faults that were plain while it was written.
    pub(super) faults: Vec<(ChangeIndex, Reason)>,
    /// Offsets in the source and in the text that correspond: those around each outermost change.
    pub(super) boundaries: Vec<(usize, usize)>,
}

/// A token or comment as it is meant to be read.
#[derive(Clone, Copy)]
pub(super) struct Intended {
    pub start: u32,
    pub end: u32,
    /// How many prefixes apply to it or to a list around it. Its brackets are tokens, so with this
    /// the tokens say all there is to say about nesting.
    pub prefixes: u32,
    /// The change to blame if it is read otherwise.
    pub change: ChangeIndex,
    pub lexeme: Lexeme,
    /// Whether it is an error in the source already.
    pub was_error: bool,
}

impl Intended {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Draft {
    /// Writes white space after the latest token.
    pub(super) fn add_gap(&mut self, mut gap: &[u8], is_as_in_source: bool) {
        // Racket takes a CR for a part of a here string's last line, which must be like its first.
        if let Some(latest) = self.tokens.last()
            && latest.lexeme == Lexeme::Atom(Atom::Lines)
            && !is_as_in_source
            && let Some(own) = first_line_end(&self.text[latest.range()])
            && let Some(rest) = first_line_end(gap).and_then(|other| gap.strip_prefix(other))
        {
            self.text.extend(own);
            gap = rest;
        }
        self.text.extend(gap);
    }

    /// Unwrites the latest token, and the gap before it.
    pub(super) fn take_back_token(&mut self) {
        let Some(latest) = self.tokens.pop() else { return };
        let len = self.tokens.last().map_or(latest.start, |before| before.end) as usize;
        self.text.truncate(len);
        while self.copied.pop_if(|copy| copy.to >= len).is_some() {}
        if let Some(copy) = self.copied.last_mut() {
            copy.len = copy.len.min(len - copy.to);
        }
        let later = self.boundaries.iter_mut().rev().take_while(|(_, offset)| *offset > len);
        later.for_each(|(_, offset)| *offset = len);
    }

    /// Whether the bytes that are not copies of the source's have any that are not ASCII.
    pub fn adds_beyond_ascii(&self) -> bool {
        let starts = [0].into_iter().chain(self.copied.iter().map(|copy| copy.to + copy.len));
        let ends = self.copied.iter().map(|copy| copy.to).chain([self.text.len()]);
        starts.zip(ends).any(|(start, end)| !self.text[start..end].is_ascii())
    }

    /// Its text and copies, without the brackets that its source was given to make it a whole list.
    pub fn unwrapped(mut self, opener: &[u8], closer: &[u8], source_len: usize) -> Self {
        // If all of the items are removed, the line end after the opener goes with them.
        let head = opener.iter().zip(&self.text).take_while(|(a, b)| a == b).count();
        self.text.truncate(self.text.len() - closer.len());
        self.text.drain(..head);
        self.copied.retain_mut(|copy| {
            let end = (copy.from + copy.len).min(source_len - closer.len());
            let start = copy.from.max(opener.len());
            let to = (copy.to + start - copy.from).saturating_sub(head);
            *copy = Copied { from: start - opener.len(), to, len: end.saturating_sub(start) };
            copy.len > 0
        });
        self
    }

    /// The edits that make it from its source, each cut down to the characters that differ.
    pub fn edits(&self, source: &str) -> Vec<Edit> {
        let mut edits = Vec::<Edit>::new();
        for pair in self.boundaries.windows(2) {
            let span = Span { start: pair[0].0, end: pair[1].0 };
            let new = String::from_utf8_lossy(&self.text[pair[0].1..pair[1].1]);
            let edit = narrowed(source, span, &new, Span { start: span.end, end: span.start });
            match edits.last_mut() {
                _ if edit.text == source[edit.span.range()] => {}
                Some(last) if last.span.end == edit.span.start => {
                    last.span.end = edit.span.end;
                    last.text += &edit.text;
                }
                _ => edits.push(edit),
            }
        }
        edits
    }
}

/// The edit that puts `new` in a span's place, less what the two share at each end. It starts no
/// later than `core` does, and ends no sooner.
pub(super) fn narrowed(source: &str, span: Span, new: &str, core: Span) -> Edit {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    let head = shared(source[span.start..core.start].chars(), new.chars());
    let (start, new) = (span.start + head, &new[head..]);
    let tail = shared(source[start.max(core.end)..span.end].chars().rev(), new.chars().rev());
    Edit::new(Span { start, end: span.end - tail }, &new[..new.len() - tail])
}
