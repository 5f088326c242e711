//! How a command ends.

use std::io;

use crate::source::Unreadable;

/// How a command ends. A later one outweighs an earlier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Clean,
    /// The input, or the program that was judged, has errors.
    Faulty,
    /// The command could not do its work.
    Trouble,
    /// A Scheme program's own choice, or that of an interrupt.
    Other(u8),
}

/// What ends a command at once.
pub(super) enum Fatal {
    Input(io::Error),
    Output(io::Error),
    Usage(clap::Error),
    Other(String),
}

/// Errors of input carry their file's name, so a bare one is the output's.
impl From<io::Error> for Fatal {
    fn from(error: io::Error) -> Self {
        if Unreadable::caused(&error) { Self::Input(error) } else { Self::Output(error) }
    }
}

pub(super) type Ending = Result<Status, Fatal>;
