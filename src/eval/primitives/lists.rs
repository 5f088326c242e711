//! Scheme's procedures on pairs and lists. Those that call a procedure are in the prelude.

use super::arguments::{chain, index, pair};
use super::{ANY, ONE, ONE_OR_MORE, TWO, pure};
use crate::eval::data::code::{Comparison, Inline};
use crate::eval::data::heap::{Arity, Heap, Pair, Primitive, Slots};
use crate::eval::data::problem::{Complaint, Outcome, Problem, Type};
use crate::eval::data::value::Value;

/// Defines `cadr` or a similar accessor, whose name spells out its path.
macro_rules! path {
    ($name:literal) => {
        pure($name, ONE, |heap, a| follow(heap, $name, a[0])).inline(Inline::Path(steps($name)))
    };
}

#[rustfmt::skip]
pub(super) static TABLE: &[Primitive] = &[
    pure("eq?", TWO, |heap, a| Ok(heap.boolean(a[0] == a[1]))).inline(Inline::IsEq),
    pure("boolean=?", ONE_OR_MORE, |heap, a| are_same(heap, a, Type::Boolean)),
    pure("symbol=?", ONE_OR_MORE, |heap, a| are_same(heap, a, Type::Symbol)),
    pure("set-car!", TWO, |heap, a| change(heap, a[0], |pair| pair.car = a[1])),
    pure("set-cdr!", TWO, |heap, a| change(heap, a[0], |pair| pair.cdr = a[1])),
    pure("length", ONE, |heap, a| heap.length(a[0]).map(Value::count)),
    pure("make-list", Arity::between(1, 2), make_list),
    pure("append", ANY, append),
    pure("reverse", ONE, reverse),
    pure("list-copy", ONE, list_copy),
    pure("list-tail", TWO, |heap, a| list_tail(heap, a)),
    pure("list-ref", TWO, |heap, a| Ok(pair(heap, nth_pair(heap, a)?)?.car)),
    pure("list-set!", Arity::exactly(3), |heap, a| {
        change(heap, nth_pair(heap, a)?, |pair| pair.car = a[2])
    }),
    pure("memq", TWO, |heap, a| member(heap, a, |_, x, y| x == y)),
    pure("memv", TWO, |heap, a| member(heap, a, Heap::is_eqv)),
    pure("%member", TWO, |heap, a| member(heap, a, Heap::is_equal)),
    pure("assq", TWO, |heap, a| associate(heap, a, |_, x, y| x == y)),
    pure("assv", TWO, |heap, a| associate(heap, a, Heap::is_eqv)),
    pure("%assoc", TWO, |heap, a| associate(heap, a, Heap::is_equal)),
    pure("%cars", ONE, |heap, a| halves(heap, a[0], |pair| pair.car)),
    pure("%cdrs", ONE, |heap, a| halves(heap, a[0], |pair| pair.cdr)),
    path!("caar"), path!("cadr"), path!("cdar"), path!("cddr"),
    path!("caaar"), path!("caadr"), path!("cadar"), path!("caddr"),
    path!("cdaar"), path!("cdadr"), path!("cddar"), path!("cdddr"),
    path!("caaaar"), path!("caaadr"), path!("caadar"), path!("caaddr"),
    path!("cadaar"), path!("cadadr"), path!("caddar"), path!("cadddr"),
    path!("cdaaar"), path!("cdaadr"), path!("cdadar"), path!("cdaddr"),
    path!("cddaar"), path!("cddadr"), path!("cdddar"), path!("cddddr"),
];

const fn steps(name: &str) -> u8 {
    let (mut steps, mut at) = (1, 1);
    while at < name.len() - 1 {
        (steps, at) = (steps << 1 | (name.as_bytes()[at] == b'a') as u8, at + 1);
    }
    steps
}

#[inline]
fn follow(heap: &Heap, name: &str, start: Value) -> Outcome {
    let mut steps = name.as_bytes()[1..name.len() - 1].iter();
    steps.try_rfold(start, |value, step| {
        pair(heap, value).map(|pair| if *step == b'a' { pair.car } else { pair.cdr })
    })
}

fn are_same(heap: &Heap, arguments: &[Value], kind: Type) -> Outcome {
    let checked = |heap: &Heap, value| {
        if kind.admits(heap, value) { Ok(value) } else { Err(kind.refuse(value)) }
    };
    chain(heap, arguments, Comparison::Equal, checked, |a, b| {
        (a == b).then_some(std::cmp::Ordering::Equal)
    })
}

fn change(heap: &mut Heap, value: Value, change: impl FnOnce(&mut Pair)) -> Outcome {
    change(heap.pair_mut(value).ok_or_else(|| Type::Pair.refuse(value))?);
    Ok(Value::UNSPECIFIED)
}

