//! Going on in another language, for a stream that shows its own only after it has begun.
//!
//! The input fails one read with a [`Switch`], just before the line that shows it. By then every
//! earlier expression has been read, so only the unfinished one has to be read again.

use std::fmt;

use crate::Options;

/// What an input puts in the error of a read, to have the rest read with these options.
#[derive(Debug)]
pub(crate) struct Switch(pub Options);

impl fmt::Display for Switch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the text turns out to be {}", self.0.dialect.language().name)
    }
}

impl std::error::Error for Switch {}
