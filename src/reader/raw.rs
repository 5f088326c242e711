//! Moving through the text between expressions, for the dialog, the prompt and Scheme's ports.

use std::io::{self, Read};

use super::Reader;
use super::stream::Retention;
use crate::source::{Announced, BeforeWait, Edge, Window, find_line_end};
use crate::syntax::tokens::lexeme::Case;

impl<R: Read> Reader<R> {
    /// The text that is ready and not yet read, after waiting for a line if there is none.
    pub(crate) fn pending(&mut self, before_wait: BeforeWait<'_>) -> io::Result<&[u8]> {
        let window = &mut self.driver.stream.window;
        let look_back = self.driver.forms.look_back();
        let feed = &mut Announced { input: &mut self.input, before_wait };
        while window.cursor() == window.lines().len() && window.edge() != Edge::End {
            if window.edge() == Edge::Cut {
                return Err(io::Error::other("a line is past the size limit"));
            }
            window.release();
            window.fill(feed, |window| look_back.earliest_wanted(window))?;
        }
        Ok(&window.lines()[window.cursor()..])
    }

    /// Takes some of what is [pending](Self::pending).
    pub(crate) fn consume(&mut self, len: usize) {
        self.driver.stream.window.advance(len);
    }

    pub(crate) fn fold_case(&mut self) {
        self.driver.stream.case = Case::Folded;
    }

    /// Drops the first line if it passes a test, and says whether it did. Call it before reading.
    pub(crate) fn skip_first_line(
        &mut self,
        test: impl Fn(&[u8]) -> bool,
        before_wait: BeforeWait<'_>,
    ) -> io::Result<bool> {
        let window = &mut self.driver.stream.window;
        window.fill(&mut Announced { input: &mut self.input, before_wait }, Window::pin)?;
        let len = find_line_end(window.lines()).unwrap_or(window.lines().len());
        if !test(&window.lines()[..len]) {
            return Ok(false);
        }
        window.set_bookmark(0);
        window.skip_line(0);
        Ok(true)
    }
}

impl<R> Reader<R> {
    /// Reads again after a failed read, from a new line, without the expression that it cut short.
    pub(crate) fn restart(&mut self) {
        let window = &mut self.driver.stream.window;
        let end = window.lines().len();
        if let Some(last_line) = memchr::memrchr2(b'\n', b'\r', window.lines()) {
            window.set_bookmark(last_line);
        }
        window.skip_line(end);
        self.driver.stream.has_failed = false;
    }
}
