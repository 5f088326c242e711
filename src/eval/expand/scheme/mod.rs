//! Expands Scheme's special forms. A malformed one is an error as soon as its top-level form is
//! expanded.

mod binding;
mod body;
mod conditional;
mod derived;
mod library;
mod names;
mod patterns;
mod quasiquote;
mod rules;
mod top_level;

use super::core::Expr;
use super::{Expanded, Expander, FORM_BYTES, LocatedForm};
use crate::eval::data::code::Level;
use crate::eval::data::heap::Object;
use crate::eval::data::keyword::SchemeKeyword as Keyword;
use crate::eval::data::problem::{Complaint, Stop};
use crate::eval::data::value::{Symbol, Value};

/// The kind of syntax that the head of a list refers to.
#[derive(Clone, Copy)]
enum Syntax {
    Keyword(Keyword),
    Macro(Value),
}

impl Expander<'_> {
    pub(super) fn scheme_form(&mut self, form: &LocatedForm, level: Level) -> Expanded {
        if let Some(name) = form.value.as_symbol() {
            return self.reference(name);
        }
        if !form.value.is_pair() && form.value != Value::NIL {
            return self.quotation(form.value);
        }
        // A macro may be given a dotted list.
        let first = self.heap().pair(form.value).map_or(Value::NIL, |pair| pair.car);
        if let Some(syntax @ Syntax::Macro(_)) = self.syntax(first)? {
            let expansion = self.rewrite(syntax, form, level)?;
            return self.expand(&expansion, level);
        }
        let items = self.list(form, form)?;
        let [head, operands @ ..] = &items[..] else { return Err(self.malformed(form)) };
        match self.syntax(head.value)? {
            Some(Syntax::Keyword(keyword)) if !keyword.is_derived() => {
                self.keyword_form(keyword, form, operands, level)
            }
            Some(syntax) => {
                let expansion = self.rewrite(syntax, form, level)?;
                self.expand(&expansion, level)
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
        form: &LocatedForm,
        operands: &[LocatedForm],
        level: Level,
    ) -> Expanded {
        match (keyword, operands) {
            (Keyword::Quote, [datum]) => self.quotation(datum.value),
            (Keyword::Quasiquote, [template]) => self.quasiquote(template, 1),
            (
                Keyword::Define
                | Keyword::DefineMacro
                | Keyword::DefineSyntax
                | Keyword::DefineLibrary,
                _,
            ) if level == Level::Nested => Err(self.misplaced(form)),
            (Keyword::Define, _) => self.define_global(form, operands),
            (Keyword::DefineMacro | Keyword::DefineSyntax, _) => {
                self.define_global_macro(keyword, form, operands)
            }
            (Keyword::LetSyntax | Keyword::LetrecSyntax, [bindings, body @ ..]) => {
                self.let_syntax(keyword, form, bindings, body)
            }
            (Keyword::SyntaxError, [_, ..]) => {
                let parts = self.heap().pair(form.value).map_or(Value::NIL, |pair| pair.cdr);
                Err(self.stop(Complaint::Raised.about(parts)))
            }
            (Keyword::DefineLibrary, [name, declarations @ ..]) => {
                self.define_library(name, declarations)
            }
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
            (Keyword::Begin, _) if level == Level::Top => self.top_level_begin(operands),
            (Keyword::Begin, _) => self.steps(operands),
            (Keyword::Let, [name, bindings, body @ ..]) if name.value.as_symbol().is_some() => {
                self.named_let(form, name, bindings, body)
            }
            (Keyword::Let, [bindings, body @ ..]) => self.plain_let(form, bindings, body),
            (Keyword::LetStar, [bindings, body @ ..]) => self.let_star(form, bindings, body),
            (Keyword::Letrec | Keyword::LetrecStar, [bindings, body @ ..]) => {
                self.letrec(keyword, form, bindings, body)
            }
            (Keyword::Do, [bindings, exit, body @ ..]) => self.do_loop(form, bindings, exit, body),
            (Keyword::Import, _) => {
                self.import(operands, self.namespace).map(|()| self.constant(Value::UNSPECIFIED))
            }
            _ => Err(self.malformed(form)),
        }
    }

    fn quotation(&mut self, datum: Value) -> Expanded {
        let plain =
            self.runtime().heap.without_aliases(datum).map_err(|problem| self.stop(problem))?;
        self.runtime().pinned.push(plain);
        Ok(self.constant(plain))
    }

    /// Expands a macro call or a derived form by one step.
    fn rewrite(
        &mut self,
        syntax: Syntax,
        form: &LocatedForm,
        level: Level,
    ) -> Expanded<LocatedForm> {
        self.has_used_macro = true;
        self.visit(form.value)?;
        let value = match syntax {
            Syntax::Macro(transformer)
                if let Some(&Object::Macro(procedure)) = self.heap().object(transformer) =>
            {
                let arguments: Vec<_> =
                    self.list(form, form)?[1..].iter().map(|operand| operand.value).collect();
                self.call(procedure, &arguments)?
            }
            Syntax::Macro(rules) => return self.apply_rules(rules, form),
            Syntax::Keyword(Keyword::DefineRecordType) if level == Level::Nested => {
                return Err(self.misplaced(form));
            }
            Syntax::Keyword(keyword) => self.derive(keyword, form)?,
        };
        Ok(LocatedForm { value, place: self.place.clone() })
    }

    /// Builds a new list of forms, keeping their source locations.
    fn assemble(&mut self, forms: &[LocatedForm], tail: Value) -> Expanded<Value> {
        self.spend(forms.len() * FORM_BYTES)?;
        let heap = &mut self.host.runtime_mut().heap;
        let list = forms.iter().rfold(tail, |rest, form| {
            let holder = heap.cons(form.value, rest);
            form.place.iter().for_each(|place| heap.set_place(holder, place.clone()));
            holder
        });
        self.runtime().pinned.push(list);
        Ok(list)
    }

    /// Expands a sequence of expressions, in which definitions are not allowed.
    fn steps(&mut self, forms: &[LocatedForm]) -> Expanded {
        self.each(forms).map(|steps| self.sequence(steps))
    }

    /// The items of a part of `form` that must be a proper list.
    fn list(&mut self, form: &LocatedForm, part: &LocatedForm) -> Expanded<Vec<LocatedForm>> {
        self.items(part.value)?.ok_or_else(|| self.wrong(form, part))
    }

    /// A part of `form` that must be a symbol.
    fn name(&self, form: &LocatedForm, part: &LocatedForm) -> Expanded<Symbol> {
        part.value.as_symbol().ok_or_else(|| self.wrong(form, part))
    }

    fn misplaced(&self, form: &LocatedForm) -> Box<Stop> {
        self.stop(
            Complaint::Invalid("a definition belongs at the top level or in a body")
                .about(self.as_written(form.value)),
        )
    }

    fn malformed(&self, form: &LocatedForm) -> Box<Stop> {
        self.wrong(form, form)
    }

    fn wrong(&self, form: &LocatedForm, part: &LocatedForm) -> Box<Stop> {
        let written = self.as_written(form.value);
        let mut stop =
            Complaint::Malformed.about(written).at(part.place.clone().or(form.place.clone()));
        let is_written = |part| {
            self.heap()
                .containers(written)
                .into_iter()
                .any(|container| self.heap().parts(container).any(|found| found == part))
        };
        stop.part = Some(part.value).filter(|&part| part != written && is_written(part));
        stop
    }

    /// If this form came from expanding a standard macro, returns the form that the user wrote.
    fn as_written(&self, form: Value) -> Value {
        let heap = self.heap();
        let outer = |form: &Value| {
            heap.symbols
                .alias(heap.pair(*form)?.car.as_symbol()?)
                .filter(|alias| alias.context.namespace == self.host.runtime().settings.standard)
                .map(|alias| alias.form)
        };
        std::iter::successors(Some(form), outer).last().unwrap_or(form)
    }
}
