//! The types that describe a built-in procedure.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Heap;
use crate::eval::data::code::Inline;
use crate::eval::data::console::Console;
use crate::eval::data::keyword::{CourseKeyword, SchemeKeyword};
use crate::eval::data::problem::{Outcome, Type};
use crate::eval::data::value::Value;

/// A primitive that needs only the heap, and changes nothing if it fails.
pub(in crate::eval) type Pure = fn(&mut Heap, &[Value]) -> Outcome;
pub(in crate::eval) type Effect = fn(&mut World<'_>, &[Value]) -> Outcome;

/// All that a primitive with effects may touch.
pub(in crate::eval) struct World<'a> {
    pub heap: &'a mut Heap,
    pub settings: &'a mut Settings,
    pub console: &'a mut dyn Console,
}

#[derive(Clone, Copy)]
pub(in crate::eval) enum Body {
    Pure(Pure),
    Effect(Effect),
    /// The course allows it only as a whole top-level expression.
    TopLevelEffect(Effect),
    /// The machine implements it, because it ends by making another call.
    Control(Control),
    CourseSyntax(CourseKeyword),
    SchemeSyntax(SchemeKeyword),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Control {
    Apply,
    CallWithContinuation,
    Eval,
    /// Evaluates the car of a pair. The pair carries the source location.
    EvalFirst,
}

/// How many arguments a procedure takes.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Arity {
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

pub(in crate::eval) struct Primitive {
    pub name: &'static str,
    pub arity: Arity,
    /// The type that the course checks as each argument is evaluated. The body also checks its
    /// arguments.
    pub operands: Type,
    pub body: Body,
    pub inline: Option<Inline>,
}

impl Primitive {
    pub const fn new(name: &'static str, arity: Arity, body: Body) -> Self {
        Self { name, arity, operands: Type::Any, body, inline: None }
    }

    pub const fn of(self, operands: Type) -> Self {
        Self { operands, ..self }
    }

    pub const fn inline(self, inline: Inline) -> Self {
        Self { inline: Some(inline), ..self }
    }

    /// Whether only the expander and the prelude can name it.
    pub fn is_hidden(&self) -> bool {
        self.name.starts_with('%')
    }
}

/// The machine state, apart from the heap, that primitives with effects can use.
pub(in crate::eval) struct Settings {
    pub interrupt: Arc<AtomicBool>,
    /// The course's verbose mode.
    pub is_verbose: bool,
    /// How many symbols `gensym` has made.
    pub generated: u64,
    /// The dynamic environment: the active handlers, parameters and `dynamic-wind` calls.
    /// The prelude describes its layout.
    pub dynamic: Value,
    /// The default ports for input, output and errors. Parameters can override them.
    pub ports: [Value; 3],
    pub has_opened_files: bool,
    /// The program's own namespace, and that of the standard libraries.
    pub main: Value,
    pub standard: Value,
    pub command_line: Vec<String>,
}
