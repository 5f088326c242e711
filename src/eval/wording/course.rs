//! The errors of evaluation, as the course's grader expects them.

use std::io::Write;

use crate::dialog::open_point::OpenPoint;
use crate::eval::data::heap::Heap;
use crate::eval::data::problem::{Complaint, Need, Outcome, Problem, Stop};
use crate::eval::data::runtime::Runtime;
use crate::eval::data::value::Value;
use crate::eval::language::Language;
use crate::eval::write::{Notation, Printer};

/// Writes the reply, with no line end.
pub(in crate::eval) fn write(
    runtime: &Runtime,
    language: Language,
    stop: &Stop,
    out: &mut dyn Write,
) -> Outcome<()> {
    let heap = &runtime.heap;
    heap.touch(OpenPoint::Limit, || !matches!(stop.problem, Problem::Program(..)));
    let (complaint, subject) = match stop.problem {
        Problem::Program(complaint, subject) => (complaint, subject),
        Problem::TooDeep => {
            return Ok(write!(out, "ERROR (recursion too deep) : {}", runtime.recursion_limit())?);
        }
        Problem::NumberTooLarge => {
            return Ok(write!(out, "ERROR (number too large) : {}", runtime.number_limit())?);
        }
        Problem::OutOfMemory => {
            return Ok(write!(out, "ERROR (out of memory) : {}", runtime.heap_limit())?);
        }
        _ => return Ok(write!(out, "ERROR (interrupted)")?),
    };
    let (procedure, primitive) =
        (heap.procedure_name(subject).unwrap_or_default(), stop.primitive.unwrap_or_default());
    heap.touch(OpenPoint::SpecialFormAsValue, || matches!(complaint, Complaint::SpecialForm));
    heap.touch(OpenPoint::TooFewForLambda, || {
        let is_too_few = |given| runtime.arity(subject).is_some_and(|arity| given < arity.least);
        procedure == "lambda"
            && matches!(complaint, Complaint::ArgumentCount(given) if is_too_few(given))
    });
    heap.touch(OpenPoint::LaterProject, || {
        language == Language::Project2
            && matches!(complaint, Complaint::NoValue(Need::Test | Need::Condition))
    });
    heap.touch(OpenPoint::NoValueInBody, || {
        language == Language::Project2
            && matches!(complaint, Complaint::NoValue(_))
            && may_blame_inner_form(heap, subject)
    });
    let title = match complaint {
        Complaint::NotAtTopLevel => {
            return Ok(write!(out, "ERROR (level of {})", procedure.to_uppercase())?);
        }
        Complaint::ArgumentCount(_) => {
            return Ok(write!(out, "ERROR (incorrect number of arguments) : {procedure}")?);
        }
        Complaint::SpecialForm => {
            return Ok(write!(out, "ERROR (special form used as a function) : {procedure}")?);
        }
        Complaint::DivisionByZero => {
            return Ok(write!(out, "ERROR (division by zero) : {primitive}")?);
        }
        Complaint::Malformed => {
            let keyword = heap.pair(subject).map(|form| form.car).and_then(Value::as_symbol);
            &format!(
                "{} format",
                keyword.map_or("", |keyword| heap.symbols.name(keyword)).to_uppercase()
            )
        }
        Complaint::Unbound | Complaint::Uninitialised => "unbound symbol",
        Complaint::NotAList => "non-list",
        Complaint::NotAProcedure => "attempt to apply non-function",
        Complaint::NoValue(Need::Argument) if language != Language::Project2 => "unbound parameter",
        Complaint::NoValue(Need::Argument | Need::Result) => "no return value",
        Complaint::NoValue(Need::Test) => "unbound test-condition",
        Complaint::NoValue(Need::Condition) => "unbound condition",
        _ => &format!("{primitive} with incorrect argument type"),
    };
    write!(out, "ERROR ({title}) : ")?;
    Printer::new(&runtime.heap, &runtime.settings).print(subject, Notation::Write, out)
}

/// Whether a form with no value has another inside it that may be the one that took no branch.
fn may_blame_inner_form(heap: &Heap, form: Value) -> bool {
    let (mut pending, mut count) = (vec![form], 0);
    while let Some(value) = pending.pop() {
        pending.extend(heap.pair(value).into_iter().flat_map(|pair| [pair.car, pair.cdr]));
        let name = value.as_symbol().map(|name| heap.symbols.name(name));
        count += usize::from(matches!(name, Some("if" | "cond" | "begin")));
    }
    count > 1
}
