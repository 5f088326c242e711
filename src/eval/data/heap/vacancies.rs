//! Hands out the indices that the last collection left unmarked, so that nothing has to list them.

use super::Bitmap;

/// Indices are claimed in blocks of this many, a word of the marks at a time.
pub(super) const BLOCK: usize = 64;

#[derive(Default)]
pub(super) struct Vacancies {
    pub marks: Bitmap,
    /// The free indices in the block that ends at `end`.
    free: u64,
    end: u32,
}

impl Vacancies {
    /// Whether a block must be claimed before the next index is taken.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.free == 0
    }

    #[inline]
    pub fn take(&mut self) -> u32 {
        let index = self.end - BLOCK as u32 + self.free.trailing_zeros();
        self.free &= self.free - 1;
        index
    }

    /// Moves to the next block with any free indices. Gives its end, and how many it has.
    pub fn claim_block(&mut self) -> (usize, usize) {
        while self.free == 0 {
            self.free = !self.marks.words.get(self.end as usize / BLOCK).unwrap_or(&0);
            self.end += BLOCK as u32;
        }
        (self.end as usize, self.free.count_ones() as usize)
    }

    /// Starts again from the lowest index. Gives the length of a store that has `spare` items
    /// beyond the last live one.
    pub fn restart(&mut self, spare: usize) -> usize {
        (self.free, self.end) = (0, 0);
        let blocks =
            self.marks.words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        (blocks + spare / BLOCK + 1) * BLOCK
    }
}
