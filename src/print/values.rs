//! The JSON that a person would write: a map is an object, and a set an array.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::arrays::write_atom;
use super::json::write_string;
use crate::language::checks::Construct;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tokens::literal::Literal;
use crate::syntax::tree::node::Tag;
use crate::{Datum, Kind};

/// What is still to be written.
enum Task<'a> {
    Value(Datum<'a>),
    Key(Cow<'a, str>),
    Mark(&'static str),
}

pub(super) fn write(datum: Datum<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut tasks = vec![Task::Value(datum)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Mark(mark) => out.write_all(mark.as_bytes())?,
            Task::Key(key) => write_string(&key, out).and_then(|()| out.write_all(b":"))?,
            Task::Value(atom) if atom.text().is_some() => write_value(atom, out)?,
            Task::Value(group) => {
                let before = tasks.len();
                add_parts(group, &mut tasks);
                tasks[before..].reverse();
            }
        }
    }
    Ok(())
}

fn add_parts<'a>(group: Datum<'a>, tasks: &mut Vec<Task<'a>>) {
    let is_tagged = group.head.tag == Tag::Open(Group::Prefixed);
    let checks = group.dialect.language().checks.filter(|_| is_tagged);
    let (inner, entries) =
        match (checks.map(|checks| (checks.construct)(group.token())), group.get(1)) {
            (Some(Construct::Set), Some(set)) => (set, None),
            (Some(Construct::Table), Some(table)) => {
                (table, table.items().map(|pair| pair.car().zip(pair.cdr())).collect())
            }
            _ => (group, map_entries(group)),
        };
    if let Some(members) = entries.and_then(|entries: Vec<_>| members(&entries)) {
        tasks.push(Task::Mark("{"));
        for (index, (key, value)) in members.into_iter().enumerate() {
            tasks.extend([
                Task::Mark(if index > 0 { "," } else { "" }),
                Task::Key(key),
                Task::Value(value),
            ]);
        }
        return tasks.push(Task::Mark("}"));
    }
    tasks.push(Task::Mark("["));
    for (index, item) in inner.items().enumerate() {
        tasks.extend([Task::Mark(if index > 0 { "," } else { "" }), Task::Value(item)]);
    }
    tasks.extend(
        inner.tail().into_iter().flat_map(|tail| [Task::Mark(",\".\","), Task::Value(tail)]),
    );
    tasks.push(Task::Mark("]"));
}

fn map_entries(group: Datum<'_>) -> Option<Vec<(Datum<'_>, Datum<'_>)>> {
    let is_vector = matches!(group.head.tag, Tag::Open(Group::Vector) | Tag::Atom(Atom::Nil));
    let has_maps = group.dialect.language().tokens?.curly == Some(Group::Vector);
    if !(has_maps && is_vector && group.token().starts_with(b"{")) {
        return None;
    }
    let items: Vec<_> = group.items().collect();
    items.chunks(2).map(|pair| Some((pair[0], *pair.get(1)?))).collect()
}

/// Keys are plain names, or else as they are spelt, if that keeps them apart.
fn members<'a>(entries: &[(Datum<'a>, Datum<'a>)]) -> Option<Vec<(Cow<'a, str>, Datum<'a>)>> {
    let spelt = |key: Datum<'a>| key.text().map_or_else(|| key.to_string().into(), Cow::from);
    let plain = |key: Datum<'a>| name(key).unwrap_or_else(|| spelt(key));
    [&plain as &dyn Fn(_) -> _, &spelt].into_iter().find_map(|key_of| {
        let members: Vec<_> = entries.iter().map(|&(key, value)| (key_of(key), value)).collect();
        let mut seen = FxHashSet::default();
        let are_apart = members.iter().all(|(key, _)| seen.insert(key.clone()));
        are_apart.then_some(members)
    })
}

/// A string's text, or a symbol's name. A keyword of a language with JSON's constants loses its
/// colon.
fn name(atom: Datum<'_>) -> Option<Cow<'_, str>> {
    let keyword =
        atom.text()?.strip_prefix(':').filter(|name| !name.is_empty() && !name.starts_with(':'));
    match (keyword, atom.literal()?) {
        (Some(name), _) if atom.dialect.language().null.is_some() => Some(name.into()),
        (_, Literal::String(text) | Literal::Symbol(text)) => Some(text),
        _ => None,
    }
}

fn write_value(atom: Datum<'_>, out: &mut impl Write) -> io::Result<()> {
    let (text, null) = (atom.text().unwrap_or_default(), atom.dialect.language().null);
    let is_number = matches!(atom.kind(), Kind::Integer | Kind::Float);
    if Some(text) == null {
        out.write_all(b"null")
    } else if (null.is_some() && matches!(text, "true" | "false")) || (is_number && survives(text))
    {
        out.write_all(text.as_bytes())
    } else if let Some(name) = name(atom) {
        write_string(&name, out)
    } else {
        write_atom(atom, out)
    }
}

/// Whether a number is spelt as JSON's are, and a reader that makes a double of it loses nothing.
fn survives(number: &str) -> bool {
    const SAFE_DIGITS: usize = 15;
    let unsigned = number.strip_prefix('-').unwrap_or(number);
    let mantissa = unsigned.split(['e', 'E']).next().unwrap_or_default();
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let digits = [whole, fraction.trim_end_matches('0')].concat();
    let significant = digits.trim_start_matches('0').len();
    is_digits(whole)
        && is_digits(fraction)
        && (whole == "0" || !whole.starts_with('0'))
        && significant <= SAFE_DIGITS
        && unsigned.parse::<f64>().is_ok_and(|value| value.is_normal() || significant == 0)
}
