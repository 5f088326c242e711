//! Reads a new text again, and compares it with what was intended.

use super::draft::{ChangeIndex, Draft};
use super::{PrefixScopes, Reason};
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};

/// A token's text. The blanks that end a line comment count as part of the gap after it.
#[inline]
pub(crate) fn spelling(lexeme: Lexeme, token: &[u8]) -> &[u8] {
    if lexeme == Lexeme::LineComment { token.trim_ascii_end() } else { token }
}

/// Whether two tokens that are spelt alike play the same part. In Fennel, `#` is a prefix only if
/// something touches it.
#[inline]
pub(super) fn play_alike(a: Lexeme, b: Lexeme) -> bool {
    a == b || (a.is_trivia(), a.is_prefix()) == (b.is_trivia(), b.is_prefix())
}

/// The changes that do not read as intended. `result` is the draft's text, parsed.
pub(super) fn faults(
    draft: &Draft,
    result: TreeView<'_>,
    scopes: PrefixScopes,
) -> Vec<(ChangeIndex, Reason)> {
    let mut faults = draft.faults.clone();
    faults.extend(misread_tokens(draft, result).map(|change| (change, Reason::Tokens)));
    if faults.is_empty() && scopes == PrefixScopes::Stated {
        faults.extend(misplaced_items(draft, result).map(|change| (change, Reason::Prefix)));
    }
    faults
}

fn misread_tokens(draft: &Draft, result: TreeView<'_>) -> impl Iterator<Item = ChangeIndex> {
    let mut read = result.leaves.iter().peekable();
    first_of_each_run(draft.tokens.iter().map(move |token| {
        while read.next_if(|leaf| leaf.start < token.start).is_some() {}
        let is_right = read.peek().is_some_and(|leaf| {
            leaf.start == token.start
                && spelling(leaf.lexeme, &result.text[leaf.range()]).len() == token.range().len()
                && leaf.is_trivia() == token.lexeme.is_trivia()
        });
        (!is_right).then_some(token.change)
    }))
}

/// The tokens must agree already.
fn misplaced_items(draft: &Draft, result: TreeView<'_>) -> impl Iterator<Item = ChangeIndex> {
    let (mut prefix_ends, mut faults, mut lacks_item) = (Vec::new(), Vec::new(), false);
    let pairs = draft.tokens.iter().zip(result.leaves).enumerate();
    for (index, (token, leaf)) in pairs.filter(|(_, (_, leaf))| !leaf.is_trivia()) {
        while prefix_ends.pop_if(|last| *last < index).is_some() {}
        // A prefix with nothing after it, which may then read as an atom, is the fault of the
        // change that follows it.
        let is_right = prefix_ends.len() == token.prefixes as usize && !lacks_item;
        faults.push((!is_right).then_some(token.change));
        lacks_item = !play_alike(leaf.lexeme, token.lexeme)
            || (leaf.is_error && !token.was_error && is_bare_prefix(result, index));
        prefix_ends.extend(leaf.lexeme.is_prefix().then_some(leaf.last as usize));
    }
    faults.push(lacks_item.then_some(draft.last_change));
    first_of_each_run(faults.into_iter())
}

/// Whether a leaf is a prefix with fewer expressions than it takes.
fn is_bare_prefix(text: TreeView<'_>, index: usize) -> bool {
    let lexeme = text.leaves[index].lexeme;
    let wanted = if lexeme == Lexeme::Prefix(Prefix::Conditional) { 2 } else { 1 };
    lexeme.is_prefix() && text.each(text.inside(index)).count() < wanted
}

/// One fault can spoil the tokens that follow it, and their changes are not to blame.
fn first_of_each_run(
    faults: impl Iterator<Item = Option<ChangeIndex>>,
) -> impl Iterator<Item = ChangeIndex> {
    let mut before = None;
    faults.filter_map(move |fault| {
        let follows_fault = std::mem::replace(&mut before, fault).is_some();
        fault.filter(|_| !follows_fault)
    })
}
