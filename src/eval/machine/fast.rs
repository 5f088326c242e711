//! The inner loop. It runs the common cases, and leaves any instruction that it cannot finish, and
//! all error messages, to the slow path.

use std::hint::cold_path;
use std::slice;
use std::sync::atomic::Ordering;

use super::transfer::{Position, plain_callee};
use super::{Machine, Runtime, frameless};
use crate::eval::data::code::{Code, CodeId, Comparison, Home, Op, Origin, WINDOW};
use crate::eval::data::console::Console;
use crate::eval::data::heap::{Body, Closure, Frame, Heap, Object, Pair, Slab, Slots, World};
use crate::eval::data::problem::Stop;
use crate::eval::data::value::Value;

pub(super) enum Pause {
    /// This instruction has not run yet, although the frame's `pc` is already past it.
    Before(Op),
    /// A primitive with effects has failed, and must not be called again.
    After(Box<Stop>),
    /// A collection or an interrupt is due.
    Between,
}

impl Machine {
    pub(super) fn run_fast(&mut self, console: &mut dyn Console) -> Pause {
        if self.runtime.codes[self.thread.current.code.0].frame_size as usize <= WINDOW {
            self.run_frames::<true>(console)
        } else {
            self.run_frames::<false>(console)
        }
    }

    /// In a `NARROW` frame every register number fits in a byte, so register access needs no bounds
    /// check.
    #[inline(never)]
    fn run_frames<const NARROW: bool>(&mut self, console: &mut dyn Console) -> Pause {
        let Self { runtime: Runtime { heap, codes, settings, .. }, thread, fuel, .. } = self;
        let (codes, falsity) = (&*codes, heap.falsity);
        // `thread.current` is kept up to date, except that `next` stands for its `pc`.
        let (mut next, mut registers): (slice::Iter<'_, Op>, &mut [Value]);
        macro_rules! go_on_at {
            ($frame:expr) => {
                let Frame { code, pc, base } = $frame;
                (thread.current.code, thread.current.base) = (code, base);
                let code = &codes[code.0];
                let Some(window) = window::<NARROW>(&mut thread.stack, base, code.frame_size)
                else {
                    thread.current.pc = pc;
                    return Pause::Between;
                };
                (next, registers) = (code.ops[pc as usize..].iter(), window);
            };
        }
        go_on_at!(thread.current);
        let ops = |code: CodeId| &codes[code.0].ops;
        macro_rules! pc {
            () => {
                (ops(thread.current.code).len() - next.len()) as u32
            };
        }
        let mut failure = None;
        let is_done = 'run: loop {
            let op = next.next().expect("all code ends with a return");
            macro_rules! reg {
                ($register:expr) => {
                    registers
                        [if NARROW { usize::from($register as u8) } else { $register as usize }]
                };
            }
            // Unwraps an option, or else leaves the instruction to the slow path.
            macro_rules! sure {
                ($option:expr) => {
                    match $option {
                        Some(value) => value,
                        None => {
                            cold_path();
                            break 'run false;
                        }
                    }
                };
            }
            macro_rules! pause_if {
                ($condition:expr) => {
                    if $condition {
                        cold_path();
                        break 'run true;
                    }
                };
            }
            macro_rules! skip_if {
                ($condition:expr, $count:expr) => {
                    if $condition {
                        // This keeps the compiler from turning a predictable branch into a
                        // conditional move.
                        cold_path();
                        next = next.as_slice()[$count as usize..].iter();
                    }
                };
            }
            macro_rules! burn_fuel {
                () => {
                    *fuel -= 1;
                    pause_if!(*fuel == 0);
                };
            }

            macro_rules! enter {
                ($id:expr, $callee:expr) => {{
                    (thread.current.code, next) = ($id, $callee.ops.iter());
                    burn_fuel!();
                }};
            }
            // A call of anything but a plain closure.
            macro_rules! other_call {
                ($base:expr, $count:expr, $position:expr, $pc:expr) => {{
                    let row = &mut registers[$base as usize..][..=$count as usize];
                    match frameless::call(World { heap, settings, console }, codes, row) {
                        Some(Ok(value)) => row[0] = value,
                        Some(Err(stop)) => {
                            failure = Some(stop);
                            break 'run true;
                        }
                        None => {
                            thread.current.pc = $pc;
                            let base = (thread.current.base + $base) as usize;
                            sure!(thread.transfer(
                                base,
                                $count,
                                $position,
                                settings.dynamic,
                                heap,
                                codes
                            ));
                            go_on_at!(thread.current);
                            burn_fuel!();
                        }
                    }
                    pause_if!(
                        heap.wants_collection() || settings.interrupt.load(Ordering::Relaxed)
                    );
                }};
            }
            match *op {
                Op::Constant { to, value } => reg!(to) = value,
                Op::Move { to, from } => reg!(to) = reg!(from),
                Op::Captured { to, index } => reg!(to) = captured(heap, reg!(0), index),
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
                Op::GetCapturedCell { to, index, .. } => {
                    reg!(to) = sure!(bound(sure!(heap.pair(captured(heap, reg!(0), index))).car))
                }
                Op::SetCell { cell, from } => sure!(heap.pair_mut(reg!(cell))).car = reg!(from),
                Op::Closure { to, code } => {
                    let (name, captures) =
                        (codes[code.0].name, gather(&codes[code.0], heap, registers));
                    reg!(to) = heap.allocate(Object::Closure(Closure { code, name, captures }));
                    pause_if!(heap.wants_collection());
                }

                Op::Jump { target } => next = ops(thread.current.code)[target as usize..].iter(),
                Op::IsTrue { when, a, skip } => skip_if!((reg!(a) != falsity) == when, skip),
                Op::Call { base, count, next: pc } => {
                    match plain_callee(heap, codes, reg!(base), count) {
                        Some((id, callee)) => {
                            let base = thread.current.base + base;
                            sure!(thread.may_go_deeper().then_some(()));
                            registers = sure!(window::<NARROW>(&mut thread.stack, base, 0));
                            thread.frames.push(Frame { pc, ..thread.current });
                            thread.current.base = base;
                            enter!(id, callee)
                        }
                        None => other_call!(base, count, Position::Inner, pc),
                    }
                }
                Op::TailCall { base, count, level } => {
                    match plain_callee(heap, codes, reg!(base), count) {
                        Some((id, callee)) if callee.origin != Origin::LibraryEntry => {
                            (0..count + 1).for_each(|n| reg!(n) = reg!(base + n));
                            enter!(id, callee)
                        }
                        _ => other_call!(base, count, Position::Tail(level), pc!()),
                    }
                }
                Op::Repeat { to, base, count } => {
                    (0..count).for_each(|n| reg!(to + n) = reg!(base + n));
                    next = ops(thread.current.code).iter();
                    burn_fuel!();
                }
                Op::Return { from } => {
                    reg!(0) = reg!(from);
                    if let Some(caller) = thread.frames.pop() {
                        go_on_at!(caller);
                    } else {
                        cold_path();
                        let value = reg!(0);
                        sure!(thread.resume(value, heap, codes).is_none().then_some(()));
                        go_on_at!(thread.current);
                    }
                }
                Op::Raise { .. } => sure!(None),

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
                    let base = thread.current.base as usize;
                    if let Some(caller) =
                        thread.frames.pop_if(|caller| only_checks(codes, *caller, base))
                    {
                        thread.stack.copy_within(base..base + live as usize, caller.base as usize);
                        go_on_at!(Frame { pc: pc!(), base: caller.base, ..thread.current });
                    }
                }

                Op::Add { to, a, b } => reg!(to) = sure!(Value::add(reg!(a), reg!(b))),
                Op::AddConstant { to, a, b } => {
                    reg!(to) = sure!(Value::add(reg!(a), Value::small(b)))
                }
                Op::Subtract { to, a, b } => reg!(to) = sure!(Value::subtract(reg!(a), reg!(b))),
                Op::Multiply { to, a, b } => reg!(to) = sure!(Value::multiply(reg!(a), reg!(b))),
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
                Op::VectorSet { to, a, b } => {
                    let index = sure!(usize::try_from(sure!(reg!(b).as_fixnum())).ok());
                    *sure!(sure!(heap.vector_mut(reg!(a))).get_mut(index)) = reg!(to);
                    reg!(to) = Value::UNSPECIFIED;
                }
                Op::Field { index, to, a, b } => {
                    reg!(to) = *sure!(heap.field(reg!(a), reg!(b), index.into()))
                }
                Op::SetField { index, to, a, b } => {
                    *sure!(heap.field(reg!(a), reg!(b), index.into())) = reg!(to);
                    reg!(to) = Value::UNSPECIFIED;
                }
                Op::Path { to, a, steps } => reg!(to) = sure!(follow(heap, reg!(a), steps)),
                Op::Primitive { index, count, to, a, b } => {
                    let Body::Pure(run) = heap.primitives[usize::from(index)].body else {
                        break false;
                    };
                    reg!(to) = sure!(run(heap, &[reg!(a), reg!(b), reg!(to)][..count.into()]).ok());
                    pause_if!(
                        heap.wants_collection() || settings.interrupt.load(Ordering::Relaxed)
                    );
                }
                Op::Compare { test, when, a, b, skip } => {
                    skip_if!(sure!(compare(test, reg!(a), reg!(b))) == when, skip);
                }
                Op::CompareConstant { test, when, a, b, skip } => {
                    skip_if!(sure!(compare(test, reg!(a), Value::small(b))) == when, skip);
                }
                Op::IsNull { when, a, skip } => skip_if!((reg!(a) == Value::NIL) == when, skip),
                Op::IsPair { when, a, skip } => skip_if!(reg!(a).is_pair() == when, skip),
                Op::IsConstant { when, a, b, skip } => skip_if!((reg!(a) == b) == when, skip),
                Op::IsEq { when, a, b, skip } => skip_if!((reg!(a) == reg!(b)) == when, skip),
            }
        };
        thread.current.pc = pc!();
        if is_done {
            failure.map_or(Pause::Between, Pause::After)
        } else {
            Pause::Before(ops(thread.current.code)[thread.current.pc as usize - 1])
        }
    }
}

