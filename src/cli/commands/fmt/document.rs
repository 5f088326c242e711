//! An input that is read twice: to check it, and then to format it a batch at a time.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use crate::cli::input::Input;
use crate::format::{Formatter, Survey};
use crate::source::{Unreadable, decode};
use crate::{Encoding, FormatOptions, Reader};

/// Standard input that is larger than this waits in a temporary file.
const IN_MEMORY: usize = 1 << 20;

trait Store: Read + Seek + Send {}
impl<T: Read + Seek + Send> Store for T {}

pub(super) struct Document {
    pub name: String,
    pub options: FormatOptions,
    store: Box<dyn Store>,
    /// For any encoding but UTF-8: the whole text in UTF-8, its encoding, and its byte-order mark.
    decoded: Option<(Vec<u8>, Encoding, Vec<u8>)>,
}

impl Document {
    pub fn open(path: Option<&Path>, name: String, options: FormatOptions) -> io::Result<Self> {
        let unreadable = |cause: io::Error| Unreadable::error(&name, &cause);
        let mut store: Box<dyn Store> = match path.filter(|path| path.is_file()) {
            Some(path) => Box::new(File::open(path).map_err(unreadable)?),
            None => {
                let mut copy = tempfile::spooled_tempfile(IN_MEMORY);
                io::copy(&mut Input::open(path)?, &mut copy)?;
                copy.rewind()?;
                Box::new(copy)
            }
        };
        let mut bytes = Vec::new();
        store.by_ref().take(4).read_to_end(&mut bytes).map_err(unreadable)?;
        let (encoding, mark) = Encoding::for_mark(&bytes).unwrap_or((options.reading.encoding, 0));
        let mut decoded = None;
        if encoding != Encoding::UTF_8 {
            store.read_to_end(&mut bytes).map_err(unreadable)?;
            decoded = Some((decode(&bytes, encoding), encoding, bytes[..mark].to_vec()));
        }
        Ok(Self { name, options, store, decoded })
    }

    /// Its bytes, as they are.
    pub fn original(&mut self) -> io::Result<impl Read> {
        self.store.rewind()?;
        Ok(&mut self.store)
    }

    /// `None` if it has a syntax error.
    pub fn survey(&mut self) -> io::Result<Option<Survey>> {
        let (name, options) = (self.name.clone(), self.options.reading);
        let (mut reader, mut survey) =
            (Reader::with_options(self.original()?, options), Survey::new(options.dialect));
        while let Some(read) = reader.read() {
            match read {
                Ok(form) => survey.note(form),
                Err(error) => {
                    return error
                        .into_syntax()
                        .map(|_| None)
                        .map_err(|cause| Unreadable::error(&name, &cause));
                }
            }
        }
        Ok(Some(survey))
    }

    /// Gives each batch to `take`, as it was and as it should be, in UTF-8.
    pub fn format(
        &mut self,
        survey: &Survey,
        mut take: impl FnMut(&mut Formatter, &[u8], &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.store.rewind()?;
        let mut input: Box<dyn Read> = match &self.decoded {
            Some((text, ..)) => Box::new(&text[..]),
            None => Box::new(&mut self.store),
        };
        let (mut formatter, mut old, mut new) =
            (Formatter::new(survey, &self.options), Vec::new(), Vec::new());
        survey.batches().try_for_each(|batch| {
            old.clear();
            new.clear();
            input
                .by_ref()
                .take(batch.len() as u64)
                .read_to_end(&mut old)
                .map_err(|cause| Unreadable::error(&self.name, &cause))?;
            formatter.format(&old, &mut new);
            take(&mut formatter, &old, &new)
        })
    }

    /// Writes it formatted, in its own encoding. `inspect` sees each batch first.
    pub fn write(
        &mut self,
        survey: &Survey,
        out: &mut impl Write,
        mut inspect: impl FnMut(&mut Formatter, &[u8], &[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some((text, encoding, mark)) = &self.decoded else {
            return self.format(survey, |formatter, old, new| {
                inspect(formatter, old, new).and_then(|()| out.write_all(new))
            });
        };
        let (encoding, mark) = (*encoding, mark.clone());
        let encode =
            |text: &[u8]| [&mark[..], &encoding.encode(&String::from_utf8_lossy(text))].concat();
        let (again, mut original, mut whole) = (encode(text), Vec::new(), Vec::new());
        self.original()?.read_to_end(&mut original)?;
        if again != original {
            out.write_all(&original)?;
            let cause = io::Error::other(format!(
                "it is left as it was, since not all of it would be the same in {encoding} again"
            ));
            return Err(Unreadable::failed_to("format", &self.name, &cause));
        }
        self.format(survey, |formatter, old, new| {
            inspect(formatter, old, new).and_then(|()| whole.write_all(new))
        })?;
        out.write_all(&encode(&whole))
    }
}
