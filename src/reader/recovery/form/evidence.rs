//! Chooses the text that the repair is shown after an error, and makes the one call to it.

use super::look_back::{LookBack, last_margin_list};
use crate::layout::Macros;
use crate::reader::stream::Stream;
use crate::repair::{self, Ending, Region, Repair};
use crate::source::{Edge, Feed, Window};
use crate::syntax::error::{Error, ErrorKind};

/// Once repairs have read this much, and a few times the input's size, errors get none. That keeps
/// the time linear.
const FREE_READING: usize = 16 << 20;
const READINGS_OF_EACH_BYTE: usize = 4;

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
pub(super) struct Evidence {
    pub look_back: LookBack,
    effort: Effort,
    macros: Macros,
    /// How many bytes repairs have read.
    read: usize,
}

impl Evidence {
    pub fn find_repairs(&mut self, effort: Effort, macros: Macros) {
        self.effort = self.effort.max(effort);
        self.macros = macros;
        self.look_back.retain_for_repair();
    }

    /// The repairs around an error. `None` if it is to be left as the reader found it.
    pub fn repairs(
        &mut self,
        error: &Error,
        stream: &mut Stream,
        feed: Feed<'_>,
    ) -> Option<Vec<Repair>> {
        // After skipping a line that is too long, the window holds only its start.
        let has_text = stream.window.edge() != Edge::Skipping;
        if self.effort == Effort::None || error.kind() == ErrorKind::Io || !has_text {
            return None;
        }
        let budget = FREE_READING + READINGS_OF_EACH_BYTE * stream.window.offset().0;
        let repairs = match error.kind() {
            _ if self.read > budget => Vec::new(),
            ErrorKind::TooLarge | ErrorKind::InvalidEncoding => Vec::new(),
            ErrorKind::TooDeep => self.unclosed_forms(error, stream).unwrap_or_default(),
            _ => {
                let (end, ending) = self.end_of_evidence(error, stream, feed);
                self.ask(error, stream, end, ending)
            }
        };
        self.look_back.start_context_at(stream.window.offset());
        Some(repairs)
    }

    /// Asks about the window's text as far as an index.
    fn ask(&mut self, error: &Error, stream: &Stream, end: usize, ending: Ending) -> Vec<Repair> {
        let window = &stream.window;
        let form = form_start(error, window);
        let since_last_error = window.index(self.look_back.context_start()).min(form);
        // What reads as several forms may be one, cut up by a bracket or a quote too many.
        let error_start = last_margin_list(window, since_last_error, form).unwrap_or(form);
        // The result must not depend on what the window happens to hold still.
        let has_context =
            stream.options.skips_forms() && self.look_back.has_context_for(window.offset_of(form));
        let context_start = if has_context { since_last_error } else { error_start };
        let is_stray = error.kind() == ErrorKind::ExpectedExpression;
        let region = Region {
            text: &window.lines()[..end],
            context_start,
            start: if is_stray { context_start } else { error_start },
            error_start,
            ending,
            dialect: stream.options.dialect,
            macros: &self.macros,
        };
        self.read += end - context_start;
        repair::repairs(region, error.kind())
    }

    /// The repairs for nesting that is too deep only because many forms have been left open.
    fn unclosed_forms(&mut self, error: &Error, stream: &Stream) -> Option<Vec<Repair>> {
        let window = &stream.window;
        let start = form_start(error, window);
        let end = last_margin_list(window, start, window.text().range(error.span()).start)?;
        let mut pairs = window.lines()[start..end].windows(2);
        let has_indented_line = pairs.any(|pair| matches!(pair, [b'\n' | b'\r', b' ' | b'\t']));
        if !has_indented_line {
            return None;
        }
        let repairs = self.ask(error, stream, end, Ending::Input);
        let are_sure = repairs.iter().all(|repair| repair.doubt.is_none());
        (repairs.len() > 1 && are_sure).then_some(repairs)
    }

    /// How far the repair may read, after waiting for the rest of the form if that is worth it.
    fn end_of_evidence(
        &mut self,
        error: &Error,
        stream: &mut Stream,
        feed: Feed<'_>,
    ) -> (usize, Ending) {
        let kind = error.kind();
        let waits = match self.effort {
            _ if !stream.options.skips_forms() => false,
            Effort::Thorough => repair::is_about_brackets(kind),
            _ => {
                matches!(kind, ErrorKind::MismatchedBracket | ErrorKind::ExpectedClose)
                    && has_more_lines(error, &stream.window)
            }
        };
        let next_form = if waits { self.await_next_form(error, stream, feed) } else { None };
        match next_form {
            Some(end) if end < stream.window.lines().len() => (end, Ending::NextForm),
            Some(end) => (end, Ending::Input),
            None if kind == ErrorKind::UnclosedList => (stream.window.cursor(), Ending::Input),
            None => (stream.window.cursor(), Ending::Unknown),
        }
    }

    /// Reads ahead to the next line that starts with `(`, or to the end, and gives its index.
    fn await_next_form(
        &mut self,
        error: &Error,
        stream: &mut Stream,
        feed: Feed<'_>,
    ) -> Option<usize> {
        let mut searched = stream.window.offset();
        stream.window.pin_at(form_start(error, &stream.window));
        let found = loop {
            let lines = stream.window.lines();
            let from = stream.window.index(searched);
            let mut parentheses = memchr::memchr_iter(b'(', &lines[from..]).map(|at| from + at);
            let margin_list = parentheses.find(|&at| matches!(lines[at - 1], b'\n' | b'\r'));
            let end = margin_list.unwrap_or(lines.len());
            if end >= stream.fence() {
                break None;
            }
            if margin_list.is_some() || stream.window.edge() == Edge::End {
                break Some(end);
            }
            searched = stream.window.offset_of(end);
            if stream.fill(feed, &mut self.look_back).is_err() {
                break None;
            }
        };
        stream.window.release();
        found
    }
}

/// The index of the form that has an error.
fn form_start(error: &Error, window: &Window) -> usize {
    window.index(error.expression_offset())
}

/// Whether the form with an error seems to have more than one line.
fn has_more_lines(error: &Error, window: &Window) -> bool {
    let read = &window.lines()[form_start(error, window)..window.cursor()];
    let count = |brackets: &[u8]| read.iter().filter(|byte| brackets.contains(byte)).count();
    error.position().line > error.expression_start().line || count(b"([{") > count(b")]}")
}
