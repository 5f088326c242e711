//! The sliding buffer that parsers see: whole lines, and no more of the past than is needed.

use std::io;
use std::ops::Range;

use super::decode::{DOS_END_OF_FILE, Decoder};
use super::{Encoding, Excerpt, Feed, Position, Text, find_line_end, is_continuation};

/// Says whether parsers may be given the lines that end here, before the next one has arrived.
pub(crate) type MayPause = fn(&[u8]) -> bool;

/// What lies past the text that is ready to parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    /// More lines may come.
    Open,
    /// The last line is too long, and was cut at the limit.
    Cut,
    /// The rest of a cut line, to be thrown away as it arrives.
    Skipping,
    /// The end of the input.
    End,
}

/// A place in the whole input. Unlike an index into the window, it holds when the window slides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Offset(pub usize);

/// A place whose position may be wanted after its text is gone.
#[derive(Clone, Copy)]
enum Bookmark {
    Index(usize),
    Passed(Position),
}

/// The indices here are into [`Self::text`], and slide with it: `pin <= cursor <= ready`.
pub(crate) struct Window {
    decoder: Decoder,
    text: Text,
    max_line: usize,
    may_pause: MayPause,
    /// Text from here on is kept: it is the start of the expression being read.
    pin: usize,
    /// Where parsing goes on.
    cursor: usize,
    /// The end of the last whole line.
    ready: usize,
    /// Between `ready` and here there is no line end to pause at.
    searched: usize,
    bookmark: Bookmark,
    edge: Edge,
    is_drained: bool,
}

impl Window {
    pub fn new(encoding: Encoding, max_line: usize, may_pause: MayPause) -> Self {
        Self {
            decoder: Decoder::new(encoding),
            text: Text::new(),
            max_line,
            may_pause,
            pin: 0,
            cursor: 0,
            ready: 0,
            searched: 0,
            bookmark: Bookmark::Passed(Position { line: 0, column: 1 }),
            edge: Edge::Open,
            is_drained: false,
        }
    }

    #[inline]
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The text that is ready to parse, from the window's start.
    #[inline]
    pub fn lines(&self) -> &[u8] {
        &self.text.bytes()[..self.ready]
    }

    #[inline]
    pub fn pin(&self) -> usize {
        self.pin
    }

    #[inline]
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// Keeps the text of a range, and goes on from its end.
    #[inline]
    pub fn select(&mut self, range: Range<usize>) {
        self.pin = range.start;
        self.cursor = range.end;
    }

    /// Keeps the text from an earlier index on.
    pub fn pin_at(&mut self, index: usize) {
        self.pin = index;
    }

    /// Lets go of the text before the cursor.
    pub fn release(&mut self) {
        self.pin = self.cursor;
    }

    #[inline]
    pub fn move_to(&mut self, index: usize) {
        self.cursor = index;
    }

    pub fn advance(&mut self, len: usize) {
        self.cursor += len;
    }

    #[inline]
    pub fn edge(&self) -> Edge {
        self.edge
    }

    pub fn encoding(&self) -> Encoding {
        self.decoder.encoding()
    }

    #[inline]
    pub fn set_bookmark(&mut self, index: usize) {
        self.bookmark = Bookmark::Index(index);
    }

    /// Where the bookmark is. Before one is set, that is on line 0.
    pub fn bookmark(&self) -> Position {
        match self.bookmark {
            Bookmark::Index(index) => self.text.position(index),
            Bookmark::Passed(position) => position,
        }
    }

    /// Makes positions count as if the input were part of a larger one. Call it before reading.
    pub fn start_at(&mut self, offset: usize, position: Position) {
        self.text = Text::at(Vec::new(), offset, position);
    }

    /// Takes the input for UTF-8, even if it starts like a byte-order mark. Call it first.
    pub fn expect_no_mark(&mut self) {
        self.decoder.expect_no_mark();
    }

    /// How far the input has been consumed.
    pub fn offset(&self) -> Offset {
        self.offset_of(self.cursor)
    }

    pub fn offset_of(&self, index: usize) -> Offset {
        Offset(self.text.span(0..index).end)
    }

    /// The index of an offset in the whole input, or 0 if its text is gone.
    pub fn index(&self, offset: Offset) -> usize {
        offset.0.saturating_sub(self.text.span(0..0).start)
    }

