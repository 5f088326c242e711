//! Gathers the lines of an expression into one entry of the history.

use crate::{ErrorKind, Options, Reader};

/// The entry is read again after each line, so one that is longer than this is ended.
const LONGEST: usize = 16 << 10;

/// The lines that have been typed since the last entry ended.
pub(super) struct Entry {
    text: String,
    options: Options,
}

impl Entry {
    pub fn new(options: Options) -> Self {
        Self { text: String::new(), options }
    }

    /// Adds a line, and gives the whole entry if the line leaves no expression unfinished.
    pub fn add(&mut self, line: &str) -> Option<String> {
        self.text.extend([line, "\n"]);
        if self.text.len() <= LONGEST && self.is_unfinished() { None } else { self.end() }
    }

    /// Gives the entry as it is, unless it is blank, and starts the next.
    pub fn end(&mut self) -> Option<String> {
        let text = std::mem::take(&mut self.text);
        (!text.trim().is_empty()).then(|| text.trim_end_matches('\n').into())
    }

    fn is_unfinished(&self) -> bool {
        let last = Reader::with_options(self.text.as_bytes(), self.options).last();
        last.and_then(Result::err).is_some_and(|error| match error.kind() {
            ErrorKind::UnclosedList | ErrorKind::NoMoreInput | ErrorKind::UnclosedComment => true,
            ErrorKind::NoClosingQuote => self.options.dialect.has_tall_strings(),
            _ => false,
        })
    }
}
