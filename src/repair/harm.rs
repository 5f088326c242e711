//! Some edits would change more than brackets, or hide the real slip. Those are not even suggested.

use std::ops::Range;

use super::{Region, Repair};
use crate::rewrite::keeps_tokens;
use crate::source::{apply, find_line_end};
use crate::syntax::error::Doubt;
use crate::syntax::lossless::{self, Leaf, TreeView};
use crate::syntax::tokens::described::bars;
use crate::syntax::tokens::lexeme::{Atom, Lexeme};
use crate::{Edit, Options, Span};

/// So much of the rest of the form's last line is enough to show a token that changes.
const REACH: usize = 200;

pub(super) fn withdraw_if_harmful(repair: Repair, region: Region<'_>) -> Repair {
    // A suggestion to move a bracket out of a string is meant to change that string.
    if repair.doubt == Some(Doubt::StringEnd) {
        return repair;
    }
    match harm(&repair, region) {
        Some(harm) => Repair { edits: Vec::new(), doubt: Some(harm), ..repair },
        None => repair,
    }
}

fn harm(repair: &Repair, Region { text, dialect, .. }: Region<'_>) -> Option<Doubt> {
    let Range { start, end } = repair.extent;
    let after = &text[end..text.len().min(end + REACH)];
    let old = &text[start..end + find_line_end(after).unwrap_or(after.len())];
    let relative = |Edit { span, text, .. }: &Edit| {
        Edit::new(Span { start: span.start - start, end: span.end - start }, text)
    };
    let new = apply(old, &repair.edits.iter().map(relative).collect::<Vec<_>>());
    let options = Options::new().dialect(dialect);
    let mut leaves = Vec::new();
    lossless::parse(old, 0, options, &mut leaves);
    if dialect.has_doubtful_words() && leaves.iter().any(|&leaf| may_hide_brackets(old, leaf)) {
        return Some(Doubt::OtherReader);
    }
    if has_closer_in_name(old, &leaves) {
        return Some(Doubt::CloserInName);
    }
    // Deleting the bracket of `a)b` would make one word of two, for example.
    let old = TreeView { text: old, leaves: &leaves, options };
    let is_bracket = |lexeme| matches!(lexeme, Lexeme::Open(..) | Lexeme::Close(_));
    (!keeps_tokens(old, &new, is_bracket)).then_some(Doubt::TokensChange)
}

/// Whether Chez may see other brackets than we do after a word. To Chez, `#;` in it comments out an
/// expression, a lone bar starts a quoted part, and a backslash quotes what follows.
fn may_hide_brackets(text: &[u8], leaf: Leaf) -> bool {
    let word = &text[leaf.range()];
    let starts_comment = word.ends_with(b"#") && text.get(leaf.end as usize) == Some(&b';');
    leaf.lexeme == Lexeme::Atom(Atom::Word)
        && (starts_comment || bars::quotes_next_space(word) || bars::is_open_to_chez(word))
}

/// Where `]` and `}` are letters, one that is typed for `)` joins a name. Adding the `)` would hide
/// that slip for good.
fn has_closer_in_name(text: &[u8], leaves: &[Leaf]) -> bool {
    let names =
        leaves.iter().filter(|it| matches!(it.lexeme, Lexeme::Atom(Atom::Word | Atom::Symbol)));
    let letters = names.flat_map(|name| &text[name.range()]);
    let count = |brackets: &[u8]| letters.clone().filter(|it| brackets.contains(it)).count();
    count(b"]}") > count(b"[{")
}
