//! The primitives that have the same meaning in both dialects.

use super::arguments::{chain, chars, number, pair, symbol};
use super::{ANY, ONE, TWO, audit, predicate, pure};
use crate::dialog::open_point::OpenPoint;
use crate::eval::data::code::{Comparison, Inline};
use crate::eval::data::heap::{Heap, Primitive};
use crate::eval::data::problem::{Outcome, Type};
use crate::eval::data::value::Value;

pub(super) static TABLE: &[Primitive] = &[
    pure("cons", TWO, |heap, a| Ok(heap.cons(a[0], a[1]))).inline(Inline::Cons),
    pure("list", ANY, |heap, a| heap.list(a, Value::NIL)),
    pure("car", ONE, |heap, a| Ok(pair(heap, a[0])?.car)).of(Type::Pair).inline(Inline::Car),
    pure("cdr", ONE, |heap, a| Ok(pair(heap, a[0])?.cdr)).of(Type::Pair).inline(Inline::Cdr),
    predicate!("pair?", |heap, x| x.is_pair()).inline(Inline::IsPair),
    predicate!("null?", |heap, x| x == Value::NIL).inline(Inline::IsNull),
    predicate!("not", |heap, x| x == heap.falsity).inline(Inline::Not),
    predicate!("list?", |heap, x| {
        heap.touch(OpenPoint::NilAsList, || x == Value::NIL);
        Type::List.admits(heap, x)
    }),
    predicate!("number?", |heap, x| Type::Number.admits(heap, x)),
    predicate!("real?", |heap, x| Type::Real.admits(heap, x)),
    predicate!("string?", |heap, x| Type::String.admits(heap, x)),
    predicate!("boolean?", |heap, x| Type::Boolean.admits(heap, x)),
    predicate!("symbol?", |heap, x| {
        heap.touch(OpenPoint::ProcedureAsSymbol, || Type::Procedure.admits(heap, x));
        Type::Symbol.admits(heap, x)
    }),
    pure("eqv?", TWO, |heap, a| {
        audit::check_atoms(heap, a[0], a[1]);
        Ok(heap.boolean(heap.is_eqv(a[0], a[1])))
    }),
    pure("equal?", TWO, |heap, a| {
        audit::check_structures(heap, a[0], a[1]);
        Ok(heap.boolean(heap.is_equal(a[0], a[1])))
    }),
    pure("symbol->string", ONE, symbol_to_string).of(Type::Symbol),
];

fn symbol_to_string(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let name = heap.symbols.name(symbol(arguments[0])?).to_owned();
    heap.string(&name)
}

pub(super) fn compare_numbers(heap: &Heap, arguments: &[Value], test: Comparison) -> Outcome {
    if let &[a, b] = arguments
        && let Some((a, b)) = Value::fixnums(a, b)
    {
        return Ok(heap.boolean(test.holds(Some(a.cmp(&b)))));
    }
    let kind = if test == Comparison::Equal || heap.dialect == crate::Dialect::OurScheme {
        Type::Number
    } else {
        Type::Real
    };
    chain(heap, arguments, test, |heap, value| number(heap, kind, value), |a, b| a.compare(b))
}

pub(super) fn compare_strings(heap: &Heap, arguments: &[Value], test: Comparison) -> Outcome {
    chain(heap, arguments, test, chars, PartialOrd::partial_cmp)
}

/// A primitive that compares numbers.
macro_rules! comparison {
    ($name:literal, $arity:expr, $test:expr) => {
        pure($name, $arity, |heap, a| super::common::compare_numbers(heap, a, $test))
            .of(Type::Number)
            .inline(Inline::Compare($test))
    };
}
pub(super) use comparison;
