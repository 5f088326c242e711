//! The passes over one batch. Each reads a text, writes it anew, and checks the result.
//!
//! Plain formatting nearly always takes one.

use super::breaks::Settings;
use super::pieces::{self, Piece};
use super::protect::{self, Frozen};
use super::strict::{self, WideGaps};
use super::{bind, lines};
use crate::Options;
use crate::layout::Conventions;
use crate::rewrite::changed_lines_keep_tokens;
use crate::syntax::lossless::{self, TreeView};

/// Columns and offsets have 32 bits.
pub(super) const WIDEST: usize = u32::MAX as usize / 2;
/// No more turns than this are taken to settle a batch. Two or three are enough in practice.
const MOST_TURNS: usize = 8;

pub(super) struct Passes<'a> {
    /// The text's conventions, and those for a top-level form with square brackets.
    pub both: [&'a Conventions; 2],
    pub reading: Options,
    pub settings: Settings,
    pub original: &'a [u8],
    pub is_first: bool,
    pub line_end: &'static [u8],
    /// What is frozen at the start of the batch and, once it has been read, at its end.
    pub frozen_before: Frozen,
    pub frozen_after: Option<Frozen>,
}

pub(super) enum Failure {
    SyntaxError,
    /// The result would not read as the same tokens and comments.
    OtherTokens,
}

impl Passes<'_> {
    /// Which wide gaps are in tables shows only once the lines are indented, and narrowing a gap
    /// may move more lines. So the two take turns, until the gaps stay.
    pub fn format_strictly(&mut self) -> Result<Vec<u8>, Failure> {
        let settings = self.settings;
        let closed_up = self.tidy(self.original, WideGaps::All)?;
        let mut result = self.lay_out(&closed_up, Settings { width: WIDEST, ..settings })?;
        for turn in 0..=MOST_TURNS {
            // With no wide gap left, the last turn is sure to settle.
            let wide_gaps = if turn < MOST_TURNS { WideGaps::InTables } else { WideGaps::None };
            let narrowed = self.tidy(&result, wide_gaps)?;
            if turn > 0 && narrowed == result {
                break;
            }
            result = self.lay_out(&narrowed, settings)?;
        }
        Ok(result)
    }

    /// Indents and breaks the lines. Where one has had to leave its column
    /// [with another](super::columns), its list's lines vote again.
    pub fn lay_out(&mut self, text: &[u8], settings: Settings) -> Result<Vec<u8>, Failure> {
        let mut result = self.write_lines(text, settings)?;
        for _ in 0..MOST_TURNS {
            if result.is_settled {
                break;
            }
            result = self.write_lines(&result.text, settings)?;
        }
        Ok(result.text)
    }

    fn write_lines(&mut self, text: &[u8], settings: Settings) -> Result<Written, Failure> {
        let Self { both, line_end, .. } = *self;
        let mut is_settled = true;
        let text = self.pass(text, |source, pieces| {
            bind::bind(source, both[0], pieces);
            let mut out = Vec::with_capacity(text.len() + text.len() / 8);
            is_settled = lines::write(source, pieces, both, settings, line_end, &mut out);
            out
        })?;
        Ok(Written { text, is_settled })
    }

    fn tidy(&mut self, text: &[u8], wide_gaps: WideGaps) -> Result<Vec<u8>, Failure> {
        let may_part_items = self.settings.may_part_items;
        self.pass(text, |source, pieces| strict::tidy(source, pieces, may_part_items, wide_gaps))
    }

    fn pass(
        &mut self,
        text: &[u8],
        write: impl FnOnce(TreeView<'_>, &mut [Piece]) -> Vec<u8>,
    ) -> Result<Vec<u8>, Failure> {
        let options = self.reading;
        let mut leaves = Vec::with_capacity(text.len().min(1 << 20) / 4);
        lossless::parse(text, 0, options, &mut leaves);
        let source = TreeView { text, leaves: &leaves, options };
        let pieces = (text.len() < WIDEST).then(|| pieces::measure(source)).flatten();
        let mut pieces = pieces.ok_or(Failure::SyntaxError)?;
        protect::protect(source, self.both[0].habits, &mut pieces);
        if self.is_first {
            protect::keep_coding_comment(text, &mut pieces);
        }
        let mut frozen = self.frozen_before.resized(self.original, text);
        frozen.freeze(text, &mut pieces);
        // Only the first pass sees the lines as the next batch counts them.
        self.frozen_after.get_or_insert(frozen);
        let out = write(source, &mut pieces);
        if changed_lines_keep_tokens(source, &out) { Ok(out) } else { Err(Failure::OtherTokens) }
    }
}

struct Written {
    text: Vec<u8>,
    is_settled: bool,
}
