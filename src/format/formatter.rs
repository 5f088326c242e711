//! Formats one batch of a text, and goes over what changed until it settles.

use std::iter::once;

use super::board::Frame;
use super::lines::{self, Paragraph};
use super::pieces::{self, Piece};
use super::protect::{self, Frozen};
use super::rules::Rules;
use super::{FormatOptions, Survey, bind, kicad, tables};
use crate::rewrite::keeps_tokens;
use crate::source::first_line_end;
use crate::syntax::lossless::{self, Items, Leaf, TOP};
use crate::{Encoding, Options};

const MOST_PASSES: usize = 8;

/// The rules for one text. Several threads may format its batches at once.
pub(crate) struct Formatter {
    rules: Rules,
    /// For a form with square brackets, in the Schemes.
    square_rules: Option<Rules>,
    reading: Options,
    width: usize,
    has_blocks: bool,
    /// If the text is one batch and has taught us its step: what it takes to learn from the result.
    relearning: Option<FormatOptions>,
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

/// What the passes over one batch share.
struct Work<'a> {
    formatter: &'a Formatter,
    carry: &'a mut Carry,
    leaves: Vec<Leaf>,
    pieces: Vec<Piece>,
}

impl Formatter {
    pub fn new(survey: &Survey, options: &FormatOptions) -> Self {
        Self {
            rules: Rules::new(tables::choose(survey), survey, options),
            square_rules: tables::for_squares(survey)
                .map(|table| Rules::new(table, survey, options)),
            reading: options.reading,
            width: options.width.min(u32::MAX as usize / 2),
            has_blocks: survey.dialect.language().is_some_and(|language| language.has_blocks()),
            relearning: (survey.learns_step()
                && survey.batches().count() == 1
                && options.lines.is_none())
            .then(|| options.clone()),
        }
    }

    /// The next batch, formatted. One that has an error comes back as it is. `None` if the result
    /// would not read as the same tokens and comments.
    pub fn format(&self, batch: &[u8], frame: Frame<'_>, carry: &mut Carry) -> Option<Vec<u8>> {
        let result = self.by_own_step(batch, frame, carry);
        if result == batch {
            return Some(result);
        }
        let result = match &self.relearning {
            Some(options) => self.settle_step(result, frame, options),
            None => result,
        };
        let (old, mut leaves) = (frame.around(batch), Vec::new());
        lossless::parse(&old, 0, self.reading, &mut leaves);
        let old = Items { text: &old, leaves: &leaves, options: self.reading };
        keeps_tokens(old, &frame.around(&result), |_| false).then_some(result)
    }

    /// In a short text one line can tip the count, so the result may teach another step than the
    /// source did. This goes on until a result comes again, and takes the least of those that
    /// repeat: starting from that one leads back to it.
    fn settle_step(&self, mut text: Vec<u8>, frame: Frame<'_>, options: &FormatOptions) -> Vec<u8> {
        let step = |formatter: &Self| (formatter.rules.nesting, formatter.rules.step);
        let mut earlier = Vec::new();
        while earlier.len() < MOST_PASSES
            && let Ok(survey) = Survey::of(&*text, self.reading.encoding(Encoding::UTF_8))
            && let again = Self::new(&survey, options)
            && (step(&again) != step(self) || !earlier.is_empty())
        {
            let next = again.by_own_step(&text, frame, &mut Carry::new(options));
            earlier.push(std::mem::replace(&mut text, next));
            if let Some(first) = earlier.iter().position(|result| *result == text) {
                return earlier.drain(first..).fold(text, Vec::min);
            }
        }
        text
    }

    fn by_own_step(&self, batch: &[u8], frame: Frame<'_>, carry: &mut Carry) -> Vec<u8> {
        let mut out = Vec::with_capacity(batch.len() + batch.len() / 8);
        let leaves = Vec::with_capacity(batch.len().min(1 << 20) / 4);
        let mut work = Work { formatter: self, carry, leaves, pieces: Vec::new() };
        work.settle(&frame.around(batch), MOST_PASSES, &mut out);
        frame.remove(out)
    }
}

impl Work<'_> {
    /// Lining up a stray or breaking a line changes the votes, so each paragraph in which
    /// something has moved is formatted again.
    fn settle(&mut self, text: &[u8], passes: usize, out: &mut Vec<u8>) {
        let (start, mut frozen) = (out.len(), self.carry.frozen.clone());
        let later = self.pass(text, out);
        if passes == 1 || frozen.has_range() || out[start..] == *text {
            return;
        }
        let (written, frozen_after) = (out.split_off(start), self.carry.frozen.clone());
        let ends = later.iter().map(|paragraph| (paragraph.source, paragraph.output - start));
        let mut from = (0, 0);
        for to in ends.chain(once((text.len(), written.len()))) {
            let (old, new) = (&text[from.0..to.0], &written[from.1..to.1]);
            // No later paragraph starts where the text is frozen.
            self.carry.frozen = std::mem::replace(&mut frozen, Frozen::new(None));
            if old == new || trimmed_lines(old).eq(trimmed_lines(new)) {
                out.extend_from_slice(new);
            } else {
                self.settle(new, passes - 1, out);
            }
            from = to;
        }
        self.carry.frozen = frozen_after;
    }

    /// Formats a text once, and gives its paragraphs after the first.
    fn pass(&mut self, marked: &[u8], out: &mut Vec<u8>) -> Vec<Paragraph> {
        let Self { formatter, carry, leaves, pieces } = self;
        let Formatter { rules, square_rules, reading, width, has_blocks, .. } = formatter;
        let (before, text, after) = split_marks(marked);
        out.extend_from_slice(before);
        carry.line_end = carry.line_end.or_else(|| first_line_end(text));
        let (line_end, mut paragraphs) = (carry.line_end.unwrap_or(b"\n"), Vec::new());
        lossless::parse(text, 0, *reading, leaves);
        if text.len() >= u32::MAX as usize / 2
            || !pieces::measure(text, leaves, *has_blocks, pieces)
        {
            out.extend_from_slice(text);
        } else if rules.is_kicads_own && carry.frozen.is_nothing() && kicad::is_dump(pieces) {
            kicad::write(text, pieces, line_end, out);
        } else {
            bind::bind(text, rules, pieces);
            protect::protect(text, reading.dialect, pieces);
            if rules.is_kicads_own {
                kicad::protect(text, rules.nesting, pieces);
            }
            carry.frozen.freeze(text, pieces);
            let both = [rules, square_rules.as_ref().unwrap_or(rules)];
            paragraphs = lines::write(text, pieces, both, *width, line_end, out);
        }
        out.extend_from_slice(after);
        // A prefix may wait across a blank line, and a line of KiCad's alone would pass for a dump.
        paragraphs
            .retain(|paragraph| leaves[paragraph.piece].parent == TOP && !rules.is_kicads_own);
        paragraphs.iter_mut().for_each(|paragraph| paragraph.source += before.len());
        paragraphs
    }
}

fn trimmed_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end)
}

/// A byte-order mark, the text, and DOS's mark for the end of a file.
fn split_marks(batch: &[u8]) -> (&[u8], &[u8], &[u8]) {
    let (before, rest) =
        batch.split_at(if batch.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 });
    let (text, after) = rest.split_at(rest.len() - usize::from(rest.ends_with(b"\x1A")));
    (before, text, after)
}
