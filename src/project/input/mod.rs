//! An *input* is a file or a pipe that a command works on.
//!
//! It is opened once, and its encoding and language are settled here. A command can read any input
//! [as it arrives](Input::arriving). One that changes text must read it several times, and so has
//! it [kept](Input::keep) first.

mod arriving;
mod handle;
mod start;
mod store;

use std::io::{self, BufReader, Read};

use self::arriving::Arriving;
pub(crate) use self::handle::Handle;
use self::start::Start;
pub(crate) use self::store::Store;
use super::dialect::{Choice, Chooser, LONG_SAMPLE, Reason, SAMPLE};
use super::{Foreign, Source, Stamp, foreign};
use crate::source::{Transcoded, Unreadable, decode};
use crate::{Dialect, Encoding, Options};

/// A stream that is longer than this is kept in a temporary file. It holds the longest sample.
const IN_MEMORY: usize = LONG_SAMPLE + SAMPLE;

/// What the user and the command ask of every input.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request {
    pub dialect: Option<Dialect>,
    pub encoding: Option<Encoding>,
    /// The limits, and how to read a text whose language nothing shows.
    pub defaults: Options,
    /// Whether it may be changed, so that its stamp and its rivals are wanted.
    pub is_for_change: bool,
    /// Whether the default language gives way to another that has as many clues.
    pub default_yields: bool,
}

pub(crate) struct Input {
    /// How to read it. For a stream that is not kept, the dialect may yet change.
    pub options: Options,
    /// Whether nothing names its encoding, so that it is only taken for UTF-8.
    pub is_encoding_assumed: bool,
    /// Why it does not seem to be ours.
    pub foreign: Option<Foreign>,
    /// The state of its file before we read it, if it is a regular file that may be changed.
    pub stamp: Option<Stamp>,
    /// The whole of it, once it is kept, if it is not in UTF-8.
    pub transcoded: Option<Transcoded>,
    /// The other languages that it may be in, if it may be changed.
    pub rivals: Vec<Dialect>,
    /// The request's defaults, with this input's encoding.
    defaults: Options,
    chooser: Chooser,
    /// Whether the user has said that it is ours, so that its text is not searched for prose.
    is_vouched_for: bool,
    store: Store,
    /// What follows the store's bytes, and can be read only once.
    stream: Option<Handle>,
}

impl Input {
    pub fn open(source: &Source, request: Request) -> io::Result<Self> {
        let mut handle = Handle::open(source.path(), source.name.as_deref())?;
        let file_len = handle.regular_len();
        let to_change =
            handle.file.as_ref().filter(|_| file_len.is_some() && request.is_for_change);
        let stamp = to_change.map(Stamp::of).transpose();
        let stamp = stamp.map_err(|cause| Unreadable::error(&handle.name, &cause))?;
        let start = match file_len {
            Some(_) => Start::of_file(&mut handle)?,
            None => Start::of_stream(&mut handle)?,
        };
        let encoding = start.encoding(request.encoding);
        let defaults = request.defaults.encoding(encoding.unwrap_or(Encoding::UTF_8));
        let mut store = Store::of_bytes(handle.name.clone(), start.bytes);
        let mut stream = start.has_more.then_some(handle);
        if let Some(len) = file_len {
            store.len = len;
            store.file = stream.take().and_then(|handle| handle.file);
        }
        let mut chooser = source.chooser(request.dialect, defaults.dialect);
        chooser.default_yields = request.default_yields;
        let mut input = Self {
            options: chooser.choice().options(defaults),
            is_encoding_assumed: encoding.is_none(),
            foreign: None,
            stamp,
            transcoded: None,
            rivals: Vec::new(),
            defaults,
            chooser,
            is_vouched_for: source.is_vouched_for(request.dialect),
            store,
            stream,
        };
        if input.stream.is_none() {
            input.choose_language()?;
        }
        input.look_for_foreign_start();
        if request.is_for_change {
            input.keep()?;
            if input.choice().reason != Reason::Told {
                input.rivals = input.chooser.rivals(&input.decoded_start(LONG_SAMPLE)?);
            }
        }
        Ok(input)
    }

    /// Makes all of it readable again and again, and in one language.
    pub fn keep(&mut self) -> io::Result<()> {
        if let Some(mut stream) = self.stream.take() {
            let room = IN_MEMORY - self.store.start.len();
            let has_more =
                stream.by_ref().take(room as u64).read_to_end(&mut self.store.start)? == room;
            self.store.len = self.store.start.len() as u64;
            self.choose_language()?;
            self.look_for_foreign_start();
            if has_more {
                self.store.spool(stream, self.options)?;
            }
        }
        if self.options.encoding != Encoding::UTF_8 {
            let mut whole = Vec::new();
            self.original().read_to_end(&mut whole)?;
            self.transcoded = Some(Transcoded::new(whole, self.options.encoding));
        }
        Ok(())
    }

