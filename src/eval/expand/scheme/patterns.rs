//! Matching the patterns of `syntax-rules`.

use super::super::{Expanded, Expander, LocatedForm};
use super::names::Meaning;
use crate::eval::data::heap::{Context, Global, Heap};
use crate::eval::data::problem::Complaint;
use crate::eval::data::value::{Symbol, Value};

/// What a pattern variable matched.
pub(super) enum Found {
    One(LocatedForm),
    /// The matches of a variable that is nested under this many ellipses.
    Many(usize, Vec<Found>),
}

impl Found {
    pub fn depth(&self) -> usize {
        if let Self::Many(depth, _) = self { *depth } else { 0 }
    }
}

pub(super) type Bindings = Vec<(Symbol, Found)>;

/// The names that are special in one macro's rules.
#[derive(Clone, Copy)]
pub(super) struct Words {
    pub ellipsis: Option<Symbol>,
    pub literals: Value,
    pub context: Context,
    /// Inside `(... TEMPLATE)`.
    pub is_escaped: bool,
}

impl Words {
    fn is_literal(self, heap: &Heap, value: Value) -> bool {
        heap.walk(self.literals).any(|(_, literal)| literal == value)
    }

    pub fn is_ellipsis(self, heap: &Heap, value: Value) -> bool {
        let is_named = |name| {
            self.ellipsis
                .map_or_else(|| heap.symbols.name(name) == "...", |ellipsis| ellipsis == name)
        };
        !self.is_escaped && value.as_symbol().is_some_and(is_named) && !self.is_literal(heap, value)
    }
}

