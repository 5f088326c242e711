//! The inner loop. It reports no errors: it leaves any instruction that it cannot finish undone.

use std::sync::atomic::Ordering;

use super::{Machine, Runtime};
use crate::eval::data::code::{Code, Home, Op};
use crate::eval::data::heap::{Body, Closure, Frame, Heap, Object, Pair, Slab};
use crate::eval::data::value::Value;

pub(super) enum Pause {
    /// This instruction is still to be done, though the frame is past it.
    Before(Op),
    /// A collection or an interrupt is due.
    Between,
}

impl Machine {
    #[inline(never)]
    pub(super) fn run_fast(&mut self) -> Pause {
        let Self { runtime: Runtime { heap, codes, settings, max_recursion, .. }, thread, .. } =
            self;
        let interrupt = &*settings.interrupt;
        let (codes, room, falsity) = (&*codes, thread.room(*max_recursion), heap.falsity);
        let (stack, frames) = (&mut thread.stack[..], &mut thread.frames);
        let (mut code, mut fuel) = (thread.current.code, self.fuel);
        let (mut pc, mut fp) = (thread.current.pc as usize, thread.current.base as usize);
        let mut ops = &codes[code.0].ops[..];

        let is_done = 'run: loop {
            let op = &ops[pc];
            pc += 1;

            macro_rules! reg {
                ($register:expr) => {
                    stack[fp + $register as usize]
                };
            }
            // The value in an option, or else leave the instruction to the slow path.
            macro_rules! sure {
                ($option:expr) => {
                    match $option {
                        Some(value) => value,
                        None => break 'run false,
                    }
                };
            }
            macro_rules! pause_if {
                ($condition:expr) => {
                    if $condition {
                        break 'run true;
                    }
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        pc = $target as usize;
                    }
                };
            }
            macro_rules! burn_fuel {
                () => {
                    fuel -= 1;
                    pause_if!(fuel == 0);
                };
            }

