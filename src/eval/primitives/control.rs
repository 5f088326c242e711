//! Scheme's procedures for control and evaluation.

use super::arguments::string;
use super::{ANY, NONE, ONE, ONE_OR_MORE, TWO_OR_MORE, effect, predicate, pure};
use crate::eval::data::heap::{Arity, Body, Control, Heap, Object, Primitive, Slots, World};
use crate::eval::data::keyword::FEATURES;
use crate::eval::data::problem::{Complaint, Outcome, Problem, Type};
use crate::eval::data::value::Value;
use crate::eval::primitives::TWO;
use crate::support::clock::since_1970;
use crate::syntax::tokens::lexeme::Case;
use crate::syntax::tokens::scheme::number::Number;

const AT_MOST_ONE: Arity = Arity::between(0, 1);

pub(super) static TABLE: &[Primitive] = &[
    predicate!("procedure?", |heap, x| Type::Procedure.admits(heap, x)),
    Primitive::new("apply", TWO_OR_MORE, Body::Control(Control::Apply)),
    Primitive::new("call/cc", ONE, Body::Control(Control::CallWithContinuation)),
    Primitive::new(
        "call-with-current-continuation",
        ONE,
        Body::Control(Control::CallWithContinuation),
    ),
    Primitive::new("eval", Arity::between(1, 2), Body::Control(Control::Eval)),
    Primitive::new("%eval-first", TWO, Body::Control(Control::EvalFirst)),
    effect("interaction-environment", NONE, |world, _| Ok(world.settings.main)),
    pure("%environment", NONE, |heap, _| Ok(heap.allocate(Object::Namespace(Box::default())))),
    pure("%import", NONE, |heap, _| Ok(heap.builtin("import"))),
    pure("features", NONE, |heap, _| {
        let names = FEATURES.map(|name| heap.symbol(name).into());
        heap.list(&names, Value::NIL)
    }),
    pure("values", ANY, |heap, a| Ok(heap.values(a))),
    pure("%values->list", ONE, values_to_list),
    pure("error", ONE_OR_MORE, |heap, a| Err(Complaint::Raised.about(heap.list(a, Value::NIL)?))),
    effect("emergency-exit", AT_MOST_ONE, |_, a| Err(exit(a))),
    effect("gensym", AT_MOST_ONE, gensym),
    effect("%read-file", ONE_OR_MORE, read_file),
    pure("current-second", NONE, |_, _| Ok(Value::float(since_1970().as_secs_f64()))),
    pure("current-jiffy", NONE, |heap, _| {
        heap.store(Number::Fixed(since_1970().as_micros() as i64))
    }),
    pure("jiffies-per-second", NONE, |_, _| Ok(Value::small(1_000_000))),
];

fn values_to_list(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    match heap.object(arguments[0]) {
        Some(Object::Values(values)) => heap.list(&Slots::from(&values[..]), Value::NIL),
        _ => heap.list(arguments, Value::NIL),
    }
}

fn exit(arguments: &[Value]) -> Problem {
    Problem::Exit(match arguments {
        [] | [Value::TRUE] => 0,
        // Operating systems keep only the low byte of an exit status.
        [status, ..] => status.as_fixnum().map_or(1, |status| status as u8),
    })
}

/// These names contain a space, which a symbol can have only between bars, so they cannot clash
/// with a program's names by accident.
fn gensym(world: &mut World<'_>, _: &[Value]) -> Outcome {
    world.settings.generated += 1;
    Ok(world.heap.symbol(&format!(" g{}", world.settings.generated)).into())
}

/// Returns every form of a file, as a list that records their source locations. The other arguments
/// name the files that are being loaded, innermost first.
fn read_file(world: &mut World<'_>, arguments: &[Value]) -> Outcome {
    let path = string(world.heap, arguments[0])?;
    let outer = arguments[1..].iter().rev().map(|&name| string(world.heap, name));
    let (outer, options) = (outer.collect::<Outcome<_>>()?, world.console.options());
    let holders = world.heap.import_file(&path, outer, options, Case::Sensitive)?;
    world.heap.list(&holders, Value::NIL)
}
