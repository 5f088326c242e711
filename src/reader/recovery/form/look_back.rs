//! Retains the text before the form that is being read, as far as a repair may ask for it.
//!
//! A repair wants the text from the last *margin list* on. That is a line that starts with `(`,
//! which is probably where the author meant a top-level form to start. It also learns the file's
//! habits from the text since the last error, or since the input's start, if that is near.

use crate::reader::stream::Retention;
use crate::source::{Offset, Window};

/// How far before an expression its margin list may be.
const MARGIN_LIST_REACH: usize = 1 << 20;

/// For how many bytes the text after an error is retained.
const CONTEXT_REACH: usize = 256 << 10;

#[derive(Default)]
pub(in crate::reader) struct LookBack {
    /// Unless errors are to be repaired, nothing is retained.
    is_wanted: bool,
    /// Where reading went on after the last error. No repair looks at the text before this.
    context_start: Offset,
    /// The last margin list before `searched`.
    margin_list: Option<Offset>,
    searched: Offset,
}

impl LookBack {
    pub fn retain_for_repair(&mut self) {
        self.is_wanted = true;
    }

    pub fn context_start(&self) -> Offset {
        self.context_start
    }

    pub fn start_context_at(&mut self, place: Offset) {
        self.context_start = place;
    }

    /// Whether the whole context is sure to be in the window for a form that starts at a place.
    pub fn has_context_for(&self, form: Offset) -> bool {
        form.0 <= self.context_start.0 + CONTEXT_REACH
    }
}

impl Retention for LookBack {
    fn earliest_wanted(&mut self, window: &Window) -> usize {
        let pin = window.pin();
        if !self.is_wanted {
            return pin;
        }
        if let Some(found) = last_margin_list(window, window.index(self.searched), pin) {
            self.margin_list = Some(window.offset_of(found));
        }
        self.searched = window.offset_of(pin);
        self.margin_list.take_if(|list| window.index(*list) + MARGIN_LIST_REACH < pin);

        let mut earliest = pin;
        if let Some(list) = self.margin_list {
            earliest = earliest.min(window.index(list));
        }
        if self.has_context_for(self.searched) {
            earliest = earliest.min(window.index(self.context_start));
        }
        earliest
    }
}

/// The last margin list from `floor` up to `index`, and with it.
pub(super) fn last_margin_list(window: &Window, floor: usize, index: usize) -> Option<usize> {
    let bytes = window.text().bytes();
    let floor = floor.max(index.saturating_sub(MARGIN_LIST_REACH));
    let starts_line = |&at: &usize| match at {
        0 => window.text().position(0).column == 1,
        _ => matches!(bytes[at - 1], b'\n' | b'\r'),
    };
    let parentheses = memchr::memrchr_iter(b'(', bytes.get(floor..bytes.len().min(index + 1))?);
    parentheses.map(|at| floor + at).find(starts_line)
}
