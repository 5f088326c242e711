//! A text that is answered as it arrives, while its language is still being chosen.
//!
//! Each line is shown to the [`Chooser`] before the reader gets it. If the line changes the choice,
//! the reader gets a [`Switch`] first. So the answers depend on the lines alone, and not on the
//! pieces in which they come.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use crate::project::dialect::Chooser;
use crate::reader::Switch;
use crate::source::Decoding;
use crate::{Encoding, Options};

pub(super) struct Arriving<'a, R> {
    bytes: R,
    chooser: &'a mut Chooser,
    defaults: Options,
    decoding: Decoding,
    /// The bytes that the chooser has seen, and the reader has not.
    seen: VecDeque<u8>,
}

impl<'a, R: BufRead> Arriving<'a, R> {
    /// `encoding` is the one in force, even where a byte-order mark says so.
    pub fn new(bytes: R, encoding: Encoding, chooser: &'a mut Chooser, defaults: Options) -> Self {
        Self { bytes, chooser, defaults, decoding: Decoding::of(encoding), seen: VecDeque::new() }
    }

    /// Takes the bytes of a line, or of as much of it as the chooser wants, and gives it in UTF-8.
    fn take_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while !matches!(line[..], [.., b'\n' | b'\r']) && line.len() < self.chooser.wanted() {
            let arrived = self.bytes.fill_buf()?;
            if arrived.is_empty() {
                break;
            }
            // In UTF-16 and UTF-32, the last byte of a line end may be a zero.
            let end = memchr::memchr3(b'\n', b'\r', 0, arrived);
            let len = end.map_or(arrived.len(), |end| end + 1);
            self.decoding.decode(&arrived[..len], &mut line, false);
            self.seen.extend(&arrived[..len]);
            self.bytes.consume(len);
        }
        Ok(line)
    }
}

impl<R: BufRead> Read for Arriving<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.seen.is_empty() {
            if self.chooser.wanted() == 0 {
                return self.bytes.read(buffer);
            }
            let line = self.take_line()?;
            if self.chooser.read_line(&line) {
                return Err(io::Error::other(Switch(self.chooser.choice().options(self.defaults))));
            }
        }
        self.seen.read(buffer)
    }
}
