//! What the formatter must know of a whole text before it starts.

use std::io::Read;
use std::ops::Range;

use super::FormatOptions;
use super::steps::Steps;
use crate::language::forms::School;
use crate::language::habits::Nesting;
use crate::layout::Macros;
use crate::source::has_blank_line;
use crate::syntax::tree::node::{FlatNode, Tag};
use crate::{Datum, Error, Indent, Options, Reader};

/// A batch ends at the first form after this many bytes that starts a line.
const BATCH: usize = 32 << 10;

#[derive(Default)]
pub(crate) struct Survey {
    /// The macros that say how to indent their uses.
    pub(super) macros: Macros,
    /// The first form with a head decides.
    pub(super) school: Option<School>,
    pub(super) steps: Steps,
    pub(super) has_squares: bool,
    pub(super) has_curly_infix: bool,
    /// How many atoms stand outside any list.
    pub loose_atoms: usize,
    /// About how much memory it takes to format the largest batch.
    pub memory: u64,
    /// Where each batch but the first starts. A batch is some top-level forms that can be formatted
    /// by themselves.
    cuts: Vec<usize>,
    batch_tokens: u64,
    is_strict: bool,
}

impl Survey {
    /// Reads a whole text, and stops at its first error.
    pub fn of(text: impl Read, reading: Options, options: &FormatOptions) -> Result<Self, Error> {
        let (mut reader, mut survey) = (Reader::with_options(text, reading), Self::default());
        survey.steps.only.clone_from(&options.lines);
        survey.is_strict = options.is_strict;
        while let Some(form) = reader.read() {
            survey.note(form?);
        }
        Ok(survey)
    }

    /// The last has no end.
    pub fn batches(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [&0].into_iter().chain(&self.cuts);
        starts.zip(self.cuts.iter().chain([&usize::MAX])).map(|(&start, &end)| start..end)
    }

    /// Takes in the next top-level form.
    fn note(&mut self, form: Datum<'_>) {
        self.note_batch(form);
        self.school = self.school.or(head(form).map(|head| form.dialect.school(head.as_bytes())));
        let forms = form.dialect.forms(self.school.unwrap_or(School::Usual));
        let is_square = |node: FlatNode| {
            matches!(node.tag, Tag::Open(_)) && form.leaf(node).token().starts_with(b"[")
        };
        self.has_squares = self.has_squares
            || (memchr::memchr(b'[', form.token()).is_some() && form.nodes().any(is_square));
        self.has_curly_infix = self.has_curly_infix || form.has_curly_infix();
        self.loose_atoms += usize::from(form.text().is_some());
        if forms.habits.nesting != Nesting::Lisp {
            return self.steps.count(form, forms.habits, self.is_strict);
        }
        let (mut first, mut pending) = (Some(form), Vec::new());
        while let Some(form) = first.take().or_else(|| pending.pop()) {
            match head(form) {
                Some(name) if name.contains("def") => {
                    self.macros.stated.extend(declared_indent(form));
                    self.macros.guessed.extend(body_in_parameters(form).or(body_in_pattern(form)));
                }
                Some(name)
                    if matches!(name, "#+" | "#-") || forms.of(name.as_bytes()).is_container =>
                {
                    pending.extend(form.items())
                }
                _ => {}
            }
        }
    }

    /// Starts a batch with a form if one is due, and counts the memory that the form needs.
    fn note_batch(&mut self, form: Datum<'_>) {
        let (start, batch_start) =
            (form.span().start, |it: &Self| it.cuts.last().copied().unwrap_or(0));
        if start >= batch_start(self) + BATCH {
            let before = &form.source.bytes()[..form.source.range(form.span()).start];
            let indent = before
                .iter()
                .rev()
                .take(100)
                .take_while(|byte| matches!(byte, b' ' | b'\t'))
                .count();
            let line = &before[..before.len() - indent];
            let may_be_in_table =
                self.is_strict && !has_blank_line(&line[line.trim_ascii_end().len()..]);
            // The line end must not be part of a token, as it is in a character.
            if (line.ends_with(b"\n") || line.ends_with(b"\r"))
                && !line.trim_ascii_end().ends_with(b"\\")
                && !line.trim_ascii_end().ends_with(b"?")
                && !may_be_in_table
            {
                self.cuts.push(start - indent);
                self.batch_tokens = 0;
            }
        }
        // Each token has a leaf and a piece, and the text is held in several states.
        self.batch_tokens += 1 + form.body.len() as u64;
        let bytes = (form.span().end - batch_start(self)) as u64;
        self.memory = self.memory.max(80 * self.batch_tokens + 4 * bytes);
    }
}

fn head(form: Datum<'_>) -> Option<&str> {
    form.car()?.text()
}

/// What a definition's `(declare (indent N))` says.
fn declared_indent(definition: Datum<'_>) -> Option<(String, Indent)> {
    let declarations = definition.items().skip(3).take(3).filter(|it| head(*it) == Some("declare"));
    let how = declarations.flat_map(Datum::items).find(|it| head(*it) == Some("indent"))?.get(1)?;
    let count = how.as_i64().and_then(|count| count.try_into().ok());
    Some((definition.get(1)?.text()?.into(), count.map_or(Indent::Definition, Indent::Body)))
}

/// How many of a macro's parameters come before its `&body`.
fn body_in_parameters(definition: Datum<'_>) -> Option<(String, Indent)> {
    let mut count = 0_isize;
    for parameter in definition.get(2)?.items() {
        count += match parameter.text() {
            Some(word) if word.eq_ignore_ascii_case("&body") => {
                return Some((
                    definition.get(1)?.text()?.into(),
                    Indent::Body(count.try_into().ok()?),
                ));
            }
            // The name after one of these is no argument.
            Some("&whole" | "&environment") => -1,
            Some(word) if word.starts_with('&') => 0,
            _ => 1,
        };
    }
    None
}

/// How many items of a macro's first pattern come before one that is named as a body.
fn body_in_pattern(definition: Datum<'_>) -> Option<(String, Indent)> {
    const BODIES: [&str; 8] = ["body", "body0", "body1", "b", "b0", "b1", "e1", "forms"];
    let name = head(definition)?.starts_with("define-syntax").then(|| definition.get(1))??;
    let rules = definition.get(2).filter(|rules| head(*rules) == Some("syntax-rules"));
    let pattern = if name.text().is_some() { rules?.get(2)?.car()? } else { name };
    let count = pattern.items().position(|it| it.text().is_some_and(|it| BODIES.contains(&it)))?;
    Some((name.text().or(head(name))?.into(), Indent::Body(count.checked_sub(1)?)))
}
