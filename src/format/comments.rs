//! Keeps trailing comments that were in one column in one column.

/// Comments on neighbouring lines that their author lined up.
#[derive(Default)]
pub(super) struct Column {
    /// Where they were, and the line of the last.
    source: Option<(usize, usize)>,
    /// Where each starts in the output, and its column there.
    members: Vec<(usize, usize)>,
}

impl Column {
    /// The column of the comment on the line before, as it was and as it is.
    pub fn above(&self, line: usize) -> Option<(usize, usize)> {
        let (was, _) = self.source.filter(|&(_, last)| last + 1 == line)?;
        Some((was, self.members.last()?.1))
    }

    /// Takes in a comment that is about to be written.
    pub fn add(&mut self, was: usize, line: usize, column: usize, out: &mut Vec<u8>) {
        if self.above(line).is_none_or(|(above, _)| above != was) {
            self.align(out);
        }
        self.source = Some((was, line));
        self.members.push((out.len(), column));
    }

    /// Moves each comment as far right as the furthest, and starts again.
    pub fn align(&mut self, out: &mut Vec<u8>) {
        let furthest = self.members.iter().map(|&(_, column)| column).max().unwrap_or(0);
        if self.members.iter().any(|&(_, column)| column < furthest) {
            let first = self.members[0].0;
            let (written, mut done) = (out.split_off(first), 0);
            for &(start, column) in &self.members {
                out.extend_from_slice(&written[done..start - first]);
                out.resize(out.len() + furthest - column, b' ');
                done = start - first;
            }
            out.extend_from_slice(&written[done..]);
        }
        self.members.clear();
    }
}