            match *op {
                Op::Constant { to, value } => reg!(to) = value,
                Op::Move { to, from } => reg!(to) = reg!(from),
                Op::Captured { to, index } => reg!(to) = captures(heap, reg!(0))[index as usize],
                Op::Global { to, name } => reg!(to) = sure!(bound(heap.symbols.global(name))),
                Op::SetGlobal { name, from } => {
                    let global = heap.symbols.global_mut(name);
                    *global = sure!(global.primitive_index().is_none().then(|| reg!(from)));
                }
                Op::NewCell { at } => {
                    reg!(at) = heap.cons(reg!(at), Value::NIL);
                    pause_if!(heap.wants_collection());
                }
                Op::GetCell { to, cell, .. } => {
                    reg!(to) = sure!(bound(sure!(heap.pair(reg!(cell))).car))
                }
                Op::SetCell { cell, from } => sure!(heap.pair_mut(reg!(cell))).car = reg!(from),
                Op::Closure { to, code } => {
                    let (name, captures) =
                        (codes[code.0].name, gather(&codes[code.0], heap, &stack[fp..]));
                    reg!(to) = heap.allocate(Object::Closure(Closure { code, name, captures }));
                    pause_if!(heap.wants_collection());
                }

                Op::Jump { target } => pc = target as usize,
                Op::IsTrue { when, a, target } => jump_if!((reg!(a) != falsity) == when, target),
                Op::Call { base, count } | Op::TailCall { base, count, .. }
                    if reg!(base).object_index().is_none() =>
                {
                    let row = &mut stack[fp + base as usize..][..=count as usize];
                    row[0] = sure!(call_pure(heap, row));
                    pause_if!(heap.wants_collection() || interrupt.load(Ordering::Relaxed));
                }
                Op::Call { base, count } => {
                    let id = sure!(heap.closure(reg!(base))).code;
                    let (callee, base) = (&codes[id.0], fp + base as usize);
                    sure!(
                        (fits(callee, count, stack.len() - base) && frames.len() < room)
                            .then_some(())
                    );
                    frames.push(Frame { code, pc: pc as u32, base: fp as u32 });
                    (code, ops, pc, fp) = (id, &callee.ops, 0, base);
                    burn_fuel!();
                }
                Op::TailCall { base, count, .. } => {
                    let id = sure!(heap.closure(reg!(base))).code;
                    let callee = &codes[id.0];
                    sure!(fits(callee, count, stack.len() - fp).then_some(()));
                    (0..=count).for_each(|n| reg!(n) = reg!(base + n));
                    (code, ops, pc) = (id, &callee.ops, 0);
                    burn_fuel!();
                }
                Op::Repeat { base, count } => {
                    (0..count).for_each(|n| reg!(1 + n) = reg!(base + n));
                    pc = 0;
                    burn_fuel!();
                }
                Op::Return { from } => {
                    let caller = sure!(frames.pop());
                    reg!(0) = reg!(from);
                    (code, pc, fp) = (caller.code, caller.pc as usize, caller.base as usize);
                    ops = &codes[code.0].ops;
                }
                Op::Raise { .. } => break false,

                Op::CheckCallee { base, count, .. } => {
                    sure!(accepts(heap, codes, reg!(base), count))
                }
                Op::GlobalCallee { base, name, count } => {
                    let callee = heap.symbols.global(name);
                    reg!(base) = callee;
                    sure!(accepts(heap, codes, callee, count));
                }
                Op::CheckArgument { base, argument } => {
                    if let Some(primitive) = heap.primitive(reg!(base)) {
                        sure!(primitive.operands.admits(heap, reg!(argument)).then_some(()));
                    }
                }
                Op::CheckNumber { argument, .. } => {
                    let value = reg!(argument);
                    sure!(
                        (value.as_fixnum().is_some() || value.as_float().is_some()).then_some(())
                    );
                }
                Op::CheckValue { of, .. } => sure!(reg!(of).is_something().then_some(())),
                Op::DropChecker { live } => {
                    if let Some(caller) = frames.pop_if(|caller| only_checks(codes, *caller, fp)) {
                        stack.copy_within(fp..fp + live as usize, caller.base as usize);
                        fp = caller.base as usize;
                    }
                }

                Op::Add { to, a, b } => {
                    reg!(to) = sure!(operate(reg!(a), reg!(b), |a, b| Some(a + b), |x, y| x + y))
                }
                Op::AddConstant { to, a, b } => {
                    reg!(to) =
                        sure!(operate(reg!(a), Value::small(b), |a, b| Some(a + b), |x, y| x + y));
                }
                Op::Subtract { to, a, b } => {
                    reg!(to) = sure!(operate(reg!(a), reg!(b), |a, b| Some(a - b), |x, y| x - y));
                }
                Op::Multiply { to, a, b } => {
                    reg!(to) = sure!(operate(reg!(a), reg!(b), i64::checked_mul, |x, y| x * y))
                }
                Op::Divide { to, a, b } => {
                    let (x, y) = sure!(Value::floats(reg!(a), reg!(b)).filter(|&(_, y)| y != 0.0));
                    reg!(to) = Value::float(x / y);
                }
                Op::Cons { to, a, b } => {
                    reg!(to) = heap.cons(reg!(a), reg!(b));
                    pause_if!(heap.wants_collection());
                }
                Op::Car { to, a } => {
                    reg!(to) = sure!(heap.pair(reg!(a)).map(|Pair { car, .. }| car))
                }
                Op::Cdr { to, a } => {
                    reg!(to) = sure!(heap.pair(reg!(a)).map(|Pair { cdr, .. }| cdr))
                }
                Op::VectorRef { to, a, b } => {
                    let index = sure!(usize::try_from(sure!(reg!(b).as_fixnum())).ok());
                    reg!(to) = *sure!(sure!(heap.vector(reg!(a))).get(index));
                }
                Op::Compare { test, when, a, b, target } => {
                    jump_if!(test.holds(Some(sure!(compare(reg!(a), reg!(b))))) == when, target);
                }
                Op::CompareConstant { test, when, a, b, target } => {
                    jump_if!(
                        test.holds(Some(sure!(compare(reg!(a), Value::small(b))))) == when,
                        target
                    );
                }
                Op::IsNull { when, a, target } => jump_if!((reg!(a) == Value::NIL) == when, target),
                Op::IsPair { when, a, target } => jump_if!(reg!(a).is_pair() == when, target),
                Op::IsEq { when, a, b, target } => jump_if!((reg!(a) == reg!(b)) == when, target),
            }
        };
        thread.current = Frame { code, pc: pc as u32, base: fp as u32 };
        self.fuel = fuel;
        if is_done { Pause::Between } else { Pause::Before(ops[pc - 1]) }
    }
}

