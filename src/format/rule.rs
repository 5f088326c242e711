//! What a language's table can say about its forms.

/// How the lines of a list are indented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// Under the first argument.
    Call,
    /// Under the first item.
    Data,
    /// Two columns in, as in `define`.
    Definition,
    /// This many arguments four columns in, then a body two columns in: `when` has 1.
    Body(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    Plain(Indent),
    /// `Body(1)`, or `Body(2)` if a name comes first.
    Let,
    /// A definition if a name comes first, and a call if not.
    Named,
    /// A name and any qualifiers, then parameters and a body.
    Method,
    /// Clauses that start with a word.
    Loop,
    /// Data, in which what follows `&key` and its like lines up.
    Parameters,
    /// A body with this many arguments before it, in which atoms are labels.
    Labelled(usize),
    /// A call if its first argument is beside it, and a body if not.
    Clauses,
    /// Every line is this many columns in.
    Offset(usize),
}

/// How a language without special forms shows its nesting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    /// By its forms.
    Lisp,
    /// A column past the bracket.
    Column,
    /// A step past the start of the bracket's line.
    Steps,
    Tabs,
}

/// Which arguments of a form a rule for inner lists applies to.
#[derive(Clone, Copy)]
pub(super) enum Within {
    Argument(usize),
    ArgumentsFrom(usize),
    /// Each list in this argument.
    ItemsOf(usize),
}

/// Names are separated by spaces, and a `..` in one stands for any letters. A table overrides its
/// `base`, and of two patterns that fit a name, the later counts.
pub(super) struct Table {
    pub base: Option<&'static Table>,
    pub nesting: Nesting,
    /// How far in a call's arguments go when none is beside it.
    pub hanging: usize,
    /// What a keyword starts with.
    pub keyword: &'static str,
    pub ignores_case: bool,
    /// Which items a long line keeps together.
    pub pairs: Pairs,
    pub forms: &'static [(Rule, &'static str)],
    pub inner: &'static [(&'static str, Within, Rule)],
}

/// Whether to indent with tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tabs {
    AsWritten,
    Never,
    /// Wherever a tab of this width fits.
    Of(usize),
}

/// Which neighbours belong on one line, besides a keyword and its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pairs {
    /// Those of `setq`, the clauses of `loop`, and `&rest` with its name.
    Lisp,
    /// Those of maps and of binding vectors.
    Clojure,
    /// An instruction and its operands. Such instructions also open and close blocks.
    Wat,
    /// A field or a capture, and what it applies to.
    Query,
    None,
}

/// Whether an instruction of WAT starts a block, when it has no brackets of its own.
pub(super) fn opens_block(word: &[u8]) -> bool {
    matches!(word, b"block" | b"loop" | b"if" | b"try" | b"try_table")
}

/// Whether a word of WAT is no instruction.
pub(super) fn is_operand(word: &[u8]) -> bool {
    !word[0].is_ascii_lowercase() || word.contains(&b'=')
}

/// Whether a word is a field's name, or what follows it is a capture or a quantifier.
pub(super) fn is_bound_in_query(word: &[u8], next: &[u8]) -> bool {
    word.ends_with(b":") || b"@*+?".contains(&next[0])
}
