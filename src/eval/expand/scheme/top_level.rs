//! Sequences of top-level forms: a `begin`, and the body of a library.
//!
//! Each form is expanded only after the earlier ones have run, because it may depend on them. But a
//! form may also refer to what a later one defines, so a first pass looks for the definitions.

use super::{Keyword, Syntax};
use crate::eval::data::code::Level;
use crate::eval::data::heap::Object;
use crate::eval::data::problem::Problem;
use crate::eval::data::value::{Symbol, Value};
use crate::eval::expand::{Expanded, Expander, LEVEL_BYTES, LocatedForm};

/// The names whose definitions are in force from the start of a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Early {
    /// Those that a macro has introduced. A program's own names take effect in order.
    Aliases,
    All,
}

/// What the first pass makes of one form.
enum Step {
    Keep,
    /// It may change what a macro means, so no later form can be expanded before its turn.
    KeepAndWait,
    Replace(Vec<LocatedForm>),
}

impl Expander<'_> {
    pub(super) fn top_level_begin(&mut self, forms: &[LocatedForm]) -> Expanded {
        let mut steps = Vec::new();
        for form in self.declare_definitions(forms, Early::Aliases)? {
            let holder = self.assemble(&[form], Value::NIL)?;
            let arguments = vec![self.constant(holder), self.constant(self.namespace)];
            steps.push(self.call_builtin("%eval-first", arguments));
        }
        let all = self.sequence(steps);
        // Prevent a tail call, so that a macro that expands to itself here hits the recursion
        // limit.
        Ok(if self.has_used_macro { self.call_builtin("values", vec![all]) } else { all })
    }

    /// The first pass. It gives the forms to run, since expanding a macro again would make new
    /// aliases.
    pub(super) fn declare_definitions(
        &mut self,
        forms: &[LocatedForm],
        early: Early,
    ) -> Expanded<Vec<LocatedForm>> {
        let mut pending: Vec<_> = forms.iter().rev().cloned().collect();
        let (mut kept, mut may_expand, place) = (Vec::new(), true, self.place.clone());
        while let Some(form) = pending.pop() {
            match self.inside(&form, |this| this.look_ahead(&form, early, may_expand)) {
                Ok(Step::Replace(forms)) => {
                    pending.extend(forms.into_iter().rev());
                    continue;
                }
                Ok(Step::Keep) => {}
                Ok(Step::KeepAndWait) => may_expand = false,
                // The error comes again in the form's own turn, after the earlier forms have run.
                Err(stop) if matches!(stop.problem, Problem::Program(..) | Problem::Text(_)) => {
                    (may_expand, self.place) = (false, place.clone());
                }
                Err(stop) => return Err(stop),
            }
            kept.push(form);
        }
        Ok(kept)
    }

    fn look_ahead(&mut self, form: &LocatedForm, early: Early, may_expand: bool) -> Expanded<Step> {
        let Some(list) = self.heap().pair(form.value) else { return Ok(Step::Keep) };
        let Some(syntax) = self.syntax(list.car)? else { return Ok(Step::Keep) };
        let is_pure_rewrite = match syntax {
            Syntax::Keyword(Keyword::Begin) if list.cdr != Value::NIL => {
                return self.list(form, form).map(|items| Step::Replace(items[1..].to_vec()));
            }
            Syntax::Keyword(
                keyword @ (Keyword::Define | Keyword::DefineMacro | Keyword::DefineSyntax),
            ) => return self.declare_definition(keyword, form, early),
            Syntax::Keyword(Keyword::Import | Keyword::DefineLibrary) => {
                return Ok(Step::KeepAndWait);
            }
            Syntax::Keyword(keyword) => keyword.is_derived(),
            Syntax::Macro(rules) => matches!(self.heap().object(rules), Some(Object::Rules(_))),
        };
        // A circle shows only within one expansion.
        let is_needed = || {
            early == Early::All
                || self.has_alias(list.cdr)
                || self.heap().contains_itself(form.value)
        };
        if !(is_pure_rewrite && may_expand && is_needed()) {
            return Ok(Step::Keep);
        }
        // Nothing nests, but a macro that expands to itself must reach the limit.
        self.spend(LEVEL_BYTES)?;
        Ok(Step::Replace(vec![self.rewrite(syntax, form, Level::Top)?]))
    }

    /// A macro can define an alias that other forms see only if it is given that alias.
    fn has_alias(&self, operands: Value) -> bool {
        let heap = self.heap();
        heap.symbols_in(operands).into_iter().any(|name| heap.symbols.alias(name).is_some())
    }

    fn declare_definition(
        &mut self,
        keyword: Keyword,
        form: &LocatedForm,
        early: Early,
    ) -> Expanded<Step> {
        let operands = &self.list(form, form)?[1..];
        let Some(name) = operands.first().and_then(|target| self.defined_name(target)) else {
            return Ok(Step::Keep);
        };
        if early == Early::All || self.heap().symbols.alias(name).is_some() {
            self.own_global(self.namespace, name);
        }
        if self.syntax(name.into())?.is_some() {
            return Ok(Step::KeepAndWait);
        }
        if keyword == Keyword::DefineSyntax && self.current_value(name.into())? == Value::UNBOUND {
            self.define_global_macro(keyword, form, operands)?;
        }
        Ok(Step::Keep)
    }

    fn defined_name(&self, target: &LocatedForm) -> Option<Symbol> {
        self.heap().pair(target.value).map_or(target.value, |header| header.car).as_symbol()
    }
}
