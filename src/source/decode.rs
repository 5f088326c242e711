//! Byte-order marks and encodings.

use std::fmt;
use std::io::{self, Read};

use encoding_rs::DecoderResult;

/// Stands for bytes that the encoding cannot decode. No UTF-8 holds it, so the token parsers refuse
/// it where it matters and skip it in a comment, as they do any other stray byte.
const UNDECODABLE: u8 = 0xFF;

pub(super) const DOS_END_OF_FILE: u8 = 0x1A;

const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

/// Reads start small, so that a short string costs little, and double while they come back full.
const FIRST_READ: usize = 256;
const LARGEST_READ: usize = 64 << 10;

/// A character encoding of the [WHATWG standard](https://encoding.spec.whatwg.org/).
///
/// ```
/// use ourscheme::{Encoding, Options, Reader};
///
/// let big5 = Options::new().encoding(Encoding::for_label("big5").unwrap());
/// let tree = Reader::with_options(&b"\"\xA5\x5C\""[..], big5).next().unwrap()?;
/// assert_eq!(tree.root().as_string().unwrap(), "功");
/// # Ok::<(), ourscheme::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    /// The default.
    pub const UTF_8: Self = Self(&encoding_rs::UTF_8_INIT);

    /// The encoding with a label such as `big5` or `utf-16le`, if there is one.
    pub fn for_label(label: &str) -> Option<Self> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

enum Mode {
    /// These first bytes may still become a byte-order mark.
    Sniffing(Vec<u8>),
    /// UTF-8 passes unchecked: the token parsers check the few characters beyond ASCII.
    Verbatim,
    Transcoding(Box<encoding_rs::Decoder>),
}

/// What one read brought.
pub(super) struct Arrival {
    /// Bytes of a UTF-8 mark that were left out of the text, and that offsets still count.
    pub mark_len: usize,
    pub is_last: bool,
}

/// Turns a reader's bytes into UTF-8, one read at a time.
pub(super) struct Decoder<R> {
    reader: R,
    chunk: Vec<u8>,
    encoding: Encoding,
    mode: Mode,
}

impl<R> Decoder<R> {
    /// The encoding in force. A byte-order mark overrides the one that was named.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }
}

impl<R: Read> Decoder<R> {
    pub fn new(reader: R, encoding: Encoding) -> Self {
        Self { reader, chunk: vec![0; FIRST_READ], encoding, mode: Mode::Sniffing(Vec::new()) }
    }

    /// Reads once, and appends what that decodes to.
    pub fn read_into(&mut self, text: &mut Vec<u8>) -> io::Result<Arrival> {
        let len = loop {
            match self.reader.read(&mut self.chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        text.try_reserve(len)?;
        let mut arrival = Arrival { mark_len: 0, is_last: len == 0 };
        if let Mode::Sniffing(first) = &mut self.mode {
            first.extend_from_slice(&self.chunk[..len]);
            let undecided = |mark: &&[u8]| mark.len() > first.len() && mark.starts_with(first);
            if arrival.is_last || !BYTE_ORDER_MARKS.iter().any(undecided) {
                let first = std::mem::take(first);
                let (encoding, mark_len) =
                    encoding_rs::Encoding::for_bom(&first).unwrap_or((self.encoding.0, 0));
                self.encoding = Encoding(encoding);
                self.mode = if self.encoding == Encoding::UTF_8 {
                    arrival.mark_len = mark_len;
                    Mode::Verbatim
                } else {
                    Mode::Transcoding(Box::new(encoding.new_decoder_without_bom_handling()))
                };
                self.mode.decode(&first[mark_len..], text, arrival.is_last);
            }
        } else {
            self.mode.decode(&self.chunk[..len], text, arrival.is_last);
        }
        if len == self.chunk.len() && len < LARGEST_READ {
            self.chunk.resize(len * 2, 0);
        }
        Ok(arrival)
    }
}

/// A whole file as it would be if it had been saved cleanly: in UTF-8, with LF line ends.
pub(crate) fn clean(bytes: &[u8], encoding: Encoding) -> Vec<u8> {
    let (mut decoder, mut text) = (Decoder::new(bytes, encoding), Vec::new());
    while decoder.read_into(&mut text).is_ok_and(|arrival| !arrival.is_last) {}
    text.pop_if(|last| *last == DOS_END_OF_FILE);
    let mut follows_cr = false;
    text.retain(|&byte| !(std::mem::replace(&mut follows_cr, byte == b'\r') && byte == b'\n'));
    text.into_iter().map(|byte| if byte == b'\r' { b'\n' } else { byte }).collect()
}

impl Mode {
    fn decode(&mut self, mut bytes: &[u8], text: &mut Vec<u8>, is_last: bool) {
        let Mode::Transcoding(decoder) = self else {
            return text.extend_from_slice(bytes);
        };
        let mut decoded = [0; 4096];
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(bytes, &mut decoded, is_last);
            text.extend_from_slice(&decoded[..written]);
            bytes = &bytes[read..];
            match result {
                DecoderResult::InputEmpty => return,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => text.push(UNDECODABLE),
            }
        }
    }
}
