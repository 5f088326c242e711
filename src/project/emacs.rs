//! What Emacs's local variables say of a file's layout. They are read as data, and never evaluated.

use std::fs;
use std::path::Path;

use super::style::{Styling, WIDEST_STEP};
use crate::format::Tabs;
use crate::{Datum, Dialect, Indent, Options, Reader};

/// The variables that we follow.
#[derive(Default)]
struct Locals {
    has_tabs: Option<bool>,
    tab_width: Option<usize>,
    rules: Vec<(String, Indent)>,
}

impl Styling {
    /// As in Emacs, the nearest folder with settings counts, and the file's own first lines win.
    pub(super) fn read_emacs_locals(&mut self, path: Option<&Path>, start: &[u8]) {
        const NAMES: [&str; 2] = [".dir-locals.el", ".dir-locals-2.el"];
        let (mut locals, dialect) = (Locals::default(), self.options.reading.dialect);
        if dialect.language().emacs_modes.is_empty() {
            return;
        }
        let has_settings = |folder: &&Path| NAMES.iter().any(|name| folder.join(name).is_file());
        if let Some(path) = path
            && let Some(folder) = path.ancestors().skip(1).find(has_settings)
        {
            for file in NAMES.map(|name| folder.join(name)).iter().filter(|file| file.is_file()) {
                let reading = Options::new().dialect(Dialect::OF_EMACS);
                let text =
                    String::from_utf8_lossy(&fs::read(file).unwrap_or_default()).into_owned();
                match Reader::with_options(text.as_bytes(), reading).next() {
                    Some(Ok(tree)) => locals.take_folder(tree.root(), folder, path, dialect),
                    Some(Err(error)) => self.ignore(file, error.position().line, &error.message()),
                    None => {}
                }
            }
        }
        own_variables(&String::from_utf8_lossy(start))
            .for_each(|(name, value)| locals.set(name, value));

        let has_tabs = locals.has_tabs.or(matches!(self.options.tabs, Tabs::Of(_)).then_some(true));
        self.options.tabs = match (has_tabs, locals.tab_width, self.options.tabs) {
            (Some(false), ..) => Tabs::Never,
            (Some(true), Some(width), _) | (Some(true), None, Tabs::Of(width)) => Tabs::Of(width),
            (Some(true), ..) => Tabs::Of(8),
            (None, _, tabs) => tabs,
        };
        for (form, indent) in locals.rules {
            self.options = self.options.clone().indent(&form, indent);
        }
    }
}

/// The names and values in `-*- name: value; name: value -*-`, on one of the first two lines.
fn own_variables(start: &str) -> impl Iterator<Item = (&str, &str)> {
    let line =
        start.lines().take(2).find_map(|line| Some(line.split_once("-*-")?.1.split_once("-*-")?.0));
    let pairs = line.unwrap_or_default().split(';').filter_map(|pair| pair.split_once(':'));
    pairs.map(|(name, value)| (name.trim(), value.trim()))
}

impl Locals {
    /// A string names a folder, with entries of its own. What is less general comes later.
    fn take_folder(&mut self, entries: Datum<'_>, folder: &Path, path: &Path, dialect: Dialect) {
        let inner = entries
            .items()
            .filter_map(|entry| Some((folder.join(&*entry.car()?.as_string()?), entry.cdr()?)));
        let mut scopes: Vec<_> = [(folder.into(), entries)].into_iter().chain(inner).collect();
        scopes.retain(|(folder, _)| path.starts_with(folder));
        scopes.sort_by_key(|(folder, _)| folder.components().count());
        for (folder, entries) in scopes {
            for mode in ["nil", "prog-mode"].iter().chain(dialect.language().emacs_modes) {
                let own = entries.items().filter(|entry| name_of(*entry) == Some(mode));
                for variables in own.filter_map(Datum::cdr) {
                    let is_shallow = variables.items().any(|variable| {
                        name_of(variable) == Some("subdirs") && value_of(variable) == "nil"
                    });
                    if !is_shallow || path.parent() == Some(&folder) {
                        variables.items().for_each(|variable| self.take(variable, dialect));
                    }
                }
            }
        }
    }

    fn set(&mut self, name: &str, value: &str) {
        match (name, value.parse()) {
            ("indent-tabs-mode", _) => self.has_tabs = Some(value != "nil"),
            ("tab-width", Ok(width @ 1..=WIDEST_STEP)) => self.tab_width = Some(width),
            _ => {}
        }
    }

    fn take(&mut self, variable: Datum<'_>, dialect: Dialect) {
        let (Some(name), Some(value)) = (name_of(variable), variable.cdr()) else { return };
        let is_own = |family: &str| dialect.language().emacs_indenters.contains(&family);
        let mut rules = Vec::new();
        match name {
            "lisp-indent-local-overrides" if is_own("lisp") => {
                rules.extend(value.items().filter_map(|rule| rule.car().zip(rule.cdr())))
            }
            "eval" => {
                let mut calls = vec![value];
                while let Some(call) = calls.pop() {
                    let items: Vec<_> = call.items().map(unquoted).collect();
                    let (family, form, how) = match (name_of(call), &items[..]) {
                        (Some("progn"), [_, rest @ ..]) => {
                            calls.extend(rest.iter().rev());
                            continue;
                        }
                        (Some("put" | "function-put"), &[_, form, key, how]) => (
                            key.text().and_then(|key| key.strip_suffix("-indent-function")),
                            form,
                            how,
                        ),
                        (Some(setter), &[_, form, how]) => (
                            setter
                                .strip_prefix("put-")
                                .and_then(|rest| rest.strip_suffix("-indent")),
                            form,
                            how,
                        ),
                        _ => continue,
                    };
                    rules.extend(family.is_some_and(is_own).then_some((form, how)));
                }
            }
            _ => self.set(name, value_of(variable)),
        }
        let known = |(form, how): (Datum<'_>, _)| Some((form.text()?.into(), indent(how)?));
        self.rules.extend(rules.into_iter().filter_map(known));
    }
}

fn name_of(pair: Datum<'_>) -> Option<&str> {
    pair.car()?.text()
}

/// `(name)` is another way to write `(name . nil)`.
fn value_of(pair: Datum<'_>) -> &str {
    let value = pair.cdr().filter(|value| value.kind() != crate::Kind::Nil);
    value.map_or("nil", |value| value.text().unwrap_or_default())
}

fn unquoted(datum: Datum<'_>) -> Datum<'_> {
    let is_quoted = datum.car().and_then(Datum::as_symbol).is_some_and(|head| head == "quote");
    datum.get(1).filter(|_| is_quoted).unwrap_or(datum)
}

/// Any other value names a function, which we cannot run.
fn indent(how: Datum<'_>) -> Option<Indent> {
    match how.text()? {
        "defun" | ":defn" => Some(Indent::Definition),
        "nil" => Some(Indent::Call),
        count => count.parse().ok().map(Indent::Body),
    }
}
