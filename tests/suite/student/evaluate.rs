//! Special forms and calls.

use std::cell::RefCell;
use std::rc::Rc;

use super::primitives::{FORMS, arity};
use super::text::items;
use super::{Scope, Student, Value};

pub type Answer = Result<Value, String>;

fn proper(value: &Value) -> Option<Vec<Value>> {
    Some(items(value)).filter(|(_, tail)| matches!(tail, Value::Nil)).map(|(all, _)| all)
}

impl Student {
    pub fn error<T>(&self, title: &str, subject: &Value) -> Result<T, String> {
        Err(format!("ERROR ({title}) : {}", self.show(subject, 0)))
    }

    pub fn top(&mut self, form: &Value) -> Answer {
        match self.evaluate(form, &Vec::new(), true)? {
            Value::Nothing => self.error("no return value", form),
            value => Ok(value),
        }
    }

    fn needed(&mut self, form: &Value, scope: &Scope, title: &str) -> Answer {
        match self.evaluate(form, scope, false)? {
            Value::Nothing | Value::Defined if self.has("one word for no value") => {
                self.error("no return value", form)
            }
            Value::Nothing | Value::Defined => self.error(title, form),
            value => Ok(value),
        }
    }

    fn holds(&mut self, test: &Value, scope: &Scope) -> Result<bool, String> {
        let value = self.needed(test, scope, "unbound test-condition")?;
        Ok(!matches!((value, self.has("zero is false")), (Value::Nil, _) | (Value::Int(0), true)))
    }

    fn body(&mut self, forms: &[Value], scope: &Scope) -> Answer {
        forms.iter().try_fold(Value::Nil, |last, form| match last {
            Value::Nothing if self.has("begin needs values") => self.error("no return value", form),
            _ => self.evaluate(form, scope, false),
        })
    }

    fn name(&self, value: &Value) -> Option<String> {
        let Value::Symbol(name) = value else { return None };
        (arity(name).is_none() || self.has("redefines primitives")).then(|| name.clone())
    }

    fn procedure(
        &self,
        name: &str,
        parameters: &Value,
        body: &[Value],
        scope: &Scope,
    ) -> Option<Value> {
        let parameters = proper(parameters)?
            .iter()
            .map(|parameter| self.name(parameter))
            .collect::<Option<_>>()?;
        let scope = if self.has("closures") { scope.clone() } else { Vec::new() };
        (!body.is_empty())
            .then(|| Value::Procedure(Rc::new((name.into(), parameters, body.to_vec(), scope))))
    }

    fn bind(&self, scope: &mut Scope, mut new: Vec<(String, Value)>) {
        if self.has("first name wins") {
            new.reverse();
        }
        scope.extend(new.into_iter().map(|(name, value)| (name, Rc::new(RefCell::new(value)))));
    }

    pub fn evaluate(&mut self, form: &Value, scope: &Scope, is_top: bool) -> Answer {
        if let Value::Symbol(name) = form {
            if FORMS.contains(&&**name) && self.has("special forms are no values") {
                return self.error("unbound symbol", form);
            }
            let local = scope
                .iter()
                .rfind(|(found, _)| found == name)
                .map(|(_, value)| value.borrow().clone());
            let found = arity(name)
                .map(|_| Value::Builtin(name.clone()))
                .or(local)
                .or(self.globals.get(name).cloned());
            return found.map_or_else(|| self.error("unbound symbol", form), Ok);
        }
        let Value::Pair(_) = form else { return Ok(form.clone()) };
        let Some(all) = proper(form) else { return self.error("non-list", form) };
        let operands = &all[1..];
        let callee = match &all[0] {
            Value::Symbol(head) if FORMS.contains(&&**head) => Value::Builtin(head.clone()),
            head => self.needed(head, scope, "no return value")?,
        };
        let (name, counts) = match &callee {
            Value::Builtin(name) => (name.clone(), arity(name).unwrap()),
            Value::Procedure(procedure) => {
                (procedure.0.clone(), procedure.1.len()..=procedure.1.len())
            }
            _ => return self.error("attempt to apply non-function", &callee),
        };
        let is_form = matches!(callee, Value::Builtin(_)) && FORMS.contains(&&*name);
        if is_form
            && !matches!(&all[0], Value::Symbol(head) if *head == name)
            && !self.has("calls special forms")
        {
            return Err(format!("ERROR (special form used as a function) : {name}"));
        }
        if ["define", "exit", "clean-environment"].contains(&&*name)
            && !is_top
            && !self.has("define anywhere")
        {
            return Err(format!("ERROR (level of {})", name.to_uppercase()));
        }
        if !counts.contains(&operands.len()) {
            if self.has("arguments before count") && !is_form {
                self.body(operands, scope)?;
            }
            let is_long = self.has("lambda expression")
                || (self.has("too few is an expression") && operands.len() < *counts.start());
            return Err(format!(
                "ERROR (incorrect number of arguments) : {name}{}",
                if is_long && name == "lambda" { " expression" } else { "" }
            ));
        }
        if is_form {
            let keyword =
                if name == "set!" && self.has("set is defined") { "define" } else { &name };
            let title = format!("{} format", keyword.to_uppercase());
            return self
                .special(&name, operands, scope)
                .unwrap_or_else(|| self.error(&title, form));
        }
        let mut arguments = Vec::new();
        for operand in operands {
            arguments.push(self.needed(
                operand,
                scope,
                if self.project == 2 { "no return value" } else { "unbound parameter" },
            )?);
            if !self.has("types after all") {
                self.check(&name, &arguments)?;
            }
            if name == "/" && self.has("divides at once") {
                self.primitive(&name, &arguments, scope)?;
            }
        }
        let Value::Procedure(procedure) = callee else {
            return self.primitive(&name, &arguments, scope);
        };
        let mut inner = if self.has("dynamic scope") { scope.clone() } else { procedure.3.clone() };
        self.bind(&mut inner, procedure.1.iter().cloned().zip(arguments).collect());
        if self.depth == 1000 && self.has("small stack") {
            return Err("stack overflow".into());
        }
        self.depth += 1;
        let answer = self.body(&procedure.2, &inner);
        self.depth -= 1;
        answer
    }

