//! The built-in procedures, as a table for each topic. [`of`] says which a dialect has.

mod arguments;
mod common;
mod control;
mod course;
mod lists;
mod numbers;
mod numerals;
mod sequences;
mod text;

pub(super) use self::arguments::Type;

use super::compile::Inline;
use super::console::Console;
use super::expand::{COURSE_KEYWORDS, CourseKeyword, SCHEME_KEYWORDS, SchemeKeyword};
use super::heap::Heap;
use super::machine::Machine;
use super::problem::Outcome;
use super::value::Value;
use crate::Dialect;

pub(super) fn of(dialect: Dialect) -> impl Iterator<Item = &'static Primitive> {
    let tables = match dialect {
        Dialect::OurScheme => vec![COURSE_KEYWORDS, common::TABLE, course::TABLE],
        Dialect::Scheme => vec![
            SCHEME_KEYWORDS,
            common::TABLE,
            lists::TABLE,
            numbers::TABLE,
            numerals::TABLE,
            sequences::TABLE,
            text::TABLE,
            control::TABLE,
        ],
    };
    tables.into_iter().flatten()
}

/// Needs only the heap, and has changed nothing if it fails.
pub(super) type Pure = fn(&mut Heap, &[Value]) -> Outcome;
pub(super) type Effect = fn(&mut Machine, &mut dyn Console, &[Value]) -> Outcome;

#[derive(Clone, Copy)]
pub(super) enum Body {
    Pure(Pure),
    Effect(Effect),
    /// The course allows it only as a whole top-level expression.
    TopLevelEffect(Effect),
    /// The machine itself does it, since it ends in another call.
    Control(Control),
    CourseSyntax(CourseKeyword),
    SchemeSyntax(SchemeKeyword),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Control {
    Apply,
    CallWithContinuation,
    Eval,
    /// Evaluates the car of a pair, which knows where that was written.
    EvalFirst,
}

/// How many arguments a procedure takes.
#[derive(Clone, Copy)]
pub(super) struct Arity {
    pub least: usize,
    pub most: usize,
}

impl Arity {
    pub const fn exactly(count: usize) -> Self {
        Self::between(count, count)
    }

    pub const fn at_least(least: usize) -> Self {
        Self::between(least, usize::MAX)
    }

    pub const fn between(least: usize, most: usize) -> Self {
        Self { least, most }
    }

    #[inline]
    pub fn contains(self, count: usize) -> bool {
        (self.least..=self.most).contains(&count)
    }
}

const NONE: Arity = Arity::exactly(0);
const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const ANY: Arity = Arity::at_least(0);
const ONE_OR_MORE: Arity = Arity::at_least(1);
const TWO_OR_MORE: Arity = Arity::at_least(2);

pub(super) struct Primitive {
    pub name: &'static str,
    pub arity: Arity,
    /// The type that the course checks as each argument arrives. The body checks its own too.
    pub operands: Type,
    pub body: Body,
    pub inline: Option<Inline>,
}

impl Primitive {
    const fn new(name: &'static str, arity: Arity, body: Body) -> Self {
        Self { name, arity, operands: Type::Any, body, inline: None }
    }

    pub const fn syntax(name: &'static str, body: Body) -> Self {
        Self::new(name, ANY, body)
    }

    const fn of(self, operands: Type) -> Self {
        Self { operands, ..self }
    }

    const fn inline(self, inline: Inline) -> Self {
        Self { inline: Some(inline), ..self }
    }

    /// Whether only the expander and the prelude can name it.
    pub fn is_hidden(&self) -> bool {
        self.name.starts_with('%')
    }
}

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
