//! Reads a file as *shards*: runs of top-level forms that are parsed once, and fit in the cache.
//!
//! A shard is cut before a list at the margin. If it then reads clean, that was a top-level form's
//! start. If not, a shard twice as long is tried.

use std::io::{self, Read};

use crate::cli::sections::LARGEST_WHOLE;
use crate::source::{Text, byte_order_mark_len};
use crate::syntax::lossless::{self, Leaf};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Options, Position};

const SHORTEST: usize = 64 << 10;

/// A place in a file, at which a top-level form may start.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub offset: usize,
    pub position: Position,
}

impl Place {
    pub const FIRST: Self = Self { offset: 0, position: Position::FIRST };
}

pub(super) struct Shard {
    pub text: Text,
    /// Where it is in the file.
    pub offset: usize,
    pub leaves: Vec<Leaf>,
}

pub(super) struct Shards<R> {
    file: R,
    options: Options,
    /// What has been read and is in no shard yet, and where that starts.
    pending: Vec<u8>,
    pub place: Place,
    /// How many leaves the latest shard had.
    leaves: usize,
    /// Whether the shards have reached the end of the file. Only the last may have errors.
    pub is_whole: bool,
    pub has_errors: bool,
}

impl<R: Read> Shards<R> {
    /// The `file` is read from a place on, and must be in UTF-8.
    pub fn new(file: R, place: Place, options: Options) -> Self {
        Self {
            file,
            options,
            pending: Vec::new(),
            place,
            leaves: 0,
            is_whole: false,
            has_errors: false,
        }
    }

    /// `None` at the end, or if the next would be so long that it is better read form by form.
    pub fn next(&mut self) -> io::Result<Option<Shard>> {
        let longest = self.options.max_size.min(LARGEST_WHOLE as usize) + 1;
        let mut wanted = (self.pending.len() + SHORTEST).min(longest);
        let mut leaves = Vec::with_capacity(self.leaves + self.leaves / 4);
        while !self.is_whole {
            self.is_whole = !self.fill(wanted)?;
            let cut = match self.is_whole {
                true => Some(self.pending.len()),
                false => memchr::memmem::rfind(&self.pending, b"\n(").map(|at| at + 1),
            };
            if let Some(cut) = cut {
                lossless::parse_checked(&self.pending[..cut], self.options, &mut leaves);
                if self.is_whole || ends_at_top_level(&leaves, cut) {
                    self.has_errors = self.is_whole && leaves.iter().any(|leaf| leaf.is_error);
                    return Ok(Some(self.take(cut, leaves)));
                }
            }
            if wanted == longest {
                break;
            }
            wanted = longest.min(2 * wanted);
        }
        Ok(None)
    }

    /// Reads until so many bytes are pending, and says whether the file had them.
    fn fill(&mut self, wanted: usize) -> io::Result<bool> {
        let missing = wanted.saturating_sub(self.pending.len());
        self.pending.reserve(missing);
        let has_more =
            self.file.by_ref().take(missing as u64).read_to_end(&mut self.pending)? == missing;
        if self.place.offset == 0 {
            // A byte-order mark takes no column.
            self.place.offset = byte_order_mark_len(&self.pending);
            self.pending.drain(..self.place.offset);
        }
        Ok(has_more)
    }

    fn take(&mut self, len: usize, leaves: Vec<Leaf>) -> Shard {
        let Place { offset, position } = self.place;
        let rest = self.pending.split_off(len);
        let text = Text::at(std::mem::replace(&mut self.pending, rest), 0, position);
        self.place = Place { offset: offset + len, position: text.position_once(len) };
        self.leaves = leaves.len();
        Shard { text, offset, leaves }
    }
}

/// Whether what follows some leaves, which are from `len` bytes, reads as it would with none.
fn ends_at_top_level(leaves: &[Leaf], len: usize) -> bool {
    let reaches_on = |leaf: &Leaf| leaf.is_error || matches!(leaf.lexeme, Lexeme::Directive(_));
    // A token that has taken in the last line end may go on.
    !leaves.iter().any(reaches_on) && leaves.last().is_none_or(|last| (last.end as usize) < len)
}
