//! Help that accompanies a Scheme error: how to fix it, and the calls that led to it.

use crate::eval::data::heap::Object;
use crate::eval::data::problem::{Call, Complaint, Problem, SourceLocation, Stop};
use crate::eval::data::runtime::Runtime;
use crate::eval::data::value::Value;
use crate::eval::write::{Notation, Printer, abridge};
use crate::support::spelling::nearest;
use crate::{Dialect, Options, TokenKind, Tokens};

const SCHEME: Options = Options::new().dialect(Dialect::Scheme).for_programs();

/// A correct example for each group of forms that share a shape. `@` stands for the form's name.
const SHAPES: [(&str, &str); 31] = [
    ("quote quasiquote delay delay-force", "(@ x)"),
    ("unquote unquote-splicing", "`(a (@ x))"),
    ("define", "(define x 1), or (define (f x) ...)"),
    ("define-macro", "(define-macro (m x) ...)"),
    ("set!", "(set! x 1)"),
    ("lambda", "(lambda (x y) ...)"),
    ("if", "(if test then else)"),
    ("cond", "(cond (test ...) (else ...))"),
    ("else =>", "(cond (test => f) (else ...))"),
    ("case", "(case key ((1 2) ...) (else ...))"),
    ("when unless", "(@ test ...)"),
    ("and or begin", "(@ x y)"),
    ("let let* letrec letrec*", "(@ ((x 1)) ...)"),
    ("do", "(do ((i 0 (+ i 1))) (test result) ...)"),
    ("let-values let*-values", "(@ (((x y) (values 1 2))) ...)"),
    ("define-values", "(define-values (x y) (values 1 2))"),
    ("case-lambda", "(case-lambda ((x) ...) ((x y) ...))"),
    ("parameterize", "(parameterize ((p 1)) ...)"),
    ("guard", "(guard (e (test ...) (else ...)) ...)"),
    ("define-syntax syntax-rules", "(define-syntax m (syntax-rules () ((_ x) template)))"),
    ("let-syntax letrec-syntax", "(@ ((m (syntax-rules () ((_ x) template)))) ...)"),
    ("syntax-error", "(syntax-error \"message\" x)"),
    (
        "define-record-type",
        "(define-record-type point (make-point x) point? (x point-x set-point-x!))",
    ),
    ("define-library", "(define-library (a b) (export f) (import (scheme base)) (begin ...))"),
    ("import", "(import (scheme base))"),
    ("export", "(export f (rename g h))"),
    ("only except", "(@ (scheme base) car cdr)"),
    ("prefix", "(prefix (scheme base) base:)"),
    ("rename", "(rename (scheme base) (car first))"),
    ("include include-ci", "(@ \"file.scm\")"),
    ("cond-expand", "(cond-expand (r7rs ...) (else ...))"),
];

pub(in crate::eval) fn hint(runtime: &Runtime, stop: &Stop) -> Option<String> {
    let Problem::Program(complaint, subject) = stop.problem else { return None };
    let heap = &runtime.heap;
    match complaint {
        Complaint::Unbound => {
            let typed = heap.symbols.name(subject.as_symbol()?);
            // Take candidates from the text around the error too, so that local names are included.
            let text = stop.place.as_ref().map_or(&[][..], |place| place.source.text.bytes());
            let tokens = Tokens::of_excerpt(text, SCHEME)
                .flatten()
                .filter(|(kind, _)| *kind == TokenKind::Symbol);
            let near = tokens.filter_map(|(_, span)| str::from_utf8(&text[span.range()]).ok());
            let globals = heap
                .symbols
                .bound()
                .map(|(name, _)| heap.symbols.name(name))
                .chain(runtime.prelude.keys().copied());
            let globals: Vec<_> = globals.filter(|name| !name.starts_with('%')).collect();
            if globals.contains(&typed) {
                return Some("a library sees only what it imports".into());
            }
            let near =
                nearest(typed, near.filter(|name| *name != typed && !globals.contains(name)));
            Some(format!(
                "did you mean `{}`?",
                nearest(typed, globals.into_iter()).filter(|_| near.is_none()).or(near)?
            ))
        }
        Complaint::NotAProcedure => operator_first(runtime, stop.place.as_ref()?),
        Complaint::ArgumentCount(_) => {
            let code = &runtime.codes[heap.closure(subject)?.code.0];
            let mut names: Vec<_> = [code.name]
                .iter()
                .chain(&code.parameters)
                .map(|&name| heap.symbols.name(name))
                .collect();
            if code.has_rest {
                names.insert(names.len() - 1, ".");
            }
            let place = code
                .place
                .as_ref()
                .map_or(String::new(), |place| format!(", at {}", location(place)));
            Some(format!("it is defined as ({}){place}", names.join(" ")))
        }
        Complaint::Malformed => shape(runtime, subject, stop.part),
        _ => None,
    }
}

