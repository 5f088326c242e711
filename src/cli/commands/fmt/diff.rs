//! A unified diff of a file, a batch at a time.

use std::io::Write;
use std::time::Duration;

use similar::TextDiff;

use crate::source::printable;

pub(super) struct Diff {
    text: Vec<u8>,
    header: usize,
    /// How many lines of each side came before this batch.
    lines: (usize, usize),
}

impl Diff {
    pub fn new(name: &str) -> Self {
        let text = format!("--- {0}\n+++ {0}\n", printable(name)).into_bytes();
        Self { header: text.len(), text, lines: (0, 0) }
    }

    pub fn add(&mut self, old: &[u8], new: &[u8]) {
        let count = |text: &[u8]| bytecount::count(text, b'\n');
        if old != new {
            let (old, new) = (String::from_utf8_lossy(old), String::from_utf8_lossy(new));
            let diff =
                TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(&*old, &*new);
            for hunk in diff.grouped_ops(3) {
                let (first, last) = (hunk[0], hunk[hunk.len() - 1]);
                let (old, new) = (
                    first.old_range().start..last.old_range().end,
                    first.new_range().start..last.new_range().end,
                );
                let _ = writeln!(
                    self.text,
                    "@@ -{},{} +{},{} @@",
                    self.lines.0 + old.start + 1,
                    old.len(),
                    self.lines.1 + new.start + 1,
                    new.len()
                );
                for change in hunk.iter().flat_map(|step| diff.iter_changes(step)) {
                    let line = change.value().trim_end_matches(['\r', '\n']);
                    let note = if change.missing_newline() {
                        "\n\\ No newline at end of file"
                    } else {
                        ""
                    };
                    let _ = writeln!(self.text, "{}{}{note}", change.tag(), printable(line));
                }
            }
        }
        self.lines = (self.lines.0 + count(old), self.lines.1 + count(new));
    }

    /// `None` if nothing differs.
    pub fn finish(self) -> Option<Vec<u8>> {
        (self.text.len() > self.header).then_some(self.text)
    }
}
