//! The output buffer of the dialog and the filters.

use std::io::{self, Write};

const CAPACITY: usize = 64 << 10;
/// A copy of this fixed size takes a few instructions. A variable-size copy needs a call and a
/// hard-to-predict branch.
const SHORT: usize = 32;

/// A writer for the layouts, which write a great many short pieces.
pub(crate) trait PieceWriter: Write {
    /// Writes the first `len` bytes. Those after them are there only to make the copy quicker.
    #[inline]
    fn write_front(&mut self, bytes: &[u8], len: usize) -> io::Result<()> {
        self.write_all(&bytes[..len])
    }
}

/// Any writer, as a `PieceWriter`.
pub(crate) struct Direct<W>(pub W);

impl<W: Write> PieceWriter for Direct<W> {}

impl<W: Write> Write for Direct<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Like [`io::BufWriter`], but it may copy extra bytes for speed, and it does not flush on drop.
pub(crate) struct Buffer<W> {
    pub writer: W,
    pending: Vec<u8>,
}

impl<W: Write> Buffer<W> {
    pub fn new(writer: W) -> Self {
        Self { writer, pending: Vec::with_capacity(CAPACITY) }
    }

    /// Has every write go straight to the writer. It must come before the first.
    #[cfg(feature = "web")]
    pub fn write_through(&mut self) {
        self.pending = Vec::new();
    }

    #[inline]
    fn room(&self) -> usize {
        self.pending.capacity() - self.pending.len()
    }

    #[cold]
    fn spill(&mut self, bytes: &[u8]) -> io::Result<()> {
        let written = self.writer.write_all(&self.pending);
        self.pending.clear();
        if bytes.len() > self.room() {
            return written.and_then(|()| self.writer.write_all(bytes));
        }
        self.pending.extend_from_slice(bytes);
        written
    }
}

impl<W: Write> PieceWriter for Buffer<W> {
    #[inline]
    fn write_front(&mut self, bytes: &[u8], len: usize) -> io::Result<()> {
        match bytes.first_chunk::<SHORT>() {
            Some(block) if len <= SHORT && SHORT <= self.room() => {
                let end = self.pending.len() + len;
                self.pending.extend_from_slice(block);
                self.pending.truncate(end);
                Ok(())
            }
            _ => self.write_all(&bytes[..len]),
        }
    }
}

impl<W: Write> Write for Buffer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.len() > self.room() {
            return self.spill(bytes);
        }
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spill(&[])?;
        self.writer.flush()
    }
}
