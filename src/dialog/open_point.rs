//! An open point is a behaviour that neither the course's assignment nor its transcripts specify. A
//! fair test depends on none of them.

use std::collections::BTreeSet;

/// How deep calls, tail calls included, and lists may nest in a fair test. An interpreter that
/// recurses on Windows has a stack of 1 MiB.
pub(crate) const FAIR_DEPTH: usize = 1000;

/// `docs/judge.md` lists them, with examples.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OpenPoint {
    /// A float that C and Java round differently, or that has more digits than a double holds
    /// reliably.
    FloatDigits,
    /// As in `-0032` and `-0`.
    IntegerSpelling,
    WideInteger,
    /// A tab or a non-ASCII character, where its width or its meaning could affect the output.
    UnusualCharacter,
    /// A control character, or bytes that are not UTF-8.
    NotText,
    /// An unexpected token that prints differently from how it was typed.
    TokenSpelling,
    /// An atom or an unclosed string that only the end of the input ends.
    UnendedLine,
    TooFewForLambda,
    SpecialFormAsValue,
    RepeatedName,
    /// The title of the error for a malformed `set!`.
    SetFormat,
    /// Code for `eval` that uses a name which is local where `eval` is called.
    EvalAmongLocals,
    /// As in `(eval '(if #f 1))`.
    EvalWithoutValue,
    /// An expression with no value before the last place of a body, or the form to blame for one
    /// inside another form. Project 3 settles both.
    NoValueInBody,
    /// One string starts another, and C++ would order them by the closing quote.
    StringPrefix,
    /// As in `(/ 7 2 2.0)`, where dividing in turn gives another result.
    MixedDivision,
    /// As in `(/ 1 0 nil)`, where dividing in turn gives another error.
    EarlyZeroDivisor,
    /// As in `(eqv? 3 3.0)`.
    MixedEquality,
    /// As in `(eqv? 1.5 1.50)`.
    FloatSpelling,
    /// As in `(eqv? car car)`.
    ProcedureEquality,
    /// As in `(symbol? car)`.
    ProcedureAsSymbol,
    /// As in `(list? nil)`.
    NilAsList,
    /// A test or a condition with no value. Project 3 settles its error.
    NoValueInTest,
    /// More depth, memory or time than a plain interpreter can be expected to have.
    Limit,
}

/// The open points that a run depended on.
pub(crate) type OpenPoints = BTreeSet<OpenPoint>;

/// Whether all correct ways to print this double with three decimals give the same text.
pub(crate) fn prints_surely(x: f64) -> bool {
    let thousandths = x.abs() * 1000.0;
    let is_negative_zero = x.is_sign_negative() && thousandths < 1.0;
    thousandths < 1e12 && (thousandths.fract() - 0.5).abs() > 1e-3 && !is_negative_zero
}
