//! Scheme's procedures for control, input and output.

use std::fs::File;

use super::arguments::{character, string};
use super::course::failed_read;
use super::{ANY, NONE, ONE, ONE_OR_MORE, TWO_OR_MORE, effect, predicate, pure};
use crate::Reader;
use crate::clock::since_1970;
use crate::eval::data::heap::{Arity, Body, Control, Heap, Object, Primitive, World};
use crate::eval::data::problem::{Complaint, Outcome, Problem, Type};
use crate::eval::data::value::Value;
use crate::eval::write::{Notation, Printer};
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
    Primitive::new("%eval-first", ONE, Body::Control(Control::EvalFirst)),
    // There is one environment, so `eval` does not look at what these give.
    pure("interaction-environment", NONE, |_, _| Ok(Value::UNSPECIFIED)),
    pure("scheme-report-environment", AT_MOST_ONE, |_, _| Ok(Value::UNSPECIFIED)),
    pure("environment", ANY, |_, _| Ok(Value::UNSPECIFIED)),
    pure("values", ANY, |heap, a| Ok(heap.values(a))),
    pure("%values->list", ONE, values_to_list),
    pure("error", ONE_OR_MORE, |heap, a| Err(Complaint::Raised.about(heap.list(a, Value::NIL)?))),
    effect("exit", AT_MOST_ONE, |_, a| Err(exit(a))),
    effect("gensym", AT_MOST_ONE, gensym),
    effect("%read-file", ONE, read_file),
    effect("read", NONE, read),
    pure("eof-object", NONE, |_, _| Ok(Value::EOF)),
    predicate!("eof-object?", |heap, x| x == Value::EOF),
    effect("write", ONE, |world, a| print(world, a[0], Notation::Write)),
    effect("display", ONE, |world, a| print(world, a[0], Notation::Display)),
    effect("newline", NONE, |world, _| print(world, '\n'.into(), Notation::Display)),
    effect("write-char", ONE, |world, a| print(world, character(a[0])?.into(), Notation::Display)),
    effect("write-string", ONE, |world, a| {
        world.console.output().write_all(string(world.heap, a[0])?.as_bytes())?;
        Ok(Value::UNSPECIFIED)
    }),
    pure("current-second", NONE, |_, _| Ok(Value::float(since_1970().as_secs_f64()))),
    pure("current-jiffy", NONE, |heap, _| {
        heap.store(Number::Fixed(since_1970().as_micros() as i64))
    }),
    pure("jiffies-per-second", NONE, |_, _| Ok(Value::small(1_000_000))),
];

fn values_to_list(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    match heap.object(arguments[0]) {
        Some(Object::Values(values)) => heap.list(&values.clone(), Value::NIL),
        _ => heap.list(arguments, Value::NIL),
    }
}

fn exit(arguments: &[Value]) -> Problem {
    Problem::Exit(match arguments {
        [] | [Value::TRUE] => 0,
        // A system keeps the low byte.
        [status, ..] => status.as_fixnum().map_or(1, |status| status as u8),
    })
}

/// No symbol that is written without bars has a space in it, so no program names these by chance.
fn gensym(world: &mut World<'_>, _: &[Value]) -> Outcome {
    world.settings.generated += 1;
    Ok(world.heap.symbol(&format!(" g{}", world.settings.generated)).into())
}

fn print(world: &mut World<'_>, value: Value, notation: Notation) -> Outcome {
    Printer::new(world.heap, world.settings)
        .print(value, notation, world.console.output())
        .map(|()| Value::UNSPECIFIED)
}

fn read(world: &mut World<'_>, _: &[Value]) -> Outcome {
    match world.console.read().map(|read| read.map_err(crate::Error::into_syntax)) {
        Some(Ok(datum)) => world.heap.import(datum),
        Some(Err(Ok(error))) => Err(raise(world.heap, &format!("read: {error} of the input"))),
        Some(Err(Err(error))) => Err(failed_read(world.console, error)),
        None => Ok(Value::EOF),
    }
}

/// Every form of a file, as a list that knows their places.
fn read_file(world: &mut World<'_>, arguments: &[Value]) -> Outcome {
    let heap = &mut *world.heap;
    let path = string(heap, arguments[0])?;
    let unreadable =
        |heap: &mut Heap, cause| raise(heap, &format!("load: cannot read {path}: {cause}"));
    let mut reader = Reader::with_options(
        File::open(&path).map_err(|cause| unreadable(heap, cause))?,
        world.console.options(),
    );
    let mut holders = Vec::new();
    while let Some(read) = reader.read() {
        match read.map_err(crate::Error::into_syntax) {
            Ok(datum) => holders.push(heap.import_program(datum, &path)?),
            Err(Ok(error)) => return Err(Problem::in_text(&path, &error, &reader)),
            Err(Err(cause)) => return Err(unreadable(heap, cause)),
        }
        // Nothing is collected until this returns, so all that it has allocated counts.
        heap.reserve::<u8>(heap.overdraft())?;
    }
    heap.list(&holders, Value::NIL)
}

/// An error as `(error MESSAGE)` raises it.
fn raise(heap: &mut Heap, message: &str) -> Problem {
    heap.string(message).map_or_else(
        |problem| problem,
        |message| Complaint::Raised.about(heap.cons(message, Value::NIL)),
    )
}
