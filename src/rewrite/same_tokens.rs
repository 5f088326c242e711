//! Whether a new text has an old one's tokens. They are compared as they are read, with no tree.

use super::check::{play_alike, spelling};
use crate::source::breaks_line;
use crate::syntax::lossless::TreeView;
use crate::syntax::scan::each_token;
use crate::syntax::tokens::described::block_lines;
use crate::syntax::tokens::lexeme::{Atom, Lexeme};

/// Whether it has the same tokens and comments, but for those of a lexeme that `may_differ`.
pub(crate) fn keeps_tokens(
    old: TreeView<'_>,
    new: &[u8],
    may_differ: impl Fn(Lexeme) -> bool,
) -> bool {
    let mut intended = (0..old.leaves.len()).filter(|&leaf| !may_differ(old.leaves[leaf].lexeme));
    let is_intended = |lexeme, range| {
        may_differ(lexeme)
            || intended.next().is_some_and(|leaf| is_same(old, leaf, lexeme, &new[range]))
    };
    each_token(new, 0, old.options.dialect, is_intended) && intended.next().is_none()
}

/// The same where none may differ, for a new text in which most lines are as they were.
///
/// A token's parser sees no more than its own lines, the rest of its last one, and how the next
/// token starts. So where the bytes agree the tokens do, and only the other lines are read.
pub(crate) fn changed_lines_keep_tokens(old: TreeView<'_>, new: &[u8]) -> bool {
    if new == old.text {
        return true;
    } else if old.leaves.is_empty() || may_reach_far(old) {
        return keeps_tokens(old, new, |_| false);
    }
    let mut agreed = Agreement { leaf: 0, old: 0, new: 0 };
    loop {
        let (old_rest, new_rest) = (&old.text[agreed.old..], &new[agreed.new..]);
        let same = common_prefix(old_rest, new_rest);
        if same == old_rest.len() && same == new_rest.len() {
            return true;
        }
        match read_past(old, new, agreed, agreed.old + same) {
            Reading::Agrees(later) => agreed = later,
            Reading::Ends { is_same } => return is_same,
        }
    }
}

/// Whether a token may depend on a later line, as a script's header and a comment with a lone CR
/// do, or may change how later lines read, as `#!fold-case` does.
fn may_reach_far(TreeView { text, leaves, .. }: TreeView<'_>) -> bool {
    let starts_leaf = |at| leaves.binary_search_by_key(&at, |leaf| leaf.start as usize).is_ok();
    let has_lone_cr = memchr::memchr_iter(b'\r', text).any(|at| text.get(at + 1) != Some(&b'\n'));
    has_lone_cr || memchr::memmem::find_iter(text, b"#!").any(starts_leaf)
}

/// An offset in each text, up to which their tokens are known to be the same.
#[derive(Clone, Copy)]
struct Agreement {
    /// The first leaf from there on.
    leaf: usize,
    old: usize,
    new: usize,
}

enum Reading {
    Agrees(Agreement),
    Ends { is_same: bool },
}

/// Reads the lines around an offset of the old text, at which the new one starts to differ.
fn read_past(old: TreeView<'_>, new: &[u8], agreed: Agreement, difference: usize) -> Reading {
    let touched = old.leaves.partition_point(|leaf| leaf.start as usize <= difference);
    // Reading starts with the line of the leaf before the one that the difference is in or after.
    let earlier = agreed.leaf + 1..touched.saturating_sub(1);
    let first = earlier.rev().find(|&leaf| old.starts_line(leaf));
    let skipped = first.map_or(0, |first| old.leaves[first].start as usize - agreed.old);
    let mut leaf = first.unwrap_or(agreed.leaf);
    let mut gap_start = agreed.new + skipped;
    let mut later = None;
    let is_read = each_token(new, gap_start, old.options.dialect, |lexeme, range| {
        if leaf == old.leaves.len() || !is_same(old, leaf, lexeme, &new[range.clone()]) {
            return false;
        }
        // A line that starts in both texts, and at the margin in both or neither, reads alike. So
        // reading can stop there.
        let gap = &new[gap_start..range.start];
        let is_at_margin = |gap: &[u8]| gap.ends_with(b"\n");
        if leaf >= touched
            && breaks_line(gap)
            && breaks_line(old.gap_before(leaf))
            && is_at_margin(gap) == is_at_margin(old.gap_before(leaf))
        {
            later =
                Some(Agreement { leaf, old: old.leaves[leaf].start as usize, new: range.start });
            return false;
        }
        gap_start = range.end;
        leaf += 1;
        true
    });
    later.map_or(Reading::Ends { is_same: is_read && leaf == old.leaves.len() }, Reading::Agrees)
}

#[inline]
fn is_same(old: TreeView<'_>, leaf: usize, lexeme: Lexeme, token: &[u8]) -> bool {
    match old.leaves[leaf].lexeme {
        // The indentation of a block's later lines is no part of its text.
        Lexeme::Atom(Atom::Lines) if old.options.dialect.has_blocks() => {
            block_lines(old.token(leaf)).eq(block_lines(token))
        }
        own => spelling(own, old.token(leaf)) == spelling(lexeme, token) && play_alike(own, lexeme),
    }
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.as_chunks::<32>().0.iter().zip(b.as_chunks::<32>().0);
    let len = 32 * blocks.take_while(|(a, b)| a == b).count();
    len + a[len..].iter().zip(&b[len..]).take_while(|(a, b)| a == b).count()
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::{changed_lines_keep_tokens, keeps_tokens};
    use crate::syntax::lossless::TreeView;
    use crate::{Dialect, SyntaxTree};

    #[test]
    fn reading_only_the_changed_lines_gives_the_verdict_of_reading_all() {
        #[rustfmt::skip]
        const WORDS: [&str; 24] = [
            "a", "(b)", "\"s\n t\"", "; c\n", "|", "|a", "#", "#\\", "?", "'a", ",", "@",
            "\\", "##", "=======", "#| c\n |#", "#<<E\nx\nE\n", "\"\\| a\n",
            "#;a", "#!/x\n", "; c\ra", ";;", "1", ".",
        ];
        const GAPS: [&str; 7] = ["", " ", " ", "\n", "\n", "\n  ", "\r\n"];
        let mut rng = fastrand::Rng::with_seed(1);
        let dialects: Vec<_> = Dialect::all().collect();
        let mut verdicts = [0; 2];
        for _ in 0..60_000 {
            let (mut old, mut new) = (String::new(), String::new());
            for _ in 0..rng.usize(1..10) {
                let word = if rng.bool() { "a" } else { rng.choice(WORDS).unwrap() };
                let gap = rng.choice(GAPS).unwrap();
                old.extend([gap, word]);
                match rng.u8(..30) {
                    0 => new.extend([gap, rng.choice(WORDS).unwrap()]),
                    1..8 => new.extend([rng.choice(GAPS).unwrap(), word]),
                    _ => new.extend([gap, word]),
                }
            }
            let tree = SyntaxTree::parse(&old, rng.choice(&dialects).copied().unwrap());
            if !tree.root().has_error() {
                let expected = keeps_tokens(TreeView::of(&tree), new.as_bytes(), |_| false);
                let verdict = changed_lines_keep_tokens(TreeView::of(&tree), new.as_bytes());
                assert_eq!(verdict, expected, "{old:?} to {new:?} in {:?}", tree.options.dialect);
                verdicts[usize::from(verdict)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 5000), "{verdicts:?}");
    }
}
