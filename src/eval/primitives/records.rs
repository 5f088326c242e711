//! What `define-record-type` expands to. Each takes a record, then its type, then an index.

use super::arguments::index;
use super::{ONE_OR_MORE, TWO, pure};
use crate::eval::data::heap::{Arity, Heap, Object, Primitive};
use crate::eval::data::problem::{Complaint, Outcome};
use crate::eval::data::value::Value;

pub(super) static TABLE: &[Primitive] = &[
    pure("%record", ONE_OR_MORE, |heap, a| Ok(heap.allocate(Object::Record(a.into())))),
    pure("%record?", TWO, |heap, a| {
        Ok(heap
            .boolean(matches!(heap.object(a[0]), Some(Object::Record(slots)) if slots[0] == a[1])))
    }),
    pure("%record-ref", Arity::exactly(3), |heap, a| field(heap, a, None)),
    pure("%record-set!", Arity::exactly(4), |heap, a| {
        field(heap, a, Some(a[3])).map(|_| Value::UNSPECIFIED)
    }),
];

#[inline]
fn field(heap: &mut Heap, arguments: &[Value], new: Option<Value>) -> Outcome {
    let index = index(arguments[2])?;
    match heap.object_mut(arguments[0]) {
        Some(Object::Record(slots)) if slots[0] == arguments[1] => {
            slots[index] = new.unwrap_or(slots[index]);
            Ok(slots[index])
        }
        _ => Err(Complaint::WrongRecord.about(heap.cons(arguments[1], arguments[0]))),
    }
}
