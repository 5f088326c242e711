//! Scheme's special forms. A faulty one is an error as soon as its top-level form is expanded.

mod binding;
mod body;
mod conditional;
mod quasiquote;

use super::core::Expr;
use super::scope::Binding;
use super::{Expanded, Expander, Form};
use crate::eval::data::code::Level;
use crate::eval::data::heap::{Body, Object};
use crate::eval::data::keyword::SchemeKeyword as Keyword;
use crate::eval::data::problem::{Complaint, Stop};
use crate::eval::data::unsupported::is_unsupported_syntax;
use crate::eval::data::value::{Symbol, Value};

/// What the head of a list makes of it.
#[derive(Clone, Copy)]
enum Syntax {
    Keyword(Keyword),
    Macro(Value),
    Unsupported,
}

impl Expander<'_> {
    pub(super) fn scheme_form(&mut self, form: &Form, level: Level) -> Expanded {
        if let Some(name) = form.value.as_symbol() {
            return self.reference(name);
        }
        if !form.value.is_pair() && form.value != Value::NIL {
            return Ok(self.constant(form.value));
        }
        let items = self.list(form, form)?;
        let [head, operands @ ..] = &items[..] else { return Err(self.malformed(form)) };
        match self.syntax(head.value) {
            Some(Syntax::Keyword(keyword)) => self.keyword_form(keyword, form, operands, level),
            Some(Syntax::Macro(transformer)) => {
                let expansion = self.apply_macro(transformer, operands)?;
                self.expand(&expansion, level)
            }
            Some(Syntax::Unsupported) => {
                Ok(self.add(Expr::Raise(Complaint::Unsupported, head.value)))
            }
            None => {
                let call = Expr::Call(self.nested(head)?, self.each(operands)?, level);
                Ok(self.add(call))
            }
        }
    }

    fn keyword_form(
        &mut self,
        keyword: Keyword,
        form: &Form,
        operands: &[Form],
        level: Level,
    ) -> Expanded {
        match (keyword, operands) {
            (Keyword::Quote, [datum]) => Ok(self.constant(datum.value)),
            (Keyword::Quasiquote, [template]) => self.quasiquote(template, 1),
            (Keyword::Define | Keyword::DefineMacro, _) if level == Level::Nested => {
                let misplaced =
                    Complaint::Invalid("a definition belongs at the top level or in a body");
                Err(self.stop(misplaced.about(form.value)))
            }
            (Keyword::Define, _) => self.define_global(form, operands),
            (Keyword::DefineMacro, _) => self.define_global_macro(form, operands),
            (Keyword::Set, [name, value]) => self.set(form, name, value),
            (Keyword::Lambda, [parameters, body @ ..]) => {
                let name = self.runtime().heap.symbol("lambda");
                self.lambda(form, name, parameters.value, body)
            }
            (Keyword::If, [test, then, otherwise @ ..]) if otherwise.len() <= 1 => {
                let choice =
                    Expr::If(self.nested(test)?, self.nested(then)?, self.steps(otherwise)?);
                Ok(self.add(choice))
            }
            (Keyword::When | Keyword::Unless, [test, body @ ..]) if !body.is_empty() => {
                let (then, otherwise) =
                    if keyword == Keyword::When { (body, &[][..]) } else { (&[][..], body) };
                let choice =
                    Expr::If(self.nested(test)?, self.steps(then)?, self.steps(otherwise)?);
                Ok(self.add(choice))
            }
            (Keyword::Cond, [_, ..]) => self.cond(form, operands),
            (Keyword::Case, [key, clauses @ ..]) => self.case(form, key, clauses),
            (Keyword::And, _) => self.each(operands).map(|all| self.all(all)),
            (Keyword::Or, _) => self.each(operands).map(|any| self.any(any)),
            (Keyword::Begin, _) if level == Level::Top => Ok(self.top_level_begin(operands)),
            (Keyword::Begin, _) => self.steps(operands),
            (Keyword::Let, [name, bindings, body @ ..]) if name.value.as_symbol().is_some() => {
                self.named_let(form, name, bindings, body)
            }
            (Keyword::Let, [bindings, body @ ..]) => self.plain_let(form, bindings, body),
            (Keyword::LetStar, [bindings, body @ ..]) => self.let_star(form, bindings, body),
            (Keyword::Letrec, [bindings, body @ ..]) => self.letrec(form, bindings, body),
            (Keyword::Do, [bindings, exit, body @ ..]) => self.do_loop(form, bindings, exit, body),
            (Keyword::Import, _) => self.import(operands),
            _ => Err(self.malformed(form)),
        }
    }

    fn reference(&mut self, name: Symbol) -> Expanded {
        if let Some(variable) = self.local(name) {
            self.program[variable].is_used_early |= self.uninitialised.contains(&variable);
            return Ok(self.add(Expr::Local(variable)));
        }
        if let Some(Syntax::Keyword(_) | Syntax::Macro(_)) = self.syntax(name.into()) {
            return Err(
                self.stop(Complaint::Invalid("syntax cannot be used as a value").about(name))
            );
        }
        Ok(match self.runtime().library_binding(name) {
            Some(value) => self.constant(value),
            None => self.add(Expr::Global(name)),
        })
    }

    /// `(set! NAME X)`
    fn set(&mut self, form: &Form, name: &Form, value: &Form) -> Expanded {
        // Reading the variable first reports one that is unbound.
        let (name, old) = (self.name(form, name)?, self.nested(name)?);
        let value = self.nested(value)?;
        let mut steps = match self.local(name) {
            Some(variable) => vec![self.assign_local(variable, value)],
            None => vec![old, self.add(Expr::SetGlobal(name, value))],
        };
        steps.push(self.constant(Value::UNSPECIFIED));
        Ok(self.sequence(steps))
    }

    /// Each form is expanded only when the ones before it have run, since it may need them to.
    fn top_level_begin(&mut self, forms: &[Form]) -> super::core::ExprId {
        let mut steps = Vec::new();
        for form in forms {
            let holder = self.runtime().heap.cons(form.value, Value::NIL);
            if let Some(place) = form.place.clone() {
                self.runtime().heap.set_place(holder, place);
            }
            let holder = self.constant(holder);
            steps.push(self.call_builtin("%eval-first", vec![holder]));
        }
        self.sequence(steps)
    }

    /// `(import (scheme NAME...)...)`. Everything is always there, so it does nothing.
    fn import(&mut self, libraries: &[Form]) -> Expanded {
        match libraries.iter().find(|form| !self.is_standard_library(form.value)) {
            Some(other) => {
                let complaint =
                    Complaint::Invalid("libraries other than (scheme ...) are not supported");
                Err(complaint.about(other.value).at(other.place.clone()))
            }
            None => Ok(self.constant(Value::UNSPECIFIED)),
        }
    }

    /// `(scheme NAME...)`, or `(only LIBRARY NAME...)` or `(except LIBRARY NAME...)` of one
    fn is_standard_library(&self, set: Value) -> bool {
        let heap = self.heap();
        let head = |list| Some(heap.symbols.name(heap.pair(list)?.car.as_symbol()?));
        match (head(set), heap.walk(set).nth(1)) {
            (Some("only" | "except"), Some((_, library))) => head(library) == Some("scheme"),
            (head, _) => head == Some("scheme"),
        }
    }

    fn syntax(&self, head: Value) -> Option<Syntax> {
        let (heap, name) = (self.heap(), head.as_symbol()?);
        let meaning = match self.scope.find(name) {
            Some(Binding::Variable(_)) => return None,
            Some(Binding::Macro(transformer)) => return Some(Syntax::Macro(transformer)),
            None => heap.symbols.global(name),
        };
        match (heap.primitive(meaning).map(|primitive| primitive.body), heap.object(meaning)) {
            (Some(Body::SchemeSyntax(keyword)), _) => Some(Syntax::Keyword(keyword)),
            (_, Some(&Object::Macro(transformer))) => Some(Syntax::Macro(transformer)),
            _ if meaning == Value::UNBOUND && is_unsupported_syntax(heap.symbols.name(name)) => {
                Some(Syntax::Unsupported)
            }
            _ => None,
        }
    }

    fn apply_macro(&mut self, transformer: Value, operands: &[Form]) -> Expanded<Form> {
        let arguments: Vec<_> = operands.iter().map(|operand| operand.value).collect();
        let value = self.call(transformer, &arguments)?;
        Ok(Form { value, place: self.place.clone() })
    }

    /// Expressions in order, among which no definition may stand.
    fn steps(&mut self, forms: &[Form]) -> Expanded {
        self.each(forms).map(|steps| self.sequence(steps))
    }

    /// Whether a form is a word such as `else`, and no variable hides it.
    fn is_word(&self, form: &Form, word: &str) -> bool {
        form.value.as_symbol().is_some_and(|name| {
            self.heap().symbols.name(name) == word && self.local(name).is_none()
        })
    }

    /// The items of a part of `form` that must be a proper list.
    fn list(&mut self, form: &Form, part: &Form) -> Expanded<Vec<Form>> {
        self.items(part.value)?.ok_or_else(|| self.malformed(form))
    }

    /// A part of `form` that must be a symbol.
    fn name(&self, form: &Form, part: &Form) -> Expanded<Symbol> {
        part.value.as_symbol().ok_or_else(|| self.malformed(form))
    }

    fn malformed(&self, form: &Form) -> Box<Stop> {
        Complaint::Malformed.about(form.value).at(form.place.clone())
    }
}
