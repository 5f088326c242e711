//! The dynamic environment, and error objects. The prelude builds handlers and parameters on these.

use super::arguments::{index, pair};
use super::{NONE, ONE, ONE_OR_MORE, effect, predicate, pure};
use crate::eval::data::heap::{Arity, Heap, Object, Pair, Primitive, Raiser};
use crate::eval::data::problem::{Complaint, Outcome};
use crate::eval::data::value::Value;

/// The keys of the dynamic environment that the machine uses. The prelude has the rest.
#[derive(Clone, Copy)]
pub(in crate::eval) enum Key {
    Input,
    Output,
    Errors,
    Handlers,
}

pub(super) static TABLE: &[Primitive] = &[
    effect("%dynamic", NONE, |world, _| Ok(world.settings.dynamic)),
    effect("%set-dynamic!", ONE, |world, a| {
        Ok(std::mem::replace(&mut world.settings.dynamic, a[0]))
    }),
    pure(
        "%lookup",
        Arity::exactly(3),
        |heap, a| Ok(find(heap, a[0], index(a[1])?).unwrap_or(a[2])),
    ),
    pure("%extend", ONE_OR_MORE, extend),
    pure("%uncaught", ONE, |_, a| Err(Complaint::Uncaught.about(a[0]))),
    predicate!("error-object?", |heap, x| condition(heap, x).is_ok()),
    predicate!("file-error?", |heap, x| matches!(condition(heap, x), Ok((Raiser::File, _)))),
    predicate!("read-error?", |heap, x| matches!(condition(heap, x), Ok((Raiser::Read, _)))),
    pure("error-object-message", ONE, |heap, a| Ok(pair(heap, condition(heap, a[0])?.1)?.car)),
    pure("error-object-irritants", ONE, |heap, a| Ok(pair(heap, condition(heap, a[0])?.1)?.cdr)),
];

/// The environment is a binary tree of `(VALUE EVEN . ODD)`. The way to a key is in the bits of
/// one more than the key, from the lowest up to the last 1.
fn node(heap: &Heap, tree: Value) -> Option<(Value, [Value; 2])> {
    let Pair { car: value, cdr: branches } = heap.pair(tree)?;
    heap.pair(branches).map(|Pair { car, cdr }| (value, [car, cdr]))
}

pub(in crate::eval) fn find(heap: &Heap, mut tree: Value, key: usize) -> Option<Value> {
    let mut way = key + 1;
    while way > 1 {
        (tree, way) = (node(heap, tree)?.1[way % 2], way / 2);
    }
    Some(node(heap, tree)?.0).filter(|&value| value != Value::UNBOUND)
}

/// A copy of a tree, with a new value at the end of a way.
fn with(heap: &mut Heap, tree: Value, way: usize, new: Value) -> Value {
    let (mut value, mut branches) = node(heap, tree).unwrap_or((Value::UNBOUND, [Value::NIL; 2]));
    match way {
        1 => value = new,
        _ => branches[way % 2] = with(heap, branches[way % 2], way / 2, new),
    }
    let branches = heap.cons(branches[0], branches[1]);
    heap.cons(value, branches)
}

/// `(%extend DYNAMIC (KEY . VALUE)...)`, in which the first entry for a key counts
fn extend(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    arguments[1..].iter().try_rfold(arguments[0], |tree, &entry| {
        let Pair { car: key, cdr: value } = pair(heap, entry)?;
        Ok(with(heap, tree, index(key)? + 1, value))
    })
}

fn condition(heap: &Heap, value: Value) -> Outcome<(Raiser, Value)> {
    match heap.object(value) {
        Some(&Object::Condition(raiser, parts)) => Ok((raiser, parts)),
        _ => Err(Complaint::Invalid("expected an error object").about(value)),
    }
}
