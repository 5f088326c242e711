//! The part of a line that a diagnostic shows.

use std::ops::Range;

use super::{Position, Span, Text, find_line_end, is_continuation};

/// A place in the input with the text around it, on one line and of bounded length.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub position: Position,
    /// The whole place, of which the line may show only the start.
    pub span: Span,
    /// Has `...` at each end where the line goes on.
    pub line: String,
    pub marked: Range<usize>,
}

impl Excerpt {
    /// The most bytes shown before the place, of it, and after it.
    const REACH: usize = 100;

    /// The bytes to keep around a place, so that an excerpt can tell whether the line goes on.
    pub const MARGIN: usize = Self::REACH + 4;

    pub fn new(text: &Text, span: Span) -> Self {
        let (bytes, range) = (text.bytes(), text.range(span));
        let whole_chars = |index: usize| {
            let is_inside = |&i: &usize| bytes.get(i).is_some_and(|&byte| is_continuation(byte));
            index + (index..index + 3).take_while(is_inside).count()
        };

        let earliest = whole_chars(range.start.saturating_sub(Self::REACH)).min(range.start);
        let line_start = memchr::memrchr2(b'\n', b'\r', &bytes[earliest..range.start]);
        let start = line_start.map_or(earliest, |end| earliest + end + 1);
        let latest = whole_chars(range.end.min(range.start + Self::REACH) + Self::REACH);
        let latest = latest.min(bytes.len());
        let end =
            find_line_end(&bytes[range.start..latest]).map_or(latest, |end| range.start + end);

        let mut line = String::from(if text.position(start).column > 1 { "..." } else { "" });
        let mut push = |part: Range<usize>| {
            line.push_str(&String::from_utf8_lossy(&bytes[part]));
            line.len()
        };
        let mark_end = range.end.min(end);
        let marked = push(start..range.start)..push(range.start..mark_end);
        push(mark_end..end);
        if !matches!(bytes.get(end), None | Some(b'\n' | b'\r')) {
            line.push_str("...");
        }
        Self { position: text.position(range.start), span, line, marked }
    }
}
