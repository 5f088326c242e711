//! The calls that need no frame: those of primitives, and of a record's accessors.

use crate::eval::data::code::{Accessor, Action, Code};
use crate::eval::data::heap::{Body, Heap, Slab, World};
use crate::eval::data::problem::Evaluated;
use crate::eval::data::value::Value;

/// Calls the first value of a row with the others. What is pure changes nothing if it fails, so the
/// slow path can call it again to get the error.
#[inline(never)]
pub(super) fn call(mut world: World<'_>, codes: &Slab<Code>, row: &[Value]) -> Option<Evaluated> {
    let Some(primitive) = world.heap.primitive(row[0]) else {
        return access(world.heap, codes, row[0], &row[1..]).map(Ok);
    };
    let arguments = &row[1..];
    match primitive.body {
        _ if !primitive.arity.contains(arguments.len()) => None,
        Body::Pure(run) => run(world.heap, arguments).ok().map(Ok),
        Body::Effect(run) => {
            Some(run(&mut world, arguments).map_err(|problem| problem.within(primitive.name)))
        }
        _ => None,
    }
}

#[inline(always)]
fn access(
    heap: &mut Heap,
    codes: &Slab<Code>,
    callee: Value,
    arguments: &[Value],
) -> Option<Value> {
    let closure = heap.closure(callee)?;
    let code = &codes[closure.code.0];
    let Accessor { action, kind } =
        code.accessor.filter(|_| code.required as usize == arguments.len())?;
    let kind = kind.map_or_else(|| closure.captures.at(0), |name| heap.symbols.global(name));
    Some(match (action, arguments) {
        (Action::Get(index), &[record]) => *heap.field(record, kind, index.into())?,
        (Action::Set(index), &[record, value]) => {
            *heap.field(record, kind, index.into())? = value;
            Value::UNSPECIFIED
        }
        (Action::Test, &[record]) => heap.boolean(heap.record_type(record) == Some(kind)),
        _ => heap.record(kind, arguments),
    })
}
