//! Resolves names through scopes, aliases and namespaces.

use super::super::core::Expr;
use super::super::scope::Binding;
use super::super::{Expanded, Expander, LocatedForm};
use super::Syntax;
use crate::eval::data::heap::{Body, Context, Global, Object};
use crate::eval::data::keyword::SchemeKeyword as Keyword;
use crate::eval::data::problem::Complaint;
use crate::eval::data::value::{Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Local(Binding),
    /// The symbol that holds its value.
    Global(Symbol),
    Constant(Value),
}

impl Expander<'_> {
    pub(super) fn context(&self) -> Context {
        Context { namespace: self.namespace, depth: self.scope.depth }
    }

    pub(super) fn meaning(&mut self, name: Symbol) -> Expanded<Meaning> {
        self.meaning_in(self.context(), name)
    }

    pub(super) fn meaning_in(
        &mut self,
        mut context: Context,
        mut name: Symbol,
    ) -> Expanded<Meaning> {
        loop {
            if let Some(binding) = self.scope.find_within(context.depth, name) {
                return Ok(Meaning::Local(binding));
            }
            match self.heap().symbols.alias(name) {
                Some(alias) if alias.is_global => return Ok(Meaning::Global(name)),
                Some(alias) => (name, context) = (alias.base, alias.context),
                None => break,
            }
        }
        let global = match self.global(context.namespace, name)? {
            Global::Standard(name) => self.host.standard(name)?.unwrap_or(Global::Own(name)),
            global => global,
        };
        self.runtime().pinned.push(global.held());
        Ok(if let Global::Constant(value) = global {
            Meaning::Constant(value)
        } else {
            Meaning::Global(global.held().as_symbol().unwrap_or(name))
        })
    }

    pub(super) fn global(&mut self, namespace: Value, name: Symbol) -> Expanded<Global> {
        let settings = &self.host.runtime().settings;
        match self.heap().namespace(namespace).and_then(|names| names.get(&name)) {
            Some(&global) => Ok(global),
            None if namespace == settings.standard => Ok(Global::Standard(name)),
            // The program's own variables start out with the standard values.
            None if namespace == settings.main => {
                let is_new = self.heap().symbols.global(name) == Value::UNBOUND
                    && !self.heap().symbols.name(name).starts_with('%');
                if is_new && let Some(Global::Constant(value)) = self.host.standard(name)? {
                    *self.runtime().heap.symbols.global_mut(name) = value;
                }
                Ok(Global::Own(name))
            }
            None => Ok(Global::Own(self.own_global(namespace, name))),
        }
    }

    /// The symbol that a top-level definition of a name stores into.
    pub(super) fn own_global(&mut self, namespace: Value, name: Symbol) -> Symbol {
        let is_main = namespace == self.host.runtime().settings.main;
        let heap = &mut self.runtime().heap;
        let own = match heap.namespace(namespace).and_then(|names| names.get(&name)) {
            _ if heap.symbols.alias(name).is_some() => {
                heap.symbols.make_global(name);
                return name;
            }
            Some(&Global::Own(own)) => return own,
            None if is_main => return name,
            _ if is_main => name,
            _ => heap.twin(name, None),
        };
        heap.bind(namespace, name, Global::Own(own));
        own
    }

    /// The current value of a name, or of whatever a macro put in the name's place.
    pub(super) fn current_value(&mut self, head: Value) -> Expanded<Value> {
        Ok(match head.as_symbol().map(|name| self.meaning(name)).transpose()? {
            Some(Meaning::Local(Binding::Variable(_))) => Value::UNSPECIFIED,
            Some(Meaning::Local(Binding::Macro(value)) | Meaning::Constant(value)) => value,
            Some(Meaning::Global(holder)) => self.heap().symbols.global(holder),
            None => head,
        })
    }

    pub(super) fn syntax(&mut self, head: Value) -> Expanded<Option<Syntax>> {
        let value = self.current_value(head)?;
        Ok(
            match (
                self.heap().primitive(value).map(|primitive| primitive.body),
                self.heap().object(value),
            ) {
                (Some(Body::SchemeSyntax(keyword)), _) => Some(Syntax::Keyword(keyword)),
                (_, Some(Object::Macro(_) | Object::Rules(_))) => Some(Syntax::Macro(value)),
                _ => None,
            },
        )
    }

    /// Whether a form is an auxiliary keyword such as `else`, possibly renamed, and not shadowed by
    /// a variable.
    pub(super) fn is_word(&mut self, form: &LocatedForm, word: &str) -> bool {
        let Some((name, Ok(meaning))) =
            form.value.as_symbol().map(|name| (name, self.meaning(name)))
        else {
            return false;
        };
        match meaning {
            Meaning::Local(_) => false,
            Meaning::Constant(value) => {
                self.heap().primitive(value).is_some_and(|primitive| primitive.name == word)
            }
            Meaning::Global(_) => self.heap().symbols.name(name) == word,
        }
    }

    pub(super) fn reference(&mut self, name: Symbol) -> Expanded {
        if self
            .syntax(name.into())?
            .is_some_and(|syntax| !matches!(syntax, Syntax::Keyword(Keyword::Auxiliary)))
        {
            return Err(
                self.stop(Complaint::Invalid("syntax cannot be used as a value").about(name))
            );
        }
        let expr = match self.meaning(name)? {
            Meaning::Local(Binding::Variable(variable)) => {
                self.program[variable].is_used_early |= self.uninitialised.contains(&variable);
                Expr::Local(variable)
            }
            Meaning::Global(holder) => Expr::Global(holder),
            Meaning::Local(Binding::Macro(value)) | Meaning::Constant(value) => {
                Expr::Constant(value)
            }
        };
        Ok(self.add(expr))
    }

    /// `(set! NAME X)`
    pub(super) fn set(
        &mut self,
        form: &LocatedForm,
        name: &LocatedForm,
        value: &LocatedForm,
    ) -> Expanded {
        // Read the variable first, so that an unbound one is reported.
        let (name, old, value) = (self.name(form, name)?, self.nested(name)?, self.nested(value)?);
        let mut steps = match self.meaning(name)? {
            Meaning::Local(Binding::Variable(variable)) => vec![self.assign_local(variable, value)],
            Meaning::Global(holder) => vec![old, self.add(Expr::SetGlobal(holder, value))],
            _ => {
                return Err(self.stop(
                    Complaint::Invalid("a library cannot change a standard name").about(name),
                ));
            }
        };
        steps.push(self.constant(Value::UNSPECIFIED));
        Ok(self.sequence(steps))
    }
}