#[inline]
fn bound(value: Value) -> Option<Value> {
    Some(value).filter(|&value| value != Value::UNBOUND)
}

#[inline]
fn captured(heap: &Heap, closure: Value, index: u32) -> Value {
    heap.closure(closure).expect("register 0 holds the closure").captures.at(index)
}

/// What a new closure of this code captures from the frame that makes it.
#[inline(always)]
fn gather(code: &Code, heap: &Heap, registers: &[Value]) -> Slots {
    Slots::from_fn(code.captures.len(), |n| match code.captures[n] {
        Home::Register(register) => registers[register as usize],
        Home::Captured(index) => captured(heap, registers[0], index),
    })
}

/// The registers of a frame, if the stack has room for it and this loop can run it.
#[inline(always)]
fn window<const NARROW: bool>(stack: &mut [Value], base: u32, size: u32) -> Option<&mut [Value]> {
    let (base, size) = (base as usize, size as usize);
    match NARROW {
        true if size > WINDOW => None,
        true => stack.get_mut(base..base + WINDOW),
        false => stack.get_mut(base..).filter(|rest| rest.len() >= size.max(WINDOW)),
    }
}

#[inline]
fn follow(heap: &Heap, mut value: Value, mut steps: u8) -> Option<Value> {
    while steps > 1 {
        let Pair { car, cdr } = heap.pair(value)?;
        (value, steps) = (if steps & 1 == 1 { car } else { cdr }, steps >> 1);
    }
    Some(value)
}

#[inline]
fn accepts(heap: &Heap, codes: &Slab<Code>, callee: Value, count: u32) -> Option<()> {
    codes[heap.closure(callee)?.code.0].takes(count).then_some(())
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
fn compare(test: Comparison, a: Value, b: Value) -> Option<bool> {
    Value::compare(a, b, |ordering| test.holds(Some(ordering)))
}
