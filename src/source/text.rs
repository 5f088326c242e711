//! A stretch of the input that knows where it stands, and so can give lines and columns.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Position, Span};

/// No position is counted from further back than this many bytes.
const MILESTONE_GAP: usize = 128;

/// Decoded input. Only comments and lines with errors may hold bytes that are not UTF-8.
#[derive(Clone)]
pub(crate) struct Text {
    bytes: Vec<u8>,
    /// Where the first byte is in the whole input.
    offset: usize,
    origin: Position,
    /// The position of every [`MILESTONE_GAP`]th byte, worked out at the first request.
    milestones: OnceLock<Box<[Position]>>,
}

impl Text {
    pub fn new() -> Self {
        Self::at(Vec::new(), 0, Position::FIRST)
    }

    /// A whole text. Its byte-order mark takes no column.
    pub fn whole(mut bytes: Vec<u8>) -> Self {
        let mark = byte_order_mark_len(&bytes);
        bytes.drain(..mark);
        Self::at(bytes, mark, Position::FIRST)
    }

    /// A text that starts at an offset and a position of some larger one.
    pub fn at(bytes: Vec<u8>, offset: usize, origin: Position) -> Self {
        Self { bytes, offset, origin, milestones: OnceLock::new() }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The span in the whole input of a range of this text.
    #[inline]
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.offset + range.start, end: self.offset + range.end }
    }

    /// The inverse of [`Self::span`].
    #[inline]
    pub fn range(&self, span: Span) -> Range<usize> {
        span.start - self.offset..span.end - self.offset
    }

    /// The position of a byte, in constant time after the first request.
    pub fn position(&self, index: usize) -> Position {
        let (start, position) = self.milestone_before(index);
        self.walk(position, start..index)
    }

    /// The position of a byte, in one pass from the start: cheaper for a single request.
    pub fn position_once(&self, index: usize) -> Position {
        self.walk(self.origin, 0..index)
    }

    /// A copy that holds a range and keeps its place. It starts at a milestone, to count nothing.
    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let (start, origin) = self.milestone_before(range.start);
        let start = start + usize::from(self.is_inside_crlf(start));
        let bytes = self.bytes[start..range.end].to_vec();
        Self::at(bytes, self.offset + start, origin)
    }

    pub(super) fn bytes_mut(&mut self) -> &mut Vec<u8> {
        self.milestones.take();
        &mut self.bytes
    }

    /// Counts bytes that come before the text and take no column.
    pub(super) fn shift(&mut self, bytes: usize) {
        self.offset += bytes;
    }

    /// Forgets the first `len` bytes, which must not end inside a CRLF.
    pub(super) fn discard(&mut self, len: usize) {
        self.origin = self.position_once(len);
        self.offset += len;
        self.bytes_mut().drain(..len);
    }

    /// Whether an index falls between the two bytes of one line end.
    pub fn is_inside_crlf(&self, index: usize) -> bool {
        self.bytes[..index].ends_with(b"\r") && self.bytes[index..].starts_with(b"\n")
    }

    #[inline]
    fn milestone_before(&self, index: usize) -> (usize, Position) {
        match index / MILESTONE_GAP {
            0 => (0, self.origin),
            passed => (passed * MILESTONE_GAP, self.milestones()[passed - 1]),
        }
    }

    fn milestones(&self) -> &[Position] {
        self.milestones.get_or_init(|| {
            let mut position = self.origin;
            let starts = (0..self.bytes.len() / MILESTONE_GAP).map(|n| n * MILESTONE_GAP);
            starts
                .map(|start| {
                    position = self.walk(position, start..start + MILESTONE_GAP);
                    position
                })
                .collect()
        })
    }

    /// The position after `range`, given the position before it.
    fn walk(&self, from: Position, range: Range<usize>) -> Position {
        let bytes = &self.bytes[range.clone()];
        let Some(last_end) = memchr::memrchr2(b'\n', b'\r', bytes) else {
            return Position { column: from.column + bytecount::num_chars(bytes), ..from };
        };
        // A CR ends its line at once, so the LF of a CRLF counts for nothing.
        let byte_after = |index: usize| bytes.get(index + 1);
        let lone_crs =
            memchr::memchr_iter(b'\r', bytes).filter(|&cr| byte_after(cr) != Some(&b'\n'));
        let ends = memchr::memchr_iter(b'\n', bytes).count() + lone_crs.count();
        Position {
            line: from.line + ends - usize::from(self.is_inside_crlf(range.start)),
            column: 1 + bytecount::num_chars(&bytes[last_end + 1..]),
        }
    }
}

/// The length of the byte-order mark that a text in UTF-8 starts with, or 0.
pub(crate) fn byte_order_mark_len(text: &[u8]) -> usize {
    const MARK: &[u8] = "\u{FEFF}".as_bytes();
    if text.starts_with(MARK) { MARK.len() } else { 0 }
}

/// The index of the first CR or LF.
#[inline]
pub(crate) fn find_line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}

/// Whether a byte is inside a UTF-8 character, not at its start.
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
