//! The checks that an audit makes on values. The expander puts calls of these primitives into the
//! audited code.

use rustc_hash::FxHashSet;

use super::{NONE, ONE, TWO, effect};
use crate::dialog::open_point::OpenPoint;
use crate::eval::data::heap::{Arity, Heap, Primitive, World};
use crate::eval::data::problem::Outcome;
use crate::eval::data::value::{Symbol, Value};

/// Each gives its last argument, if it has any. None is pure, since that may be "no value".
pub(super) static TABLE: &[Primitive] = &[
    effect("%special-form", NONE, |world, _| reach(world, OpenPoint::SpecialFormAsValue)),
    effect("%repeated-name", NONE, |world, _| reach(world, OpenPoint::RepeatedName)),
    effect("%return", ONE, |_, a| Ok(a[0])),
    effect("%discard", ONE, |world, a| {
        world.heap.touch(OpenPoint::NoValueInBody, || a[0] == Value::NOTHING);
        Ok(a[0])
    }),
    effect("%early-operand", TWO, |world, a| check_early_operand(world.heap, a[0], a[1])),
    effect("%only-operand", Arity::exactly(3), |world, a| {
        check_only_operand(world.heap, a[0], a[1], a[2])
    }),
    effect("%result", TWO, |world, a| check_result(world.heap, a[0], a[1])),
];

fn reach(world: &World<'_>, point: OpenPoint) -> Outcome {
    world.heap.touch(point, || true);
    Ok(Value::NIL)
}

fn is_primitive(heap: &Heap, callee: Value, name: &str) -> bool {
    heap.primitive(callee).is_some_and(|primitive| primitive.name == name)
}

/// Checks an operand after the first, when a later one may still fail or have an effect.
fn check_early_operand(heap: &Heap, callee: Value, operand: Value) -> Outcome {
    heap.touch(OpenPoint::EarlyZeroDivisor, || {
        is_primitive(heap, callee, "/") && heap.number(operand).is_some_and(|it| it.is_zero())
    });
    Ok(operand)
}

/// `locals` lists the local names at the call.
fn check_only_operand(heap: &Heap, callee: Value, locals: Value, operand: Value) -> Outcome {
    heap.touch(OpenPoint::EvalAmongLocals, || {
        if !is_primitive(heap, callee, "eval") {
            return false;
        }
        let used = names_looked_up(heap, operand);
        heap.walk(locals).filter_map(|(_, name)| name.as_symbol()).any(|name| used.contains(&name))
    });
    Ok(operand)
}

fn check_result(heap: &Heap, callee: Value, result: Value) -> Outcome {
    heap.touch(OpenPoint::EvalWithoutValue, || {
        result == Value::NOTHING && is_primitive(heap, callee, "eval")
    });
    Ok(result)
}

/// The names that some code may look up or bind where it is evaluated. Procedures capture nothing,
/// so their bodies do not count.
fn names_looked_up(heap: &Heap, code: Value) -> FxHashSet<Symbol> {
    let mut names = FxHashSet::default();
    // Code that was built at run time may share its parts.
    let mut seen = FxHashSet::default();
    let mut pending = vec![code];
    while let Some(form) = pending.pop() {
        names.extend(form.as_symbol());
        if !seen.insert(form) {
            continue;
        }
        let items: Vec<Value> = heap.walk(form).map(|(_, item)| item).collect();
        match (heap.head_name(form), &items[..]) {
            ("quote" | "lambda", _) => {}
            ("define", [_, target, ..]) if target.is_pair() => {}
            ("eval", _) => names.extend(heap.symbols_in(form)),
            _ => pending.extend(items),
        }
    }
    names
}

/// Checks the operands of `equal?`. A clear difference anywhere settles the answer.
pub(super) fn check_structures(heap: &Heap, a: Value, b: Value) {
    let Some(audit) = &heap.audit else { return };
    let mut points = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![(a, b)];
    while let Some((a, b)) = pending.pop() {
        if let (Some(x), Some(y)) = (heap.pair(a), heap.pair(b)) {
            if seen.insert((a, b)) {
                pending.extend([(x.cdr, y.cdr), (x.car, y.car)]);
            }
        } else if let Some(point) = doubt_between(heap, a, b) {
            points.push(point);
        } else if !heap.is_equal(a, b) {
            return;
        }
    }
    audit.points().extend(points);
}

/// Checks the operands of `eqv?`.
pub(super) fn check_atoms(heap: &Heap, a: Value, b: Value) {
    if let Some(audit) = &heap.audit {
        audit.points().extend(doubt_between(heap, a, b));
    }
}

/// The open point that decides whether two atoms are the same, if there is one.
fn doubt_between(heap: &Heap, a: Value, b: Value) -> Option<OpenPoint> {
    if heap.procedure_name(a).is_some() && heap.procedure_name(b).is_some() {
        return Some(OpenPoint::ProcedureEquality);
    }
    let (x, y) = heap.number(a).zip(heap.number(b))?;
    if x.to_f64() != y.to_f64() {
        None
    } else if x.is_exact() != y.is_exact() {
        Some(OpenPoint::MixedEquality)
    } else if !x.is_exact() && (a != b || heap.audit.as_ref()?.is_respelt(x.to_f64())) {
        // The two zeros are equal doubles with different bits.
        Some(OpenPoint::FloatSpelling)
    } else {
        None
    }
}
