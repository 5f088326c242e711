//! Defining macros, and filling in the templates of `syntax-rules`.

use super::super::scope::Binding;
use super::super::{Expanded, Expander, LocatedForm};
use super::Syntax;
use super::names::Meaning;
use super::patterns::{Bindings, Found, Words};
use crate::eval::data::heap::{Alias, Context, Object, Rules};
use crate::eval::data::keyword::SchemeKeyword as Keyword;
use crate::eval::data::problem::{Complaint, Type};
use crate::eval::data::value::{Symbol, Value};

/// One use of a macro.
struct Use {
    context: Context,
    form: LocatedForm,
    /// Each name of the template gets one alias.
    aliases: Vec<(Symbol, Symbol)>,
}

impl Expander<'_> {
    /// The name and the macro of a `define-syntax` or a `define-macro`.
    pub(super) fn macro_definition(
        &mut self,
        keyword: Keyword,
        form: &LocatedForm,
        operands: &[LocatedForm],
    ) -> Expanded<(Symbol, Value)> {
        if keyword == Keyword::DefineSyntax {
            let [name, rules] = operands else { return Err(self.malformed(form)) };
            return Ok((self.name(form, name)?, self.rules(form, rules)?));
        }
        // The procedure is evaluated at once, and so sees the globals only.
        let definition = self.definition(form, operands)?;
        let outer = std::mem::take(&mut self.scope);
        let value = self.value_of(&definition)?;
        self.scope = outer;
        let thunk =
            self.host.compile(&self.program, value).map_err(|problem| self.stop(problem))?;
        let procedure = self.call(thunk, &[])?;
        if !Type::Procedure.admits(self.heap(), procedure) {
            return Err(self.stop(Complaint::NotAProcedure.about(procedure)));
        }
        Ok((definition.name, self.keep(Object::Macro(procedure))))
    }

    pub(super) fn keep(&mut self, object: Object) -> Value {
        let value = self.runtime().heap.allocate(object);
        self.runtime().pinned.push(value);
        value
    }

    pub(super) fn define_global_macro(
        &mut self,
        keyword: Keyword,
        form: &LocatedForm,
        operands: &[LocatedForm],
    ) -> Expanded {
        let (name, transformer) = self.macro_definition(keyword, form, operands)?;
        let holder = self.own_global(self.namespace, name);
        self.runtime().set_global(holder, transformer);
        Ok(self.constant(Value::UNSPECIFIED))
    }

    /// `(let-syntax ((NAME RULES)...) BODY+)`, or `letrec-syntax`
    pub(super) fn let_syntax(
        &mut self,
        keyword: Keyword,
        form: &LocatedForm,
        bindings: &LocatedForm,
        body: &[LocatedForm],
    ) -> Expanded {
        let (names, rules) = self.bindings(form, bindings)?;
        let early = (keyword == Keyword::LetrecSyntax).then(|| self.scope.enter());
        let macros =
            rules.iter().map(|rules| self.rules(form, rules)).collect::<Expanded<Vec<_>>>()?;
        let outside = early.unwrap_or_else(|| self.scope.enter());
        for (name, transformer) in names.iter().zip(macros) {
            self.scope.bind(self.name(form, name)?, Binding::Macro(transformer));
        }
        let body = self.body(form, body)?;
        self.scope.leave(outside);
        Ok(body)
    }

    /// `(syntax-rules [ELLIPSIS] (LITERAL...) (PATTERN TEMPLATE)...)`, or what stands for one
    fn rules(&mut self, form: &LocatedForm, spec: &LocatedForm) -> Expanded<Value> {
        let head = self.heap().pair(spec.value).map_or(spec.value, |pair| pair.car);
        match self.syntax(head)? {
            Some(Syntax::Macro(transformer)) if head == spec.value => return Ok(transformer),
            Some(Syntax::Macro(transformer)) => {
                let expansion = self.rewrite(
                    Syntax::Macro(transformer),
                    spec,
                    crate::eval::data::code::Level::Nested,
                )?;
                return self.inside(spec, |this| this.rules(form, &expansion));
            }
            _ => {}
        }
        let items = self.list(form, spec)?;
        let ellipsis = items.get(1).and_then(|item| item.value.as_symbol());
        let is_rules = items.first().is_some_and(|head| self.is_word(head, "syntax-rules"));
        let (Some([literals, rules @ ..]), true) =
            (items.get(1 + usize::from(ellipsis.is_some())..), is_rules)
        else {
            return Err(self.wrong(form, spec));
        };
        self.list(form, literals)?
            .iter()
            .try_for_each(|literal| self.name(form, literal).map(drop))?;
        for rule in rules {
            if !matches!(&self.list(form, rule)?[..], [pattern, _] if pattern.value.is_pair()) {
                return Err(self.wrong(form, rule));
            }
        }
        let rules = Rules {
            ellipsis: if ellipsis.is_some() { ellipsis } else { self.unshadowed_ellipsis(spec)? },
            literals: literals.value,
            rules: self.assemble(rules, Value::NIL)?,
            context: self.context(),
        };
        Ok(self.keep(Object::Rules(Box::new(rules))))
    }

    /// A `...` that a scope has bound is an ordinary name. If the rules have one, this gives the
    /// symbol that is still their ellipsis, which may be one that they do not hold.
    fn unshadowed_ellipsis(&mut self, spec: &LocatedForm) -> Expanded<Option<Symbol>> {
        let (mut shadowed, mut free) = (None, None);
        for name in self.heap().symbols_in(spec.value) {
            if self.heap().symbols.name(name) == "..." {
                match self.meaning(name)? {
                    Meaning::Local(_) => shadowed = Some(name),
                    _ => free = Some(name),
                }
            }
        }
        Ok(shadowed.map(|name| free.unwrap_or_else(|| self.runtime().heap.twin(name, None))))
    }

    pub(super) fn apply_rules(
        &mut self,
        transformer: Value,
        form: &LocatedForm,
    ) -> Expanded<LocatedForm> {
        let Some(Object::Rules(found)) = self.heap().object(transformer) else {
            return Err(self.malformed(form));
        };
        let (words, rules) = (
            Words {
                ellipsis: found.ellipsis,
                literals: found.literals,
                context: found.context,
                is_escaped: false,
            },
            found.rules,
        );
        self.runtime().pinned.extend([transformer, form.value]);
        let cdr = |this: &Self, list| this.heap().pair(list).map_or(list, |pair| pair.cdr);
        let operands = LocatedForm { value: cdr(self, form.value), place: form.place.clone() };
        for rule in self.heap().items(rules)? {
            let [pattern, template] = self.heap().items(rule)?[..] else { continue };
            let mut bindings = Bindings::new();
            if self.matches(words, cdr(self, pattern), &operands, &mut bindings)? {
                let mut this_use =
                    Use { context: words.context, form: form.clone(), aliases: Vec::new() };
                let bindings: Vec<_> =
                    bindings.iter().map(|(name, found)| (*name, found)).collect();
                let LocatedForm { value, place } =
                    self.fill(words, template, &bindings, &mut this_use)?;
                return Ok(LocatedForm { value, place: place.or(form.place.clone()) });
            }
        }
        let mut stop = self.malformed(form);
        stop.part = Some(transformer)
            .filter(|_| words.context.namespace != self.host.runtime().settings.standard);
        Err(stop)
    }

    /// Fills in a template. The template's own parts have no source location, so they get that of
    /// the macro call.
    fn fill(
        &mut self,
        words: Words,
        template: Value,
        bindings: &[(Symbol, &Found)],
        this_use: &mut Use,
    ) -> Expanded<LocatedForm> {
        let made = |value| Ok(LocatedForm { value, place: None });
        if let Some(name) = template.as_symbol() {
            return match bindings.iter().rfind(|(variable, _)| *variable == name) {
                Some((_, Found::One(form))) => Ok(form.clone()),
                Some(_) => {
                    Err(self
                        .stop(Complaint::Invalid("in the template, `...` must follow").about(name)))
                }
                None => made(self.alias(name, this_use)?.into()),
            };
        }
        let Some((parts, tail)) = self.elements(template)? else { return made(template) };
        self.inside(&this_use.form.clone(), |this| {
            if let ([mark, escaped], true) = (&parts[..], template.is_pair())
                && words.is_ellipsis(this.heap(), mark.value)
            {
                return this.fill(
                    Words { is_escaped: true, ..words },
                    escaped.value,
                    bindings,
                    this_use,
                );
            }
            let (mut items, mut rest) = (Vec::new(), &parts[..]);
            while let [part, after @ ..] = rest {
                let depth = after
                    .iter()
                    .take_while(|next| words.is_ellipsis(this.heap(), next.value))
                    .count();
                this.repeat(words, part.value, depth, bindings, this_use, &mut items)?;
                rest = &after[depth..];
            }
            let tail = this.fill(words, tail, bindings, this_use)?.value;
            if template.is_pair() {
                return made(this.assemble(&items, tail)?);
            }
            made(this.keep(Object::Vector(items.iter().map(|item| item.value).collect())))
        })
    }

    /// Fills a template that `depth` ellipses follow.
    fn repeat(
        &mut self,
        words: Words,
        template: Value,
        depth: usize,
        bindings: &[(Symbol, &Found)],
        this_use: &mut Use,
        items: &mut Vec<LocatedForm>,
    ) -> Expanded<()> {
        if depth == 0 {
            return self.fill(words, template, bindings, this_use).map(|item| items.push(item));
        }
        let mut driving = Vec::new();
        for (name, inner) in self.variables(words, template)? {
            // A variable whose depth the inner ellipses use up is not iterated at this level.
            if let Some((_, found @ Found::Many(_, each))) =
                bindings.iter().rfind(|(variable, _)| *variable == name)
                && found.depth() > inner + depth - 1
            {
                driving.push((name, each));
            }
        }
        let Some(count) = driving.iter().map(|(_, each)| each.len()).min() else {
            return Err(self.stop(
                Complaint::Invalid("in the template, `...` follows nothing that repeats")
                    .about(template),
            ));
        };
        (0..count).try_for_each(|index| {
            let inner: Vec<_> = bindings
                .iter()
                .copied()
                .chain(driving.iter().map(|(name, each)| (*name, &each[index])))
                .collect();
            self.repeat(words, template, depth - 1, &inner, this_use, items)
        })
    }

    fn alias(&mut self, base: Symbol, this_use: &mut Use) -> Expanded<Symbol> {
        if let Some(&(_, alias)) = this_use.aliases.iter().find(|(name, _)| *name == base) {
            return Ok(alias);
        }
        let alias = self.fresh_alias(base, this_use.context, this_use.form.value)?;
        this_use.aliases.push((base, alias));
        Ok(alias)
    }

    pub(super) fn fresh_alias(
        &mut self,
        base: Symbol,
        context: Context,
        form: Value,
    ) -> Expanded<Symbol> {
        self.spend(2 * super::FORM_BYTES)?;
        let alias =
            self.runtime().heap.twin(base, Some(Alias { base, context, form, is_global: false }));
        self.runtime().pinned.push(alias.into());
        Ok(alias)
    }
}