    /// Its bytes as they arrive, and how a reader starts on them. A file whose name does not tell
    /// is read just as a stream is, so that the two get the same answers.
    pub fn arriving(&mut self) -> (Box<dyn Read + '_>, Options) {
        if self.settled_store().is_some() {
            return (Box::new(self.original()), self.options);
        }
        self.chooser.start_again();
        let options = self.chooser.choice().options(self.defaults);
        let stored = self.store.read_from(0);
        let bytes: Box<dyn Read> = match &mut self.stream {
            Some(stream) => Box::new(stored.chain(stream)),
            None => Box::new(stored),
        };
        let bytes = BufReader::new(bytes);
        (
            Box::new(Arriving::new(bytes, options.encoding, &mut self.chooser, self.defaults)),
            options,
        )
    }

    /// Its bytes, if they are all at hand and [`Self::arriving`] reads them all in one language.
    pub fn settled_store(&self) -> Option<&Store> {
        (self.stream.is_none() && !self.chooser.has_left_default()).then_some(&self.store)
    }

    /// If its bytes are all at hand, an offset from which [`Self::arriving`] reads them in the
    /// language of [`Self::options`].
    pub fn settled_from(&self) -> Option<usize> {
        let offset = if self.chooser.has_left_default() { IN_MEMORY } else { 0 };
        self.stream.is_none().then_some(offset)
    }

    /// Whether [`Self::options`] has the language that all of it is known to be in.
    pub fn is_language_settled(&self) -> bool {
        self.stream.is_none() || self.chooser.wanted() == 0
    }

    pub fn name(&self) -> &str {
        &self.store.name
    }

    pub fn choice(&self) -> &Choice {
        self.chooser.choice()
    }

    /// Its first bytes, as they are.
    pub fn start(&self) -> &[u8] {
        &self.store.start[..self.store.start.len().min(SAMPLE)]
    }

    /// The length of the [text](Self::text) of an input that is kept.
    pub fn len(&self) -> u64 {
        self.transcoded.as_ref().map_or(self.store.len, |it| it.text.len() as u64)
    }

    /// Whether it is so long that one expression in it could pass the size limit.
    pub fn may_be_too_large(&self) -> bool {
        self.len() > self.options.max_size as u64
    }

    /// The bytes of an input that is kept, as they are.
    pub fn original(&self) -> impl Read {
        self.store.read_from(0)
    }

    /// Its text in UTF-8. Spans index this.
    pub fn text(&self) -> Box<dyn Read + '_> {
        self.text_from(0)
    }

    pub fn text_from(&self, offset: usize) -> Box<dyn Read + '_> {
        match &self.transcoded {
            Some(transcoded) => Box::new(&transcoded.text[offset..]),
            None => Box::new(self.store.read_from(offset as u64)),
        }
    }

    /// The same, all at once.
    pub fn whole_text(&self) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        let room = text.try_reserve_exact(self.store.len as usize).map_err(io::Error::from);
        let read = room.and_then(|()| self.text().read_to_end(&mut text));
        read.map(|_| text).map_err(|cause| Unreadable::error(self.name(), &cause))
    }

    /// Looks for prose in all of it. It must have no syntax error.
    pub fn look_for_prose(&self) -> io::Result<Option<Foreign>> {
        Ok(self.prose_in(&self.decoded_start(foreign::MOST)?))
    }

    /// The same, for a text that is at hand.
    pub fn prose_in(&self, text: &[u8]) -> Option<Foreign> {
        if self.is_vouched_for { None } else { foreign::prose(text, self.options.dialect) }
    }

    /// Lets go of its file, since Windows replaces none that is open.
    pub fn close(&mut self) {
        self.store.file = None;
    }

    fn choose_language(&mut self) -> io::Result<()> {
        if self.chooser.wanted() > 0 {
            self.chooser.read(&self.decoded_start(self.chooser.wanted())?);
        }
        self.options = self.choice().options(self.defaults);
        Ok(())
    }

    fn look_for_foreign_start(&mut self) {
        if !self.is_vouched_for {
            let text = decode(self.start(), self.options.encoding);
            self.foreign = foreign::at_start(self.name(), &text, self.options.dialect);
        }
    }

    /// At least `len` bytes of its text in UTF-8, if the store has so many.
    fn decoded_start(&self, len: usize) -> io::Result<Vec<u8>> {
        // UTF-32 takes four bytes where UTF-8 takes one, and a byte-order mark comes first.
        let width = if self.options.encoding == Encoding::UTF_8 { 1 } else { 4 };
        let len = (width * len + 4) as u64;
        let mut bytes = Vec::with_capacity(len.min(self.store.len) as usize);
        self.original().take(len).read_to_end(&mut bytes)?;
        Ok(decode(&bytes, self.options.encoding))
    }
}
