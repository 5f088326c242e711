//! Sets of ASCII characters, measured a block at a time.

use std::ops::RangeInclusive;

const BLOCK: usize = 16;

/// A range of bytes, with a few exceptions. Keep one in a `const`, so that its loops unroll.
pub(crate) struct Class {
    range: RangeInclusive<u8>,
    /// Each is left out if it is in the range, and let in if it is not.
    exceptions: &'static [u8],
    table: [bool; 256],
}

impl Class {
    pub const fn excluding(range: RangeInclusive<u8>, exceptions: &'static [u8]) -> Self {
        let (mut table, mut i) = ([false; 256], *range.start() as usize);
        while i <= *range.end() as usize {
            table[i] = true;
            i += 1;
        }
        i = 0;
        while i < exceptions.len() {
            table[exceptions[i] as usize] ^= true;
            i += 1;
        }
        Self { range, exceptions, table }
    }

    pub const fn including(range: RangeInclusive<u8>, others: &'static [u8]) -> Self {
        Self::excluding(range, others)
    }

    #[inline]
    pub const fn has(&self, byte: u8) -> bool {
        self.table[byte as usize]
    }

    /// How many members the bytes start with. A loop over bytes would mispredict the end of every
    /// token, so this takes a block at a time.
    #[inline(always)]
    pub fn count(&self, bytes: &[u8]) -> usize {
        if let Some(len @ ..BLOCK) = bytes.first_chunk().map(|block| self.count_in(block)) {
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

    /// How many members a block starts with.
    #[cfg(target_feature = "sse2")]
    #[inline]
    fn count_in(&self, block: &[u8; BLOCK]) -> usize {
        use safe_arch::{
            cmp_eq_mask_i8_m128i as equal, load_unaligned_m128i, min_u8_m128i, move_mask_i8_m128i,
            set_splat_i8_m128i, sub_i8_m128i,
        };
        let splat = |byte: u8| set_splat_i8_m128i(byte as i8);
        let (block, first, last) =
            (load_unaligned_m128i(block), *self.range.start(), *self.range.end());
        let above = sub_i8_m128i(block, splat(first));
        let mut members = equal(min_u8_m128i(above, splat(last - first)), above);
        for &exception in self.exceptions {
            members ^= equal(block, splat(exception));
        }
        move_mask_i8_m128i(members).trailing_ones() as usize
    }

    #[cfg(not(target_feature = "sse2"))]
    #[inline]
    fn count_in(&self, block: &[u8; BLOCK]) -> usize {
        use wide::u8x16;
        let (block, first, last) = (u8x16::new(*block), *self.range.start(), *self.range.end());
        let mut members = (block - first).min(u8x16::splat(last - first)).cmp_eq(block - first);
        for &exception in self.exceptions {
            members ^= block.cmp_eq(u8x16::splat(exception));
        }
        members.move_mask().trailing_ones() as usize
    }
}
