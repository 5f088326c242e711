//! Expands the course's special forms. A malformed one becomes an error that is raised only if
//! evaluation reaches it.

use super::core::{Expr, ExprId, Lambda};
use super::{Expanded, Expander, LocatedForm};
use crate::eval::data::code::Level;
use crate::eval::data::heap::Body;
use crate::eval::data::keyword::CourseKeyword as Keyword;
use crate::eval::data::problem::{Complaint, Need};
use crate::eval::data::value::{Symbol, Value};

/// `None` where the form has the wrong shape.
type Shaped = Expanded<Option<ExprId>>;

impl Expander<'_> {
    pub(super) fn course_form(&mut self, form: &LocatedForm, level: Level) -> Expanded {
        if let Some(name) = form.value.as_symbol() {
            return Ok(self.course_name(name));
        }
        if !form.value.is_pair() {
            return Ok(self.constant(form.value));
        }
        let Some(items) = self.items(form.value)? else {
            return Ok(self.add(Expr::Raise(Complaint::NotAList, form.value)));
        };
        let (head, operands) = (&items[0], &items[1..]);
        if let Some(builtin) = self.reserved(head.value)
            && let Some(keyword) = self.course_keyword(builtin)
        {
            let fault = match keyword {
                Keyword::Define if level == Level::Nested => {
                    return Ok(self.add(Expr::Raise(Complaint::NotAtTopLevel, builtin)));
                }
                Keyword::Quote | Keyword::If | Keyword::And | Keyword::Or | Keyword::Begin => {
                    Expr::Raise(Complaint::ArgumentCount(operands.len()), builtin)
                }
                _ => Expr::Raise(Complaint::Malformed, form.value),
            };
            return Ok(self.special_form(keyword, operands)?.unwrap_or_else(|| self.add(fault)));
        }
        let callee = self.needed(head, Need::Result)?;
        let arguments = self.each_needed(operands, Need::Argument)?;
        if self.is_audited() {
            return self.audited_call(callee, arguments, level);
        }
        Ok(self.add(Expr::Call(callee, arguments, level)))
    }

    fn course_name(&mut self, name: Symbol) -> ExprId {
        let Some(builtin) = self.reserved(name.into()) else {
            return self.add(self.local(name).map_or(Expr::Global(name), Expr::Local));
        };
        let constant = self.constant(builtin);
        match self.course_keyword(builtin) {
            Some(_) => self.check_before("%special-form", constant),
            None => constant,
        }
    }

    fn course_keyword(&self, builtin: Value) -> Option<Keyword> {
        match self.heap().primitive(builtin)?.body {
            Body::CourseSyntax(keyword) => Some(keyword),
            _ => None,
        }
    }

    fn special_form(&mut self, keyword: Keyword, operands: &[LocatedForm]) -> Shaped {
        Ok(Some(match (keyword, operands) {
            (Keyword::Quote, [datum]) => self.constant(datum.value),
            (Keyword::If, [test, then, otherwise @ ..]) if otherwise.len() <= 1 => {
                let (test, then) = (self.needed(test, Need::Test)?, self.nested(then)?);
                let otherwise =
                    self.each(otherwise)?.pop().unwrap_or_else(|| self.constant(Value::NOTHING));
                self.add(Expr::If(test, then, otherwise))
            }
            (Keyword::And, [_, _, ..]) => {
                self.each_needed(operands, Need::Condition).map(|all| self.all(all))?
            }
            (Keyword::Or, [_, _, ..]) => {
                self.each_needed(operands, Need::Condition).map(|any| self.any(any))?
            }
            (Keyword::Begin, [_, ..]) => self.course_body(operands)?,
            (Keyword::Cond, [_, ..]) => return self.course_cond(operands),
            (Keyword::Lambda, [parameters, body @ ..]) => {
                let name = self.runtime().heap.symbol("lambda");
                return self.course_lambda(name, parameters.value, body);
            }
            (Keyword::Let, [bindings, body @ ..]) => return self.course_let(bindings, body),
            (Keyword::Set, [name, value]) => return self.course_set(name, value),
            (Keyword::Define, [target, rest @ ..]) => return self.course_define(target, rest),
            _ => return Ok(None),
        }))
    }

    /// `(cond (TEST BODY+)+)`, where the last test may be `else`
    fn course_cond(&mut self, clauses: &[LocatedForm]) -> Shaped {
        let mut chain = self.constant(Value::NOTHING);
        let else_word = Value::from(self.runtime().heap.symbol("else"));
        for (from_last, clause) in clauses.iter().rev().enumerate() {
            let clause = self.items(clause.value)?.unwrap_or_default();
            let [test, _, ..] = &clause[..] else { return Ok(None) };
            let body = self.course_body(&clause[1..])?;
            chain = if from_last == 0 && test.value == else_word {
                body
            } else {
                let test = self.needed(test, Need::Test)?;
                self.add(Expr::If(test, body, chain))
            };
        }
        Ok(Some(chain))
    }

    /// `(lambda (SYMBOL...) BODY+)`
    fn course_lambda(&mut self, name: Symbol, parameters: Value, body: &[LocatedForm]) -> Shaped {
        let parameters = self.items(parameters)?.filter(|_| !body.is_empty());
        let names = parameters
            .and_then(|forms| forms.iter().map(|form| self.bindable(form.value)).collect());
        let Some::<Vec<_>>(names) = names else { return Ok(None) };
        let outer_horizon = std::mem::replace(&mut self.horizon, self.scope.mark());
        let parameters = names.iter().map(|&name| self.declare(name)).collect();
        let body = self.course_body(body)?;
        // An audit makes no tail calls, since a student's interpreter need not.
        let body = self.check_after("%return", body);
        self.scope.leave(self.horizon);
        self.horizon = outer_horizon;
        let lambda =
            self.add(Expr::Lambda(Box::new(Lambda { name, parameters, rest: None, body })));
        Ok(Some(self.check_names(&names, lambda)))
    }

    /// `(let ((SYMBOL X)...) BODY+)`
    fn course_let(&mut self, bindings: &LocatedForm, body: &[LocatedForm]) -> Shaped {
        let Some(bindings) = self.items(bindings.value)?.filter(|_| !body.is_empty()) else {
            return Ok(None);
        };
        let mut names = Vec::new();
        let mut values = Vec::new();
        for binding in bindings {
            let binding = self.items(binding.value)?.unwrap_or_default();
            let [name, value] = &binding[..] else { return Ok(None) };
            let Some(name) = self.bindable(name.value) else { return Ok(None) };
            names.push(name);
            values.push(self.needed(value, Need::Result)?);
        }
        let outside = self.scope.mark();
        let bindings = names.iter().map(|&name| self.declare(name)).zip(values).collect();
        let body = self.course_body(body)?;
        self.scope.leave(outside);
        let form = self.bind_around(bindings, body);
        Ok(Some(self.check_names(&names, form)))
    }

    /// `(set! SYMBOL X)`
    fn course_set(&mut self, name: &LocatedForm, value: &LocatedForm) -> Shaped {
        let Some(name) = self.bindable(name.value) else { return Ok(None) };
        let value = self.needed(value, Need::Result)?;
        Ok(Some(match self.local(name) {
            Some(variable) => self.assign_local(variable, value),
            None => self.add(Expr::SetGlobal(name, value)),
        }))
    }

    /// `(define SYMBOL X)` or `(define (NAME SYMBOL...) BODY+)`
    fn course_define(&mut self, target: &LocatedForm, rest: &[LocatedForm]) -> Shaped {
        let header = self.heap().pair(target.value);
        let Some(name) = self.bindable(header.map_or(target.value, |header| header.car)) else {
            return Ok(None);
        };
        let value = match (header, rest) {
            (Some(header), body) => self.course_lambda(name, header.cdr, body)?,
            (None, [value]) => Some(self.needed(value, Need::Result)?),
            (None, _) => None,
        };
        Ok(value.map(|value| {
            let (store, name) =
                (self.add(Expr::SetGlobal(name, value)), self.constant(name.into()));
            let announce = self.call_builtin("%announce", vec![name]);
            self.sequence(vec![store, announce])
        }))
    }

    fn course_body(&mut self, forms: &[LocatedForm]) -> Expanded {
        let mut steps = self.each(forms)?;
        for step in steps.iter_mut().rev().skip(1) {
            *step = self.check_after("%discard", *step);
        }
        Ok(self.sequence(steps))
    }

    /// Expands a form whose value is needed.
    fn needed(&mut self, form: &LocatedForm, need: Need) -> Expanded {
        let expr = self.nested(form)?;
        Ok(if self.program[expr].may_lack_value {
            self.add(Expr::Need(expr, need, form.value))
        } else {
            expr
        })
    }

    fn each_needed(&mut self, forms: &[LocatedForm], need: Need) -> Expanded<Vec<ExprId>> {
        forms.iter().map(|form| self.needed(form, need)).collect()
    }

    /// The primitive or special form that has this name. No program can bind such a name.
    fn reserved(&self, name: Value) -> Option<Value> {
        self.heap().own_primitive(name.as_symbol()?)
    }

    fn bindable(&self, name: Value) -> Option<Symbol> {
        name.as_symbol().filter(|_| self.reserved(name).is_none())
    }
}
