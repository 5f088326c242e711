//! The inner loop. It runs the common cases, and leaves any instruction that it cannot finish, and
//! all error messages, to the slow path.

use std::hint::cold_path;
use std::sync::atomic::Ordering;

use super::thread::WINDOW;
use super::{Machine, Runtime};
use crate::eval::data::code::{Code, Home, Op, Origin};
use crate::eval::data::console::Console;
use crate::eval::data::heap::{Body, Closure, Frame, Heap, Object, Pair, Slab, Slots, World};
use crate::eval::data::problem::{Evaluated, Stop};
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
        let Self { runtime: Runtime { heap, codes, settings, max_recursion, .. }, thread, .. } =
            self;
        let (codes, room, falsity) = (&*codes, thread.room(*max_recursion), heap.falsity);
        let (stack, frames) = (&mut thread.stack[..], &mut thread.frames);
        let (mut code, mut fuel, stack_len) = (thread.current.code, self.fuel, stack.len());
        let (mut pc, mut fp) = (thread.current.pc as usize, thread.current.base as usize);
        let (mut ops, mut registers) = (&codes[code.0].ops[..], window::<NARROW>(stack, fp));
        let mut failure = None;
        let is_done = 'run: loop {
            let op = &ops[pc];
            pc += 1;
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
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        // This keeps the compiler from turning a predictable branch into a
                        // conditional move.
                        cold_path();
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

            // Whether a frame for this code can start there.
            let has_room = |callee: &Code, base: usize| {
                let size = callee.frame_size as usize;
                (!NARROW || size <= WINDOW)
                    && base + if NARROW { WINDOW } else { size.max(WINDOW) } <= stack_len
            };
            macro_rules! enter {
                ($id:expr, $callee:expr, $count:expr) => {
                    (code, ops, pc) = ($id, &$callee.ops, 0);
                    if $callee.has_rest {
                        gather_rest(heap, &mut registers[1..], $callee.required, $count);
                        pause_if!(heap.wants_collection());
                    }
                    burn_fuel!();
                };
            }
            macro_rules! call {
                ($id:expr, $callee:expr, $base:expr, $count:expr) => {{
                    let base = fp + $base as usize;
                    sure!(
                        ($callee.takes($count) && has_room($callee, base) && frames.len() < room)
                            .then_some(())
                    );
                    frames.push(Frame { code, pc: pc as u32, base: fp as u32 });
                    (fp, registers) = (base, window::<NARROW>(stack, base));
                    enter!($id, $callee, $count);
                }};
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
                        (codes[code.0].name, gather(&codes[code.0], heap, registers));
                    reg!(to) = heap.allocate(Object::Closure(Closure { code, name, captures }));
                    pause_if!(heap.wants_collection());
                }

                Op::Jump { target } => pc = target as usize,
                Op::IsTrue { when, a, target } => jump_if!((reg!(a) != falsity) == when, target),
                Op::Call { base, count } | Op::TailCall { base, count, .. }
                    if reg!(base).object_index().is_none() =>
                {
                    let row = &mut registers[base as usize..][..=count as usize];
                    match sure!(call_primitive(World { heap, settings, console }, row)) {
                        Ok(value) => row[0] = value,
                        Err(stop) => failure = Some(stop),
                    }
                    pause_if!(
                        failure.is_some()
                            || heap.wants_collection()
                            || settings.interrupt.load(Ordering::Relaxed)
                    );
                }
                Op::Call { base, count } => {
                    let id = sure!(heap.closure(reg!(base))).code;
                    let callee = &codes[id.0];
                    call!(id, callee, base, count)
                }
                Op::TailCall { base, count, .. } => {
                    let id = sure!(heap.closure(reg!(base))).code;
                    let callee = &codes[id.0];
                    if callee.origin == Origin::LibraryEntry {
                        call!(id, callee, base, count);
                        continue;
                    }
                    sure!((callee.takes(count) && has_room(callee, fp)).then_some(()));
                    (0..count + 1).for_each(|n| reg!(n) = reg!(base + n));
                    enter!(id, callee, count);
                }
                Op::TryGetter { base } => {
                    if let Some(field) = get_field(heap, codes, reg!(base), reg!(base + 1)) {
                        reg!(base) = field;
                        pc += 1;
                    }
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
                    (ops, registers) = (&codes[code.0].ops, window::<NARROW>(stack, fp));
                    pause_if!(NARROW && codes[code.0].frame_size as usize > WINDOW);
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
                        registers = window::<NARROW>(stack, fp);
                    }
                }

                Op::Add { to, a, b } => {
                    reg!(to) =
                        sure!(Value::operate(reg!(a), reg!(b), |a, b| Some(a + b), |x, y| x + y))
                }
                Op::AddConstant { to, a, b } => {
                    reg!(to) = sure!(Value::operate(
                        reg!(a),
                        Value::small(b),
                        |a, b| Some(a + b),
                        |x, y| x + y
                    ));
                }
                Op::Subtract { to, a, b } => {
                    reg!(to) =
                        sure!(Value::operate(reg!(a), reg!(b), |a, b| Some(a - b), |x, y| x - y));
                }
                Op::Multiply { to, a, b } => {
                    reg!(to) =
                        sure!(Value::operate(reg!(a), reg!(b), i64::checked_mul, |x, y| x * y))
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
                Op::IsConstant { when, a, b, target } => jump_if!((reg!(a) == b) == when, target),
                Op::IsEq { when, a, b, target } => jump_if!((reg!(a) == reg!(b)) == when, target),
            }
        };
        thread.current = Frame { code, pc: pc as u32, base: fp as u32 };
        self.fuel = fuel;
        if is_done {
            failure.map_or(Pause::Between, Pause::After)
        } else {
            Pause::Before(ops[pc - 1])
        }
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

