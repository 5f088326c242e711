//! The errors of evaluation, as the course's grader expects them.

use std::io::Write;

use super::audit;
use crate::eval::data::problem::{Complaint, Need, Outcome, Problem, Stop};
use crate::eval::data::runtime::Runtime;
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
    audit::check_error(runtime, language, &stop.problem);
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
        Complaint::Malformed => &format!("{} format", heap.head_name(subject).to_uppercase()),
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
