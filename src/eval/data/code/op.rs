//! The machine's instructions.
//!
//! A procedure's registers are a window on the stack. Register 0 holds the procedure, and its
//! arguments follow. So a call puts those in a row from `base`, and the result comes back there.

use std::cmp::Ordering;

use super::CodeId;
use crate::eval::data::value::{Symbol, Value};

pub(in crate::eval) type Register = u32;

#[derive(Clone, Copy)]
pub(in crate::eval) enum Op {
    Constant {
        to: Register,
        value: Value,
    },
    Move {
        to: Register,
        from: Register,
    },
    Captured {
        to: Register,
        index: u32,
    },
    Global {
        to: Register,
        name: Symbol,
    },
    SetGlobal {
        name: Symbol,
        from: Register,
    },
    /// Replaces a value by a new cell that holds it.
    NewCell {
        at: Register,
    },
    GetCell {
        to: Register,
        cell: Register,
        name: Symbol,
    },
    SetCell {
        cell: Register,
        from: Register,
    },
    Closure {
        to: Register,
        code: CodeId,
    },

    Jump {
        target: u32,
    },
    /// Each test jumps if its outcome is `when`.
    IsTrue {
        when: bool,
        a: Register,
        target: u32,
    },
    Call {
        base: Register,
        count: u32,
    },
    /// A `Return` of `base` follows, for a callee that does not take over the frame.
    TailCall {
        base: Register,
        count: u32,
        level: Level,
    },
    /// A procedure's tail call to itself. Here the first argument is at `base`.
    Repeat {
        base: Register,
        count: u32,
    },
    Return {
        from: Register,
    },
    /// Stops with one of the code's complaints.
    Raise {
        complaint: u32,
    },

    // The course's checks, which must come in its order.
    /// Before the arguments are evaluated: can this be called with so many?
    CheckCallee {
        base: Register,
        count: u32,
        level: Level,
    },
    /// `Global`, then `CheckCallee` below the top level.
    GlobalCallee {
        base: Register,
        name: Symbol,
        count: u32,
    },
    CheckArgument {
        base: Register,
        argument: Register,
    },
    CheckNumber {
        argument: Register,
        primitive: Value,
    },
    CheckValue {
        of: Register,
        complaint: u32,
    },
    /// Announces that this procedure ends by checking its result. A caller that waits only to do
    /// the same is dropped, so a loop through `and` or `or` takes constant space.
    DropChecker {
        live: u32,
    },

    // Primitives in line. Any case but the common one goes to the primitive itself.
    Add {
        to: Register,
        a: Register,
        b: Register,
    },
    AddConstant {
        to: Register,
        a: Register,
        b: i32,
    },
    Subtract {
        to: Register,
        a: Register,
        b: Register,
    },
    Multiply {
        to: Register,
        a: Register,
        b: Register,
    },
    Divide {
        to: Register,
        a: Register,
        b: Register,
    },
    Cons {
        to: Register,
        a: Register,
        b: Register,
    },
    Car {
        to: Register,
        a: Register,
    },
    Cdr {
        to: Register,
        a: Register,
    },
    VectorRef {
        to: Register,
        a: Register,
        b: Register,
    },
    /// The new element is in `to`, until the result replaces it.
    VectorSet {
        to: Register,
        a: Register,
        b: Register,
    },
    /// A field of the record `a`, whose type must be `b`.
    Field {
        index: u16,
        to: Register,
        a: Register,
        b: Register,
    },
    /// The new value is in `to`, as for `VectorSet`.
    SetField {
        index: u16,
        to: Register,
        a: Register,
        b: Register,
    },
    /// `cadr` and its kin. From the lowest bit of `steps` to below the highest, 1 is `car`.
    Path {
        to: Register,
        a: Register,
        steps: u8,
    },
    /// Any other pure primitive, on the first so many of `a`, `b` and `to`.
    Primitive {
        index: u16,
        count: u8,
        to: Register,
        a: Register,
        b: Register,
    },
    Compare {
        test: Comparison,
        when: bool,
        a: Register,
        b: Register,
        target: u32,
    },
    CompareConstant {
        test: Comparison,
        when: bool,
        a: Register,
        b: i32,
        target: u32,
    },
    IsNull {
        when: bool,
        a: Register,
        target: u32,
    },
    IsPair {
        when: bool,
        a: Register,
        target: u32,
    },
    IsEq {
        when: bool,
        a: Register,
        b: Register,
        target: u32,
    },
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    pub fn target_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Jump { target }
            | Self::IsTrue { target, .. }
            | Self::Compare { target, .. }
            | Self::CompareConstant { target, .. }
            | Self::IsNull { target, .. }
            | Self::IsPair { target, .. }
            | Self::IsEq { target, .. } => Some(target),
            _ => None,
        }
    }
}

/// The orderings that a comparison accepts, a bit for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Comparison {
    Less = 0b001,
    Equal = 0b010,
    LessOrEqual = 0b011,
    Greater = 0b100,
    GreaterOrEqual = 0b110,
}

impl Comparison {
    /// Nothing holds of a NaN, which has no ordering.
    #[inline]
    pub fn holds(self, ordering: Option<Ordering>) -> bool {
        ordering.is_some_and(|ordering| self as u8 >> (ordering as i8 + 1) & 1 == 1)
    }
}

/// Whether an expression is a whole top-level form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Level {
    Top,
    Nested,
}

/// A primitive that has an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Inline {
    Add,
    Subtract,
    Multiply,
    Divide,
    Cons,
    Car,
    Cdr,
    VectorRef,
    VectorSet,
    Field,
    SetField,
    Path(u8),
    // These are in line only as the test of a branch.
    Compare(Comparison),
    IsZero,
    IsNull,
    IsPair,
    IsEq,
    Not,
}

impl Inline {
    /// Whether its instruction makes a value from one or two operands.
    pub fn gives_value(self) -> bool {
        use Inline::{Add, Car, Cdr, Cons, Divide, Multiply, Path, Subtract, VectorRef};
        matches!(self, Add | Subtract | Multiply | Divide | Cons | Car | Cdr | VectorRef | Path(_))
    }
}
