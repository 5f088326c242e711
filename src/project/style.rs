//! How to format a file, from its project's `.editorconfig`, `.dir-locals.el` and our settings.

use std::fs;
use std::path::Path;

use ec4rs::property::{IndentSize, IndentStyle, MaxLineLen, TabWidth};

use super::Source;
use crate::format::Tabs;
use crate::layout::Macros;
use crate::{Datum, Dialect, FormatOptions, Indent, Options, Reader};

/// A step or a tab that is wider than this is a mistake.
const WIDEST_STEP: usize = 16;

impl Source {
    /// Of two files that set the same thing, ours wins, and then that of Emacs.
    pub fn format_options(&self, dialect: Dialect) -> FormatOptions {
        let mut options = FormatOptions::new(dialect);
        if let Some(path) = self.name.as_deref().and_then(|name| std::path::absolute(name).ok()) {
            options = with_dir_locals(with_editorconfig(options, &path), &path);
        }
        self.settings.apply(options)
    }

    /// The forms that the settings describe.
    pub fn macros(&self, dialect: Dialect) -> Macros {
        Macros { stated: self.format_options(dialect).forms, ..Macros::default() }
    }
}

/// A file that cannot be read is passed over, as it is by editors.
fn with_editorconfig(mut options: FormatOptions, path: &Path) -> FormatOptions {
    // Opening anything but a file, such as a FIFO, could wait for ever.
    let files =
        path.ancestors().skip(1).filter_map(|folder| folder.join(".editorconfig").metadata().ok());
    let kinds: Vec<_> = files.map(|file| file.is_file()).collect();
    let is_safe = !kinds.is_empty() && !kinds.contains(&false);
    let Some(Ok(properties)) = is_safe.then(|| ec4rs::properties_of(path)) else { return options };
    match properties.get() {
        Ok(MaxLineLen::Value(width)) => options.width = width,
        Ok(MaxLineLen::Off) => options.width = 0,
        Err(_) => {}
    }
    if let Ok(IndentSize::Value(step @ 1..=WIDEST_STEP)) = properties.get() {
        options.step = Some(step);
    }
    if options.reading.dialect.language().habits.has_own_formatter {
        options.step = None;
        return options;
    }
    options.tabs = match (properties.get(), properties.get()) {
        (Ok(IndentStyle::Tabs), Ok(TabWidth::Value(width @ 1..=WIDEST_STEP))) => Tabs::Of(width),
        (Ok(IndentStyle::Tabs), _) => Tabs::Of(options.step.unwrap_or(8)),
        (Ok(IndentStyle::Spaces), _) => Tabs::Never,
        _ => options.tabs,
    };
    options
}

/// The nearest `.dir-locals.el` counts, as in Emacs. It is read as data, and never evaluated.
fn with_dir_locals(mut options: FormatOptions, path: &Path) -> FormatOptions {
    let mut files = path.ancestors().skip(1).map(|folder| (folder, folder.join(".dir-locals.el")));
    let Some((folder, file)) = files.find(|(_, file)| file.is_file()) else { return options };
    let reading = Options::new().dialect(Dialect::OF_EMACS);
    let read =
        fs::File::open(file).ok().and_then(|file| Reader::with_options(file, reading).next());
    let (Some(Ok(tree)), modes) = (read, options.reading.dialect.language().emacs_modes) else {
        return options;
    };

    // A string names a folder, with entries of its own. What is less general comes later.
    let applies = |entry: &Datum<'_>| {
        entry
            .car()
            .and_then(Datum::as_string)
            .is_some_and(|inner| path.starts_with(folder.join(&*inner)))
    };
    let scopes =
        [tree.root()].into_iter().chain(tree.root().items().filter(applies).filter_map(Datum::cdr));
    for scope in scopes {
        for mode in ["nil", "prog-mode"].iter().chain(modes).take_while(|_| !modes.is_empty()) {
            let entries =
                scope.items().filter(|entry| entry.car().and_then(Datum::text) == Some(mode));
            for variable in entries.filter_map(Datum::cdr).flat_map(Datum::items) {
                options = with_variable(options, variable);
            }
        }
    }
    options
}

fn with_variable(mut options: FormatOptions, variable: Datum<'_>) -> FormatOptions {
    let (Some(name), Some(value)) = (variable.car().and_then(Datum::text), variable.cdr()) else {
        return options;
    };
    let mut rules = Vec::new();
    match name {
        "indent-tabs-mode" => {
            options.tabs = if value.text() == Some("t") { Tabs::Of(8) } else { Tabs::Never }
        }
        "lisp-indent-local-overrides" => {
            rules.extend(value.items().filter_map(|rule| rule.car().zip(rule.cdr())))
        }
        "eval" => {
            let mut calls = vec![value];
            while let Some(call) = calls.pop() {
                let items: Vec<_> = call.items().map(unquoted).collect();
                match (items.first().and_then(|head| head.text()), &items[..]) {
                    (Some("progn"), [_, rest @ ..]) => calls.extend(rest.iter().rev()),
                    (Some("put" | "function-put"), &[_, form, key, how])
                        if key.text().is_some_and(|key| key.ends_with("indent-function")) =>
                    {
                        rules.push((form, how))
                    }
                    (Some("put-clojure-indent"), &[_, form, how]) => rules.push((form, how)),
                    _ => {}
                }
            }
        }
        _ => {}
    }
    let known = rules.into_iter().filter_map(|(form, how)| form.text().zip(indent(how)));
    known.fold(options, |options, (form, indent)| options.indent(form, indent))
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
