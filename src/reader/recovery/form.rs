//! Recovery by form: after an error, go on where the top-level form was meant to end.
//!
//! A [repair] says where that is. The error is reported at once, and the
//! skipping is left for the next read.

use std::collections::VecDeque;
use std::io::Read;
use std::panic::AssertUnwindSafe;

use super::Recoverer;
use super::skip::Skip;
use crate::Edit;
use crate::repair::{self, Ending, Region, Repair};
use crate::source::{BeforeWait, Edge};
use crate::syntax::error::{Error, ErrorKind};
use crate::syntax::tokens::Lexicon;

/// How much is done to find the repair for an error.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    #[default]
    None,
    /// The lines at hand are used. More are awaited only if they decide where the form ends.
    Prompt,
    /// With recovery by form, the rest of the form is always awaited.
    Thorough,
}

#[derive(Default)]
pub(super) struct State {
    effort: Effort,
    skip: Option<Skip>,
    /// The forms ahead that are known to be broken. None of these errors holds an `io::Error`.
    broken: AssertUnwindSafe<VecDeque<(Error, Repair)>>,
    /// Where the window started when they were found. Their offsets are its indices, since it
    /// slides only once the reader has passed them all.
    broken_origin: usize,
    /// No repair looks at text before this offset, where the last error's skipping ended.
    floor: usize,
    /// How many bytes repairs have looked at.
    reread: usize,
}

/// Past this much, and a few times the input's size, errors get no repair. That keeps time linear.
const FREE_REREADING: usize = 16 << 20;

impl<R: Read> Recoverer<R> {
    pub fn find_repairs(&mut self, effort: Effort) {
        self.forms.effort = self.forms.effort.max(effort);
        self.window.keep_anchor();
    }

    /// For a stream of tokens, which has no forms: only the bad token is dropped.
    pub fn plan_to_skip_token(&mut self, error: &Error) {
        match error.kind() {
            ErrorKind::ForeignReader => self.forms.skip = Some(Skip::Everything),
            ErrorKind::Io | ErrorKind::TooLarge => {}
            _ if self.window.edge() == Edge::Skipping => {}
            _ if self.options.skips_forms() => self.skip_from(self.culprit, Some(Skip::Token)),
            _ => {}
        }
    }

    /// Repairs an error that was found inside `depth` brackets, and plans where to go on. If an
    /// earlier form turns out to be broken too, the result is that form's error.
    pub fn plan_to_skip_form(
        &mut self,
        error: Error,
        depth: usize,
        before_wait: BeforeWait<'_>,
    ) -> Error {
        if error.kind() == ErrorKind::ForeignReader {
            self.forms.skip = Some(Skip::Everything);
            return error;
        }
        // After skipping a line that is too long, the window holds only its start.
        if error.kind() == ErrorKind::Io
            || self.forms.effort == Effort::None
            || self.window.edge() == Edge::Skipping
        {
            return error;
        }
        let repairs = self.repairs(&error, before_wait);
        self.set_floor(self.window.offset());
        let (kind, place) = (error.kind(), self.window.index(error.span().start));
        let (mut found, count) = (Some(error), repairs.len());
        self.forms.broken.clear();
        self.forms.broken_origin = self.window.text().span(0..0).start;
        if let Some(last) = repairs.last().filter(|_| kind == ErrorKind::TooDeep) {
            found = None;
            self.skip_from(self.window.text().span(last.extent.clone()).end, None);
        }
        for repair in repairs {
            // Which list is unclosed only the repair can tell. Other errors stay as they were
            // found.
            let is_found = repair.error.is_none() && count == 1
                || kind != ErrorKind::UnclosedList && repair.extent.contains(&place);
            let error = found.take_if(|_| is_found).or_else(|| self.error_in(&repair));
            self.forms.broken.extend(error.map(|error| (error, repair)));
        }
        let Some(error) =
            found.filter(|_| kind != ErrorKind::UnclosedList || self.forms.broken.is_empty())
        else {
            return self.next_broken().expect("a repair has taken the error's place");
        };
        self.forms.broken.clear();
        if self.options.skips_forms()
            && !matches!(kind, ErrorKind::UnclosedList | ErrorKind::NoMoreInput)
        {
            self.skip_from(self.culprit, Some(Skip::Form(depth)));
        }
        error
    }

    fn error_in(&self, repair: &Repair) -> Option<Error> {
        let (kind, range) = repair.error.clone()?;
        let mut error = self.describe(kind, range);
        error.0.expression = self.window.text().span(repair.extent.start..repair.extent.start);
        error.0.expression_start = self.window.text().position(repair.extent.start);
        error.0.previous_end = error.0.expression_start;
        Some(error)
    }

    /// Reports the next form that is known to be broken, and moves past it.
    fn next_broken(&mut self) -> Option<Error> {
        let (mut error, repair) = self.forms.broken.pop_front()?;
        let text = self.window.text();
        let in_input = |edit: Edit| Edit { span: text.span(edit.span.range()), ..edit };
        match repair.doubt {
            Some(doubt) => error.0.doubt = Some(doubt),
            None => error.0.edits = repair.edits.into_iter().map(in_input).collect(),
        }
        if self.options.skips_forms() {
            let skip = (repair.depth > 0).then_some(Skip::Form(repair.depth));
            self.skip_from(text.span(repair.extent).end, skip);
        }
        Some(error)
    }

    fn skip_from(&mut self, offset: usize, skip: Option<Skip>) {
        let index = self.window.index(offset);
        self.window.select(index..index);
        self.window.set_bookmark(index);
        self.forms.skip = skip;
        self.set_floor(offset);
    }

    fn set_floor(&mut self, offset: usize) {
        self.forms.floor = offset;
        self.window.keep_for_a_while(offset);
    }

