//! The primitives that `define-record-type` expands to. Each takes a record, its type and an index.

use super::arguments::index;
use super::{ONE_OR_MORE, TWO, pure};
use crate::eval::data::code::Inline;
use crate::eval::data::heap::{Arity, Heap, Primitive};
use crate::eval::data::problem::{Complaint, Outcome};
use crate::eval::data::value::Value;

pub(super) static TABLE: &[Primitive] = &[
    pure("%record", ONE_OR_MORE, |heap, a| Ok(heap.record(a[0], &a[1..]))),
    pure("%record?", TWO, |heap, a| Ok(heap.boolean(heap.record_type(a[0]) == Some(a[1])))),
    pure("%record-ref", Arity::exactly(3), |heap, a| field(heap, a, None)).inline(Inline::Field),
    pure("%record-set!", Arity::exactly(4), |heap, a| {
        field(heap, a, Some(a[3])).map(|_| Value::UNSPECIFIED)
    })
    .inline(Inline::SetField),
];

fn field(heap: &mut Heap, arguments: &[Value], new: Option<Value>) -> Outcome {
    let Some(slot) = heap.field(arguments[0], arguments[1], index(arguments[2])?) else {
        return Err(Complaint::WrongRecord.about(heap.cons(arguments[1], arguments[0])));
    };
    *slot = new.unwrap_or(*slot);
    Ok(*slot)
}
