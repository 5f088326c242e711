//! Expands forms to the [`core`] language. [`course`] and [`scheme`] each handle one dialect's
//! syntax.

mod audit;
pub(super) mod core;
mod course;
mod scheme;
mod scope;

use std::sync::atomic::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use self::core::{Expr, ExprId, ExprNode, Program, VariableId};
use self::scope::{Binding, Mark, Scope};
use super::data::code::Level;
use super::data::heap::{Body, Heap};
use super::data::problem::{Evaluated, Outcome, Problem, SourceLocation, Stop};
use super::data::runtime::Runtime;
use super::data::value::{Symbol, Value};
use super::write::{Notation, Printer, abridge};
use crate::eval::data::heap::Global;
use crate::support::stack::deeper;
use crate::{Dialect, Options};

type Expanded<T = ExprId> = Result<T, Box<Stop>>;

/// The memory charged for expanding and compiling a form, and a level of nesting. It counts against
/// the heap's limit, because forms built at run time can be exponentially large through sharing.
const FORM_BYTES: usize = 128;
const LEVEL_BYTES: usize = 1024;
/// The memory charged for calling a macro, which runs on its own stack and may start another
/// expansion through `eval`.
const CALL_BYTES: usize = 8192;

/// Code as data, with its source location or that of the nearest enclosing form.
#[derive(Clone)]
pub(super) struct LocatedForm {
    pub value: Value,
    pub place: Option<SourceLocation>,
}

/// What the expander needs of the layers above it: a way to run macros.
pub(super) trait Host {
    fn runtime(&self) -> &Runtime;
    fn runtime_mut(&mut self) -> &mut Runtime;
    /// Compiles an expression to a procedure of no arguments that evaluates it.
    fn compile(&mut self, program: &Program, root: ExprId) -> Outcome;
    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Evaluated;
    /// Evaluates a top-level form in a namespace.
    fn evaluate(&mut self, form: &LocatedForm, namespace: Value) -> Evaluated;
    /// The value of a standard name, which is defined when it is first needed.
    fn standard(&mut self, name: Symbol) -> Evaluated<Option<Global>>;
    fn options(&self) -> Options;
}

/// Expands a top-level form.
pub(super) fn expand(
    host: &mut dyn Host,
    form: &LocatedForm,
    namespace: Value,
) -> Expanded<(Program, ExprId)> {
    let mut expander = Expander {
        host,
        program: Program::default(),
        scope: Scope::default(),
        horizon: Mark::default(),
        uninitialised: FxHashSet::default(),
        place: form.place.clone(),
        namespace,
        has_used_macro: false,
        visits: FxHashMap::default(),
    };
    expander.runtime().pinned.extend([form.value, namespace]);
    let root = expander.expand(form, Level::Top)?;
    Ok((expander.program, root))
}

struct Expander<'a> {
    host: &'a mut dyn Host,
    program: Program,
    scope: Scope,
    /// Bindings older than this are not visible, because the course's procedures capture nothing.
    horizon: Mark,
    uninitialised: FxHashSet<VariableId>,
    /// The source location of the current form.
    place: Option<SourceLocation>,
    namespace: Value,
    has_used_macro: bool,
    /// How often each list has been taken apart.
    visits: FxHashMap<Value, u32>,
}

