//! A document that is open in the editor.

use gen_lsp_types::TextDocumentContentChangeEvent as Change;
use serde_json::{Value, json};

use super::positions::{self, Lines, Unit};
use super::uri;
use crate::dialog::wording;
use crate::format::Tabs;
use crate::language::habits::Nesting;
use crate::project::{Finder, Origin, SAMPLE, Source, Styling, foreign};
use crate::reader::recovery::Effort;
use crate::{Dialect, Error, FormatOptions, Options, Reader, Recovery};

/// In a text that is larger than this, a repair would take too much memory for each keystroke.
const LARGEST_REPAIRED: usize = 4 << 20;
const MOST_ERRORS: usize = 1000;

pub(super) struct Buffer {
    pub text: String,
    pub version: i32,
    /// Whether it has changed since its diagnostics were published.
    pub is_dirty: bool,
    language: Option<Dialect>,
    source: Option<Source>,
}

impl Buffer {
    /// It is not ours until its settings have been read.
    pub fn new(language_id: &str, version: i32, text: String) -> Self {
        Self {
            text,
            version,
            is_dirty: true,
            language: Dialect::for_editor_name(language_id),
            source: None,
        }
    }

    /// The result is the error in them, if it is new. The `finder` reads each file only once.
    pub fn read_settings(&mut self, uri: &str, finder: &mut Finder) -> Option<String> {
        match uri::to_path(uri) {
            Some(path) => finder.file(Some(&path), Origin::Found),
            None => finder.bare_input(),
        }
        let source = finder.sources.pop()?.ok()?;
        let error = finder.sources.pop().and_then(Result::err);
        let old = self.source.as_ref();
        if old.is_some_and(|old| old.settings.fingerprint == source.settings.fingerprint) {
            return None;
        }
        self.source = Some(source);
        self.is_dirty = true;
        error.map(|error| error.to_string())
    }

    pub fn change(&mut self, change: Change, unit: Unit) {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => self.text = whole.text,
            Change::TextDocumentContentChangePartial(part) => {
                let span = positions::span(&self.text, part.range, unit);
                self.text.replace_range(span.range(), &part.text);
            }
        }
        self.is_dirty = true;
    }

    /// `None` if it is not ours.
    pub fn dialect(&self) -> Option<Dialect> {
        let source = self.source.as_ref().filter(|source| !source.is_excluded)?;
        // A student's `.scm` has the name of any Scheme's, so an editor that knows better is heard.
        let is_course = self.language == Some(Dialect::OurScheme) && source.declared.is_none();
        let mut chooser = source.chooser(self.language.filter(|_| is_course), Dialect::GENERAL);
        if let Some(language) = self.language {
            chooser.hear_editor(language);
        }
        chooser.read(self.text.as_bytes());
        let dialect = chooser.choice().dialect;
        // An editor applies our edits with no way to ask first, so a mere guess gets none.
        if chooser.is_guess() {
            return None;
        }
        let is_foreign = !source.is_vouched_for(None)
            && foreign::at_start(&source.label(), self.start(), dialect).is_some();
        (!is_foreign).then_some(dialect)
    }

    /// `None` if it may not be changed. The `client`'s options count where no setting speaks.
    pub fn format_options(&self, client: &Value) -> Option<FormatOptions> {
        let (source, dialect) =
            (self.source.as_ref().filter(|source| !source.settings.is_broken)?, self.dialect()?);
        let (mut styling, width) = (Styling::new(dialect), client["tabSize"].as_u64());
        let step = width
            .and_then(|width| usize::try_from(width).ok())
            .filter(|width| (1..=16).contains(width));
        let tabs = |spaces| if spaces { Tabs::Never } else { Tabs::Of(step.unwrap_or(8)) };
        // A Lisp's body is indented by its own rules, however wide an editor's tab is.
        let is_lisp = dialect.language().habits.nesting == Nesting::Lisp;
        styling.indent_with(step.filter(|_| !is_lisp), client["insertSpaces"].as_bool().map(tabs));
        let text = self.text.as_bytes();
        let is_prose = !source.is_vouched_for(None)
            && foreign::prose(text, dialect).is_some()
            && Options::new().dialect(dialect).reads_clean(text);
        (!is_prose).then(|| styling.of(source, self.start()).options)
    }

    fn start(&self) -> &[u8] {
        &self.text.as_bytes()[..self.text.len().min(SAMPLE)]
    }

    pub fn is_repairable(&self) -> bool {
        self.text.len() <= LARGEST_REPAIRED
    }

    /// The errors that `check` reports. A very large text gets only its first.
    pub fn errors(&self) -> Vec<Error> {
        let Some(options) = self.dialect().map(|dialect| Options::new().dialect(dialect)) else {
            return Vec::new();
        };
        let (options, most) = if self.is_repairable() {
            (options, MOST_ERRORS)
        } else {
            (options.recovery(Recovery::Line), 1)
        };
        let mut reader = Reader::with_options(self.text.as_bytes(), options);
        if self.is_repairable() {
            let macros = self.source.as_ref().map(|source| source.macros(options.dialect));
            reader.find_repairs(Effort::Thorough, macros.unwrap_or_default());
        }
        let errors = std::iter::from_fn(|| reader.read().map(Result::err)).flatten();
        errors.filter(|error| error.kind() != crate::ErrorKind::ForeignReader).take(most).collect()
    }
}

pub(super) fn diagnostic(error: &Error, lines: &Lines<'_>) -> Value {
    let grader =
        (error.dialect() == Dialect::OurScheme).then(|| wording::ErrorReply(error).to_string());
    let message: Vec<_> =
        [Some(error.message()), error.hint(), grader].into_iter().flatten().collect();
    json!({
        "range": lines.range(error.span()),
        "severity": 1,
        "code": crate::syntax::diagnostic::code(error.kind()),
        "source": "ourscheme",
        "message": message.join("\n"),
    })
}
