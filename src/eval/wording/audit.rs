//! The open points that an audit finds in an error which the dialog reports.

use crate::dialog::open_point::OpenPoint;
use crate::eval::data::heap::Heap;
use crate::eval::data::problem::{Complaint, Need, Problem, Type};
use crate::eval::data::runtime::Runtime;
use crate::eval::data::value::Value;
use crate::eval::language::Language;

pub(super) fn check_error(runtime: &Runtime, language: Language, problem: &Problem) {
    let heap = &runtime.heap;
    let &Problem::Program(complaint, subject) = problem else {
        return heap.touch(OpenPoint::Limit, || true);
    };
    match complaint {
        Complaint::ArgumentCount(given) => heap.touch(OpenPoint::TooFewForLambda, || {
            heap.procedure_name(subject) == Some("lambda")
                && runtime.arity(subject).is_some_and(|arity| given < arity.least)
        }),
        Complaint::Malformed => {
            heap.touch(OpenPoint::SetFormat, || heap.head_name(subject) == "set!")
        }
        Complaint::WrongType(Type::Symbol) => {
            heap.touch(OpenPoint::ProcedureAsSymbol, || Type::Procedure.admits(heap, subject))
        }
        Complaint::NoValue(need) if language == Language::Project2 => {
            heap.touch(OpenPoint::NoValueInTest, || matches!(need, Need::Test | Need::Condition));
            heap.touch(OpenPoint::NoValueInBody, || may_blame_inner_form(heap, subject));
        }
        _ => {}
    }
}

/// Whether a form with no value has another inside it that may be the one that took no branch.
fn may_blame_inner_form(heap: &Heap, form: Value) -> bool {
    let is_control = |&part: &Value| matches!(heap.head_name(part), "if" | "cond" | "begin");
    heap.containers(form).into_iter().filter(is_control).count() > 1
}
