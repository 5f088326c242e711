//! A unified diff that `patch` and `git apply` accept, made from a file a part at a time.

use std::collections::VecDeque;
use std::ops::{Range, RangeInclusive};
use std::time::{Duration, Instant};

use similar::DiffTag;

use crate::support::diff;

const CONTEXT: usize = 3;
const HUGE_LINE: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Diff {
    hunks: Vec<u8>,
    /// The start of a line of each side, which the next part will end.
    open_lines: [Vec<u8>; 2],
    /// How many lines of each side have been seen.
    seen: [usize; 2],
    /// The equal lines since the last change, as far as they may still be shown.
    equal: VecDeque<Vec<u8>>,
    hunk: Option<Hunk>,
    places: Vec<HunkPlace>,
}

/// A whole diff.
pub(super) struct Patch {
    /// The two lines that name the file.
    pub heading: String,
    pub hunks: Vec<u8>,
    pub places: Vec<HunkPlace>,
}

pub(super) struct HunkPlace {
    /// The old lines from its first change to its last, counted from 1.
    pub lines: RangeInclusive<usize>,
    /// Where it is in the `hunks`.
    pub text: Range<usize>,
}

struct Hunk {
    /// How many lines of each side come before it.
    start: [usize; 2],
    /// Where its lines start in `hunks`. Its header goes in there once they have been counted.
    offset: usize,
    /// The old line at which its first change is, counted from 1.
    first_change: usize,
}

impl Diff {
    /// Takes the next part of the old text, and what it becomes.
    pub fn add(&mut self, old: &[u8], new: &[u8]) {
        self.open_lines[0].extend(old);
        self.open_lines[1].extend(new);
        if old.ends_with(b"\n") && new.ends_with(b"\n") {
            self.compare();
        }
    }

    fn compare(&mut self) {
        let [old, new] = std::mem::take(&mut self.open_lines);
        // A file that is all on one line is let go before its new text is copied.
        if old.len() > HUGE_LINE && old != new && lines(&old).nth(1).is_none() {
            self.change(0, &old);
            drop(old);
            return lines(&new).for_each(|line| self.change(1, line));
        }
        let [old, new] = [&old, &new].map(|side| lines(side).collect::<Vec<_>>());
        let deadline = Some(Instant::now() + Duration::from_millis(200));
        for step in diff::steps(&old, &new, deadline) {
            let (tag, removed, added) = step.as_tag_tuple();
            if tag == DiffTag::Equal {
                old[removed].iter().for_each(|line| self.keep(line));
            } else {
                old[removed].iter().for_each(|line| self.change(0, line));
                new[added].iter().for_each(|line| self.change(1, line));
            }
        }
    }

    fn keep(&mut self, line: &[u8]) {
        self.equal.push_back(line.into());
        self.seen = self.seen.map(|count| count + 1);
        if self.equal.len() > 2 * CONTEXT {
            self.end_hunk();
        }
        while self.hunk.is_none() && self.equal.len() > CONTEXT {
            self.equal.pop_front();
        }
    }

    fn change(&mut self, side: usize, line: &[u8]) {
        let start = self.seen.map(|count| count - self.equal.len());
        let first_change = self.seen[0] + 1;
        self.hunk.get_or_insert(Hunk { start, offset: self.hunks.len(), first_change });
        self.equal.drain(..).for_each(|line| write_line(b' ', &line, &mut self.hunks));
        write_line(b"-+"[side], line, &mut self.hunks);
        self.seen[side] += 1;
    }

    fn end_hunk(&mut self) {
        let Some(Hunk { start, offset, first_change }) = self.hunk.take() else { return };
        // Lines that are only added count as a change of the line before.
        let last_change = (self.seen[0] - self.equal.len()).max(1);
        let shown = self.equal.len().min(CONTEXT);
        self.equal.drain(..shown).for_each(|line| write_line(b' ', &line, &mut self.hunks));
        let [old, new] = [0, 1].map(|side| {
            let len = self.seen[side] - self.equal.len() - start[side];
            format!("{},{len}", start[side] + usize::from(len > 0))
        });
        self.hunks.splice(offset..offset, format!("@@ -{old} +{new} @@\n").into_bytes());
        let lines = first_change.min(last_change)..=last_change;
        self.places.push(HunkPlace { lines, text: offset..self.hunks.len() });
    }

    /// `None` if nothing differs.
    pub fn finish(mut self, name: &[u8]) -> Option<Patch> {
        self.compare();
        self.end_hunk();
        let name = spell(name);
        let heading = format!("--- {name}\n+++ {name}\n");
        (!self.hunks.is_empty()).then_some(Patch {
            heading,
            hunks: self.hunks,
            places: self.places,
        })
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

fn write_line(sign: u8, line: &[u8], out: &mut Vec<u8>) {
    out.push(sign);
    out.extend(line);
    if !line.ends_with(b"\n") {
        out.extend(b"\n\\ No newline at end of file\n");
    }
}

/// A file's name as Git writes it: in quotes if it is unusual, and with a tab after a space.
fn spell(name: &[u8]) -> String {
    let name: Vec<_> =
        name.iter().map(|&byte| if cfg!(windows) && byte == b'\\' { b'/' } else { byte }).collect();
    match str::from_utf8(&name) {
        Ok(name) if !name.contains(|c: char| c.is_control() || matches!(c, '"' | '\\')) => {
            format!("{name}{}", if name.contains(' ') { "\t" } else { "" })
        }
        _ => {
            let escape = |&byte: &u8| match byte {
                b' '..=b'~' if !b"\"\\".contains(&byte) => char::from(byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("\"{}\"", name.iter().map(escape).collect::<String>())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Diff, HUGE_LINE};

    #[test]
    fn a_huge_line_gives_the_usual_diff() {
        let (mut diff, word) = (Diff::default(), "a".repeat(HUGE_LINE));
        diff.add(b"x\n", b"x\n");
        diff.add(format!("{word} b\n").as_bytes(), format!("{word}\nb\n").as_bytes());
        let expected = format!("@@ -1,2 +1,3 @@\n x\n-{word} b\n+{word}\n+b\n");
        assert!(diff.finish(b"f").unwrap().hunks == expected.as_bytes());
    }
}
