//! The built-in procedures, as a table for each topic. [`of`] says which a dialect has.

mod arguments;
mod audit;
mod common;
mod control;
mod course;
pub(super) mod dynamic;
mod input;
mod keywords;
mod lists;
mod numbers;
mod numerals;
mod output;
mod ports;
mod records;
mod sequences;
mod text;

use super::data::heap::{Arity, Body, Effect, Primitive, Pure};
use crate::Dialect;

pub(super) fn of(dialect: Dialect) -> impl Iterator<Item = &'static Primitive> {
    let tables = match dialect {
        Dialect::OurScheme => vec![keywords::COURSE, common::TABLE, course::TABLE, audit::TABLE],
        _ => vec![
            keywords::SCHEME,
            common::TABLE,
            lists::TABLE,
            numbers::TABLE,
            numerals::TABLE,
            sequences::TABLE,
            text::TABLE,
            control::TABLE,
            dynamic::TABLE,
            records::TABLE,
            ports::TABLE,
            input::TABLE,
            output::TABLE,
        ],
    };
    tables.into_iter().flatten()
}

const NONE: Arity = Arity::exactly(0);
const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const ANY: Arity = Arity::at_least(0);
const ONE_OR_MORE: Arity = Arity::at_least(1);
const TWO_OR_MORE: Arity = Arity::at_least(2);

const fn pure(name: &'static str, arity: Arity, run: Pure) -> Primitive {
    Primitive::new(name, arity, Body::Pure(run))
}

const fn effect(name: &'static str, arity: Arity, run: Effect) -> Primitive {
    Primitive::new(name, arity, Body::Effect(run))
}

/// A primitive of one argument that gives a boolean.
macro_rules! predicate {
    ($name:literal, |$heap:ident, $value:ident| $test:expr) => {
        pure($name, ONE, |$heap, arguments| {
            let $value = arguments[0];
            let truth = $test;
            Ok($heap.boolean(truth))
        })
    };
}
use predicate;
