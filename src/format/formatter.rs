//! Formats one batch of a text.

use super::breaks::Settings;
use super::protect::{self, Frozen, count_lines};
use super::strict::{self, WideGaps};
use super::{FormatOptions, Survey, Tabs, bind, lines, pieces};
use crate::Options;
use crate::language::forms::School;
use crate::language::habits::Nesting;
use crate::layout::Conventions;
use crate::rewrite::changed_lines_keep_tokens;
use crate::source::{byte_order_mark_len, first_line_end};
use crate::syntax::lossless::{self, TreeView};

/// Columns and offsets have 32 bits.
const WIDEST: usize = u32::MAX as usize / 2;

/// After this many turns of strict formatting, no wide gap is kept, which is sure to settle.
const MOST_TURNS: usize = 8;

/// What one pass over a batch does.
#[derive(Clone, Copy)]
enum Work {
    /// It indents and breaks lines, with this line end.
    Lines(Settings, &'static [u8]),
    Gaps(WideGaps),
}

enum Failure {
    SyntaxError,
    /// The result would not read as the same tokens and comments.
    OtherTokens,
}

/// How things stand before a batch's first pass.
struct Start {
    frozen: Frozen,
    lines: usize,
    is_first: bool,
}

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
        let start = Start {
            frozen: carry.frozen.clone(),
            lines: if self.is_strict { count_lines(text) } else { 0 },
            is_first: carry.line_end.is_none(),
        };
        carry.line_end = carry.line_end.or_else(|| first_line_end(text));
        let line_end = carry.line_end.unwrap_or(b"\n");
        let formatted = if self.is_strict {
            self.format_strictly(text, &start, &mut carry.frozen, line_end)
        } else {
            self.pass(text, start.is_first, &mut carry.frozen, Work::Lines(self.settings, line_end))
        };
        match formatted {
            Ok(out) if before.is_empty() && after.is_empty() => Some(out),
            Ok(out) => Some([before, &out, after].concat()),
            Err(Failure::SyntaxError) => Some(batch.into()),
            Err(Failure::OtherTokens) => None,
        }
    }

    /// Which wide gaps are in tables shows only once the lines are indented, and narrowing a gap
    /// may move more lines. So the two take turns, until the gaps stay.
    fn format_strictly(
        &self,
        text: &[u8],
        start: &Start,
        frozen_after: &mut Frozen,
        line_end: &'static [u8],
    ) -> Result<Vec<u8>, Failure> {
        // Only the first pass sees the lines as the next batch counts them, and so moves the carry.
        let later_pass = |text: &[u8], work: Work| {
            let mut frozen = start.frozen.resized(start.lines, count_lines(text));
            self.pass(text, start.is_first, &mut frozen, work)
        };
        let closed_up = self.pass(text, start.is_first, frozen_after, Work::Gaps(WideGaps::All))?;
        let unbroken = Settings { width: WIDEST, ..self.settings };
        let mut result = later_pass(&closed_up, Work::Lines(unbroken, line_end))?;
        for turn in 0..=MOST_TURNS {
            let wide_gaps = if turn < MOST_TURNS { WideGaps::InTables } else { WideGaps::None };
            let narrowed = later_pass(&result, Work::Gaps(wide_gaps))?;
            if turn > 0 && narrowed == result {
                break;
            }
            result = later_pass(&narrowed, Work::Lines(self.settings, line_end))?;
        }
        Ok(result)
    }

    /// Reads a text, writes it anew, and checks the result.
    fn pass(
        &self,
        text: &[u8],
        is_first: bool,
        frozen: &mut Frozen,
        work: Work,
    ) -> Result<Vec<u8>, Failure> {
        let mut leaves = Vec::with_capacity(text.len().min(1 << 20) / 4);
        lossless::parse(text, 0, self.reading, &mut leaves);
        let source = TreeView { text, leaves: &leaves, options: self.reading };
        let pieces = (text.len() < WIDEST).then(|| pieces::measure(source)).flatten();
        let mut pieces = pieces.ok_or(Failure::SyntaxError)?;
        protect::protect(source, self.conventions.habits, &mut pieces);
        if is_first {
            protect::keep_coding_comment(text, &mut pieces);
        }
        frozen.freeze(text, &mut pieces);
        let out = match work {
            Work::Lines(settings, line_end) => {
                bind::bind(source, &self.conventions, &mut pieces);
                let both =
                    [&self.conventions, self.for_squares.as_ref().unwrap_or(&self.conventions)];
                let mut out = Vec::with_capacity(text.len() + text.len() / 8);
                lines::write(source, &pieces, both, settings, line_end, &mut out);
                out
            }
            Work::Gaps(wide_gaps) => {
                let may_part_items = self.settings.may_part_items;
                strict::tidy(source, &pieces, may_part_items, wide_gaps)
            }
        };
        if changed_lines_keep_tokens(source, &out) { Ok(out) } else { Err(Failure::OtherTokens) }
    }
}

/// A byte-order mark, the text, and DOS's mark for the end of a file.
pub(super) fn split_marks(batch: &[u8]) -> (&[u8], &[u8], &[u8]) {
    let (before, rest) = batch.split_at(byte_order_mark_len(batch));
    let (text, after) = rest.split_at(rest.len() - usize::from(rest.ends_with(b"\x1A")));
    (before, text, after)
}
