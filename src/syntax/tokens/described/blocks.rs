//! Dune's block strings: lines that start with `"\|` or `"\>`. Adjacent ones are one string.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::multi::many0_count;

use crate::syntax::input::chars::{line_end, rest_of_line, text_of};
use crate::syntax::input::{Located, Parsed};

const ESCAPING: &str = "\"\\|";
pub(crate) const RAW: &str = "\"\\>";

/// `BLOCK := mark text { line-end blanks mark text }`, from after the first mark
pub(super) fn rest(input: Located<'_>) -> Parsed<'_, ()> {
    let blanks = take_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0C'));
    let next_line = (line_end, blanks, alt((tag(ESCAPING), tag(RAW))), rest_of_line);
    text_of((rest_of_line, many0_count(next_line))).parse(input)
}

/// Whether these lines end with a whole one that no block string can go on from.
pub(super) fn may_pause(lines: &[u8]) -> bool {
    let Some(before) = lines.strip_suffix(b"\n") else { return false };
    let last = &before[memchr::memrchr(b'\n', before).map_or(0, |end| end + 1)..];
    !last.windows(RAW.len()).any(|part| part == ESCAPING.as_bytes() || part == RAW.as_bytes())
}

/// Each line of a block with its line end, and without its indentation.
pub(crate) fn block_lines(block: &[u8]) -> impl Iterator<Item = &[u8]> {
    block.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_start)
}
