//! Files and standard input, with their names in their errors.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::rc::Rc;

use super::advice::{Again, Recorder};
use crate::source::{Unreadable, read_whole};

pub(super) struct Input {
    pub name: String,
    pub is_terminal: bool,
    reader: Box<dyn Read>,
}

/// No path, or `-`, means standard input.
pub(super) fn file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|&path| path != Path::new("-"))
}

pub(super) fn name(path: Option<&Path>) -> String {
    file(path).map_or("<stdin>".into(), |path| path.display().to_string())
}

impl Input {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let name = name(path);
        let Some(path) = file(path) else {
            return Ok(Self {
                name,
                is_terminal: io::stdin().is_terminal(),
                reader: Box::new(io::stdin()),
            });
        };
        // Windows would say only that access is denied.
        let file =
            if path.is_dir() { Err(io::Error::other("it is a folder")) } else { File::open(path) };
        let file = file.map_err(|cause| Unreadable::error(&name, &cause))?;
        Ok(Self { name, is_terminal: file.is_terminal(), reader: Box::new(file) })
    }

    /// A way to read this input again. A terminal, and a pipe with a name, have none.
    pub fn again(&mut self, path: Option<&Path>) -> Option<Again> {
        match path {
            Some(path) => path.is_file().then(|| Again::File(path.into())),
            None if self.is_terminal => None,
            None => {
                let recorded = Rc::default();
                self.reader = Box::new(Recorder(Rc::clone(&recorded)));
                Some(Again::Stream(recorded))
            }
        }
    }

    /// The whole input, which must be no larger than `limit`.
    pub fn contents(self, limit: usize) -> io::Result<Vec<u8>> {
        read_whole(self.reader, limit).map_err(|cause| Unreadable::error(&self.name, &cause))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer).map_err(|cause| Unreadable::error(&self.name, &cause))
    }
}
