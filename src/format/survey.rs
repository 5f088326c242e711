//! What the formatter must know of a whole text before it starts.

use std::io::Read;
use std::ops::Range;

use super::board::{self, Cuts, Frame};
use super::steps::Steps;
use super::{FormatOptions, Indent};
use crate::syntax::tree::node::Tag;
use crate::{Datum, Dialect, Encoding, Error, Options, Reader};

/// A batch ends at the first form after this many bytes that starts a line.
const BATCH: usize = 32 << 10;

/// What KiCad's files start with.
const KICAD: [&str; 8] = [
    "kicad_",
    "footprint",
    "module",
    "fp_lib",
    "sym_lib",
    "page_layout",
    "drawing_sheet",
    "export",
];

pub(crate) struct Survey {
    pub(super) dialect: Dialect,
    /// The macros that say how to indent their uses.
    pub(super) declared: Vec<(String, Indent)>,
    pub(super) first_head: Option<String>,
    /// Those that say so outright, with `declare`.
    pub(super) declared_firmly: Vec<String>,
    pub(super) steps: Steps,
    pub(super) has_squares: bool,
    pub(super) has_curly_infix: bool,
    /// How many atoms stand outside any list.
    pub loose_atoms: usize,
    /// About how much memory it takes to format the largest batch.
    pub memory: u64,
    batch_tokens: u64,
    cuts: Cuts,
}

/// A part of the text that can be formatted by itself.
pub(crate) struct Batch<'a> {
    /// The last has no end.
    pub range: Range<usize>,
    pub frame: Frame<'a>,
}

impl Survey {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            declared: Vec::new(),
            first_head: None,
            declared_firmly: Vec::new(),
            steps: Steps::default(),
            has_squares: false,
            has_curly_infix: false,
            loose_atoms: 0,
            memory: 0,
            batch_tokens: 0,
            cuts: Cuts { offsets: vec![0], closer: Vec::new() },
        }
    }

    /// Reads a whole text, and stops at its first error.
    pub fn of(text: impl Read, reading: Options) -> Result<Self, Error> {
        let (mut reader, mut survey) =
            (Reader::with_options(text, reading), Self::new(reading.dialect));
        while let Some(form) = reader.read() {
            survey.note(form?);
        }
        Ok(survey)
    }

    /// Reads a text in UTF-8 a batch at a time, if it is a large file of KiCad's with no error.
    pub fn of_board(text: &[u8], options: &FormatOptions) -> Option<Self> {
        let reading = options.reading.encoding(Encoding::UTF_8);
        let is_large = (4 * BATCH..reading.max_size).contains(&text.len());
        if reading.dialect != Dialect::Kicad || !is_large || options.lines.is_some() {
            return None;
        }
        let (cuts, mut survey) = (board::cut(text, BATCH)?, Self::new(reading.dialect));
        for Batch { range, frame } in batches(&cuts) {
            let form = frame.around(&text[range.start..range.end.min(text.len())]);
            survey.batch_tokens = 0;
            Reader::with_options(&*form, reading).only(|form| survey.note(form)).ok()?;
        }
        survey.is_kicad().then_some(Self { cuts, ..survey })
    }

    /// Takes in the next top-level form.
    fn note(&mut self, form: Datum<'_>) {
        let (text, start) = (form.token(), form.span().start);
        if self.cuts.offsets.last().is_some_and(|last| start >= last + BATCH) {
            let before = &form.source.bytes()[..form.source.range(form.span()).start];
            let indent = before
                .iter()
                .rev()
                .take(100)
                .take_while(|byte| matches!(byte, b' ' | b'\t'))
                .count();
            let line = &before[..before.len() - indent];
            // The line end must not be part of a token, as it is in a character.
            if (line.ends_with(b"\n") || line.ends_with(b"\r"))
                && !line.trim_ascii_end().ends_with(b"\\")
                && !line.trim_ascii_end().ends_with(b"?")
            {
                self.cuts.offsets.push(start - indent);
                self.batch_tokens = 0;
            }
        }
        // Each token has a leaf and a piece, and the text is held in several states.
        self.batch_tokens += 1 + form.body.len() as u64;
        let bytes = (form.span().end - self.cuts.offsets[self.cuts.offsets.len() - 1]) as u64;
        self.memory = self.memory.max(80 * self.batch_tokens + 4 * bytes);
        self.first_head = self.first_head.take().or_else(|| head(form).map(String::from));
        if self.learns_step() {
            self.steps.count(form);
        }
        self.has_squares = self.has_squares
            || (memchr::memchr(b'[', text).is_some()
                && form.nodes().any(|node| {
                    matches!(node.tag, Tag::Open(_)) && form.leaf(node).token().starts_with(b"[")
                }));
        self.has_curly_infix = self.has_curly_infix || form.has_curly_infix();
        self.loose_atoms += usize::from(form.text().is_some());
        let (mut first, mut pending) = (Some(form), Vec::new());
        while let Some(form) = first.take().or_else(|| pending.pop()) {
            match head(form) {
                Some(name) if name.contains("def") => {
                    let declared = declaration(form);
                    let is_firm = |_: &_| self.dialect == Dialect::EmacsLisp;
                    self.declared_firmly
                        .extend(declared.iter().filter(is_firm).map(|(name, _)| name.clone()));
                    self.declared.extend(declared);
                }
                Some(
                    "progn" | "begin" | "library" | "eval-when" | "eval-and-compile"
                    | "eval-when-compile" | "#+" | "#-",
                ) => pending.extend(form.items()),
                _ => {}
            }
        }
    }

    pub(super) fn learns_step(&self) -> bool {
        self.dialect.is_data()
            || matches!(self.dialect, Dialect::Wat | Dialect::SmtLib | Dialect::TreeSitter)
    }

    pub(super) fn is_kicad(&self) -> bool {
        self.first_head
            .as_ref()
            .is_some_and(|head| KICAD.iter().any(|start| head.starts_with(start)))
    }

    pub fn batches(&self) -> impl Iterator<Item = Batch<'_>> {
        batches(&self.cuts)
    }
}

