//! The derived forms, which expand to other forms: `define-record-type`, `include` and
//! `cond-expand`.

use std::path::Path;

use super::super::{Expanded, Expander, LocatedForm};
use crate::eval::data::keyword::{FEATURES, SchemeKeyword as Keyword};
use crate::eval::data::value::Value;
use crate::syntax::tokens::lexeme::Case;

impl Expander<'_> {
    /// Returns the form's expansion, wrapped in a `begin`.
    pub(super) fn derive(&mut self, keyword: Keyword, form: &LocatedForm) -> Expanded<Value> {
        let operands = &self.list(form, form)?[1..];
        let forms = match keyword {
            Keyword::DefineRecordType => self.record_type(form, operands)?,
            Keyword::CondExpand => self.cond_expand(form, operands)?,
            Keyword::IncludeFolded => self.include(form, operands, Case::Folded)?,
            _ => self.include(form, operands, Case::Sensitive)?,
        };
        let forms = self.assemble(&forms, Value::NIL)?;
        self.assemble(&[LocatedForm { value: self.heap().builtin("begin"), place: None }], forms)
    }

    /// Reads the forms of the named files, looking first beside the file that includes them.
    pub(super) fn include(
        &mut self,
        form: &LocatedForm,
        names: &[LocatedForm],
        case: Case,
    ) -> Expanded<Vec<LocatedForm>> {
        let mut forms = Vec::new();
        for name in names {
            let path: String = self
                .heap()
                .chars(name.value)
                .ok_or_else(|| self.wrong(form, name))?
                .iter()
                .collect();
            let beside = form
                .place
                .as_ref()
                .and_then(|place| Path::new(&place.source.file).parent())
                .map(|folder| folder.join(&path));
            let path = beside.filter(|path| path.exists()).unwrap_or(path.into());
            forms.extend(self.inside(form, |this| this.read_file(&path, case))?);
        }
        Ok(forms)
    }

    pub(super) fn read_file(&mut self, path: &Path, case: Case) -> Expanded<Vec<LocatedForm>> {
        let options = self.host.options();
        let sources = self.place.iter().map(|place| &place.source);
        let outer = sources.flat_map(|source| source.includers.iter().chain([&source.file]));
        let outer = outer.cloned().collect();
        let holders = self
            .runtime()
            .heap
            .import_file(&path.to_string_lossy(), outer, options, case)
            .map_err(|problem| self.stop(problem))?;
        self.spend(
            path.metadata().map_or(0, |file| file.len() as usize).saturating_mul(16) + (64 << 10),
        )?;
        holders.into_iter().map(|holder| Ok(self.split(holder)?.0.remove(0))).collect()
    }

    /// The forms of the first clause whose requirement holds.
    pub(super) fn cond_expand(
        &mut self,
        form: &LocatedForm,
        clauses: &[LocatedForm],
    ) -> Expanded<Vec<LocatedForm>> {
        for clause in clauses {
            let [requirement, body @ ..] = &self.list(form, clause)?[..] else {
                return Err(self.wrong(form, clause));
            };
            if self.is_met(form, requirement)? {
                return Ok(body.to_vec());
            }
        }
        Ok(Vec::new())
    }

    pub(super) fn spelling(&self, form: &LocatedForm) -> String {
        form.value.as_symbol().map_or("", |name| self.heap().symbols.name(name)).into()
    }

    fn is_met(&mut self, form: &LocatedForm, requirement: &LocatedForm) -> Expanded<bool> {
        if let feature @ [_, ..] = self.spelling(requirement).as_bytes() {
            return Ok(
                feature == b"else" || FEATURES.iter().any(|known| known.as_bytes() == feature)
            );
        }
        let [head, operands @ ..] = &self.list(form, requirement)?[..] else {
            return Err(self.wrong(form, requirement));
        };
        self.inside(requirement, |this| match (this.spelling(head).as_str(), operands) {
            ("and", _) => {
                operands.iter().try_fold(true, |all, next| Ok(all && this.is_met(form, next)?))
            }
            ("or", _) => {
                operands.iter().try_fold(false, |any, next| Ok(any || this.is_met(form, next)?))
            }
            ("not", [only]) => Ok(!this.is_met(form, only)?),
            ("library", [name]) => this.has_library(name),
            _ => Err(this.wrong(form, requirement)),
        })
    }

    /// `(define-record-type NAME (CONSTRUCTOR FIELD...) PREDICATE SPEC...)`, where each `SPEC` is
    /// `(FIELD [ACCESSOR [MODIFIER]])`
    fn record_type(
        &mut self,
        form: &LocatedForm,
        operands: &[LocatedForm],
    ) -> Expanded<Vec<LocatedForm>> {
        let [name, constructor, predicate, specs @ ..] = operands else {
            return Err(self.malformed(form));
        };
        let mut fields = Vec::new();
        for spec in specs {
            let parts =
                if spec.value.is_pair() { self.list(form, spec)? } else { vec![spec.clone()] };
            let names = parts
                .iter()
                .map(|part| self.name(form, part).map(Value::from))
                .collect::<Expanded<Vec<_>>>()?;
            fields.push(
                Some(names)
                    .filter(|names| names.len() <= 3)
                    .ok_or_else(|| self.wrong(form, spec))?,
            );
        }
        let (name, all) =
            (self.name(form, name)?, fields.iter().map(|names| names[0]).collect::<Vec<_>>());
        let header = match constructor.value {
            Value::FALSE => Vec::new(),
            bare if !bare.is_pair() => [&[self.name(form, constructor)?.into()], &all[..]].concat(),
            _ => self.list(form, constructor)?.iter().map(|part| part.value).collect(),
        };
        if !header.iter().skip(1).all(|field| all.contains(field)) {
            return Err(self.wrong(form, constructor));
        }
        let predicate =
            (predicate.value != Value::FALSE).then(|| self.name(form, predicate)).transpose()?;
        // No field name and no later definition can shadow these three names.
        let words = ["type", "record", "value"].map(|word| self.runtime().heap.symbol(word));
        let [kind, record, value] =
            words.map(|word| self.fresh_alias(word, self.context(), form.value).map(Value::from));
        let (kind, record, value) = (kind?, record?, value?);

        let heap = &mut self.host.runtime_mut().heap;
        let [define, quote, vector, make, test, get, set] =
            ["define", "quote", "vector", "%record", "%record?", "%record-ref", "%record-set!"]
                .map(|name| heap.builtin(name));
        let mut list =
            |items: &[Value]| items.iter().rfold(Value::NIL, |rest, &item| heap.cons(item, rest));
        let quoted = list(&[quote, name.into()]);
        let mut definitions = vec![(kind, list(&[vector, quoted])), (name.into(), kind)];
        if !header.is_empty() {
            let given = all
                .iter()
                .map(|field| if header[1..].contains(field) { *field } else { Value::UNSPECIFIED });
            definitions.push((
                list(&header),
                list(&[make, kind].into_iter().chain(given).collect::<Vec<_>>()),
            ));
        }
        definitions.extend(
            predicate.map(|name| (list(&[name.into(), record]), list(&[test, record, kind]))),
        );
        for (index, names) in (1..).map(Value::count).zip(&fields) {
            definitions.extend(
                names
                    .get(1)
                    .map(|&name| (list(&[name, record]), list(&[get, record, kind, index]))),
            );
            definitions.extend(names.get(2).map(|&name| {
                (list(&[name, record, value]), list(&[set, record, kind, index, value]))
            }));
        }
        Ok(definitions
            .into_iter()
            .map(|(target, body)| LocatedForm {
                value: list(&[define, target, body]),
                place: form.place.clone(),
            })
            .collect())
    }
}
