//! How to format a file, from its editor, its `.editorconfig`, Emacs's variables and our settings.

use std::path::Path;

use super::Source;
use crate::format::Tabs;
use crate::layout::Macros;
use crate::{Dialect, FormatOptions};

/// A step or a tab that is wider than this is a mistake.
pub(super) const WIDEST_STEP: usize = 16;

pub(crate) struct Styling {
    pub options: FormatOptions,
    /// A sentence for each setting that could not be read.
    pub notes: Vec<String>,
}

impl Styling {
    pub fn new(dialect: Dialect) -> Self {
        Self { options: FormatOptions::new(dialect), notes: Vec::new() }
    }

    /// A language with a formatter of its own keeps to that one's indentation.
    pub fn indent_with(&mut self, step: Option<usize>, tabs: Option<Tabs>) {
        let options = &mut self.options;
        if !options.reading.dialect.language().habits.has_own_formatter {
            options.step = step.filter(|step| (1..=WIDEST_STEP).contains(step)).or(options.step);
            options.tabs = tabs.unwrap_or(options.tabs);
        }
    }

    /// Adds what is set for a source whose text has this `start`. Of two that set the same thing,
    /// our settings win, and then Emacs's.
    pub fn of(mut self, source: &Source, start: &[u8]) -> Self {
        let path = source.name.as_deref().and_then(|name| std::path::absolute(name).ok());
        if let Some(path) = &path {
            self.read_editorconfig(path);
        }
        self.read_emacs_locals(path.as_deref(), start);
        Self { options: source.settings.apply(self.options), ..self }
    }

    pub(super) fn ignore(&mut self, file: &Path, line: usize, reason: &str) {
        self.notes.push(format!("{}:{line}: a setting is ignored: {reason}", file.display()));
    }
}

impl Source {
    /// The forms that the settings describe.
    pub fn macros(&self, dialect: Dialect) -> Macros {
        Macros { stated: Styling::new(dialect).of(self, b"").options.forms, ..Macros::default() }
    }
}
