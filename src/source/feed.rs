//! Where the window's bytes come from.

use std::io::{self, Read};

/// The input, lent for one call. What reads it has no type parameter, so the parsers are compiled
/// once, and not again for each kind of input.
pub(crate) type Feed<'a> = &'a mut dyn Read;

/// Runs before each read, which may block: the moment to flush replies.
pub(crate) type BeforeWait<'a> = &'a mut dyn FnMut() -> io::Result<()>;

/// An input that gives notice of each read.
pub(crate) struct Announced<'a, 'b> {
    pub input: Feed<'a>,
    pub before_wait: BeforeWait<'b>,
}

impl Read for Announced<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.before_wait)()?;
        self.input.read(buffer)
    }
}