#[inline]
fn bound(value: Value) -> Option<Value> {
    Some(value).filter(|&value| value != Value::UNBOUND)
}

#[inline]
fn captures(heap: &Heap, closure: Value) -> &[Value] {
    heap.closure(closure).map_or(&[], |closure| &closure.captures)
}

/// What a new closure of this code captures from the frame that makes it.
#[inline(never)]
fn gather(code: &Code, heap: &Heap, registers: &[Value]) -> Box<[Value]> {
    let outer = captures(heap, registers[0]);
    let find = |home: &Home| match *home {
        Home::Register(register) => registers[register as usize],
        Home::Captured(index) => outer[index as usize],
    };
    code.captures.iter().map(find).collect()
}

#[inline]
fn fits(callee: &Code, count: u32, registers: usize) -> bool {
    callee.plain_count == count && callee.frame_size as usize <= registers
}

#[inline]
fn accepts(heap: &Heap, codes: &Slab<Code>, callee: Value, count: u32) -> Option<()> {
    (codes[heap.closure(callee)?.code.0].plain_count == count).then_some(())
}

/// A pure primitive changes nothing if it fails, so the slow path can call it again for the reason.
#[inline(never)]
fn call_pure(heap: &mut Heap, row: &[Value]) -> Option<Value> {
    let (primitive, arguments) = (heap.primitive(row[0])?, &row[1..]);
    match primitive.body {
        Body::Pure(run) if primitive.arity.contains(arguments.len()) => run(heap, arguments).ok(),
        _ => None,
    }
}

/// Whether a caller will do nothing with the result at `result` but check it and return it.
#[inline(never)]
fn only_checks(codes: &Slab<Code>, caller: Frame, result: usize) -> bool {
    let ops = &codes[caller.code.0].ops;
    let (mut pc, mut result) = (caller.pc, result as u32 - caller.base);
    loop {
        pc = match ops[pc as usize] {
            Op::Jump { target } => target,
            Op::CheckValue { of, .. } if of == result => pc + 1,
            Op::Move { to, from } if from == result => {
                result = to;
                pc + 1
            }
            op => return matches!(op, Op::Return { from } if from == result),
        };
    }
}

#[inline]
fn operate(
    a: Value,
    b: Value,
    exact: impl Fn(i64, i64) -> Option<i64>,
    inexact: impl Fn(f64, f64) -> f64,
) -> Option<Value> {
    match Value::fixnums(a, b) {
        Some((a, b)) => Value::fixnum(exact(a, b)?),
        None => Value::floats(a, b).map(|(x, y)| Value::float(inexact(x, y))),
    }
}

#[inline]
fn compare(a: Value, b: Value) -> Option<std::cmp::Ordering> {
    match Value::fixnums(a, b) {
        Some((a, b)) => Some(a.cmp(&b)),
        None => a.as_real()?.partial_cmp(&b.as_real()?),
    }
}
