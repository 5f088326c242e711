//! How a language's people lay out their code.

/// Each row is a [shape](super::shape), and the names of the forms that have it, between spaces.
/// A `..` in a name stands for any letters. A later row overrides an earlier one, and a whole name
/// overrides a pattern.
pub(crate) type Table = &'static [(&'static str, &'static str)];

/// A test of a token and the one after it.
type PairTest = fn(&[u8], &[u8]) -> bool;

pub(crate) struct Habits {
    pub nesting: Nesting,
    /// The special forms. A later table overrides an earlier one.
    pub forms: &'static [Table],
    /// The forms whose bodies everyone indents alike.
    pub firm: &'static str,
    /// Those of them whose body may yet hang: start left of their own bracket.
    pub hangers: &'static str,
    /// The forms whose items count as top-level ones. Their bodies may stay at the margin.
    pub containers: &'static str,
    /// What a keyword starts with.
    pub keyword: Option<&'static str>,
    /// Whether a keyword that starts a line goes under the first keyword of the line before.
    pub aligns_keywords: bool,
    /// Whether the items of a list that starts with no name go under the first, where others step.
    pub aligns_data: bool,
    /// What starts a word that sorts the parameters after it, as `&key` does.
    pub marker: Option<u8>,
    /// How far in from its bracket a call's arguments go when none is beside its name.
    pub hanging: usize,
    /// Whether a token belongs on one line with the next, besides a keyword and its value.
    pub joins: Option<PairTest>,
    /// The forms that pass a value on as the first argument of each later item.
    pub threaders: &'static [&'static str],
    /// What makes a branch three items, by standing between its test and its result.
    pub arrow: Option<&'static str>,
    pub blocks: Option<Blocks>,
    /// A line that has this prefix is never broken.
    pub unbroken_prefix: Option<&'static str>,
    /// Whether a tool of its own writes its files, and takes no notice of `.editorconfig`.
    pub has_own_formatter: bool,
}

/// How the depth of a line is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nesting {
    /// By the form that it is in.
    Lisp,
    /// A column past the bracket, unless the text has a step of its own.
    Column,
    /// A step past the start of the bracket's line.
    Steps,
    /// A tab past it.
    Tabs,
    /// As KiCad saves its files.
    Board,
}

/// The words that open and close blocks with no brackets, as in WAT.
pub(crate) struct Blocks {
    pub openers: &'static [&'static str],
    /// These part a block in two, and stand as far out as its opener does.
    pub dividers: &'static [&'static str],
    pub closers: &'static [&'static str],
}

/// A second school of layout, and how a text shows that it follows that one.
pub(crate) struct OtherHabits {
    pub habits: &'static Habits,
    /// The names, or patterns, that the text's first form may have.
    pub first_forms: &'static str,
    /// Whether any top-level form with square brackets follows it too.
    pub is_for_squares: bool,
}

impl Habits {
    pub(super) const LISP: Self = Self {
        nesting: Nesting::Lisp,
        forms: &[],
        firm: "",
        hangers: "",
        containers: "",
        keyword: Some(":"),
        aligns_keywords: true,
        aligns_data: true,
        marker: Some(b'&'),
        hanging: 1,
        joins: None,
        threaders: &[],
        arrow: None,
        blocks: None,
        unbroken_prefix: None,
        has_own_formatter: false,
    };
    pub(super) const STEPS: Self = Self { nesting: Nesting::Steps, marker: None, ..Self::LISP };
    pub(super) const COLUMN: Self = Self { nesting: Nesting::Column, ..Self::STEPS };
}

/// Whether a word is one of some.
pub(crate) fn is_among(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|known| known.as_bytes() == word)
}
