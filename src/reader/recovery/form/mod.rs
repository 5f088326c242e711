//! Recovery by form: after an error, go on where the top-level form was meant to end.
//!
//! It is a small state machine. Between two expressions, the reader is in one of three [`Phase`]s:
//!
//! ```text
//!              an error                     the rest of its form is dropped
//!   Reading ─────────────▶ Skipping ──────────────────────────────────────▶ Reading
//!                             ▲ │
//!      a broken form is next  │ │ the repair found more broken forms ahead
//!                             │ ▼
//!                           Expecting
//! ```
//!
//! An error is reported at once, and the skipping is left for the next read, so that a program at
//! the other end of a pipe gets its answer first. The [repair](evidence) says where a form
//! ends. One missing bracket swallows the rest of a file, so it may find several broken forms at a
//! time.

mod evidence;
mod look_back;
mod skip;

use std::collections::VecDeque;
use std::panic::AssertUnwindSafe;

pub(crate) use self::evidence::Effort;
use self::evidence::Evidence;
use self::look_back::LookBack;
use self::skip::Skip;
use super::line;
use crate::layout::Macros;
use crate::reader::stream::Stream;
use crate::repair::Repair;
use crate::source::{Feed, Offset, Window};
use crate::{Edit, Error, ErrorKind, Options};

#[derive(Clone, Copy, Default)]
enum Phase {
    #[default]
    Reading,
    /// There is something to drop before the next expression.
    Skipping(Skip),
    /// Sound forms are being read, and a broken one lies ahead.
    Expecting,
}

/// A form that is known to be broken.
struct Broken {
    /// It has its repair already.
    error: Error,
    /// The end of the form before it, and its own end.
    start: Offset,
    end: Offset,
    /// How many of its lists are still open there.
    depth: usize,
}

/// Where in its form the grammar stopped.
#[derive(Clone, Copy)]
pub(in crate::reader) struct Stop {
    /// The start of the token at fault.
    pub token: Offset,
    /// How many brackets were open there.
    pub depth: usize,
}

#[derive(Default)]
pub(in crate::reader) struct FormRecovery {
    phase: Phase,
    /// In the order of the text. None of their errors holds an `io::Error`.
    ahead: AssertUnwindSafe<VecDeque<Broken>>,
    evidence: Evidence,
}

impl FormRecovery {
    pub fn new(options: Options) -> Self {
        let mut recovery = Self::default();
        if options.skips_forms() {
            recovery.find_repairs(Effort::Prompt, Macros::default());
        }
        recovery
    }

    /// Makes each error come with its repair, even with recovery by line.
    pub fn find_repairs(&mut self, effort: Effort, macros: Macros) {
        self.evidence.find_repairs(effort, macros);
    }

    /// What the stream must be given whenever it waits for a line.
    pub fn look_back(&mut self) -> &mut LookBack {
        &mut self.evidence.look_back
    }

    /// Forgets its plans, since the stream has gone back to read on in another language.
    pub fn rewind(&mut self, place: Offset) {
        self.phase = Phase::Reading;
        self.ahead.clear();
        let look_back = self.look_back();
        look_back.start_context_at(look_back.context_start().min(place));
    }

    /// Plans where reading goes on, after an error whose line has been dropped. It gives the error
    /// to report, which is that of an earlier form if one turns out to be broken too.
    pub fn recover(
        &mut self,
        error: Error,
        stop: Stop,
        stream: &mut Stream,
        feed: Feed<'_>,
    ) -> Error {
        let kind = error.kind();
        if kind == ErrorKind::ForeignReader {
            self.plan(Some(Skip::Everything));
            return error;
        }
        if kind == ErrorKind::MergeConflict {
            self.ahead.clear();
            self.go_on_at(stop.token, Some(Skip::Conflict), &mut stream.window);
            return error;
        }
        let Some(repairs) = self.evidence.repairs(&error, stream, feed) else { return error };
        self.ahead.clear();
        let Some(error) = self.expect(repairs, error, stream) else {
            return self.report_next(stream).expect("a repair has taken the error's place");
        };
        // No repair explains it, so its own brackets say where its form ends.
        self.ahead.clear();
        self.plan(None);
        let is_at_end = matches!(kind, ErrorKind::UnclosedList | ErrorKind::NoMoreInput);
        if stream.options.skips_forms() && !is_at_end {
            self.go_on_at(stop.token, Some(Skip::Form(stop.depth)), &mut stream.window);
        }
        error
    }

