//! Reads messages, and goes on after one that is malformed.
//!
//! `lsp_server`'s own reader stops at the first such message, and trusts the length that it states.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use lsp_server::{ErrorCode, Message};

pub(super) type Incoming = Result<Message, ErrorCode>;

/// The messages that have arrived. A thread reads ahead, so that we can see what is stale.
pub(super) struct Inbox {
    pub waiting: VecDeque<Incoming>,
    /// With no thread to be had, each message is read when it is wanted.
    ahead: Option<mpsc::Receiver<Incoming>>,
}

impl Inbox {
    pub fn open() -> Self {
        let (sender, receiver) = mpsc::channel();
        let reader =
            move || std::iter::from_fn(read).try_for_each(|message| sender.send(message).ok());
        Self {
            waiting: VecDeque::new(),
            ahead: thread::Builder::new().spawn(reader).ok().map(|_| receiver),
        }
    }

    pub fn is_empty(&mut self) -> bool {
        self.waiting.extend(self.ahead.iter().flat_map(mpsc::Receiver::try_iter));
        self.waiting.is_empty()
    }

    /// Waits a while, and says whether neither a message nor the end of the input has come.
    pub fn stays_idle(&mut self, patience: Duration) -> bool {
        let Some(ahead) = self.ahead.as_ref().filter(|_| self.waiting.is_empty()) else {
            return false;
        };
        match ahead.recv_timeout(patience) {
            Ok(message) => self.waiting.push_back(message),
            Err(cause) => return cause == mpsc::RecvTimeoutError::Timeout,
        }
        false
    }

    pub fn next(&mut self) -> Option<Incoming> {
        self.waiting
            .pop_front()
            .or_else(|| self.ahead.as_ref().map_or_else(read, |ahead| ahead.recv().ok()))
    }
}

/// `None` at the end of the input.
fn read() -> Option<Incoming> {
    const KEY: &[u8] = b"content-length:";
    let (mut input, mut len, mut line) = (io::stdin().lock(), None, Vec::new());
    while len.is_none() || !line.trim_ascii().is_empty() {
        line.clear();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        // What comes before the key is the rest of a message that stated no length, or too little.
        line.make_ascii_lowercase();
        if let Some(at) = memchr::memmem::rfind(&line, KEY) {
            len = str::from_utf8(line[at + KEY.len()..].trim_ascii())
                .ok()
                .and_then(|len| len.parse().ok());
        }
    }
    let mut body = Vec::new();
    input.take(len?).read_to_end(&mut body).ok()?;
    mend_surrogates(&mut body);
    Some(serde_json::from_slice(&body).map_err(|error| {
        if error.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError }
    }))
}

/// An editor's text may hold half of a surrogate pair, which ours cannot. U+FFFD takes its place,
/// and is as long in UTF-8 and in UTF-16, so every position stays right.
fn mend_surrogates(json: &mut [u8]) {
    let unit = |escape: &[u8]| {
        u16::from_str_radix(str::from_utf8(escape.strip_prefix(b"\\u")?.get(..4)?).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(len) = json.get(at..).and_then(|rest| memchr::memchr2(b'\\', 0xED, rest)) {
        let rest = &mut json[at + len..];
        at += len + 2;
        match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 10,
            (Some(0xD800..=0xDFFF), _) => rest[..6].copy_from_slice(br"\uFFFD"),
            _ if matches!(rest, [0xED, 0xA0..=0xBF, _, ..]) => {
                rest[..3].copy_from_slice("\u{FFFD}".as_bytes())
            }
            _ => {}
        }
    }
}

pub(super) fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// Answers a message whose id is not known, which `Message` has no way to say.
pub(super) fn refuse(code: ErrorCode) -> io::Result<()> {
    let error = serde_json::json!({"code": code as i32, "message": "the message is malformed"});
    let (body, mut out) =
        (format!(r#"{{"jsonrpc":"2.0","id":null,"error":{error}}}"#), io::stdout().lock());
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush())
}
