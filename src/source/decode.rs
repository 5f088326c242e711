//! From any encoding to UTF-8, a read at a time.

use std::io::{self, Read};

use encoding_rs::DecoderResult;

use super::encoding::{Codec, Encoding, Order};

/// Stands for bytes that the encoding cannot decode. No UTF-8 holds it, so the token parsers refuse
/// it where it matters and skip it in a comment, as they do any other stray byte.
const UNDECODABLE: u8 = 0xFF;

pub(crate) const DOS_END_OF_FILE: u8 = 0x1A;

/// Reads start small, so that a short string costs little, and double while they come back full.
const FIRST_READ: usize = 256;
const LARGEST_READ: usize = 64 << 10;

/// Turns bytes into UTF-8, in whatever pieces they come.
pub(crate) enum Decoding {
    /// These first bytes may still become a byte-order mark.
    Sniffing(Vec<u8>),
    /// UTF-8 passes unchecked: the token parsers check the few characters beyond ASCII.
    Verbatim,
    Transcoding(Box<encoding_rs::Decoder>),
    /// With the bytes of a character that is not yet whole.
    Utf32(Order, Vec<u8>),
}

/// What one read brought.
pub(super) struct Arrival {
    /// Bytes of a UTF-8 mark that were left out of the text, and that offsets still count.
    pub mark_len: usize,
    pub is_last: bool,
}

/// Turns a reader's bytes into UTF-8, one read at a time.
pub(super) struct Decoder {
    chunk: Vec<u8>,
    encoding: Encoding,
    mode: Decoding,
}

impl Decoder {
    /// The encoding in force. A byte-order mark overrides the one that was named.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn expect_no_mark(&mut self) {
        self.mode = Decoding::Verbatim;
    }

    pub fn new(encoding: Encoding) -> Self {
        Self { chunk: vec![0; FIRST_READ], encoding, mode: Decoding::Sniffing(Vec::new()) }
    }

    /// Reads once, and appends what that decodes to.
    pub fn read_into(&mut self, reader: &mut dyn Read, text: &mut Vec<u8>) -> io::Result<Arrival> {
        let len = loop {
            match reader.read(&mut self.chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        text.try_reserve(len)?;
        let mut arrival = Arrival { mark_len: 0, is_last: len == 0 };
        if let Decoding::Sniffing(first) = &mut self.mode {
            first.extend_from_slice(&self.chunk[..len]);
            if arrival.is_last || !Encoding::may_become_mark(first) {
                let first = std::mem::take(first);
                let (encoding, mark_len) = Encoding::for_mark(&first).unwrap_or((self.encoding, 0));
                self.encoding = encoding;
                self.mode = Decoding::of(encoding);
                arrival.mark_len = if encoding == Encoding::UTF_8 { mark_len } else { 0 };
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

/// A whole file in UTF-8, without its byte-order mark.
pub(crate) fn decode(mut bytes: &[u8], encoding: Encoding) -> Vec<u8> {
    let (mut decoder, mut text) = (Decoder::new(encoding), Vec::new());
    while decoder.read_into(&mut bytes, &mut text).is_ok_and(|arrival| !arrival.is_last) {}
    text
}

/// A whole file as it would be if it had been saved cleanly: in UTF-8, with LF line ends.
pub(crate) fn clean(bytes: &[u8], encoding: Encoding) -> Vec<u8> {
    let mut text = decode(bytes, encoding);
    text.pop_if(|last| *last == DOS_END_OF_FILE);
    // A second mark would make whoever reads the result decode it again, so that is done here.
    let repeats = text.chunks(3).take_while(|&mark| mark == "\u{FEFF}".as_bytes()).count();
    text.drain(..repeats * 3);
    if Encoding::for_mark(&text).is_some() {
        return clean(&text, encoding);
    }
    let mut follows_cr = false;
    text.retain(|&byte| !(std::mem::replace(&mut follows_cr, byte == b'\r') && byte == b'\n'));
    text.into_iter().map(|byte| if byte == b'\r' { b'\n' } else { byte }).collect()
}

impl Decoding {
    pub fn of(encoding: Encoding) -> Self {
        match encoding.codec {
            _ if encoding == Encoding::UTF_8 => Self::Verbatim,
            Codec::Whatwg(encoding) => {
                Self::Transcoding(Box::new(encoding.new_decoder_without_bom_handling()))
            }
            Codec::Utf32(order) => Self::Utf32(order, Vec::new()),
        }
    }

    pub fn decode(&mut self, mut bytes: &[u8], text: &mut Vec<u8>, is_last: bool) {
        let decoder = match self {
            Decoding::Transcoding(decoder) => decoder,
            Decoding::Utf32(order, held) => {
                held.extend_from_slice(bytes);
                decode_utf32(*order, held, text);
                return text.extend((is_last && !held.is_empty()).then_some(UNDECODABLE));
            }
            Decoding::Sniffing(_) | Decoding::Verbatim => return text.extend_from_slice(bytes),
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

/// Moves each whole character from `held` to `text`.
fn decode_utf32(order: Order, held: &mut Vec<u8>, text: &mut Vec<u8>) {
    let (units, rest) = held.as_chunks();
    for &unit in units {
        let code = if order == Order::Little {
            u32::from_le_bytes(unit)
        } else {
            u32::from_be_bytes(unit)
        };
        match char::from_u32(code) {
            Some(c) => text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            None => text.push(UNDECODABLE),
        }
    }
    *held = rest.to_vec();
}