#[inline(never)]
fn get_field(heap: &mut Heap, codes: &Slab<Code>, callee: Value, record: Value) -> Option<Value> {
    let (kind, index) = codes[heap.closure(callee)?.code.0].getter?;
    heap.field(record, heap.symbols.global(kind), index.into()).copied()
}

/// What a new closure of this code captures from the frame that makes it.
#[inline(always)]
fn gather(code: &Code, heap: &Heap, registers: &[Value]) -> Slots {
    let outer = captures(heap, registers[0]);
    Slots::from_fn(code.captures.len(), |n| match code.captures[n] {
        Home::Register(register) => registers[register as usize],
        Home::Captured(index) => outer[index as usize],
    })
}

/// Makes a list of the arguments after the required ones.
#[inline(never)]
fn gather_rest(heap: &mut Heap, arguments: &mut [Value], required: u32, count: u32) {
    let rest = &arguments[required as usize..count as usize];
    arguments[required as usize] =
        rest.iter().rfold(Value::NIL, |rest, &item| heap.cons(item, rest));
}

#[inline]
fn window<const NARROW: bool>(stack: &mut [Value], base: usize) -> &mut [Value] {
    if NARROW { &mut stack[base..base + WINDOW] } else { &mut stack[base..] }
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

/// A pure primitive changes nothing if it fails, so the slow path can call it again to get the
/// error.
#[inline(never)]
fn call_primitive(mut world: World<'_>, row: &[Value]) -> Option<Evaluated> {
    let (primitive, arguments) = (world.heap.primitive(row[0])?, &row[1..]);
    match primitive.body {
        _ if !primitive.arity.contains(arguments.len()) => None,
        Body::Pure(run) => run(world.heap, arguments).ok().map(Ok),
        Body::Effect(run) => {
            Some(run(&mut world, arguments).map_err(|problem| problem.within(primitive.name)))
        }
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
fn compare(a: Value, b: Value) -> Option<std::cmp::Ordering> {
    match Value::fixnums(a, b) {
        Some((a, b)) => Some(a.cmp(&b)),
        None => a.as_real()?.partial_cmp(&b.as_real()?),
    }
}
