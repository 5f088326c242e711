//! How a caller says what it intends.

use std::borrow::Cow;

use crate::language::habits::Nesting;
use crate::source::{column_after, column_at};
use crate::syntax::lossless::{Run, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;

/// Some leaves of the source, and what is to stand in their place.
pub(crate) struct Change<'a> {
    /// An empty run stands for the gap before that leaf.
    pub replaced: Run,
    pub fragments: Vec<Fragment<'a>>,
    /// Why it is not made, if it is not.
    pub refusal: Option<Reason>,
}

impl Change<'_> {
    /// Removes an item with its cookies. Any other comment stays.
    pub fn removal(source: TreeView<'_>, item: Run) -> Self {
        let mut fragments = vec![Fragment::Removed];
        let mut start = item.start;
        // They are gathered from the end to the start.
        for cookie in source.cookies_of(item.start) {
            if cookie + 1 < start {
                let between = Fragment::Kept(cookie + 1..start);
                fragments.extend([
                    Fragment::GapBefore(start),
                    between,
                    Fragment::GapBefore(cookie + 1),
                ]);
            }
            start = cookie;
        }
        fragments.reverse();
        Self { replaced: start..item.end, fragments, refusal: None }
    }
}

/// A part of a change's new text. Each number is the index of a leaf of the source.
#[derive(Clone)]
pub(crate) enum Fragment<'a> {
    /// Whole items and comments, with their gaps, and with the changes that are inside them made.
    Kept(Run),
    /// One leaf alone, such as a bracket.
    Leaf(usize),
    /// A comment that goes on a line of its own, above what follows.
    Above(usize),
    /// A comment that goes at the end of the line, after any closing brackets.
    Remark(usize),
    /// The source's white space before a leaf.
    GapBefore(usize),
    /// A token or comment that is not from the source.
    New(Lexeme, Cow<'a, [u8]>),
    /// White space that is not.
    NewGap(NewGap<'a>),
    /// The line that a leaf starts is to be indented as after this gap.
    Indent(usize, NewGap<'a>),
    /// A space, if there is an item on each side and no other gap.
    Apart,
    /// An item of the source stood here, and does so no longer.
    Removed,
    /// The end of what the latest `Leaf` or `New` that is a prefix applies to.
    EndOfPrefix,
}

/// White space from a new text. A line that it starts is indented from where the change starts.
#[derive(Clone, Copy)]
pub(crate) struct NewGap<'a> {
    pub text: &'a [u8],
    /// If the line is in an inner list, and is to follow that: how far it is past the bracket.
    pub past_bracket: Option<usize>,
}

impl<'a> NewGap<'a> {
    pub fn of(text: &'a [u8]) -> Self {
        Self { text, past_bracket: None }
    }

    /// The gap before a leaf of a new text.
    pub fn before(new: TreeView<'a>, leaf: usize) -> Self {
        let text = new.gap_before(leaf);
        let past_bracket = || {
            let list = new.leaves.get(new.leaves.get(leaf)?.parent as usize)?;
            let bracket = column_at(new.text, list.end as usize - 1);
            column_after(text).checked_sub(bracket).filter(|_| list.opens() && bracket > 0)
        };
        let has_forms = new.options.dialect.language().habits.nesting == Nesting::Lisp;
        let follows_bracket = has_forms && new.starts_line(leaf) && !text.contains(&b'\t');
        Self { text, past_bracket: follows_bracket.then(past_bracket).flatten() }
    }
}

impl<'a> Fragment<'a> {
    /// Whether it writes no token or comment.
    pub fn is_blank(&self) -> bool {
        match self {
            Self::Kept(run) => run.is_empty(),
            Self::Leaf(_) | Self::Above(_) | Self::Remark(_) | Self::New(..) => false,
            _ => true,
        }
    }

    /// A text that is all new, with the white space around it.
    pub fn all_of(text: TreeView<'a>) -> Vec<Self> {
        Self::all_in(text, 0..text.leaves.len())
    }

    /// The same, for some of its leaves.
    pub fn all_in(text: TreeView<'a>, run: Run) -> Vec<Self> {
        let (mut fragments, mut prefix_ends) = (Vec::new(), Vec::new());
        let gap = |index| Some(NewGap::before(text, index)).filter(|gap| !gap.text.is_empty());
        for index in run.clone() {
            let leaf = text.leaves[index];
            fragments.extend(gap(index).map(Self::NewGap));
            fragments.push(Self::New(leaf.lexeme, text.token(index).into()));
            prefix_ends.extend(leaf.lexeme.is_prefix().then_some(leaf.last as usize));
            while prefix_ends.pop_if(|last| *last == index).is_some() {
                fragments.push(Self::EndOfPrefix);
            }
        }
        fragments.extend(gap(run.end).map(Self::NewGap));
        fragments
    }
}

/// Whether the changes say what each prefix is to apply to. One that adds a bare `'` does not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PrefixScopes {
    Stated,
    Unstated,
}

/// What becomes of the source's lines that were aligned under something that moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lines {
    Follow,
    Stay,
}

/// Why a change is not made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Tokens,
    Prefix,
    Pairs,
    Tag,
    Comment,
    Cookie,
    Ellipsis,
    Metadata,
    Splice,
    NoName,
    Syntax,
    TooLarge,
    Overlap,
    NoSuchNode,
}

impl Reason {
    pub fn message(self) -> &'static str {
        match self {
            Self::Tokens => "a token or a comment would become part of another",
            Self::Pairs => "the keys after it would become values",
            Self::Prefix => "the prefix before it would apply to something else",
            Self::Tag => "the mark before it would make it another kind of thing",
            Self::Comment => "a comment in it would be lost",
            Self::Cookie => "a cookie such as `;;;###autoload` would apply to something else",
            Self::Ellipsis => "the `...` after it would repeat something else",
            Self::Metadata => "metadata in it would be lost",
            Self::Splice => {
                "what it has for one item may be any number of them, which only `...` takes"
            }
            Self::NoName => "what would be a part of a name is not a plain symbol",
            Self::Syntax => "the result would have a syntax error",
            Self::TooLarge => "the result would be too large",
            Self::Overlap => "it overlaps another edit, or does not lie between the characters",
            Self::NoSuchNode => "its node is not in this text",
        }
    }
}
