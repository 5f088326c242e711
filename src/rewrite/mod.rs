//! The one way to change a text: say what is intended, and have the result checked against that.
//!
//! A caller gives [`Change`]s, each made of kept leaves and new tokens. The [`writer`] joins them
//! with the white space that [`gap`] proposes, and asks [`touching`] whether that keeps two tokens
//! apart. Then [`check`] reads the result again. A change that does not read as it was intended is
//! left out, with the reason. So is one that the language refuses, which [`blame`] finds.
//!
//! The formatter and the repair write their own text, and use only [`same_tokens`] and
//! [`may_touch`].

mod blame;
mod change;
mod check;
mod draft;
mod gap;
mod growth;
mod nodes;
mod same_tokens;
mod touching;
mod writer;

pub(crate) use self::change::{Change, Fragment, Lines, NewGap, PrefixScopes, Reason};
pub(crate) use self::check::spelling;
pub(crate) use self::draft::Draft;
pub use self::nodes::EditError;
pub(crate) use self::same_tokens::{changed_lines_keep_tokens, keeps_tokens};
pub(crate) use self::touching::may_touch;
use crate::syntax::lossless::{self, Leaf, TreeView};

/// Leaving a change out can show a fault in another. After this many tries we give up.
const MOST_ROUNDS: usize = 8;

/// Makes the changes that read as intended, and marks the others as refused.
///
/// They must be in the order of the text, each before those that are inside it.
pub(crate) fn rewrite(
    source: TreeView<'_>,
    changes: &mut [Change<'_>],
    scopes: PrefixScopes,
    lines: Lines,
) -> Result<Draft, Reason> {
    let mut leaves = Vec::new();
    let mut has_sought_causes = false;
    for _ in 0..MOST_ROUNDS {
        if growth::is_too_large(source, changes) {
            return Err(Reason::TooLarge);
        }
        let draft = writer::write(source, 0..source.leaves.len(), changes, lines)?;
        lossless::parse_checked(&draft.text, source.options, &mut leaves);
        let result = TreeView { text: &draft.text, leaves: &leaves, ..source };
        let faults = check::faults(&draft, result, scopes);
        if faults.is_empty() {
            if count_errors(result.leaves) <= count_errors(source.leaves) {
                return Ok(draft);
            }
            if std::mem::replace(&mut has_sought_causes, true) {
                return Err(Reason::Syntax);
            }
            blame::refuse_causes_of_errors(source, changes);
        }
        for (change, reason) in faults {
            changes.get_mut(change as usize).ok_or(reason)?.refusal.get_or_insert(reason);
        }
    }
    Err(Reason::Tokens)
}

fn count_errors(leaves: &[Leaf]) -> usize {
    leaves.iter().filter(|leaf| leaf.is_error).count()
}
