//! A text with its matches: a whole file, or one form of a stream.

use std::io::{self, Read};

use crate::pattern::{self, Match, NearMisses, Pattern};
use crate::source::{Text, byte_order_mark_len};
use crate::syntax::lossless::{self, Leaf, TreeView};
use crate::{Datum, Options, Position, Reader};

pub(super) struct Searched {
    /// It may start with a `header` that the input does not have there.
    text: Text,
    header: usize,
    /// Where the rest of it is in the input.
    offset: usize,
    leaves: Vec<Leaf>,
    options: Options,
    pub matches: Vec<Match>,
    pub near_misses: Option<NearMisses>,
}

/// What a search of a file gives.
#[derive(Default)]
pub(super) struct Findings {
    pub parts: Vec<Searched>,
    pub has_errors: bool,
}

impl Searched {
    fn new(
        text: Text,
        header: usize,
        offset: usize,
        options: Options,
        pattern: &Pattern,
    ) -> io::Result<Self> {
        let mut leaves = Vec::new();
        lossless::parse_checked(text.bytes(), options, &mut leaves);
        let items = TreeView { text: text.bytes(), leaves: &leaves, options };
        let refused = |error: pattern::Error| io::Error::other(error);
        let (matches, near_misses) = pattern.find_in(items).map_err(refused)?;
        Ok(Self { text, header, offset, leaves, options, matches, near_misses })
    }

    /// Searches a form that has been read, unless it lacks one of the pattern's atoms.
    pub fn form(
        form: Datum<'_>,
        options: Options,
        is_folded: bool,
        pattern: &Pattern,
    ) -> io::Result<Option<Self>> {
        if !is_folded && !pattern.may_match(form.token()) {
            return Ok(None);
        }
        let (header, start) = (if is_folded { "#!fold-case " } else { "" }, form.start());
        let text = Text::at([header.as_bytes(), form.token()].concat(), 0, start);
        Self::new(text, header.len(), form.span().start, options, pattern).map(Some)
    }

    pub fn items(&self) -> TreeView<'_> {
        TreeView { text: self.text.bytes(), leaves: &self.leaves, options: self.options }
    }

    /// The position and the offset, in the input, of an index into the text.
    pub fn place(&self, index: usize) -> (Position, usize) {
        let mut position = self.text.position(index);
        if position.line == self.text.position(0).line {
            position.column -= self.header;
        }
        (position, self.offset + index - self.header)
    }

    fn is_empty(&self) -> bool {
        self.matches.is_empty() && self.near_misses.is_none()
    }
}

impl Findings {
    /// If few forms can match, only those get a lossless tree, which costs more than reading does.
    pub fn of(mut text: Vec<u8>, options: Options, pattern: &Pattern) -> io::Result<Self> {
        let options = options.encoding(crate::Encoding::UTF_8);
        if pattern.is_rare_in(&text)
            && let Some(parts) = by_form(&text[..], options, pattern)?
        {
            return Ok(Self { parts, has_errors: false });
        }
        // A byte-order mark takes no column.
        let mark = byte_order_mark_len(&text);
        text.drain(..mark);
        let whole = Searched::new(Text::at(text, 0, Position::FIRST), 0, mark, options, pattern)?;
        let has_errors = whole.leaves.iter().any(|leaf| leaf.is_error);
        Ok(Self { parts: Vec::from_iter((!whole.is_empty()).then_some(whole)), has_errors })
    }
}

/// `None` if the text has an error.
fn by_form(
    text: impl Read,
    options: Options,
    pattern: &Pattern,
) -> io::Result<Option<Vec<Searched>>> {
    let (mut reader, mut parts) =
        (Reader::with_options(text, options.recovery(crate::Recovery::Line)), Vec::new());
    while let Some(read) = reader.read() {
        let Ok(form) = read else { return Ok(None) };
        parts.extend(Searched::form(form, options, false, pattern)?.filter(|it| !it.is_empty()));
    }
    Ok(Some(parts).filter(|_| !reader.has_met_directive()))
}