impl Expander<'_> {
    /// The items and the tail of a pair, or the items of a vector.
    pub(super) fn elements(&mut self, value: Value) -> Expanded<Option<(Vec<LocatedForm>, Value)>> {
        if let Some(items) = self.heap().vector(value) {
            return Ok(Some((
                items.iter().map(|&value| LocatedForm { value, place: None }).collect(),
                Value::NIL,
            )));
        }
        let found = value.is_pair().then(|| self.split(value)).transpose()?;
        match found {
            Some((_, tail)) if tail.is_pair() => Err(self.stop(
                Complaint::Invalid("a macro cannot take a circular list apart").about(value),
            )),
            found => Ok(found),
        }
    }

    /// The names in a pattern or a template, each with how many ellipses follow it there.
    pub(super) fn variables(
        &mut self,
        words: Words,
        root: Value,
    ) -> Expanded<Vec<(Symbol, usize)>> {
        let (mut names, mut pending) = (Vec::new(), vec![(root, 0)]);
        while let Some((value, depth)) = pending.pop() {
            names.extend(
                value
                    .as_symbol()
                    .filter(|_| {
                        !words.is_ellipsis(self.heap(), value)
                            && !words.is_literal(self.heap(), value)
                    })
                    .map(|name| (name, depth)),
            );
            let Some((parts, tail)) = self.elements(value)? else { continue };
            let is_escape = value.is_pair() && words.is_ellipsis(self.heap(), parts[0].value);
            let ellipses = |index: usize| {
                parts[index + 1..]
                    .iter()
                    .take_while(|next| !is_escape && words.is_ellipsis(self.heap(), next.value))
                    .count()
            };
            pending.extend(
                (0..parts.len())
                    .map(|index| (parts[index].value, depth + ellipses(index)))
                    .chain([(tail, depth)]),
            );
        }
        Ok(names)
    }

    pub(super) fn matches(
        &mut self,
        words: Words,
        pattern: Value,
        form: &LocatedForm,
        bindings: &mut Bindings,
    ) -> Expanded<bool> {
        if let Some(name) = pattern.as_symbol() {
            if words.is_literal(self.heap(), pattern) {
                return form
                    .value
                    .as_symbol()
                    .map_or(Ok(false), |used| self.is_same_name(words.context, name, used));
            }
            bindings.extend(
                (self.heap().symbols.name(name) != "_").then(|| (name, Found::One(form.clone()))),
            );
            return Ok(true);
        }
        let Some((parts, tail)) = self.elements(pattern)? else {
            return Ok(self.heap().is_equal(pattern, form.value));
        };
        if self.heap().vector(pattern).is_some() != self.heap().vector(form.value).is_some() {
            return Ok(false);
        }
        let mark = parts.iter().skip(1).position(|part| words.is_ellipsis(self.heap(), part.value));
        self.inside(form, |this| {
            let Some(mark) = mark else {
                return this.matches_row(words, &parts, tail, form, bindings);
            };
            let (items, end) = this.elements(form.value)?.unwrap_or((Vec::new(), form.value));
            let Some(count) = (items.len() + 2).checked_sub(parts.len()) else { return Ok(false) };
            let variables = this
                .variables(words, parts[mark].value)?
                .into_iter()
                .filter(|(name, _)| this.heap().symbols.name(*name) != "_");
            let mut repeated: Vec<_> =
                variables.map(|(name, depth)| (name, depth + 1, Vec::new())).collect();
            for item in &items[mark..mark + count] {
                let mut inner = Bindings::new();
                if !this.matches(words, parts[mark].value, item, &mut inner)? {
                    return Ok(false);
                }
                for (name, found) in inner {
                    repeated
                        .iter_mut()
                        .find(|(variable, ..)| *variable == name)
                        .into_iter()
                        .zip([found])
                        .for_each(|((.., all), found)| all.push(found));
                }
            }
            bindings.extend(
                repeated.into_iter().map(|(name, depth, all)| (name, Found::Many(depth, all))),
            );
            let singles = parts[..mark]
                .iter()
                .zip(&items)
                .chain(parts[mark + 2..].iter().zip(&items[mark + count..]));
            for (part, item) in singles {
                if !this.matches(words, part.value, item, bindings)? {
                    return Ok(false);
                }
            }
            this.matches(words, tail, &LocatedForm { value: end, place: None }, bindings)
        })
    }

    /// Matches a list or vector pattern that has no ellipsis. It looks at only as many items of a
    /// list as there are patterns.
    fn matches_row(
        &mut self,
        words: Words,
        parts: &[LocatedForm],
        tail: Value,
        form: &LocatedForm,
        bindings: &mut Bindings,
    ) -> Expanded<bool> {
        let mut rest = match self.heap().vector(form.value).map(<[_]>::to_vec) {
            Some(items) => self.runtime().heap.list(&items, Value::NIL)?,
            None => form.value,
        };
        self.runtime().pinned.push(rest);
        for part in parts {
            let Some(pair) = self.heap().pair(rest) else { return Ok(false) };
            let item = LocatedForm { value: pair.car, place: self.heap().place(rest).cloned() };
            if !self.matches(words, part.value, &item, bindings)? {
                return Ok(false);
            }
            rest = pair.cdr;
        }
        self.matches(words, tail, &LocatedForm { value: rest, place: None }, bindings)
    }

    /// Whether a macro's literal matches a name in a call of the macro: they have the same binding,
    /// or the same spelling and none that the program has made.
    fn is_same_name(&mut self, context: Context, literal: Symbol, used: Symbol) -> Expanded<bool> {
        let meanings = [self.meaning_in(context, literal)?, self.meaning(used)?];
        let [a, b] = meanings.map(|meaning| self.as_standard(meaning));
        let is_free = |meaning| match meaning {
            Meaning::Local(_) => false,
            Meaning::Global(holder) => self.heap().symbols.global(holder) == Value::UNBOUND,
            Meaning::Constant(_) => true,
        };
        let is_spelt_alike = self.heap().plain(literal) == self.heap().plain(used);
        Ok(a == b || (is_free(a) && is_free(b) && is_spelt_alike))
    }

    /// A program's variable stands for the standard binding for as long as it has that value.
    fn as_standard(&self, meaning: Meaning) -> Meaning {
        let Meaning::Global(holder) = meaning else { return meaning };
        let value = self.heap().symbols.global(holder);
        let standard = self.heap().namespace(self.host.runtime().settings.standard);
        match standard.and_then(|names| names.get(&holder)) {
            Some(&Global::Constant(own)) if own == value => Meaning::Constant(value),
            _ => meaning,
        }
    }
}
