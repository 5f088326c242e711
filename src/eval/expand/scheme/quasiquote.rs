//! Templates. A part with nothing to evaluate stays the constant that it is.

use super::{Keyword, Syntax};
use crate::eval::data::value::Value;
use crate::eval::expand::core::{Expr, ExprId};
use crate::eval::expand::{Expanded, Expander, FORM_BYTES, Form};

impl Expander<'_> {
    /// `depth` counts the quasiquotes around the template that no unquote has cancelled.
    pub(super) fn quasiquote(&mut self, template: &Form, depth: usize) -> Expanded {
        self.inside(template, |this| {
            let Some(items) = this.heap().vector(template.value).map(<[_]>::to_vec) else {
                return this.template_list(template, depth);
            };
            this.spend(items.len() * FORM_BYTES)?;
            this.runtime().pinned.extend(&items);
            let items: Vec<_> =
                items.into_iter().map(|value| Form { value, ..template.clone() }).collect();
            let nil = this.constant(Value::NIL);
            Ok(match this.template_items(&items, nil, Value::NIL, depth)? {
                Some(list) => this.call_builtin("list->vector", vec![list]),
                None => this.constant(template.value),
            })
        })
    }

    fn template_list(&mut self, template: &Form, depth: usize) -> Expanded {
        let (items, end) = self.split(template.value)?;
        if items.is_empty() {
            return Ok(self.constant(end));
        }
        // `(a . ,b)` is the list `(a unquote b)`.
        let mark = items.len().checked_sub(2).filter(|_| end == Value::NIL);
        let list = match mark.and_then(|at| Some((at, self.mark(items[at].value)?))) {
            Some((_, Keyword::UnquoteSplicing)) if depth == 1 => {
                return Err(self.malformed(template));
            }
            Some((at, Keyword::Unquote)) if depth == 1 => {
                let tail = self.nested(&items[at + 1])?;
                self.template_items(&items[..at], tail, Value::UNBOUND, depth)?
            }
            Some((at, mark)) => {
                let inner_depth = if mark == Keyword::Quasiquote { depth + 1 } else { depth - 1 };
                let nil = self.constant(Value::NIL);
                let built = self.template_items(&items[at..], nil, Value::NIL, inner_depth)?;
                let unchanged =
                    self.heap().walk(template.value).nth(at).map_or(Value::NIL, |(pair, _)| pair);
                self.runtime().pinned.push(unchanged);
                let tail = built.unwrap_or_else(|| self.constant(unchanged));
                self.template_items(&items[..at], tail, unchanged, depth)?
            }
            None => {
                let tail = self.quasiquote(&Form { value: end, ..template.clone() }, depth)?;
                self.template_items(&items, tail, end, depth)?
            }
        };
        Ok(list.unwrap_or_else(|| self.constant(template.value)))
    }

    /// Puts items before a tail, unless that would only build the template again.
    fn template_items(
        &mut self,
        items: &[Form],
        tail: ExprId,
        old_tail: Value,
        depth: usize,
    ) -> Expanded<Option<ExprId>> {
        let mut is_changed = !self.is_constant(tail, old_tail);
        let mut list = tail;
        for item in items.iter().rev() {
            let is_marked = self.heap().pair(item.value).and_then(|pair| self.mark(pair.car));
            let spliced = match is_marked {
                Some(Keyword::UnquoteSplicing) if depth == 1 => self.items(item.value)?,
                _ => None,
            };
            let (join, first) = match spliced.as_deref() {
                Some([_, operand]) => ("append", self.nested(operand)?),
                _ => ("cons", self.quasiquote(item, depth)?),
            };
            is_changed |= !self.is_constant(first, item.value);
            list = self.call_builtin(join, vec![first, list]);
        }
        Ok(is_changed.then_some(list))
    }

    fn is_constant(&self, expr: ExprId, value: Value) -> bool {
        matches!(self.program[expr].expr, Expr::Constant(found) if found == value)
    }

    fn mark(&self, head: Value) -> Option<Keyword> {
        match self.syntax(head)? {
            Syntax::Keyword(
                mark @ (Keyword::Quasiquote | Keyword::Unquote | Keyword::UnquoteSplicing),
            ) => Some(mark),
            _ => None,
        }
    }
}