    /// Moves to the end of the line that holds `index`. Its text stays until the next fill.
    pub fn skip_line(&mut self, index: usize) {
        let end = find_line_end(&self.lines()[index..]);
        self.cursor = end.map_or(self.ready, |end| index + end);
        self.pin = self.cursor;
        if end.is_none() && self.edge == Edge::Cut {
            self.edge = Edge::Skipping;
        }
    }

    /// Goes on at a place that is still held, as if an expression had just ended there.
    pub fn go_to(&mut self, place: Offset) {
        let index = self.index(place);
        self.select(index..index);
        self.set_bookmark(index);
    }

    /// Goes back to a place that is still held, to read on under another rule for pauses.
    pub fn rewind(&mut self, place: Offset, may_pause: MayPause) {
        let index = self.index(place);
        self.select(index..index);
        self.ready = index;
        self.searched = index;
        self.edge = Edge::Open;
        self.may_pause = may_pause;
    }

    /// Takes in the whole lines that have arrived, and says whether that changed anything.
    fn extend(&mut self) -> bool {
        let bytes = self.text.bytes();
        if self.edge == Edge::Skipping {
            let end = find_line_end(&bytes[self.ready..]);
            self.ready = end.map_or(bytes.len(), |end| self.ready + end);
            self.pin = self.ready;
            self.cursor = self.ready;
            self.searched = self.ready;
            if end.is_none() {
                return false;
            }
            self.edge = Edge::Open;
        }
        // Every line that ends within `max_line` of `ready` is short enough.
        let limit = self.ready.saturating_add(self.max_line);
        let horizon = bytes.len().min(limit.saturating_add(1));
        let ends = memchr::memrchr2_iter(b'\n', b'\r', &bytes[self.searched..horizon]);
        let mut ends = ends.map(|end| self.searched + end + 1);
        // At the limit, any line end will do.
        let last_resort = || {
            let end = memchr::memrchr2(b'\n', b'\r', bytes.get(self.ready..=limit)?);
            end.map(|end| self.ready + end + 1)
        };
        let pause = ends.find(|&end| (self.may_pause)(&bytes[self.ready..end]));
        if let Some(end) = pause.or_else(last_resort) {
            self.ready = end;
        } else if bytes.len() > limit && self.has_excerpt(limit) {
            let inside = (self.ready + 1..=limit).rev().take(3);
            self.ready = limit - inside.take_while(|&i| is_continuation(bytes[i])).count();
            self.edge = Edge::Cut;
        } else {
            self.searched = horizon;
            return false;
        }
        self.searched = horizon;
        true
    }

    /// Whether all has arrived that a diagnostic may show of a line that is cut at an index.
    fn has_excerpt(&self, cut: usize) -> bool {
        let after = &self.text.bytes()[cut..];
        self.is_drained || after.len() > 2 * Excerpt::MARGIN || find_line_end(after).is_some()
    }

    /// Forgets the text before an index, but for a margin that diagnostics show.
    fn slide(&mut self, keep: usize) {
        let mut len = keep.saturating_sub(Excerpt::MARGIN);
        len -= usize::from(self.text.is_inside_crlf(len));
        if len == 0 {
            return;
        }
        if let Bookmark::Index(index) = self.bookmark {
            self.bookmark = match index.checked_sub(len) {
                Some(index) => Bookmark::Index(index),
                None => Bookmark::Passed(self.text.position_once(index)),
            };
        }
        self.text.discard(len);
        for index in [&mut self.pin, &mut self.cursor, &mut self.ready, &mut self.searched] {
            *index -= len;
        }
    }

    /// Waits until another line is ready, is cut at the limit, or the input ends. The text before
    /// the index that `earliest_wanted` gives may be forgotten meanwhile.
    pub fn fill(
        &mut self,
        feed: Feed<'_>,
        mut earliest_wanted: impl FnMut(&Self) -> usize,
    ) -> io::Result<()> {
        while !self.extend() {
            if self.is_drained {
                let bytes = self.text.bytes_mut();
                if bytes[self.ready..].ends_with(&[DOS_END_OF_FILE]) {
                    bytes.pop();
                }
                self.ready = bytes.len();
                self.searched = self.ready;
                self.edge = Edge::End;
                break;
            }
            let keep = earliest_wanted(self);
            self.slide(keep);
            let arrival = self.decoder.read_into(feed, self.text.bytes_mut())?;
            self.text.shift(arrival.mark_len);
            self.is_drained = arrival.is_last;
        }
        Ok(())
    }
}