    /// `None` if the form has the wrong shape.
    fn special(&mut self, keyword: &str, operands: &[Value], scope: &Scope) -> Option<Answer> {
        Some(match (keyword, operands) {
            ("quote", [datum]) => Ok(datum.clone()),
            ("begin", _) => self.body(operands, scope),
            ("if", [test, branches @ ..]) => self.holds(test, scope).and_then(|holds| {
                branches
                    .get(usize::from(!holds))
                    .map_or(Ok(Value::Nothing), |branch| self.evaluate(branch, scope, false))
            }),
            ("and" | "or", [last]) if self.has("last operand unchecked") => {
                self.evaluate(last, scope, false)
            }
            ("and" | "or", [first, rest @ ..]) => {
                match self.needed(first, scope, "unbound condition") {
                    Ok(value)
                        if !rest.is_empty() && matches!(value, Value::Nil) == (keyword == "or") =>
                    {
                        self.special(keyword, rest, scope)?
                    }
                    Ok(Value::Int(_)) if self.has("and gives t") && keyword == "and" => {
                        Ok(Value::True)
                    }
                    answer => answer,
                }
            }
            ("cond", [first, rest @ ..]) => {
                let clause = |clause| proper(clause).filter(|clause| clause.len() > 1);
                let first = clause(first).filter(|_| {
                    self.has("cond checked late")
                        || rest.iter().all(|later| clause(later).is_some())
                })?;
                let is_else = matches!(&first[0], Value::Symbol(word) if word == "else")
                    && (rest.is_empty() || self.has("else anywhere"));
                match if is_else { Ok(true) } else { self.holds(&first[0], scope) } {
                    Ok(true) => self.body(&first[1..], scope),
                    Ok(false) if !rest.is_empty() => self.special(keyword, rest, scope)?,
                    other => other.map(|_| Value::Nothing),
                }
            }
            ("lambda", [parameters, body @ ..]) => {
                Ok(self.procedure("lambda", parameters, body, scope)?)
            }
            ("let", [bindings, body @ ..]) if !body.is_empty() => {
                let binding = |binding: &Value| {
                    <[Value; 2]>::try_from(proper(binding)?)
                        .ok()
                        .and_then(|[name, form]| Some((self.name(&name)?, form)))
                };
                let (bindings, mut inner, mut values) = (
                    proper(bindings)?.iter().map(binding).collect::<Option<Vec<_>>>()?,
                    scope.clone(),
                    Vec::new(),
                );
                bindings
                    .into_iter()
                    .try_for_each(|(name, form)| {
                        values.push((name, self.needed(&form, &inner, "no return value")?));
                        self.bind(
                            &mut inner,
                            if self.has("let in order") { values.clone() } else { Vec::new() },
                        );
                        Ok(())
                    })
                    .and_then(|()| {
                        self.bind(&mut inner, values);
                        self.body(body, &inner)
                    })
            }
            ("set!", [target, form]) => {
                let name = self.name(target)?;
                self.needed(form, scope, "no return value").and_then(|value| {
                    match scope
                        .iter()
                        .rfind(|(found, _)| *found == name && !self.has("set is global"))
                    {
                        Some((_, cell)) => drop(cell.replace(value.clone())),
                        None if self.has("set needs a binding")
                            && !self.globals.contains_key(&name) =>
                        {
                            return self.error("unbound symbol", target);
                        }
                        None => drop(self.globals.insert(name, value.clone())),
                    }
                    Ok(value)
                })
            }
            ("define", [Value::Pair(header), body @ ..]) => {
                let name = self.name(&header.0)?;
                Ok(self.define(&name, self.procedure(&name, &header.1, body, scope)?))
            }
            ("define", [target, form]) => {
                let name = self.name(target)?;
                self.needed(form, scope, "no return value").map(|value| self.define(&name, value))
            }
            _ => return None,
        })
    }

    fn define(&mut self, name: &str, mut value: Value) -> Value {
        if let (Value::Procedure(procedure), true) = (&mut value, self.has("define renames")) {
            Rc::make_mut(procedure).0 = name.into();
        }
        self.globals.insert(name.into(), value);
        self.announce(&format!("{name} defined\n"))
    }

    pub fn announce(&mut self, news: &str) -> Value {
        self.out += if self.is_quiet { "" } else { news };
        Value::Defined
    }
}
