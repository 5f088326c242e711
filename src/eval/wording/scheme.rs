//! The errors of evaluation in Scheme, each as one line.

use crate::eval::machine::Machine;
use crate::eval::primitives::{Arity, Type};
use crate::eval::problem::{Complaint, Problem, Stop};
use crate::eval::value::Value;
use crate::eval::write::{Notation, abridge};

/// The most bytes of a value that a message quotes.
const QUOTED: usize = 200;

/// What is left out of R7RS: its name in messages, its syntax, and its procedures.
const UNSUPPORTED: [(&str, &str, &str); 6] = [
    (
        "hygienic macros, but has define-macro",
        "define-syntax let-syntax letrec-syntax syntax-rules syntax-error",
        "",
    ),
    ("records", "define-record-type", ""),
    ("libraries", "define-library include include-ci cond-expand", "features"),
    (
        "exception handlers",
        "guard",
        "with-exception-handler raise raise-continuable error-object? error-object-message \
         error-object-irritants read-error? file-error?",
    ),
    ("dynamic extents", "parameterize", "dynamic-wind make-parameter"),
    (
        "ports and the system interface",
        "",
        "current-input-port current-output-port current-error-port port? input-port? output-port? \
         textual-port? binary-port? input-port-open? output-port-open? call-with-port \
         call-with-input-file call-with-output-file call-with-output-string with-input-from-file \
         with-output-to-file open-input-file open-output-file open-binary-input-file \
         open-binary-output-file open-input-string open-output-string get-output-string \
         open-input-bytevector open-output-bytevector get-output-bytevector close-port \
         close-input-port close-output-port flush-output-port read-char peek-char read-line \
         read-string char-ready? read-u8 peek-u8 u8-ready? read-bytevector read-bytevector! write-u8 \
         write-bytevector write-shared write-simple file-exists? delete-file command-line \
         emergency-exit get-environment-variable get-environment-variables",
    ),
];

fn is_among(name: &str, names: &str) -> bool {
    names.split_ascii_whitespace().any(|known| known == name)
}

pub(in crate::eval) fn is_unsupported_syntax(name: &str) -> bool {
    UNSUPPORTED.iter().any(|(_, syntax, _)| is_among(name, syntax))
}

pub(in crate::eval) fn message(machine: &Machine, stop: &Stop) -> String {
    match stop.problem {
        Problem::Program(complaint, subject) => {
            let message = complain(machine, complaint, subject);
            match stop.primitive.filter(|_| !matches!(complaint, Complaint::Raised)) {
                // The hidden halves of `map` and `for-each`.
                Some("%cars" | "%cdrs") | None => message,
                Some("%read-file") => format!("load: {message}"),
                Some(name) => format!("{}: {message}", name.trim_start_matches('%')),
            }
        }
        Problem::TooDeep => format!("recursion too deep: {}", machine.recursion_limit()),
        Problem::OutOfMemory => format!("out of memory: {}", machine.heap_limit()),
        _ => "interrupted".into(),
    }
}

fn complain(machine: &Machine, complaint: Complaint, subject: Value) -> String {
    let heap = &machine.heap;
    let show = |value, notation, limit| {
        abridge(limit, |out| machine.printer().print(value, notation, out))
    };
    let shown = show(subject, Notation::Write, QUOTED);
    match complaint {
        Complaint::Unbound | Complaint::Unsupported => {
            let is_listed = |(_, syntax, procedures): &&(&str, &str, &str)| {
                is_among(&shown, syntax) || is_among(&shown, procedures)
            };
            match UNSUPPORTED.iter().find(is_listed) {
                Some((feature, ..)) => {
                    format!("`{shown}` is not supported: this Scheme leaves out {feature}")
                }
                None => format!("unbound variable `{shown}`"),
            }
        }
        Complaint::Uninitialised => format!("`{shown}` is used before its definition"),
        Complaint::Malformed | Complaint::NotAList => format!("malformed expression: {shown}"),
        Complaint::NoValue(_) => format!("no value: {shown}"),
        Complaint::NotAProcedure | Complaint::SpecialForm | Complaint::NotAtTopLevel => {
            format!("not a procedure: {shown}")
        }
        Complaint::ArgumentCount(given) => {
            let name = heap.procedure_name(subject).unwrap_or_default();
            let wanted = machine.arity(subject).map(describe_arity).unwrap_or_default();
            format!("`{name}` takes {wanted}, but was given {given}")
        }
        Complaint::WrongType(wanted) => {
            format!("expected {}, found {shown}", describe_type(wanted))
        }
        Complaint::Invalid(reason) => format!("{reason}: {shown}"),
        Complaint::DivisionByZero => "division by zero".into(),
        Complaint::Raised => {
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
    }
}
