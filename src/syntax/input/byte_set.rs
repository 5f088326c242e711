//! Sets of ASCII characters, measured a block at a time.

use std::ops::RangeInclusive;

const BLOCK: usize = 16;

/// One or two ranges of bytes, with a few exceptions. Keep it in a `const`, so that its loops
/// unroll.
pub(crate) struct ByteSet {
    range: RangeInclusive<u8>,
    second: Option<RangeInclusive<u8>>,
    added: &'static [u8],
    removed: &'static [u8],
    table: [bool; 256],
}

impl ByteSet {
    pub const fn range(range: RangeInclusive<u8>) -> Self {
        let table = add_range([false; 256], &range);
        Self { range, second: None, added: &[], removed: &[], table }
    }

    /// Adds a range that does not overlap the first.
    pub const fn with_range(self, range: RangeInclusive<u8>) -> Self {
        Self { table: add_range(self.table, &range), second: Some(range), ..self }
    }

    /// Adds bytes that are in neither range.
    pub const fn with(self, added: &'static [u8]) -> Self {
        Self { table: change(self.table, added, true), added, ..self }
    }

    /// Leaves out bytes that are in a range.
    pub const fn without(self, removed: &'static [u8]) -> Self {
        Self { table: change(self.table, removed, false), removed, ..self }
    }

    #[inline]
    pub const fn has(&self, byte: u8) -> bool {
        self.table[byte as usize]
    }

    /// How many members the bytes start with. A loop over bytes would mispredict the end of every
    /// token, so this takes a block at a time.
    #[inline(always)]
    pub fn count(&self, bytes: &[u8]) -> usize {
        if let Some(len) = self.count_in_first_block(bytes) {
            return len;
        }
        let mut len = 0;
        while let Some(block) = bytes[len..].first_chunk() {
            match self.count_in(block) {
                BLOCK => len += BLOCK,
                members => return len + members,
            }
        }
        len + bytes[len..].iter().take_while(|&&byte| self.has(byte)).count()
    }

    /// The same, if the run ends inside the first block.
    #[inline(always)]
    pub fn count_in_first_block(&self, bytes: &[u8]) -> Option<usize> {
        let len = self.count_in(bytes.first_chunk()?);
        (len < BLOCK).then_some(len)
    }

    /// How many members a block starts with.
    #[cfg(target_feature = "sse2")]
    #[inline(always)]
    fn count_in(&self, block: &[u8; BLOCK]) -> usize {
        use safe_arch::{
            add_i8_m128i, cmp_eq_mask_i8_m128i as equal, cmp_gt_mask_i8_m128i,
            load_unaligned_m128i, move_mask_i8_m128i, set_splat_i8_m128i,
        };
        let (block, splat) = (load_unaligned_m128i(block), |byte| set_splat_i8_m128i(byte as i8));
        // The range is moved to the top of the signed bytes, where one comparison finds it.
        let within = |range: &RangeInclusive<u8>| {
            let shift = 127 - range.end();
            let moved = add_i8_m128i(block, splat(shift));
            cmp_gt_mask_i8_m128i(moved, splat(range.start() + shift - 1))
        };
        let mut members = within(&self.range);
        if let Some(second) = &self.second {
            members |= within(second);
        }
        for &byte in self.added {
            members |= equal(block, splat(byte));
        }
        for &byte in self.removed {
            members ^= equal(block, splat(byte));
        }
        move_mask_i8_m128i(members).trailing_ones() as usize
    }

    #[cfg(not(target_feature = "sse2"))]
    #[inline(always)]
    fn count_in(&self, block: &[u8; BLOCK]) -> usize {
        use wide::u8x16;
        let block = u8x16::new(*block);
        let within = |range: &RangeInclusive<u8>| {
            let above = block - *range.start();
            above.min(u8x16::splat(range.end() - range.start())).cmp_eq(above)
        };
        let mut members = within(&self.range);
        if let Some(second) = &self.second {
            members |= within(second);
        }
        for &byte in self.added {
            members |= block.cmp_eq(u8x16::splat(byte));
        }
        for &byte in self.removed {
            members ^= block.cmp_eq(u8x16::splat(byte));
        }
        members.move_mask().trailing_ones() as usize
    }
}

const fn add_range(mut table: [bool; 256], range: &RangeInclusive<u8>) -> [bool; 256] {
    let mut byte = *range.start() as usize;
    while byte <= *range.end() as usize {
        table[byte] = true;
        byte += 1;
    }
    table
}

const fn change(mut table: [bool; 256], bytes: &[u8], are_members: bool) -> [bool; 256] {
    let mut index = 0;
    while index < bytes.len() {
        let byte = bytes[index] as usize;
        assert!(table[byte] != are_members, "an exception must change the set");
        table[byte] = are_members;
        index += 1;
    }
    table
}

#[cfg(test)]
mod tests {
    use super::ByteSet;

    #[test]
    fn blocks_agree_with_the_table_on_every_byte() {
        let sets = [
            ByteSet::range(b'*'..=b'Z').with_range(b'a'..=b'z').with(b"!").without(b",;"),
            ByteSet::range(b'\t'..=b'\r').with(b" !"),
            ByteSet::range(b' '..=b'~').without(b"\""),
        ];
        for set in sets {
            for (byte, at) in (0..=u8::MAX).zip((0..40).cycle()) {
                let mut text = [b'!'; 40];
                text[at] = byte;
                assert_eq!(set.count(&text), if set.has(byte) { 40 } else { at }, "{byte}");
            }
        }
    }
}
