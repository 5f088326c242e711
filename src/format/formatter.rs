//! Formats one batch of a text.

use super::breaks::Settings;
use super::passes::{Failure, Passes, WIDEST};
use super::protect::Frozen;
use super::{FormatOptions, Survey, Tabs};
use crate::Options;
use crate::language::forms::School;
use crate::language::habits::Nesting;
use crate::layout::Conventions;
use crate::source::{byte_order_mark_len, first_line_end};

/// How one text is to be formatted. Several threads may format its batches at once.
pub(crate) struct Formatter {
    conventions: Conventions,
    /// Those for a top-level form with square brackets, where they differ.
    for_squares: Option<Conventions>,
    reading: Options,
    settings: Settings,
    is_strict: bool,
}

/// All that a batch needs to know of those before it. It seldom changes after the first.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Carry {
    frozen: Frozen,
    /// For new breaks: the text's own, once one has been seen.
    line_end: Option<&'static [u8]>,
}

impl Carry {
    pub fn new(options: &FormatOptions) -> Self {
        Self { frozen: Frozen::new(options.lines.clone()), line_end: None }
    }
}

impl Formatter {
    pub fn new(survey: &Survey, options: &FormatOptions) -> Self {
        let (dialect, mut macros) = (options.reading.dialect, survey.macros.clone());
        macros.stated.extend(options.forms.iter().cloned());
        let conventions = |school| {
            let mut conventions = Conventions::new(dialect, school, &macros);
            let step = options.step.or(survey.steps.commonest());
            (conventions.nesting, conventions.step) =
                match (conventions.nesting, options.tabs, step) {
                    (Nesting::Lisp, ..) => (Nesting::Lisp, step.unwrap_or(2)),
                    (_, Tabs::Of(_), _) => (Nesting::Tabs, 1),
                    (_, Tabs::AsWritten, _) if survey.steps.are_tabs() => (Nesting::Tabs, 1),
                    (_, _, Some(step @ 2..)) => (Nesting::Steps, step),
                    // The result will show this step, and must then be read by the same rules.
                    (Nesting::Board, ..) => (Nesting::Steps, 2),
                    (own, ..) => (own, 2),
                };
            conventions
        };
        let other = dialect.language().other_habits.as_ref();
        let has_two = survey.has_squares && other.is_some_and(|other| other.is_for_squares);
        Self {
            conventions: conventions(survey.school.unwrap_or(School::Usual)),
            for_squares: has_two.then(|| conventions(School::Other)),
            reading: options.reading,
            is_strict: options.is_strict,
            settings: Settings {
                width: if options.width == 0 { WIDEST } else { options.width.min(WIDEST) },
                tabs: options.tabs,
                may_part_items: !survey.has_curly_infix,
            },
        }
    }

    /// The next batch, formatted. One that has an error comes back as it is. `None` if the result
    /// would not read as the same tokens and comments.
    pub fn format(&self, batch: &[u8], carry: &mut Carry) -> Option<Vec<u8>> {
        let (before, text, after) = split_marks(batch);
        let is_first = carry.line_end.is_none();
        carry.line_end = carry.line_end.or_else(|| first_line_end(text));
        let mut passes = Passes {
            both: [&self.conventions, self.for_squares.as_ref().unwrap_or(&self.conventions)],
            reading: self.reading,
            settings: self.settings,
            original: text,
            is_first,
            line_end: carry.line_end.unwrap_or(b"\n"),
            frozen_before: carry.frozen.clone(),
            frozen_after: None,
        };
        let formatted = if self.is_strict {
            passes.format_strictly()
        } else {
            passes.lay_out(text, self.settings)
        };
        if let Some(frozen) = passes.frozen_after {
            carry.frozen = frozen;
        }
        match formatted {
            Ok(out) if before.is_empty() && after.is_empty() => Some(out),
            Ok(out) => Some([before, &out, after].concat()),
            Err(Failure::SyntaxError) => Some(batch.into()),
            Err(Failure::OtherTokens) => None,
        }
    }
}

/// A byte-order mark, the text, and DOS's mark for the end of a file.
pub(super) fn split_marks(batch: &[u8]) -> (&[u8], &[u8], &[u8]) {
    let (before, rest) = batch.split_at(byte_order_mark_len(batch));
    let (text, after) = rest.split_at(rest.len() - usize::from(rest.ends_with(b"\x1A")));
    (before, text, after)
}
