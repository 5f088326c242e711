//! The first bytes of an input, which settle its encoding.

use std::io::{self, Read};

use super::Handle;
use crate::Encoding;
use crate::project::dialect::SAMPLE;
use crate::source::find_line_end;

pub(super) struct Start {
    pub bytes: Vec<u8>,
    /// How many of them may declare its encoding.
    header_len: usize,
    pub has_more: bool,
}

impl Start {
    pub fn of_file(file: &mut Handle) -> io::Result<Self> {
        let mut bytes = Vec::with_capacity(SAMPLE);
        let len = file.take(SAMPLE as u64).read_to_end(&mut bytes)?;
        Ok(Self { bytes, header_len: len, has_more: len == SAMPLE })
    }

    /// A first line of code is waiting for its answer, so only after a comment is a second awaited.
    pub fn of_stream(stream: &mut Handle) -> io::Result<Self> {
        let mut bytes = Vec::new();
        let mut piece = [0; SAMPLE];
        loop {
            let header_end = match bytes[..] {
                [b';' | b'\n' | b'\r', ..] | [b'#', b'!' | b'|', ..] => second_line_end(&bytes),
                _ => find_line_end(&bytes),
            };
            if header_end.is_some() || bytes.len() >= SAMPLE {
                let header_len = header_end.unwrap_or(SAMPLE).min(SAMPLE);
                return Ok(Self { bytes, header_len, has_more: true });
            }
            match stream.read(&mut piece) {
                Ok(0) => return Ok(Self { header_len: bytes.len(), bytes, has_more: false }),
                Ok(len) => bytes.extend(&piece[..len]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// That of the byte-order mark, or else the one that is named, or else the one declared.
    pub fn encoding(&self, named: Option<Encoding>) -> Option<Encoding> {
        let marked = Encoding::for_mark(&self.bytes).map(|(encoding, _)| encoding);
        let declared = || Encoding::declared_in(&self.bytes[..self.header_len]);
        marked.or(named).or_else(declared)
    }
}

fn second_line_end(bytes: &[u8]) -> Option<usize> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
    ends.filter(|&end| !bytes[..=end].ends_with(b"\r\n")).nth(1)
}