fn batches(cuts: &Cuts) -> impl Iterator<Item = Batch<'_>> {
    let ends = cuts.offsets[1..].iter().chain([&usize::MAX]);
    let ranges = cuts.offsets.iter().zip(ends).map(|(&start, &end)| start..end);
    ranges.enumerate().map(|(index, range)| Batch { range, frame: cuts.frame(index) })
}

fn head(form: Datum<'_>) -> Option<&str> {
    form.car()?.text()
}

/// A definition's `(declare (indent N))`, its `&body`, or its pattern's `body ...`.
fn declaration(definition: Datum<'_>) -> Option<(String, Indent)> {
    let mut items = definition.items();
    let (definer, name, parameters) = (items.next()?.text()?, items.next()?, items.next()?);
    if definer.starts_with("define-syntax") {
        let rules = parameters.items().nth(2).filter(|_| head(parameters) == Some("syntax-rules"));
        let pattern = if name.text().is_some() { rules?.car()? } else { name };
        let count = pattern.items().position(|item| {
            matches!(
                item.text(),
                Some("body" | "body0" | "body1" | "b" | "b0" | "b1" | "e1" | "forms")
            )
        })?;
        return Some((name.text().or(head(name))?.into(), Indent::Body(count.checked_sub(1)?)));
    }
    let declarations =
        items.take(3).filter(|item| head(*item) == Some("declare")).flat_map(Datum::items);
    let indent = match declarations
        .filter(|item| head(*item) == Some("indent"))
        .find_map(|item| item.items().nth(1))
    {
        Some(how) => how
            .as_i64()
            .and_then(|count| count.try_into().ok())
            .map_or(Indent::Definition, Indent::Body),
        None => {
            let is_body = |item: &Datum<'_>| {
                item.text().is_some_and(|text| text.eq_ignore_ascii_case("&body"))
            };
            parameters.items().find(is_body)?;
            let before = parameters.items().take_while(|item| !is_body(item));
            Indent::Body(
                before
                    .map(|item| match item.text() {
                        Some("&whole" | "&environment") => -1,
                        Some(text) if text.starts_with('&') => 0,
                        _ => 1,
                    })
                    .sum::<isize>()
                    .try_into()
                    .ok()?,
            )
        }
    };
    Some((name.text()?.into(), indent))
}
