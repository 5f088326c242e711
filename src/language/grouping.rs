//! The tokens that keep a list's items from being one expression each.

/// [`items`](crate::syntax::lossless::items) applies this to a text.
pub(crate) struct Grouping {
    /// The prefixes and words that stand for any number of items. Every `,@` does too.
    pub splices: &'static [&'static str],
    /// The prefixes that take a feature and then an item, which is there only with that feature.
    pub guards: &'static [&'static str],
    /// A choice, such as Clojure's `#?`, always gives an item if it has all the features of a row.
    pub complete_choices: &'static [&'static [&'static str]],
    /// The word that repeats the item before it, any number of times.
    pub ellipsis: Option<&'static str>,
    /// What starts a comment that tells a tool something about the next form.
    pub cookie: Option<&'static str>,
}

impl Grouping {
    /// A language says how it differs from this.
    pub const PLAIN: Self =
        Self { splices: &[], guards: &[], complete_choices: &[], ellipsis: None, cookie: None };
}
