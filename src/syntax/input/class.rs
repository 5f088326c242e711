//! Sets of ASCII characters, measured a block at a time.

use std::ops::RangeInclusive;

const BLOCK: usize = 16;

/// One or two ranges of bytes, with a few exceptions. Keep it in a `const`, so that its loops
/// unroll.
pub(crate) struct Class {
    range: RangeInclusive<u8>,
    second: Option<RangeInclusive<u8>>,
    /// Each is left out if it is in a range, and let in if it is not.
    exceptions: &'static [u8],
    table: [bool; 256],
}

impl Class {
    pub const fn excluding(range: RangeInclusive<u8>, exceptions: &'static [u8]) -> Self {
        let (mut table, mut i) = (flip([false; 256], &range), 0);
        while i < exceptions.len() {
            table[exceptions[i] as usize] ^= true;
            i += 1;
        }
        Self { range, second: None, exceptions, table }
    }

    pub const fn including(range: RangeInclusive<u8>, others: &'static [u8]) -> Self {
        Self::excluding(range, others)
    }

    /// Adds a range that does not overlap the first.
    pub const fn and(self, range: RangeInclusive<u8>) -> Self {
        Self { table: flip(self.table, &range), second: Some(range), ..self }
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
            members ^= within(second);
        }
        for &exception in self.exceptions {
            members ^= equal(block, splat(exception));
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
            members ^= within(second);
        }
        for &exception in self.exceptions {
            members ^= block.cmp_eq(u8x16::splat(exception));
        }
        members.move_mask().trailing_ones() as usize
    }
}

const fn flip(mut table: [bool; 256], range: &RangeInclusive<u8>) -> [bool; 256] {
    let mut i = *range.start() as usize;
    while i <= *range.end() as usize {
        table[i] ^= true;
        i += 1;
    }
    table
}

#[cfg(test)]
mod tests {
    use super::Class;

    #[test]
    fn blocks_agree_with_the_table_on_every_byte() {
        let classes = [
            Class::excluding(b'*'..=b'Z', b",;!").and(b'a'..=b'z'),
            Class::including(b'\t'..=b'\r', b" !"),
            Class::excluding(b' '..=b'~', b"\""),
        ];
        for class in classes {
            for (byte, at) in (0..=u8::MAX).zip((0..40).cycle()) {
                let mut text = [b'!'; 40];
                text[at] = byte;
                assert_eq!(class.count(&text), if class.has(byte) { 40 } else { at }, "{byte}");
            }
        }
    }
}
