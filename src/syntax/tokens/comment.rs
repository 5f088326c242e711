//! Block comments that nest.

use nom::Input as _;

use crate::syntax::input::{Located, Parsed, Unfinished, unfinished};

/// `comment := { any byte | open comment close }`, from `depth` levels inside it
pub(super) fn nested_rest<'a>(
    mut input: Located<'a>,
    mut depth: u32,
    open: &str,
    close: &str,
) -> Parsed<'a, ()> {
    let (open, close) = (open.as_bytes(), close.as_bytes());
    while depth > 0 {
        let Some(mark) = memchr::memchr2(open[0], close[0], input.bytes()) else {
            return unfinished(Unfinished::BlockComment { depth });
        };
        let (len, change) = match &input.bytes()[mark..] {
            rest if rest.starts_with(close) => (close.len(), -1),
            rest if rest.starts_with(open) => (open.len(), 1),
            _ => (1, 0),
        };
        (input, depth) = (input.take_from(mark + len), depth.saturating_add_signed(change));
    }
    Ok((input, ()))
}
