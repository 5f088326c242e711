//! Sets of ASCII characters, and the parser for a run of them.

use nom::Input as _;
use wide::u8x16;

use super::Input;
use super::fault::Parsed;

const BLOCK: usize = 16;

/// Keep one in a `const`, so that the loops over its ranges unroll.
pub(crate) struct Class {
    ranges: &'static [(u8, u8)],
    except: &'static [u8],
    table: [bool; 256],
}

impl Class {
    /// The bytes from the first to the last of each range, but for some of them.
    pub const fn new(ranges: &'static [(u8, u8)], except: &'static [u8]) -> Self {
        let (mut table, mut i) = ([false; 256], 0);
        while i < ranges.len() {
            let (mut byte, last) = ranges[i];
            while byte <= last {
                table[byte as usize] = true;
                byte += 1;
            }
            i += 1;
        }
        i = 0;
        while i < except.len() {
            table[except[i] as usize] = false;
            i += 1;
        }
        Self { ranges, except, table }
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.table[usize::from(byte)]
    }

    /// `run := { member }`
    ///
    /// It is `take_while` on a block at a time. A loop over bytes mispredicts the end of every token.
    #[inline(always)]
    pub fn run<'a>(&self, input: Input<'a>) -> Parsed<'a, Input<'a>> {
        match input.bytes().first_chunk().map(|block| self.count_in(block)) {
            Some(len @ ..BLOCK) => Ok(input.take_split(len)),
            _ => Ok(input.take_split(self.count(input.bytes()))),
        }
    }

    #[inline(always)]
    fn count(&self, bytes: &[u8]) -> usize {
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
    #[inline(always)]
    fn count_in(&self, block: &[u8; BLOCK]) -> usize {
        let (block, mut members) = (u8x16::new(*block), u8x16::splat(0));
        for &(first, last) in self.ranges {
            members |= (block - first).min(u8x16::splat(last - first)).cmp_eq(block - first);
        }
        for &excluded in self.except {
            members ^= block.cmp_eq(u8x16::splat(excluded));
        }
        members.move_mask().trailing_ones() as usize
    }
}
