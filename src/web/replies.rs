//! The output of a run. It sends each reply to the page as soon as it is whole, and previews what a
//! program prints meanwhile. So the page keeps what came before a runaway was stopped.

use std::io::{self, Write};
use std::ops::Range;

use super::{Send, Units, quoted};
use crate::dialog::Speaker;
use crate::source::is_continuation;

/// A run ends after this many bytes, since the page would be slow with more.
const LARGEST_OUTPUT: usize = 1 << 20;
/// Each write of a preview is a message to the page, so it has only this many bytes of a reply.
const LONGEST_PREVIEW: usize = 10_000;

pub(super) struct Replies<'a> {
    send: Send<'a>,
    units: Units,
    /// The start of each reply that the page does not show.
    hidden_prompt: &'static str,
    speaker: Speaker,
    /// How many bytes the run has written, with any that were refused.
    written: usize,
    /// The reply that is being written.
    reply: Vec<u8>,
    preview: Preview,
}

/// How much the page has seen of the reply that is being written.
#[derive(Clone, Copy)]
enum Preview {
    Bytes(usize),
    Cut,
}

impl<'a> Replies<'a> {
    pub fn new(input: &str, send: Send<'a>) -> Self {
        Self {
            send,
            units: Units::new(input),
            hidden_prompt: "",
            speaker: Speaker::Dialog,
            written: 0,
            reply: Vec::new(),
            preview: Preview::Bytes(0),
        }
    }

    pub fn without_prompt(self, hidden_prompt: &'static str) -> Self {
        Self { hidden_prompt, ..self }
    }

    pub fn set_speaker(&mut self, speaker: Speaker) {
        self.speaker = speaker;
    }

    pub fn is_blank(&self) -> bool {
        self.text().trim_ascii().is_empty()
    }

    /// Sends the whole reply, with the range of its input, and that of its error if it is one.
    pub fn end_reply(&mut self, input: Range<usize>, mark: Option<Range<usize>>) {
        let text = quoted(self.text());
        let input = self.units.range(input);
        let mark = mark.map_or("null".into(), |mark| self.units.range(mark));
        (self.send)(&format!(r#"{{"text":{text},"input":{input},"mark":{mark}}}"#));
        self.reply.clear();
        self.preview = Preview::Bytes(0);
    }

    fn text(&self) -> &[u8] {
        self.reply.strip_prefix(self.hidden_prompt.as_bytes()).unwrap_or(&self.reply)
    }

    fn is_full(&self) -> bool {
        self.written > LARGEST_OUTPUT
    }

    /// Sends what the page has not seen of the reply, up to the limit.
    fn extend_preview(&mut self) {
        let Preview::Bytes(start) = self.preview else { return };
        let text = self.text();
        let mut end = text.len().min(LONGEST_PREVIEW);
        while end > start && text.get(end).is_some_and(|&byte| is_continuation(byte)) {
            end -= 1;
        }
        let is_cut = end < text.len() || self.is_full();
        let piece = quoted(text.get(start..end).unwrap_or_default());
        (self.send)(&format!(r#"{{"preview":{piece},"isCut":{is_cut}}}"#));
        self.preview = if is_cut { Preview::Cut } else { Preview::Bytes(end) };
    }
}

impl Write for Replies<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written = self.written.saturating_add(bytes.len());
        if self.is_full() {
            // A preview can still show the start of these bytes. One more shows where to cut them.
            if matches!(self.preview, Preview::Bytes(_)) {
                let wanted = self.hidden_prompt.len() + LONGEST_PREVIEW + 1;
                self.reply.extend(bytes.iter().take(wanted));
                self.extend_preview();
            }
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.reply.extend_from_slice(bytes);
        if self.speaker == Speaker::Program {
            self.extend_preview();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.is_full() { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
    }
}