    /// Queues the form of each repair. It gives back the error that was found, unless one of those
    /// forms accounts for it.
    fn expect(&mut self, repairs: Vec<Repair>, found: Error, stream: &Stream) -> Option<Error> {
        let place = stream.window.index(Offset(found.span().start));
        // These two are found long after their cause, which only the repair can point at.
        let is_symptom = matches!(found.kind(), ErrorKind::UnclosedList | ErrorKind::TooDeep);
        let mut unexplained = Some(found);
        for repair in repairs {
            let own = repair.error.clone().map(|(kind, range)| {
                let start = repair.extent.start.min(range.start);
                // A bracket that closes nothing is in no expression but its own.
                let is_stray = kind == ErrorKind::ExpectedExpression;
                let expression = if is_stray { range.start } else { start };
                let previous_end = stream.window.text().position(start);
                stream.error_in(expression, kind, range).following(previous_end)
            });
            let error = match own {
                None => unexplained.take(),
                // An open string explains whatever the reader then made of the text.
                Some(own) if own.kind() == ErrorKind::NoClosingQuote => {
                    unexplained = None;
                    Some(own)
                }
                Some(own) if is_symptom || !repair.extent.contains(&place) => Some(own),
                Some(own) => unexplained.take().or(Some(own)),
            };
            if let Some(error) = error {
                self.ahead.push_back(Broken::new(error, repair, &stream.window));
            }
        }
        if is_symptom && !self.ahead.is_empty() { None } else { unexplained }
    }

    /// Moves past the next broken form, and gives its error.
    fn report_next(&mut self, stream: &mut Stream) -> Option<Error> {
        let Broken { error, end, depth, .. } = self.ahead.pop_front()?;
        if stream.options.skips_forms() {
            self.go_on_at(end, (depth > 0).then_some(Skip::Form(depth)), &mut stream.window);
        } else {
            self.plan(None);
        }
        Some(error)
    }

    fn go_on_at(&mut self, place: Offset, skip: Option<Skip>, window: &mut Window) {
        window.go_to(place);
        self.look_back().start_context_at(place);
        self.plan(skip);
    }

    fn plan(&mut self, skip: Option<Skip>) {
        self.phase = match skip {
            Some(skip) => Phase::Skipping(skip),
            None if self.ahead.is_empty() => Phase::Reading,
            None => Phase::Expecting,
        };
    }

    /// Does what is due before the next expression. If that is a broken form, it gives its error.
    #[inline]
    pub fn before_expression(&mut self, stream: &mut Stream, feed: Feed<'_>) -> Option<Error> {
        match self.phase {
            Phase::Reading => None,
            Phase::Expecting => self.broken_form_here(stream),
            Phase::Skipping(skip) => self.finish_skipping(skip, stream, feed),
        }
    }

    #[cold]
    fn finish_skipping(
        &mut self,
        skip: Skip,
        stream: &mut Stream,
        feed: Feed<'_>,
    ) -> Option<Error> {
        let rejection = skip.carry_out(stream, feed, self.look_back()).err();
        let error = rejection.map(|rejection| line::recover(&mut stream.window, rejection));
        self.go_on_at(stream.window.offset(), None, &mut stream.window);
        match error {
            Some(error) if error.kind() == ErrorKind::Io => Some(error),
            // Any other error is in the text that is being dropped.
            _ => self.broken_form_here(stream),
        }
    }

    /// The error of the next broken form, if reading has come to it.
    fn broken_form_here(&mut self, stream: &mut Stream) -> Option<Error> {
        let reached = stream.window.offset();
        if stream.options.skips_forms() {
            // A token of which the repair saw only the start may have taken in whole forms.
            while self.ahead.pop_front_if(|form| form.end <= reached).is_some() {}
        }
        self.plan(None);
        if self.ahead.front()?.start <= reached { self.report_next(stream) } else { None }
    }
}

impl Broken {
    /// The repair's indices become offsets here, since the window may slide.
    fn new(error: Error, repair: Repair, window: &Window) -> Self {
        let in_input = |edits: Vec<Edit>| {
            let moved = |edit: Edit| Edit::new(window.text().span(edit.span.range()), edit.text);
            edits.into_iter().map(moved).collect()
        };
        Self {
            error: error.with_repair(
                in_input(repair.edits),
                in_input(repair.alternative),
                repair.doubt,
            ),
            start: window.offset_of(repair.extent.start),
            end: window.offset_of(repair.extent.end),
            depth: repair.depth,
        }
    }
}