fn show(runtime: &Runtime, value: Value) -> String {
    abridge(80, |out| {
        Printer::new(&runtime.heap, &runtime.settings).print(value, Notation::Write, out)
    })
}

fn shape(runtime: &Runtime, form: Value, part: Option<Value>) -> Option<String> {
    let heap = &runtime.heap;
    if let Some(Object::Rules(rules)) = part.and_then(|part| heap.object(part)) {
        let patterns = heap
            .walk(rules.rules)
            .take(5)
            .filter_map(|(_, rule)| Some(show(runtime, heap.pair(rule)?.car)));
        return Some(format!(
            "it fits none of the macro's patterns: {}",
            patterns.collect::<Vec<_>>().join(", ")
        ));
    }
    let Some(head) = heap.pair(form).map(|pair| show(runtime, pair.car)) else {
        return Some("the empty list is written '()".into());
    };
    let example = SHAPES
        .iter()
        .find(|(names, _)| names.split(' ').any(|name| name == head))
        .map(|(_, shape)| shape.replace('@', &head));
    let mut example = example.unwrap_or("(f x y), with no dot".into());
    // The most common mistake is one pair of brackets too few.
    if let Some((_, bindings)) = heap.walk(form).nth(1)
        && example.contains("((x 1))")
        && heap.length(bindings).is_ok_and(|len| len == 2)
        && heap.pair(bindings)?.car.as_symbol().is_some()
    {
        example = format!("({head} ({}) ...)", show(runtime, bindings));
    }
    let wrong =
        part.map_or(String::new(), |part| format!("`{}` is wrong here; ", show(runtime, part)));
    Some(format!("{wrong}the shape is {example}"))
}

/// Rewrites infix code such as `(1 + 2)` with its operator first.
fn operator_first(runtime: &Runtime, place: &SourceLocation) -> Option<String> {
    let text = &place.source.text;
    let call = SCHEME.parse(str::from_utf8(&text.bytes()[text.range(place.span)]).ok()?).ok()?;
    let mut items: Vec<_> = call.root().items().map(|item| item.to_string()).take(20).collect();
    match items.len() {
        // In what was given to `eval`, the place may be that of an atom.
        0 => return None,
        1 => return Some("brackets call what is first in them, so a value needs none".into()),
        _ => {}
    }
    let heap = &runtime.heap;
    let is_operator = heap.symbols.bound().any(|(name, value)| {
        heap.symbols.name(name) == items[1] && heap.procedure_name(value).is_some()
    });
    let operator = items.remove(1);
    items.retain(|item| *item != operator);
    Some(if is_operator {
        format!("the operator comes first: ({operator} {})", items.join(" "))
    } else {
        "a list of data needs a quote before it".into()
    })
}

fn location(place: &SourceLocation) -> String {
    let text = &place.source.text;
    format!("{}:{}", place.source.file, text.position(text.range(place.span).start))
}

/// The calls in progress, innermost first. An error at top level needs none.
pub(in crate::eval) fn calls(stop: &Stop) -> Vec<String> {
    let line = |Call { name, place, count }: &Call| {
        let name =
            if name == "top-level" { "at top level,".into() } else { format!("in {name}, at") };
        format!(
            "{name} {}{}",
            location(place),
            if *count > 1 { format!(" ({count} times)") } else { String::new() }
        )
    };
    stop.calls
        .iter()
        .filter(|_| stop.calls.iter().any(|call| call.name != "top-level"))
        .map(line)
        .collect()
}
