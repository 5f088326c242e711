//! Storage for pairs, two words each. There is no sweep: allocation reuses the unmarked cells.

use super::vacancies::{BLOCK, Vacancies};
use crate::eval::data::value::Value;

#[derive(Clone, Copy)]
pub(in crate::eval) struct Pair {
    pub car: Value,
    pub cdr: Value,
}

#[derive(Default)]
pub(super) struct Pairs {
    /// The length is always a multiple of [`BLOCK`].
    pub cells: Vec<Pair>,
    pub vacancies: Vacancies,
}

impl Pairs {
    /// Stores a pair. If that claims more cells, subtracts their size from `allowance`.
    #[inline]
    pub fn insert(&mut self, pair: Pair, allowance: &mut isize) -> u32 {
        if self.vacancies.is_empty() {
            self.claim_block(allowance);
        }
        let index = self.vacancies.take();
        self.cells[index as usize] = pair;
        index
    }

    #[inline(never)]
    fn claim_block(&mut self, allowance: &mut isize) {
        let (end, count) = self.vacancies.claim_block();
        if self.cells.len() < end {
            super::make_room(&mut self.cells, BLOCK);
            self.cells.extend([Pair { car: Value::NIL, cdr: Value::NIL }; BLOCK]);
        }
        *allowance -= (count * size_of::<Pair>()) as isize;
    }

    /// Starts allocating from the first cell again, and keeps `spare` cells beyond the last live
    /// one.
    pub fn recycle(&mut self, spare: usize) {
        super::cut_down(&mut self.cells, self.vacancies.restart(spare));
    }
}
