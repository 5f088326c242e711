//! The record of an audit, which is a run that looks for the open points that a program depends on.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::Heap;
use crate::dialog::open_point::{OpenPoint, OpenPoints};

#[derive(Default)]
pub(in crate::eval) struct Audit {
    /// The printer adds to this through a shared reference, and the interpreter must stay `Sync`.
    points: Mutex<OpenPoints>,
    /// The bits of each double that was computed, or that the input spells in two ways. An
    /// interpreter that keeps a number as its text may not find such a double equal to itself.
    respelt: FxHashSet<u64>,
}

impl Audit {
    pub fn points(&self) -> MutexGuard<'_, OpenPoints> {
        self.points.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn respell(&mut self, double: f64) {
        self.respelt.insert(double.to_bits());
    }

    pub fn is_respelt(&self, double: f64) -> bool {
        self.respelt.contains(&double.to_bits())
    }
}

impl Heap {
    /// In an audit, records that the run depends on an open point, if `applies` says that it does.
    #[inline]
    pub fn touch(&self, point: OpenPoint, applies: impl FnOnce() -> bool) {
        if let Some(audit) = &self.audit
            && applies()
        {
            audit.points().insert(point);
        }
    }
}
