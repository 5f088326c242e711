//! Changes to a text.

use super::Span;

/// Replaces a span of a text. With an empty span it inserts, and with an empty text it deletes.
///
/// One that a [`Node`](crate::Node) gave [is checked](Self::is_checked) when it is made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The bytes to remove.
    pub span: Span,
    /// What to put in their place.
    pub text: String,
    checked: Option<Box<Checked>>,
}

/// An intent, with the bytes that were worked out for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Checked {
    intent: Intent,
    span: Span,
    text: String,
}

/// What a caller has asked of a part of a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Intent {
    pub part: Span,
    pub placement: Placement,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Placement {
    Before,
    After,
    Instead,
}

impl Edit {
    /// An edit of bytes. It is made just as it is, even if that breaks the text.
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into(), checked: None }
    }

    /// Whether [`SyntaxTree::edit`](crate::SyntaxTree::edit) will check that it does what was
    /// asked of a node. Changing its span or its text makes it an edit of bytes.
    pub fn is_checked(&self) -> bool {
        self.intent().is_some()
    }

    pub(crate) fn with_intent(self, intent: Intent) -> Self {
        let checked = Checked { intent, span: self.span, text: self.text.clone() };
        Self { checked: Some(Box::new(checked)), ..self }
    }

    pub(crate) fn intent(&self) -> Option<&Intent> {
        let checked = self.checked.as_ref()?;
        (checked.span == self.span && checked.text == self.text).then_some(&checked.intent)
    }
}

/// Bytes of a new text that are copies of an old one's.
#[derive(Clone, Copy)]
pub(crate) struct Copied {
    /// Their offset in the old text, and in the new.
    pub from: usize,
    pub to: usize,
    pub len: usize,
}

impl Copied {
    /// What some edits, which are in order, leave of a text of this length.
    pub fn around(edits: &[Edit], old_len: usize) -> Vec<Self> {
        let (mut copied, mut from, mut to) = (Vec::new(), 0, 0);
        for edit in edits {
            let len = edit.span.start - from;
            copied.push(Self { from, to, len });
            (from, to) = (edit.span.end, to + len + edit.text.len());
        }
        copied.push(Self { from, to, len: old_len - from });
        copied
    }
}

/// A text after some edits, which are in order and do not overlap.
pub(crate) fn apply(text: &[u8], edits: &[Edit]) -> Vec<u8> {
    let (mut edited, mut copied) = (Vec::with_capacity(text.len()), 0);
    for edit in edits {
        edited.extend(&text[copied..edit.span.start]);
        edited.extend(edit.text.as_bytes());
        copied = edit.span.end;
    }
    edited.extend(&text[copied..]);
    edited
}

/// The edits that turn one text into another that differs only in the white space of ASCII.
pub(crate) fn white_space_edits(old: &[u8], new: &[u8]) -> Vec<Edit> {
    let blanks = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
    let (mut edits, mut at, mut new_at) = (Vec::new(), 0, 0);
    while at <= old.len() && new_at <= new.len() {
        let was = &old[at..at + blanks(&old[at..])];
        let is = &new[new_at..new_at + blanks(&new[new_at..])];
        if was != is {
            let mut start = was.iter().zip(is).take_while(|(a, b)| a == b).count();
            // Editors have no position between the two halves of a CRLF.
            start -= usize::from(was[..start].ends_with(b"\r"));
            let span = Span { start: at + start, end: at + was.len() };
            edits.push(Edit::new(span, String::from_utf8_lossy(&is[start..])));
        }
        (at, new_at) = (at + was.len() + 1, new_at + is.len() + 1);
    }
    edits
}
