//! No text is changed on a guess. Where its language is only the likeliest, the others that it may
//! be in are its *rivals*, and a change must not harm it in any of them.

use std::io::Read;

use super::Input;
use crate::syntax::tree::node::Tag;
use crate::{Dialect, Encoding, Options, Reader, Span, TokenKind, Tokens};

impl Input {
    /// The rivals in which a pattern may match other things: those with other tokens, and those
    /// that tell apart names which we take for one.
    pub fn rivals_with_other_matches(&self) -> Vec<Dialect> {
        let mut rivals = self.rivals_with_other_tokens();
        if self.options.dialect.language().ignores_case() {
            for &rival in &self.rivals {
                let heeds_case = !rival.language().ignores_case();
                if heeds_case && !rivals.contains(&rival) && self.reads_clean_as(rival) {
                    rivals.push(rival);
                }
            }
        }
        rivals
    }

    /// The rivals in which it has no error, but other tokens than we see. In the rest it is either
    /// broken, or a change of white space means the same as it does to us.
    pub fn rivals_with_other_tokens(&self) -> Vec<Dialect> {
        // Asking each rival takes ten times as long as this.
        if self.rivals.is_empty() || self.has_only_plain_words() {
            return Vec::new();
        }
        let spans = |dialect| {
            let tokens = Tokens::with_options(self.original(), self.options.dialect(dialect));
            tokens.map(|token| token.ok().map(|(_, span)| span))
        };
        let differs = |&rival: &Dialect| {
            spans(rival).ne(spans(self.options.dialect)) && self.reads_clean_as(rival)
        };
        self.rivals.iter().copied().filter(differs).collect()
    }

    /// A rival in which it needs no repair, or in which its brackets are not those that we see.
    pub fn rival_to_repair(&self) -> Option<Dialect> {
        let brackets = |dialect| brackets(self.original(), self.options.dialect(dialect));
        let ours = brackets(self.options.dialect);
        self.rivals.iter().copied().find(|&rival| {
            let has_others =
                || ours.is_some() && brackets(rival).is_some_and(|it| Some(it) != ours);
            self.reads_clean_as(rival) || has_others()
        })
    }

    fn has_only_plain_words(&self) -> bool {
        let mut reader = Reader::with_options(self.original(), self.options);
        while let Some(Ok(form)) = reader.read() {
            let mut atoms = form.nodes().filter(|node| matches!(node.tag, Tag::Atom(_)));
            if !atoms.all(|atom| is_plain(form.leaf(atom).token())) {
                return false;
            }
        }
        true
    }

    fn reads_clean_as(&self, dialect: Dialect) -> bool {
        self.options.dialect(dialect).reads_clean(self.original())
    }
}

/// Whether every language ends an atom where we do, or else refuses it.
fn is_plain(atom: &[u8]) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || b"-+*/<>=!?_.:$%&".contains(byte);
    match atom {
        [b'"', ..] | b"'" | b"()" | b"#t" | b"#f" => true,
        [b'?', ..] => false,
        word => word.iter().all(is_letter),
    }
}

/// Where each bracket ends, since a mark such as `#` may be a part of it. `None` if a token is bad.
fn brackets(text: impl Read, options: Options) -> Option<Vec<usize>> {
    let mut ends = Vec::new();
    for token in Tokens::with_options(text, options) {
        let (kind, Span { end, .. }) = token.ok()?;
        use TokenKind::{BytevectorOpen, LeftParen, RightParen, VectorOpen};
        if matches!(kind, LeftParen | RightParen | VectorOpen | BytevectorOpen) {
            ends.push(end);
        }
    }
    Some(ends)
}

/// Whether two texts in UTF-8 have the same tokens, and no bad one.
pub(crate) fn same_tokens(first: &[u8], second: &[u8], options: Options) -> bool {
    let options = options.encoding(Encoding::UTF_8);
    let mut first = Tokens::with_options(first, options);
    let mut second = Tokens::with_options(second, options);
    loop {
        match (first.read(), second.read()) {
            (None, None) => return true,
            (Some(Ok(a)), Some(Ok(b))) if a.kind() == b.kind() && a.text() == b.text() => {}
            _ => return false,
        }
    }
}
