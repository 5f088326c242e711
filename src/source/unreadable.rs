//! Failures to read, with the name of what was being read.

use std::fmt;
use std::io::{self, Read};

/// The payload of an error of input, which tells it from an error of output.
#[derive(Debug)]
pub(crate) struct Unreadable(String);

impl Unreadable {
    pub fn error(name: &str, cause: &io::Error) -> io::Error {
        io::Error::new(cause.kind(), Self(format!("cannot read {name}: {cause}")))
    }

    pub fn caused(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|payload| payload.is::<Self>())
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unreadable {}

/// The whole of an input, which must be no larger than `limit`.
pub(crate) fn read_whole(input: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        return Err(io::Error::other(format!("it has more than {limit} bytes")));
    }
    Ok(bytes)
}
