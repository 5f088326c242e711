//! The tokens that keep a list's items from being one expression each.

/// [`items`](crate::syntax::lossless::items) applies this to a text.
pub(crate) struct Grouping {
    /// The prefixes and words that stand for any number of items. Every `,@` does too.
    pub splices: &'static [&'static str],
    /// The prefixes that take a feature and then an item, which is there only with that feature.
    pub guards: &'static [&'static str],
    /// A choice, such as Clojure's `#?`, always gives an item if it has all the features of a row.
    pub complete_choices: &'static [&'static [&'static str]],
    /// The words that repeat the item before them, any number of times.
    pub ellipses: &'static [&'static str],
    pub cookie: Option<Cookie>,
}

/// A comment that tells a tool something about the next form. A name may lie between its two ends.
#[derive(Clone, Copy)]
pub(crate) struct Cookie {
    pub start: &'static str,
    pub end: &'static str,
}

impl Cookie {
    pub fn fits(self, comment: &[u8]) -> bool {
        let rest = comment.trim_ascii_end().strip_prefix(self.start.as_bytes());
        let name = rest.and_then(|rest| rest.strip_suffix(self.end.as_bytes()));
        name.is_some_and(|name| {
            name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'-')
        })
    }
}

impl Grouping {
    /// A language says how it differs from this.
    pub const PLAIN: Self =
        Self { splices: &[], guards: &[], complete_choices: &[], ellipses: &[], cookie: None };
}
