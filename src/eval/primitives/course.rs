//! The primitives that only the course's language has, or that behave differently in it.

use std::borrow::Cow;

use super::arguments::{chars, number, string, symbol};
use super::common::{compare_strings, comparison};
use super::{NONE, ONE, TWO_OR_MORE, effect, predicate, pure, sequences};
use crate::dialog::Cancelled;
use crate::dialog::open_point::{OpenPoint, prints_surely};
use crate::dialog::wording::{END_OF_FILE, ErrorReply};
use crate::eval::arithmetic::{Division, Operator};
use crate::eval::data::code::Comparison::{
    self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual,
};
use crate::eval::data::code::Inline;
use crate::eval::data::console::Console;
use crate::eval::data::heap::{Body, Control, Heap, Object, Primitive, World};
use crate::eval::data::problem::{Complaint, Outcome, Problem, Type};
use crate::eval::data::value::Value;
use crate::eval::write::{Notation, Printer};
use crate::print;
use crate::syntax::tokens::scheme::number::Number;

pub(super) static TABLE: &[Primitive] = &[
    predicate!("atom?", |heap, x| !x.is_pair()),
    predicate!("integer?", |heap, x| heap.number(x).is_some_and(|number| number.is_exact())),
    predicate!("error-object?", |heap, x| matches!(heap.object(x), Some(Object::Error(_)))),
    pure("+", TWO_OR_MORE, |heap, a| fold(heap, a, Operator::Add))
        .of(Type::Number)
        .inline(Inline::Add),
    pure("-", TWO_OR_MORE, |heap, a| fold(heap, a, Operator::Subtract))
        .of(Type::Number)
        .inline(Inline::Subtract),
    pure("*", TWO_OR_MORE, |heap, a| fold(heap, a, Operator::Multiply))
        .of(Type::Number)
        .inline(Inline::Multiply),
    pure("/", TWO_OR_MORE, |heap, a| fold(heap, a, Operator::Divide))
        .of(Type::Number)
        .inline(Inline::Divide),
    comparison!("=", TWO_OR_MORE, Equal),
    comparison!("<", TWO_OR_MORE, Less),
    comparison!(">", TWO_OR_MORE, Greater),
    comparison!("<=", TWO_OR_MORE, LessOrEqual),
    comparison!(">=", TWO_OR_MORE, GreaterOrEqual),
    pure("string-append", TWO_OR_MORE, sequences::append::<char>).of(Type::String),
    pure("string=?", TWO_OR_MORE, |heap, a| compare_strings(heap, a, Equal)).of(Type::String),
    pure("string<?", TWO_OR_MORE, |heap, a| order_strings(heap, a, Less)).of(Type::String),
    pure("string>?", TWO_OR_MORE, |heap, a| order_strings(heap, a, Greater)).of(Type::String),
    pure("number->string", ONE, number_to_string).of(Type::Number),
    pure("create-error-object", ONE, create_error_object).of(Type::String),
    effect("verbose", ONE, |world, a| {
        world.settings.is_verbose = a[0] != Value::NIL;
        Ok(world.heap.boolean(world.settings.is_verbose))
    }),
    effect("verbose?", NONE, |world, _| Ok(world.heap.boolean(world.settings.is_verbose))),
    effect("read", NONE, read),
    effect("write", ONE, |world, a| {
        Printer::new(world.heap, world.settings)
            .print(a[0], Notation::Write, world.console.output())
            .map(|()| a[0])
    }),
    effect("display-string", ONE, |world, a| {
        world.console.output().write_all(string(world.heap, a[0])?.as_bytes())?;
        Ok(a[0])
    })
    .of(Type::String),
    effect("newline", NONE, |world, _| Ok(writeln!(world.console.output()).map(|()| Value::NIL)?)),
    effect("%announce", ONE, |world, a| {
        announce(world, &format!("{} defined", world.heap.symbols.name(symbol(a[0])?)))
    }),
    Primitive::new("eval", ONE, Body::Control(Control::Eval)),
    Primitive::new("exit", NONE, Body::TopLevelEffect(|_, _| Err(Problem::Exit(0)))),
    Primitive::new("clean-environment", NONE, Body::TopLevelEffect(clean_environment)),
];