impl Expander<'_> {
    fn expand(&mut self, form: &LocatedForm, level: Level) -> Expanded {
        self.inside(form, |this| match this.heap().dialect {
            Dialect::OurScheme => this.course_form(form, level),
            _ => this.scheme_form(form, level),
        })
    }

    fn nested(&mut self, form: &LocatedForm) -> Expanded {
        self.expand(form, Level::Nested)
    }

    fn each(&mut self, forms: &[LocatedForm]) -> Expanded<Vec<ExprId>> {
        forms.iter().map(|form| self.nested(form)).collect()
    }

    /// Works on a form, one level deeper.
    fn inside<T>(
        &mut self,
        form: &LocatedForm,
        work: impl FnOnce(&mut Self) -> Expanded<T>,
    ) -> Expanded<T> {
        let outer = std::mem::replace(&mut self.place, form.place.clone());
        self.spend(LEVEL_BYTES)?;
        let result = deeper(|| work(self))?;
        self.runtime().expansion_bytes -= LEVEL_BYTES;
        self.place = outer;
        Ok(result)
    }

    /// Runs a procedure in the middle of this expansion.
    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Expanded<Value> {
        self.spend(CALL_BYTES)?;
        let result = self.host.call(procedure, arguments);
        let value = result.map_err(|stop| stop.or_at(self.place.as_ref()))?;
        self.runtime().expansion_bytes -= CALL_BYTES;
        self.runtime().pinned.push(value);
        Ok(value)
    }

    fn spend(&mut self, bytes: usize) -> Expanded<()> {
        self.runtime().expansion_bytes += bytes;
        if self.runtime().settings.interrupt.load(Ordering::Relaxed) {
            return Err(self.stop(Problem::Interrupted));
        }
        self.heap()
            .reserve::<u8>(self.host.runtime().expansion_bytes)
            .map_err(|problem| self.stop(problem))
    }

    fn stop(&self, problem: Problem) -> Box<Stop> {
        problem.at(self.place.clone())
    }

    fn heap(&self) -> &Heap {
        &self.host.runtime().heap
    }

    fn runtime(&mut self) -> &mut Runtime {
        self.host.runtime_mut()
    }

    /// Returns the items of a list and its final cdr, and protects them all from garbage
    /// collection.
    fn split(&mut self, list: Value) -> Expanded<(Vec<LocatedForm>, Value)> {
        self.visit(list)?;
        let heap = self.heap();
        let mut walk = heap.walk(list);
        let place = |holder| heap.place(holder).or(self.place.as_ref()).cloned();
        let forms: Vec<_> = walk
            .by_ref()
            .map(|(holder, value)| LocatedForm { value, place: place(holder) })
            .collect();
        let tail = walk.rest;
        self.runtime().pinned.extend(forms.iter().map(|form| form.value).chain([tail]));
        self.spend(forms.len() * FORM_BYTES)?;
        Ok((forms, tail))
    }

    /// Stops if the expansion is going round a circle. Quoted data may be circular, and a macro may
    /// copy a form, so only a list that keeps coming back is searched.
    fn visit(&mut self, list: Value) -> Expanded<()> {
        const SUSPICIOUS: u32 = 100;
        let visits = self.visits.entry(list).or_default();
        *visits += 1;
        if *visits == SUSPICIOUS && self.heap().contains_itself(list) {
            let Runtime { heap, settings, .. } = self.host.runtime();
            let code =
                abridge(200, |out| Printer::new(heap, settings).print(list, Notation::Write, out));
            return Err(
                self.stop(Problem::Endless(format!("the code contains itself: {code}").into()))
            );
        }
        Ok(())
    }

    /// The items of a proper list.
    fn items(&mut self, list: Value) -> Expanded<Option<Vec<LocatedForm>>> {
        let (forms, tail) = self.split(list)?;
        Ok((tail == Value::NIL).then_some(forms))
    }

    fn add(&mut self, expr: Expr) -> ExprId {
        let lacks = |id: &ExprId| self.program[*id].may_lack_value;
        let may_lack_value = match &expr {
            Expr::Constant(value) => !value.is_something(),
            Expr::If(_, a, b) | Expr::Or(a, b) => lacks(a) || lacks(b),
            Expr::Sequence(steps) => steps.last().is_some_and(lacks),
            Expr::Scope(_, body) => lacks(body),
            Expr::Call(callee, ..) => !self.is_pure_primitive(*callee),
            _ => false,
        };
        self.program.push(ExprNode { expr, place: self.place.clone(), may_lack_value })
    }

    fn is_pure_primitive(&self, callee: ExprId) -> bool {
        let Expr::Constant(callee) = self.program[callee].expr else { return false };
        self.heap().primitive(callee).is_some_and(|known| matches!(known.body, Body::Pure(_)))
    }

    fn constant(&mut self, value: Value) -> ExprId {
        self.add(Expr::Constant(value))
    }

    fn call_builtin(&mut self, name: &str, arguments: Vec<ExprId>) -> ExprId {
        let callee = self.constant(self.heap().builtin(name));
        self.add(Expr::Call(callee, arguments, Level::Nested))
    }

    fn sequence(&mut self, steps: Vec<ExprId>) -> ExprId {
        match steps[..] {
            [] => self.constant(Value::UNSPECIFIED),
            [only] => only,
            _ => self.add(Expr::Sequence(steps)),
        }
    }

    /// `(and OPERAND...)`
    fn all(&mut self, operands: Vec<ExprId>) -> ExprId {
        let falsity = self.constant(self.heap().falsity);
        let chain = operands
            .into_iter()
            .rev()
            .reduce(|rest, first| self.add(Expr::If(first, rest, falsity)));
        chain.unwrap_or_else(|| self.constant(Value::TRUE))
    }

    /// `(or OPERAND...)`
    fn any(&mut self, operands: Vec<ExprId>) -> ExprId {
        let chain =
            operands.into_iter().rev().reduce(|rest, first| self.add(Expr::Or(first, rest)));
        chain.unwrap_or_else(|| self.constant(self.heap().falsity))
    }

    /// Brings a new variable into scope.
    fn declare(&mut self, name: Symbol) -> VariableId {
        let variable = self.program.variable(name);
        self.scope.bind(name, Binding::Variable(variable));
        variable
    }

    fn local(&self, name: Symbol) -> Option<VariableId> {
        match self.scope.find_since(self.horizon, name)? {
            Binding::Variable(variable) => Some(variable),
            Binding::Macro(_) => None,
        }
    }

    fn assign_local(&mut self, variable: VariableId, value: ExprId) -> ExprId {
        self.program[variable].is_assigned = true;
        self.add(Expr::SetLocal(variable, value))
    }

    /// Gives variables their values, in order, around a body.
    fn bind_around(&mut self, bindings: Vec<(VariableId, ExprId)>, body: ExprId) -> ExprId {
        let variables = bindings.iter().map(|&(variable, _)| variable).collect();
        let steps = bindings
            .into_iter()
            .map(|(variable, value)| self.add(Expr::Initialise(variable, value)));
        let steps = steps.chain([body]).collect();
        let body = self.sequence(steps);
        self.add(Expr::Scope(variables, body))
    }
}
