//! The white space that is proposed before the next token.
//!
//! Where an item is removed, the gaps on its two sides meet. They become one that leaves no stray
//! blanks: if the item had a line to itself, that line goes.

use crate::source::{breaks_line, find_line_end, last_line};
use crate::syntax::tokens::lexeme::Lexeme;

#[derive(Default)]
pub(super) struct Gap {
    text: Vec<u8>,
    /// The leaves of the source whose gaps have met here.
    pub places: Vec<usize>,
    /// How many gaps have met here.
    count: usize,
    /// Whether the first of them has a line end, and whether the last has.
    first_breaks: bool,
    last_breaks: bool,
}

impl Gap {
    pub fn add(&mut self, next: &[u8], is_at_text_start: bool) {
        self.last_breaks = breaks_line(next);
        self.count += 1;
        if self.count == 1 {
            self.first_breaks = self.last_breaks;
            return self.text.extend(next);
        }
        match find_line_end(next) {
            Some(end) if is_at_text_start || self.has_line_end() => {
                self.text.truncate(self.text.len() - last_line(&self.text).len());
                self.text.extend(&next[end + 1 + usize::from(next[end..].starts_with(b"\r\n"))..]);
            }
            Some(_) => next.clone_into(&mut self.text),
            None if self.text.is_empty() && !is_at_text_start => self.text.extend(next),
            None => {}
        }
    }

    /// The whole of it, whatever is on its two sides.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub fn has_line_end(&self) -> bool {
        breaks_line(&self.text)
    }

    /// What to put between two tokens. A bracket closes up to an item that is now next to it.
    pub fn between(&self, before: Option<Lexeme>, next: Option<Lexeme>) -> &[u8] {
        let follows_opener =
            before.is_some_and(|it| matches!(it, Lexeme::Open(..)) || it.is_prefix());
        let closes_up = match next {
            Some(Lexeme::Close(_)) => !self.last_breaks,
            Some(next) => follows_opener && !self.first_breaks && !next.is_trivia(),
            None => !self.has_line_end(),
        };
        if closes_up && self.count > 1 { b"" } else { &self.text }
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.places.clear();
        (self.count, self.first_breaks, self.last_breaks) = (0, false, false);
    }
}
