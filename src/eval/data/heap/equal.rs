//! `eqv?` and `equal?`.

use rustc_hash::FxHashMap;

use super::{Heap, Object};
use crate::Dialect;
use crate::eval::data::value::Value;

impl Heap {
    #[inline]
    pub fn is_eqv(&self, a: Value, b: Value) -> bool {
        let has_twins = a.object_index().is_some() || a.as_float().is_some();
        if has_twins { self.is_same_number(a, b) } else { a == b }
    }

    fn is_same_number(&self, a: Value, b: Value) -> bool {
        match (self.number(a), self.number(b), a.as_float().zip(b.as_float())) {
            // The course compares doubles by value, so 0.0 equals -0.0.
            (_, _, Some((x, y))) if self.dialect == Dialect::OurScheme => x == y || a == b,
            (Some(a), Some(b), _) => a == b,
            _ => a == b,
        }
    }

    /// Terminates on circular data, and takes near-linear time on shared data.
    pub fn is_equal(&self, mut a: Value, mut b: Value) -> bool {
        let mut pending = Vec::new();
        let mut assumed = Assumptions::default();
        loop {
            if a == b {
            } else if let (Some(x), Some(y)) = (self.pair(a), self.pair(b)) {
                if !assumed.covers(a, b, 1) {
                    if x.cdr != y.cdr {
                        pending.push((x.cdr, y.cdr));
                    }
                    (a, b) = (x.car, y.car);
                    continue;
                }
            } else if let (Some(xs), Some(ys)) = (self.vector(a), self.vector(b)) {
                if xs.len() != ys.len() {
                    return false;
                }
                if !assumed.covers(a, b, xs.len()) {
                    pending
                        .extend(xs.iter().copied().zip(ys.iter().copied()).filter(|(x, y)| x != y));
                }
            } else if !self.is_equal_atom(a, b) {
                return false;
            }
            let Some(next) = pending.pop() else { return true };
            (a, b) = next;
        }
    }

    fn is_equal_atom(&self, a: Value, b: Value) -> bool {
        match (self.object(a), self.object(b)) {
            (Some(Object::Bytevector(x)), Some(Object::Bytevector(y))) => x == y,
            _ => self.chars(a).map_or_else(|| self.is_eqv(a, b), |x| Some(x) == self.chars(b)),
        }
    }
}

/// The values that are already being compared, as a union-find forest.
///
/// Only a few comparisons in each round are recorded, so ordinary data costs little. A round ends
/// only by merging classes, which can happen only finitely often, so the comparison terminates.
#[derive(Default)]
struct Assumptions {
    parents: FxHashMap<Value, Value>,
    progress: usize,
}

impl Assumptions {
    const UNRECORDED: usize = 1000;
    const ROUND: usize = Self::UNRECORDED + 40;

    /// Whether the comparison of two containers of `len` items can be skipped.
    #[inline]
    fn covers(&mut self, a: Value, b: Value, len: usize) -> bool {
        if self.progress + len <= Self::UNRECORDED {
            self.progress += len;
            return false;
        }
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            self.progress = Self::UNRECORDED;
        } else {
            self.parents.insert(a, b);
            self.progress = (self.progress + 1) % Self::ROUND;
        }
        a == b
    }

    fn root(&mut self, mut value: Value) -> Value {
        while let Some(&parent) = self.parents.get(&value) {
            let grandparent = *self.parents.get(&parent).unwrap_or(&parent);
            self.parents.insert(value, grandparent);
            value = grandparent;
        }
        value
    }
}