fn make_list(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let (len, fill) =
        (index(arguments[0])?, arguments.get(1).map_or(Value::UNSPECIFIED, |&fill| fill));
    heap.reserve::<Pair>(len)?;
    Ok((0..len).fold(Value::NIL, |rest, _| heap.cons(fill, rest)))
}

fn append(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let Some((&last, lists)) = arguments.split_last() else { return Ok(Value::NIL) };
    let mut total = 0;
    for &list in lists {
        total += heap.length(list)?;
        heap.reserve::<Pair>(total)?;
    }
    Ok(lists.iter().rfold(last, |tail, &list| copy_onto(heap, list, tail)))
}

/// Copies the pairs of a list that is not circular, with another tail.
fn copy_onto(heap: &mut Heap, mut list: Value, tail: Value) -> Value {
    let (mut first, mut last) = (tail, Value::NIL);
    while let Some(Pair { car, cdr }) = heap.pair(list) {
        let copy = heap.cons(car, tail);
        *heap.pair_mut(last).map_or(&mut first, |pair| &mut pair.cdr) = copy;
        (list, last) = (cdr, copy);
    }
    first
}

fn reverse(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let (mut list, mut reversed) = (arguments[0], Value::NIL);
    heap.reserve::<Pair>(heap.length(list)?)?;
    while let Some(Pair { car, cdr }) = heap.pair(list) {
        (list, reversed) = (cdr, heap.cons(car, reversed));
    }
    Ok(reversed)
}

fn list_copy(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let mut walk = heap.walk(arguments[0]);
    heap.reserve::<Pair>(walk.by_ref().count())?;
    let tail = walk.rest;
    if tail.is_pair() {
        Err(Type::List.refuse(arguments[0]))
    } else {
        Ok(copy_onto(heap, arguments[0], tail))
    }
}

fn list_tail(heap: &Heap, arguments: &[Value]) -> Outcome {
    let (mut list, mut left) = (arguments[0], index(arguments[1])?);
    while left > 0 {
        let mut walk = heap.walk(list);
        left -= walk.by_ref().take(left).count();
        list = walk.rest;
        if left > 0 {
            // The walk stopped early, at the end or on a cycle. Full laps of a cycle can be
            // skipped.
            let turn = heap
                .walk(list)
                .position(|(holder, _)| heap.pair(holder).is_some_and(|pair| pair.cdr == list));
            left %= turn.ok_or_else(|| out_of_range(arguments[1]))? + 1;
        }
    }
    Ok(list)
}

fn nth_pair(heap: &Heap, arguments: &[Value]) -> Outcome {
    Some(list_tail(heap, arguments)?)
        .filter(|tail| tail.is_pair())
        .ok_or_else(|| out_of_range(arguments[1]))
}

pub(super) fn out_of_range(index: Value) -> Problem {
    Complaint::Invalid("index out of range").about(index)
}

/// Returns the cars or the cdrs of all the lists, or false if any list has ended.
fn halves(heap: &mut Heap, lists: Value, half: fn(Pair) -> Value) -> Outcome {
    let mut items = Slots::from_fn(heap.length(lists)?, {
        let mut walk = heap.walk(lists);
        move |_| walk.next().map_or(Value::NIL, |(_, list)| list)
    });
    for item in items.iter_mut() {
        match heap.pair(*item) {
            Some(pair) => *item = half(pair),
            None if *item == Value::NIL => return Ok(Value::FALSE),
            None => return Err(Type::List.refuse(*item)),
        }
    }
    heap.list(&items, Value::NIL)
}

/// The first result for a pair and its car, or false at the end of a proper list.
fn search(
    heap: &Heap,
    list: Value,
    mut find: impl FnMut(Value, Value) -> Outcome<Option<Value>>,
) -> Outcome {
    let mut walk = heap.walk(list);
    match walk.find_map(|(holder, item)| find(holder, item).transpose()) {
        None if walk.rest != Value::NIL => Err(Type::List.refuse(list)),
        found => found.unwrap_or(Ok(Value::FALSE)),
    }
}

fn member(heap: &Heap, arguments: &[Value], same: impl Fn(&Heap, Value, Value) -> bool) -> Outcome {
    search(heap, arguments[1], |holder, item| Ok(same(heap, arguments[0], item).then_some(holder)))
}

fn associate(
    heap: &Heap,
    arguments: &[Value],
    same: impl Fn(&Heap, Value, Value) -> bool,
) -> Outcome {
    search(heap, arguments[1], |_, entry| {
        Ok(same(heap, arguments[0], pair(heap, entry)?.car).then_some(entry))
    })
}