    fn repairs(&mut self, error: &Error, before_wait: BeforeWait<'_>) -> Vec<Repair> {
        use ErrorKind::{ExpectedClose, ExpectedExpression, MismatchedBracket, UnclosedList};
        let kind = error.kind();
        let is_affordable = self.forms.reread <= FREE_REREADING + 4 * self.window.offset();
        match kind {
            ErrorKind::TooLarge | ErrorKind::InvalidEncoding => return Vec::new(),
            _ if !is_affordable => return Vec::new(),
            ErrorKind::TooDeep => return self.unclosed_forms(error).unwrap_or_default(),
            _ => {}
        }
        let is_about_brackets =
            matches!(kind, ExpectedClose | ExpectedExpression | MismatchedBracket | UnclosedList);
        let waits = match self.forms.effort {
            Effort::Thorough => is_about_brackets,
            _ => matches!(kind, MismatchedBracket | ExpectedClose) && self.goes_on(error),
        };
        let whole = (waits && self.options.skips_forms())
            .then(|| self.await_next_form(error, before_wait))
            .flatten();

        let (window, form) = (&self.window, self.window.index(error.0.expression.start));
        let end = whole.unwrap_or(window.cursor());
        let ending = match whole {
            Some(_) if end < window.lines().len() => Ending::NextForm,
            None if kind != UnclosedList => Ending::Unknown,
            _ => Ending::Input,
        };
        // What looks like several forms may be one, cut up by a bracket or a quote.
        let floor = window.index(self.forms.floor).min(form);
        let error_start = window.anchor(floor, form).unwrap_or(form);
        let is_kept =
            self.options.skips_forms() && window.still_keeps(self.forms.floor, error.span().start);
        let start = if is_kept && kind == ExpectedExpression { floor } else { error_start };
        let region = Region {
            text: &window.lines()[..end],
            start,
            error_start,
            ending,
            dialect: self.options.dialect,
        };
        self.forms.reread += end - start;
        match repair::close_string(region, kind) {
            // If the input ends in a list, every string has ended.
            Some(repair) if repair.doubt.is_none() || kind != UnclosedList => vec![repair],
            _ if is_about_brackets => repair::brackets(region),
            _ => Vec::new(),
        }
    }

    /// The repairs for nesting that is too deep only because many forms have been left open.
    fn unclosed_forms(&mut self, error: &Error) -> Option<Vec<Repair>> {
        let (window, start) = (&self.window, self.window.index(error.0.expression.start));
        let text = &window.lines()[..window.anchor(start, window.index(error.span().start))?];
        text[start..].windows(2).find(|pair| matches!(pair, [b'\n' | b'\r', b' ' | b'\t']))?;
        self.forms.reread += text.len() - start;
        let (ending, dialect) = (Ending::Input, self.options.dialect);
        let repairs = repair::brackets(Region { text, start, error_start: start, ending, dialect });
        Some(repairs).filter(|repairs| {
            repairs.len() > 1
                && repairs.iter().all(|repair| repair.doubt.is_none() && repair.error.is_some())
        })
    }

    /// Whether the form with an error has more than one line.
    fn goes_on(&self, error: &Error) -> bool {
        let line =
            &self.window.lines()[self.window.index(error.0.expression.start)..self.window.cursor()];
        let count = |brackets: &[u8]| line.iter().filter(|byte| brackets.contains(byte)).count();
        error.position().line > error.0.expression_start.line || count(b"([{") > count(b")]}")
    }

    /// Reads ahead to the next line that starts with `(`, or the end, and says where that is.
    fn await_next_form(&mut self, error: &Error, before_wait: BeforeWait<'_>) -> Option<usize> {
        let mut searched = self.window.offset();
        self.window.pin_at(self.window.index(error.0.expression.start));
        let found = loop {
            let (lines, from) = (self.window.lines(), self.window.index(searched));
            let mut parentheses = memchr::memchr_iter(b'(', &lines[from..]).map(|at| from + at);
            let found = parentheses.find(|&at| matches!(lines[at - 1], b'\n' | b'\r'));
            let found = found.or((self.window.edge() == Edge::End).then_some(lines.len()));
            if found.unwrap_or(lines.len()) >= self.fence(self.window.pin()) {
                break None;
            }
            searched = self.window.text().span(0..lines.len()).end;
            if found.is_some() || self.window.fill(before_wait).is_err() {
                break found;
            }
        };
        self.window.release();
        found
    }

    #[inline]
    pub fn is_skipping(&self) -> bool {
        self.forms.skip.is_some() || !self.forms.broken.is_empty()
    }

    /// Drops what the last error left to be dropped. If the next form is known to be broken, the
    /// result is its error.
    #[inline]
    pub fn finish_skipping(
        &mut self,
        lexicon: impl Lexicon,
        before_wait: BeforeWait<'_>,
    ) -> Result<(), Error> {
        // A token that the repair saw only the start of may have taken in whole forms.
        let reached = self.window.offset() - self.forms.broken_origin;
        let is_passed = |(_, repair): &mut (Error, Repair)| {
            self.options.skips_forms() && repair.extent.end <= reached
        };
        while self.forms.broken.pop_front_if(is_passed).is_some() {}
        if let Some((_, repair)) = self.forms.broken.front()
            && repair.extent.start <= self.window.cursor()
        {
            return self.next_broken().map_or(Ok(()), Err);
        }
        let Some(skip) = self.forms.skip.take() else { return Ok(()) };
        let outcome = self.skip(lexicon, skip, before_wait);
        self.window.set_bookmark(self.window.cursor());
        self.set_floor(self.window.offset());
        outcome.or_else(|error| if error.kind() == ErrorKind::Io { Err(error) } else { Ok(()) })
    }
}
