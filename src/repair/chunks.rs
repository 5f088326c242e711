//! Cuts a region at each line that starts at the margin, and finds the chunks that are sound.
//!
//! It keeps no tokens, so a long file with one slip takes little memory.

use std::ops::Range;

use super::Region;
use crate::syntax::scan::each_token;
use crate::syntax::tokens::lexeme::{Bracket, Lexeme, Prefix};

/// With more chunks than this, no repair is tried.
const MOST_CHUNKS: usize = 1 << 21;

pub(super) struct Chunk {
    /// From the start of its first token to the end of its last.
    pub range: Range<usize>,
    /// Whether it is whole lists with matching brackets. Those are never changed.
    pub is_sound: bool,
    /// If its brackets match only with those of later chunks, where the last of those ends. Such a
    /// form may be sound, or may have taken the closing bracket of a form around it.
    pub balanced_until: Option<usize>,
    /// Whether it is part of a form that goes on for several lines with no indentation.
    pub is_unindented_code: bool,
    /// How many tokens and comments it has.
    pub tokens: usize,
    has_indented_line: bool,
    /// How many more brackets it opens than it closes.
    balance: isize,
    starts_with_atom: bool,
}

/// A chunk that may yet turn out to be sound, with those after it.
struct Candidate {
    index: usize,
    depth: usize,
}

#[derive(Default)]
struct Cutter {
    chunks: Vec<Chunk>,
    candidates: Vec<Candidate>,
    open: Vec<Bracket>,
}

/// `None` if there are too many.
pub(super) fn chunks(Region { text, start, dialect, .. }: Region<'_>) -> Option<Vec<Chunk>> {
    let mut cutter = Cutter::default();
    let is_whole = each_token(text, start, dialect, |lexeme, range| {
        if !lexeme.is_trivia() {
            cutter.take(text, lexeme, range);
        }
        if let Some(chunk) = cutter.chunks.last_mut() {
            chunk.tokens += 1;
        }
        cutter.chunks.len() < MOST_CHUNKS
    });
    if !is_whole {
        return None;
    }
    cutter.end_chunk();
    mark_unindented_code(&mut cutter.chunks);
    Some(cutter.chunks)
}

impl Cutter {
    #[inline]
    fn take(&mut self, text: &[u8], lexeme: Lexeme, range: Range<usize>) {
        let is_at_margin = matches!(text[..range.start], [] | [.., b'\n' | b'\r']);
        if self.chunks.is_empty() || (is_at_margin && !b")]}\"".contains(&text[range.start])) {
            self.end_chunk();
            self.start_chunk(lexeme, range.start);
        }
        let chunk = self.chunks.last_mut().expect("one has been started");
        let gap = &text[std::mem::replace(&mut chunk.range.end, range.end)..range.start];
        chunk.has_indented_line = chunk.has_indented_line
            || (!is_at_margin && gap.iter().any(|byte| matches!(byte, b'\n' | b'\r')));
        match lexeme {
            Lexeme::Open(_, bracket) => {
                self.open.push(bracket);
                chunk.balance += 1;
            }
            Lexeme::Close(bracket) => {
                // A bracket that is alone at the margin shows a style, not a lack of indentation.
                chunk.balance -= isize::from(!is_at_margin);
                let is_matched = self.open.pop() == Some(bracket);
                while self
                    .candidates
                    .pop_if(|it| !is_matched || it.depth > self.open.len())
                    .is_some()
                {}
            }
            Lexeme::Bad => self.candidates.clear(),
            _ => {}
        }
    }

    fn start_chunk(&mut self, lexeme: Lexeme, start: usize) {
        // What `#+` or `#;` applies to may be in the next chunk.
        let is_list = match lexeme {
            Lexeme::Prefix(prefix) => prefix != Prefix::Conditional,
            _ => matches!(lexeme, Lexeme::Open(..)),
        };
        self.candidates.extend(
            is_list.then_some(Candidate { index: self.chunks.len(), depth: self.open.len() }),
        );
        self.chunks.push(Chunk {
            range: start..start,
            is_sound: false,
            balanced_until: None,
            is_unindented_code: false,
            tokens: 0,
            has_indented_line: false,
            balance: 0,
            starts_with_atom: matches!(lexeme, Lexeme::Atom(_)),
        });
    }

    /// If a candidate's lists have all been closed, it is sound, with the chunks since.
    fn end_chunk(&mut self) {
        let Some(Candidate { index, .. }) =
            self.candidates.pop_if(|it| it.depth == self.open.len())
        else {
            return;
        };
        match &mut self.chunks[index..] {
            [only] => only.is_sound = true,
            [first, .., last] => first.balanced_until = Some(last.range.end),
            [] => {}
        }
    }
}

fn mark_unindented_code(chunks: &mut [Chunk]) {
    for stretch in chunks.split_mut(|chunk| chunk.has_indented_line) {
        let mut later = stretch.iter().skip_while(|chunk| chunk.balance <= 0).skip(1);
        let goes_on = later.any(|chunk| chunk.starts_with_atom || chunk.balance < 0);
        stretch.iter_mut().for_each(|chunk| chunk.is_unindented_code = goes_on);
    }
}