/// One double makes every operand a double. Integers divide toward zero.
fn fold(heap: &mut Heap, arguments: &[Value], operator: Operator) -> Outcome {
    let mut is_exact = true;
    for &argument in arguments {
        is_exact &= number(heap, Type::Number, argument)?.is_exact();
    }
    let mut total = number(heap, Type::Number, arguments[0])?;
    let mut is_exact_so_far = total.is_exact();
    for &argument in &arguments[1..] {
        let operand = number(heap, Type::Number, argument)?;
        total = Cow::Owned(match operator {
            Operator::Divide if operand.is_zero() => {
                return Err(Complaint::DivisionByZero.about(argument));
            }
            _ if !is_exact => Number::Float(operator.on_floats(total.to_f64(), operand.to_f64())),
            Operator::Divide => total.divide_whole(&operand, Division::Truncate).0,
            _ => operator.apply(&total, &operand),
        });
        heap.check_size(&total)?;
        is_exact_so_far &= operand.is_exact();
        heap.touch(OpenPoint::MixedDivision, || is_exact_so_far && total.to_f64().fract() != 0.0);
        heap.touch(OpenPoint::WideInteger, || {
            is_exact_so_far && total.to_f64().abs() > i32::MAX.into()
        });
    }
    let total = total.into_owned();
    if let (Some(audit), &Number::Float(double)) = (&mut heap.audit, &total) {
        audit.respell(double);
    }
    heap.store(total)
}

fn order_strings(heap: &Heap, arguments: &[Value], test: Comparison) -> Outcome {
    let is_open = |short: Value, long: Value| {
        let rest = heap.chars(long).zip(heap.chars(short)).and_then(|(a, b)| a.strip_prefix(b));
        rest.and_then(<[char]>::first).is_some_and(|&next| next <= '"')
    };
    heap.touch(OpenPoint::StringPrefix, || {
        arguments.windows(2).any(|two| is_open(two[0], two[1]) || is_open(two[1], two[0]))
    });
    compare_strings(heap, arguments, test)
}

fn number_to_string(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let text = match *number(heap, Type::Number, arguments[0])? {
        Number::Float(x) => {
            heap.touch(OpenPoint::FloatDigits, || !prints_surely(x));
            print::to_string(|out| print::float::write_fixed(x, out))
        }
        ref exact => exact.to_string(),
    };
    heap.string(&text)
}

fn create_error_object(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let text = chars(heap, arguments[0])?;
    heap.reserve::<char>(text.len())?;
    Ok(heap.allocate(Object::Error(text.into())))
}

fn read(world: &mut World<'_>, _: &[Value]) -> Outcome {
    let message = match world.console.read().map(|read| read.map_err(crate::Error::into_syntax)) {
        Some(Ok(datum)) => return world.heap.import(datum),
        Some(Err(Ok(error))) => ErrorReply(&error).to_string(),
        Some(Err(Err(error))) => return Err(failed_read(world.console, error)),
        None => END_OF_FILE.into(),
    };
    Ok(world.heap.allocate(Object::Error(message.chars().collect())))
}

/// Ctrl-C, while a program waits for input, interrupts the program.
pub(super) fn failed_read(console: &mut dyn Console, error: std::io::Error) -> Problem {
    if !Cancelled::caused(&error) {
        return error.into();
    }
    console.restart();
    Problem::Interrupted
}

fn clean_environment(world: &mut World<'_>, _: &[Value]) -> Outcome {
    world.heap.unbind(|heap, name| heap.own_primitive(name).is_none());
    announce(world, "environment cleaned")
}

fn announce(world: &mut World<'_>, news: &str) -> Outcome {
    if world.settings.is_verbose {
        writeln!(world.console.output(), "{news}")?;
    }
    Ok(Value::DEFINED)
}
