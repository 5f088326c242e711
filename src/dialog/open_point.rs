//! An open point is a behaviour that neither the course's assignment nor its transcripts specify. A
//! fair test depends on none of them.

use std::sync::atomic::{AtomicU32, Ordering};

#[derive(Clone, Copy)]
pub(crate) enum OpenPoint {
    /// A float that C and Java round differently, or that has more digits than a double holds
    /// reliably.
    FloatDigits,
    /// As in `-0032` and `-0`.
    IntegerSpelling,
    WideInteger,
    /// A tab or a non-ASCII character, where its width or its meaning could affect the output.
    UnusualCharacter,
    /// An unexpected token that prints differently from how it was typed.
    TokenSpelling,
    TooFewForLambda,
    SpecialFormAsValue,
    RepeatedName,
    EvalAmongLocals,
    /// An expression with no value before the last place of a body, or the form to blame for one
    /// inside another form. Project 3 settles both.
    NoValueInBody,
    /// One string starts another, and C++ would order them by the closing quote.
    StringPrefix,
    /// As in `(/ 7 2 2.0)`, where dividing in turn gives another result.
    MixedDivision,
    /// As in `(eqv? 3 3.0)`.
    MixedEquality,
    /// As in `(eqv? 1.5 1.50)`.
    FloatSpelling,
    /// As in `(symbol? car)`.
    ProcedureAsSymbol,
    /// A feature that only a later project introduces.
    LaterProject,
    Limit,
}

/// The open points that a run depended on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct OpenPoints(u32);

impl OpenPoints {
    pub fn with(self, point: OpenPoint) -> Self {
        Self(self.0 | 1 << point as u32)
    }

    pub fn without(self, point: OpenPoint) -> Self {
        Self(self.0 & !(1 << point as u32))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[cfg(feature = "cli")]
    pub fn iter(self) -> impl Iterator<Item = OpenPoint> {
        use OpenPoint::*;
        let all = [
            FloatDigits,
            IntegerSpelling,
            WideInteger,
            UnusualCharacter,
            TokenSpelling,
            TooFewForLambda,
            SpecialFormAsValue,
            RepeatedName,
            EvalAmongLocals,
            NoValueInBody,
            StringPrefix,
            MixedDivision,
            MixedEquality,
            FloatSpelling,
            ProcedureAsSymbol,
            LaterProject,
            Limit,
        ];
        all.into_iter().filter(move |&point| self.with(point) == self)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// Collects open points through a shared reference. With a `Cell`, the interpreter would not be
/// `Sync`.
#[derive(Default)]
pub(crate) struct Tally(AtomicU32);

impl Tally {
    pub fn add(&self, point: OpenPoint) {
        self.0.store(self.get().with(point).0, Ordering::Relaxed);
    }

    pub fn get(&self) -> OpenPoints {
        OpenPoints(self.0.load(Ordering::Relaxed))
    }
}

/// Whether all correct ways to print this double with three decimals give the same text.
pub(crate) fn prints_surely(x: f64) -> bool {
    let thousandths = x.abs() * 1000.0;
    let is_negative_zero = x.is_sign_negative() && thousandths < 1.0;
    thousandths < 1e12 && (thousandths.fract() - 0.5).abs() > 1e-3 && !is_negative_zero
}
