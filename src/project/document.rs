//! An input that can be read more than once: to check it, and then to change it.

use std::fs::File;
use std::io::{self, Read, Seek};

use super::foreign::{self, Foreign};
use super::{SAMPLE, Source, Stamp};
use crate::source::{Transcoded, Unreadable, read_whole};
use crate::{Dialect, Encoding, Options};

/// A stream that is larger than this waits in a temporary file.
const IN_MEMORY: usize = 1 << 20;

trait Store: Read + Seek + Send {}
impl<T: Read + Seek + Send> Store for T {}

pub(crate) struct Document {
    pub name: String,
    /// How to read the [original](Self::original).
    pub options: Options,
    pub foreign: Option<Foreign>,
    /// The state of its file before we read it. A stream has none.
    pub stamp: Option<Stamp>,
    /// The whole of it, if it is not in UTF-8.
    pub transcoded: Option<Transcoded>,
    /// Its first bytes, as they are.
    pub start: Vec<u8>,
    is_guess: bool,
    store: Box<dyn Store>,
}

impl Document {
    /// `dialect` and `encoding` are what the user asked for. With nothing to go by, it is `guile`.
    pub fn open(
        source: &Source,
        dialect: Option<Dialect>,
        encoding: Option<Encoding>,
        limits: Options,
    ) -> io::Result<Self> {
        let name = source.label();
        let open = || {
            let (mut store, stamp) = open_store(source)?;
            let mut start = Vec::new();
            store.by_ref().take(SAMPLE as u64).read_to_end(&mut start)?;
            let choice = source.choose(dialect, &start, encoding);
            let encoding = encoding.or(choice.encoding).unwrap_or(Encoding::UTF_8);
            let options =
                limits.dialect(choice.dialect.unwrap_or(Dialect::GENERAL)).encoding(encoding);
            let mut transcoded = None;
            if Encoding::for_mark(&start).map_or(encoding, |(marked, _)| marked) != Encoding::UTF_8
            {
                let mut whole = start.clone();
                store.read_to_end(&mut whole)?;
                transcoded = Some(Transcoded::new(whole, encoding));
            }
            let (name, foreign, is_guess) = (name.clone(), choice.foreign, choice.is_guess);
            Ok(Self { name, options, foreign, stamp, transcoded, start, is_guess, store })
        };
        open().map_err(|cause| Unreadable::error(&name, &cause))
    }

    /// Its bytes, as they are.
    pub fn original(&mut self) -> io::Result<impl Read> {
        self.store.rewind()?;
        Ok(&mut self.store)
    }

    /// Its text in UTF-8. Spans index this.
    pub fn text(&mut self) -> io::Result<Box<dyn Read + '_>> {
        self.store.rewind()?;
        Ok(match &self.transcoded {
            Some(transcoded) => Box::new(&transcoded.text[..]),
            None => Box::new(&mut self.store),
        })
    }

    /// The same, all at once.
    pub fn whole_text(&mut self) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        let read = self.text().and_then(|mut input| input.read_to_end(&mut text));
        read.map(|_| text).map_err(|cause| Unreadable::error(&self.name, &cause))
    }

    /// Looks for prose in all of a text that has no syntax error.
    pub fn look_for_prose(&mut self) -> io::Result<Option<Foreign>> {
        let text = read_whole(self.text()?.take(foreign::MOST as u64), foreign::MOST)?;
        Ok(self.prose_in(&text))
    }

    /// The same, for a text that is at hand.
    pub fn prose_in(&self, text: &[u8]) -> Option<Foreign> {
        self.is_guess.then(|| foreign::prose(text, self.options.dialect)).flatten()
    }
}

fn open_store(source: &Source) -> io::Result<(Box<dyn Store>, Option<Stamp>)> {
    let mut stream: Box<dyn Read> = match source.path().map(File::open).transpose()? {
        Some(file) if file.metadata()?.is_file() => {
            let stamp = Stamp::of(&file)?;
            return Ok((Box::new(file), Some(stamp)));
        }
        Some(file) => Box::new(file),
        None => Box::new(io::stdin()),
    };
    let mut copy = tempfile::spooled_tempfile(IN_MEMORY);
    io::copy(&mut stream, &mut copy)?;
    copy.rewind()?;
    Ok((Box::new(copy), None))
}
