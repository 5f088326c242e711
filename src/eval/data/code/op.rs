//! The machine's instructions.
//!
//! A procedure's registers are a window on the stack. Register 0 holds the procedure, and its
//! arguments follow. A caller therefore puts them in consecutive registers starting at `base`, and
//! receives the result in `base`.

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
    /// `Captured`, then `GetCell`.
    GetCapturedCell {
        to: Register,
        index: u32,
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
    /// Each test skips some instructions if its outcome is `when`.
    IsTrue {
        when: bool,
        a: Register,
        skip: u32,
    },
    Call {
        base: Register,
        count: u32,
        /// The index of the next instruction.
        next: u32,
    },
    /// Always followed by a `Return` of `base`, in case the callee does not take over the frame.
    TailCall {
        base: Register,
        count: u32,
        level: Level,
    },
    /// A procedure's tail call to itself. It first moves `count` registers from `base` to `to`.
    Repeat {
        to: Register,
        base: Register,
        count: u32,
    },
    Return {
        from: Register,
    },
    /// Stops with an error from the code's `complaints` table.
    Raise {
        complaint: u32,
    },

    // The following checks are the course's, and must run in the order that it specifies.
    /// Checks, before the arguments are evaluated, that the callee accepts that many.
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
    /// Marks a procedure that ends by checking its result. If its caller is waiting only to make
    /// the same check, the caller's frame is dropped, so a loop through `and` or `or` takes
    /// constant space.
    DropChecker {
        live: u32,
    },

    // The following are inlined primitives. They handle the common case, and call the primitive for
    // any other.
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
    /// `cadr` and similar accessors. `steps` is read from its lowest bit: 1 means `car`, 0 means
    /// `cdr`, and the highest set bit marks the end.
    Path {
        to: Register,
        a: Register,
        steps: u8,
    },
    /// Calls any other pure primitive. Its arguments are the first `count` of `a`, `b` and `to`.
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
        skip: u32,
    },
    CompareConstant {
        test: Comparison,
        when: bool,
        a: Register,
        b: i32,
        skip: u32,
    },
    IsNull {
        when: bool,
        a: Register,
        skip: u32,
    },
    IsPair {
        when: bool,
        a: Register,
        skip: u32,
    },
    IsEq {
        when: bool,
        a: Register,
        b: Register,
        skip: u32,
    },
    /// `IsEq` with a constant, which leaves room only for a low register.
    IsConstant {
        when: bool,
        a: u16,
        b: Value,
        skip: u32,
    },
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    pub fn skip_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::IsTrue { skip, .. }
            | Self::Compare { skip, .. }
            | Self::CompareConstant { skip, .. }
            | Self::IsNull { skip, .. }
            | Self::IsPair { skip, .. }
            | Self::IsEq { skip, .. }
            | Self::IsConstant { skip, .. } => Some(skip),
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
    /// Every comparison with a NaN is false, since a NaN has no ordering.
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
    // The following are inlined only as the test of a branch.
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
