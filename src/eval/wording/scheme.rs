//! The errors of evaluation in Scheme, each as one line.

use crate::eval::data::heap::{Arity, Object};
use crate::eval::data::problem::{Complaint, Problem, Stop, Type};
use crate::eval::data::runtime::Runtime;
use crate::eval::data::value::Value;
use crate::eval::write::{Notation, Printer, abridge, record_name};

/// The most bytes of a value that a message quotes.
const QUOTED: usize = 200;

pub(in crate::eval) fn message(runtime: &Runtime, stop: &Stop) -> String {
    match stop.problem {
        Problem::Program(complaint, subject) => {
            let message = complain(runtime, complaint, subject);
            match stop
                .primitive
                .filter(|_| !matches!(complaint, Complaint::Raised | Complaint::Uncaught))
            {
                // These are internal helpers of `map` and `for-each`, so their names are not shown.
                Some("%cars" | "%cdrs") | None => message,
                Some("%record-ref" | "%record-set!") => stop
                    .calls
                    .first()
                    .map_or(message.clone(), |call| format!("{}: {message}", call.name)),
                Some("%read-file") => format!("load: {message}"),
                Some(name) => format!("{}: {message}", name.trim_start_matches('%')),
            }
        }
        Problem::TooDeep => format!("recursion too deep: {}", runtime.recursion_limit()),
        Problem::OutOfMemory => format!("out of memory: {}", runtime.heap_limit()),
        Problem::NumberTooLarge => format!("number too large: {}", runtime.number_limit()),
        Problem::Endless(ref circle) => circle.to_string(),
        _ => "interrupted".into(),
    }
}

fn complain(runtime: &Runtime, complaint: Complaint, subject: Value) -> String {
    let heap = &runtime.heap;
    let show = |value, notation, limit| {
        abridge(limit, |out| {
            Printer::new(&runtime.heap, &runtime.settings).print(value, notation, out)
        })
    };
    let shown = show(subject, Notation::Write, QUOTED);
    match complaint {
        Complaint::Unbound => format!("unbound variable `{shown}`"),
        Complaint::Uncaught => match heap.object(subject) {
            Some(&Object::Condition(_, parts)) => complain(runtime, Complaint::Raised, parts),
            _ => format!("uncaught exception: {shown}"),
        },
        Complaint::WrongRecord => {
            let (kind, found) =
                heap.pair(subject).map_or((subject, subject), |pair| (pair.car, pair.cdr));
            format!(
                "expected a record of type {}, found {}",
                record_name(heap, kind),
                show(found, Notation::Write, QUOTED)
            )
        }
        Complaint::Uninitialised => format!("`{shown}` is used before its definition"),
        Complaint::Malformed | Complaint::NotAList => format!("malformed expression: {shown}"),
        Complaint::NoValue(_) => format!("no value: {shown}"),
        Complaint::NotAProcedure | Complaint::SpecialForm | Complaint::NotAtTopLevel => {
            format!("not a procedure: {shown}")
        }
        Complaint::ArgumentCount(given) => {
            let name = heap.procedure_name(subject).unwrap_or_default();
            let wanted = runtime.arity(subject).map(describe_arity).unwrap_or_default();
            format!("`{name}` takes {wanted}, but was given {given}")
        }
        Complaint::WrongType(wanted) => {
            format!("expected {}, found {shown}", describe_type(wanted))
        }
        Complaint::Invalid(reason) => format!("{reason}: {shown}"),
        Complaint::DivisionByZero => "division by zero".into(),
        Complaint::Raised | Complaint::RaisedByFile | Complaint::RaisedByRead => {
            let notation = |index| if index == 0 { Notation::Display } else { Notation::Write };
            let parts = heap.walk(subject).take(QUOTED).enumerate();
            parts
                .map(|(index, (_, part))| show(part, notation(index), QUOTED * 10))
                .collect::<Vec<_>>()
                .join(" ")
        }
    }
}

fn describe_arity(Arity { least, most }: Arity) -> String {
    let noun =
        if least == 1 && (most == 1 || most == usize::MAX) { "argument" } else { "arguments" };
    match most {
        usize::MAX => format!("at least {least} {noun}"),
        _ if least == most => format!("{least} {noun}"),
        _ => format!("{least} to {most} {noun}"),
    }
}

fn describe_type(kind: Type) -> &'static str {
    match kind {
        Type::Any => "a value",
        Type::Boolean => "a boolean",
        Type::Number => "a number",
        Type::Real => "a real number",
        Type::Rational => "a rational number",
        Type::Integer => "an integer",
        Type::Index => "an exact integer that is not negative",
        Type::Byte => "a byte",
        Type::Pair => "a pair",
        Type::List => "a list",
        Type::Symbol => "a symbol",
        Type::Character => "a character",
        Type::String => "a string",
        Type::Vector => "a vector",
        Type::Bytevector => "a bytevector",
        Type::Procedure => "a procedure",
        Type::InputPort => "an input port",
        Type::OutputPort => "an output port",
    }
}
