//! `define-library` and `import`.

use std::path::PathBuf;

use super::super::{CALL_BYTES, Expanded, Expander, LocatedForm};
use super::top_level::Early;
use crate::eval::data::heap::{Global, Object};
use crate::eval::data::problem::Complaint;
use crate::eval::data::value::{Symbol, Value};
use crate::syntax::tokens::lexeme::Case;

/// The names in each standard library, separated by white space. `base` has all the names not
/// listed here, and `r5rs` has every name.
#[rustfmt::skip]
const STANDARD: [(&str, &str); 14] = [
    ("case-lambda", "case-lambda"),
    ("char", "char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
        char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case? char-whitespace?
        digit-value string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-downcase
        string-foldcase string-upcase"),
    ("complex", "angle imag-part magnitude make-polar make-rectangular real-part"),
    ("cxr", "caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar
        cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr"),
    ("eval", "environment eval"),
    ("file", "call-with-input-file call-with-output-file delete-file file-exists?
        open-binary-input-file open-binary-output-file open-input-file open-output-file
        with-input-from-file with-output-to-file"),
    ("inexact", "acos asin atan cos exp finite? infinite? log nan? sin sqrt tan"),
    ("lazy", "delay delay-force force make-promise promise?"),
    ("load", "load"),
    ("process-context", "command-line emergency-exit exit get-environment-variable
        get-environment-variables"),
    ("read", "read"),
    ("repl", "interaction-environment"),
    ("time", "current-jiffy current-second jiffies-per-second"),
    ("write", "display write write-shared write-simple"),
];

type Exports = Vec<(Symbol, Global)>;

impl Expander<'_> {
    pub(super) fn import(&mut self, sets: &[LocatedForm], namespace: Value) -> Expanded<()> {
        for set in sets {
            for (name, global) in self.inside(set, |this| this.import_set(set))? {
                // The program has the standard names already, as variables that it may change.
                let is_there =
                    namespace == self.runtime().settings.main && global == Global::Standard(name);
                if !is_there {
                    self.runtime().heap.bind(namespace, name, global);
                }
            }
        }
        Ok(())
    }

    /// `LIBRARY`, or `only`, `except`, `prefix` or `rename` of another set
    fn import_set(&mut self, set: &LocatedForm) -> Expanded<Exports> {
        let items = self.list(set, set)?;
        let ([how, inner, rest @ ..], true) =
            (&items[..], items.get(1).is_some_and(|inner| inner.value.is_pair()))
        else {
            return self.exports(set);
        };
        let (how, mut all) =
            (self.spelling(how), self.inside(inner, |this| this.import_set(inner))?);
        if let ("prefix", [prefix]) = (how.as_str(), rest) {
            let prefix = self.spelling(prefix);
            for (name, _) in &mut all {
                let longer = format!("{prefix}{}", self.heap().symbols.name(*name));
                *name = self.runtime().heap.symbol(&longer);
                self.runtime().pinned.push((*name).into());
            }
            return Ok(all);
        }
        let mut chosen = Vec::new();
        for item in rest {
            let (old, new) = match how.as_str() {
                "only" | "except" => self.plain_name(set, item).map(|name| (name, name))?,
                "rename" => self.renaming(set, item, 0)?,
                _ => return Err(self.malformed(set)),
            };
            let found = all.iter().find(|(name, _)| *name == old);
            let (_, global) = found.ok_or_else(|| {
                Complaint::Invalid("the library does not export").about(old).at(item.place.clone())
            })?;
            chosen.push((old, new, *global));
        }
        all.retain(|(name, _)| how != "only" && chosen.iter().all(|(old, ..)| old != name));
        all.extend(
            chosen.into_iter().filter(|_| how != "except").map(|(_, new, global)| (new, global)),
        );
        Ok(all)
    }

    fn plain_name(&self, form: &LocatedForm, part: &LocatedForm) -> Expanded<Symbol> {
        self.name(form, part).map(|name| self.heap().plain(name))
    }

    /// Parses `(OLD NEW)`, ignoring the first `skipped` items of the list.
    fn renaming(
        &mut self,
        form: &LocatedForm,
        part: &LocatedForm,
        skipped: usize,
    ) -> Expanded<(Symbol, Symbol)> {
        match self.list(form, part)?.get(skipped..) {
            Some([old, new]) => Ok((self.plain_name(form, old)?, self.plain_name(form, new)?)),
            _ => Err(self.wrong(form, part)),
        }
    }

    /// A library's name as a path: `a/b` for `(a b)`.
    fn library_key(&mut self, name: &LocatedForm) -> Expanded<String> {
        let parts = self.list(name, name)?.into_iter().map(|part| {
            match (part.value.as_fixnum(), self.spelling(&part)) {
                (Some(number), _) => Ok(number.to_string()),
                (_, word) if word.is_empty() => Err(self.wrong(name, &part)),
                (_, word) => Ok(word),
            }
        });
        Ok(parts.collect::<Expanded<Vec<_>>>()?.join("/"))
    }

    fn library_file(&self, key: &str) -> Option<PathBuf> {
        let beside =
            self.place.as_ref().and_then(|place| std::path::Path::new(&place.source.file).parent());
        let folders =
            self.host.runtime().library_folders.iter().map(PathBuf::as_path).chain(beside);
        folders.map(|folder| folder.join(format!("{key}.sld"))).find(|path| path.is_file())
    }

    pub(super) fn has_library(&mut self, name: &LocatedForm) -> Expanded<bool> {
        let key = self.library_key(name)?;
        Ok(self.standard_exports(&key).is_some()
            || self.runtime().libraries.contains_key(&key)
            || self.library_file(&key).is_some())
    }

    fn standard_exports(&mut self, key: &str) -> Option<Exports> {
        let (library, runtime) = (key.strip_prefix("scheme/")?, self.runtime());
        let names: Vec<_> = match STANDARD.iter().find(|(name, _)| *name == library) {
            Some((_, names)) => names.split_ascii_whitespace().collect(),
            None if library == "base" || library == "r5rs" => {
                let others: Vec<_> = STANDARD
                    .iter()
                    .filter(|_| library == "base")
                    .flat_map(|(_, names)| names.split_ascii_whitespace())
                    .collect();
                let all = runtime
                    .heap
                    .primitives
                    .iter()
                    .map(|primitive| primitive.name)
                    .chain(runtime.prelude.keys().copied());
                all.filter(|name| !name.starts_with('%') && !others.contains(name)).collect()
            }
            None => return None,
        };
        let symbols: Vec<_> = names.into_iter().map(|name| runtime.heap.symbol(name)).collect();
        runtime.pinned.extend(symbols.iter().map(|&name| Value::from(name)));
        Some(symbols.into_iter().map(|name| (name, Global::Standard(name))).collect())
    }

    fn exports(&mut self, name: &LocatedForm) -> Expanded<Exports> {
        let key = self.library_key(name)?;
        if !self.runtime().libraries.contains_key(&key) {
            if let Some(exports) = self.standard_exports(&key) {
                return Ok(exports);
            }
            let forms = self
                .library_file(&key)
                .map(|path| self.read_file(&path, Case::Sensitive))
                .transpose()?;
            let main = self.runtime().settings.main;
            forms.iter().flatten().try_for_each(|form| self.run(form, main))?;
        }
        let problem = match self
            .host
            .runtime()
            .libraries
            .get(&key)
            .map(|&exports| self.heap().namespace(exports))
        {
            Some(Some(exports)) => {
                return Ok(exports.iter().map(|(&name, &global)| (name, global)).collect());
            }
            Some(None) => "a library imports itself",
            None => "no such library, here or as a .sld file beside the program or under -I",
        };
        Err(self.stop(Complaint::Invalid(problem).about(name.value)))
    }

    fn run(&mut self, form: &LocatedForm, namespace: Value) -> Expanded<()> {
        self.spend(CALL_BYTES)?;
        self.host.evaluate(form, namespace)?;
        self.runtime().expansion_bytes -= CALL_BYTES;
        Ok(())
    }

    /// `(define-library NAME DECLARATION...)`, whose body runs at once
    pub(super) fn define_library(
        &mut self,
        name: &LocatedForm,
        declarations: &[LocatedForm],
    ) -> Expanded {
        let key = self.library_key(name)?;
        self.runtime().libraries.insert(key.clone(), Value::NIL);
        let exports = self.library_body(declarations).inspect_err(|_| {
            self.runtime().libraries.remove(&key);
        })?;
        self.runtime().libraries.insert(key, exports);
        Ok(self.constant(Value::UNSPECIFIED))
    }

    fn library_body(&mut self, declarations: &[LocatedForm]) -> Expanded<Value> {
        let [namespace, exports] = [(); 2].map(|()| self.keep(Object::Namespace(Box::default())));
        let (mut pending, mut exported, mut body): (Vec<_>, _, _) =
            (declarations.iter().rev().cloned().collect(), Vec::new(), Vec::new());
        while let Some(form) = pending.pop() {
            let [head, operands @ ..] = &self.list(&form, &form)?[..] else {
                return Err(self.malformed(&form));
            };
            match self.spelling(head).as_str() {
                "export" => {
                    for spec in operands {
                        let names = if spec.value.is_pair() {
                            self.renaming(&form, spec, 1)
                        } else {
                            self.plain_name(&form, spec).map(|name| (name, name))
                        };
                        exported.push((names?, spec.place.clone()));
                    }
                }
                "import" => self.import(operands, namespace)?,
                "begin" => body.extend_from_slice(operands),
                "include" => body.extend(self.include(&form, operands, Case::Sensitive)?),
                "include-ci" => body.extend(self.include(&form, operands, Case::Folded)?),
                "include-library-declarations" => pending
                    .extend(self.include(&form, operands, Case::Sensitive)?.into_iter().rev()),
                "cond-expand" => {
                    pending.extend(self.cond_expand(&form, operands)?.into_iter().rev())
                }
                _ => {
                    return Err(Complaint::Invalid(
                        "expected export, import, begin, include or cond-expand",
                    )
                    .about(head.value)
                    .at(form.place));
                }
            }
        }
        let outer = std::mem::replace(&mut self.namespace, namespace);
        let body = self.declare_definitions(&body, Early::All)?;
        self.namespace = outer;
        body.iter().try_for_each(|form| self.run(form, namespace))?;
        for ((inside, outside), place) in exported {
            let global = match self.global(namespace, inside)? {
                Global::Own(holder) if self.heap().symbols.global(holder) == Value::UNBOUND => {
                    return Err(Complaint::Invalid("the library exports what it does not define")
                        .about(inside)
                        .at(place));
                }
                Global::Own(holder) => Global::Imported(holder),
                global => global,
            };
            self.runtime().heap.bind(exports, outside, global);
        }
        Ok(exports)
    }
}
