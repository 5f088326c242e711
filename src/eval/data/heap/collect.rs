//! The garbage collector: a non-moving, non-recursive mark and sweep.
//!
//! A dead register may still hold an index from before the last collection. Marking therefore
//! ignores an index that refers to nothing; at worst it keeps some garbage a little longer.

use super::{Bitmap, Heap, Object, Pair, Segment, Slab};
use crate::eval::data::code::Code;
use crate::eval::data::problem::{Outcome, Problem};
use crate::eval::data::value::Value;

/// Small enough that a program with little live data stays in the processor's cache.
pub(super) const LEAST_ALLOWANCE: usize = 1 << 20;

pub(super) const PLACE_SIZE: usize = 64;
const MOST_SPARES: usize = 8 << 10;

impl Heap {
    /// Frees what the roots and the globals do not reach. `stack_bytes` count as live.
    pub fn collect(
        &mut self,
        codes: &mut Slab<Code>,
        roots: impl Iterator<Item = Value>,
        stack_bytes: usize,
    ) -> Outcome<()> {
        self.pairs.vacancies.marks = Bitmap::new(self.pairs.cells.len());
        self.objects.clear_marks();
        self.symbols.entries.clear_marks();
        codes.clear_marks();

        let globals: Vec<_> =
            self.symbols.bound().flat_map(|(name, value)| [name.into(), value]).collect();
        let mut pending = Vec::new();
        let mut live = stack_bytes;
        for root in roots.chain(globals).filter(|root| root.is_reference()) {
            pending.push(root);
            live += self.mark(&mut pending, codes);
        }

        self.objects.sweep(live.max(LEAST_ALLOWANCE) / size_of::<Object>(), |slot| {
            if matches!(slot, Some(Object::Segment(segment)) if segment.size() <= Segment::SMALL)
                && self.spare_segments.len() < MOST_SPARES
                && let Some(Object::Segment(segment)) = slot.take()
            {
                self.spare_segments.push(segment);
            }
        });
        self.symbols.sweep();
        codes.sweep(0, |_| ());
        self.places.retain(|&index, _| self.pairs.vacancies.marks.contains(index));
        self.places.shrink_to(self.places.len() * 4);
        self.live = live
            + self.pairs.vacancies.marks.count() * size_of::<Pair>()
            + self.places.len() * PLACE_SIZE;

        self.ceiling = self.ceiling.min(self.ceiling_with_grace());
        // Near the limit, overshoot it a little rather than collect again and again. Each overshoot
        // may end up in a global, so together they stay within half of the limit.
        let overshoot = (self.limit + self.limit / 2).saturating_sub(self.live) / 4;
        let room = self.ceiling.saturating_sub(self.live).max(overshoot);
        let allowance = self.live.max(LEAST_ALLOWANCE).min(room);
        self.pairs.recycle(allowance / size_of::<Pair>());
        self.allowance = allowance as isize;
        #[cfg(test)]
        if self.always_collects {
            self.allowance = -1;
        }
        if self.live > self.ceiling { Err(Problem::OutOfMemory) } else { Ok(()) }
    }

    /// After a collection, leaves room for small expressions however much the globals hold.
    /// Otherwise even an expression that releases that data could not run.
    pub fn grant_grace(&mut self) {
        self.ceiling = self.ceiling_with_grace();
        self.allowance =
            self.allowance.max((self.ceiling - self.live).min(LEAST_ALLOWANCE) as isize);
    }

    fn ceiling_with_grace(&self) -> usize {
        self.limit.max(self.live + LEAST_ALLOWANCE.min(self.limit / 8))
    }

    /// Marks everything reachable from the pending values. Returns the size of what it newly
    /// marked, excluding pairs.
    fn mark(&mut self, pending: &mut Vec<Value>, codes: &mut Slab<Code>) -> usize {
        let mut bytes = 0;
        while let Some(mut value) = pending.pop() {
            while let Some(index) = value.pair_index()
                && self.pairs.vacancies.marks.insert(index)
            {
                let Pair { car, cdr } = self.pairs.cells[index as usize];
                // Follow the car first, so that `pending` stays small on a long list of lists.
                value = if car.is_reference() { car } else { cdr };
                if car.is_reference() && cdr.is_reference() {
                    pending.push(cdr);
                }
            }
            if let Some(symbol) = value.as_symbol() {
                if let Some(entry) = self.symbols.entries.mark(symbol.0) {
                    bytes += entry.size();
                    pending.extend(entry.held());
                }
            } else if let Some(object) =
                value.object_index().and_then(|index| self.objects.mark(index))
            {
                bytes += object.size();
                object.trace(pending);
                if let Object::Closure(closure) = object
                    && let Some(code) = codes.mark(closure.code.0)
                {
                    bytes += code.size();
                    pending.extend(&code.constants);
                }
            }
        }
        bytes
    }
}
