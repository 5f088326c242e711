//! Places in the input.

use std::fmt;
use std::ops::Range;

/// A line and a column, both counted from 1.
///
/// LF, CRLF and CR each end a line. A column counts characters, and a tab is one.
///
/// ```
/// let tree = ourscheme::parse("(你好\n\tworld)")?;
/// let world = tree.root().items().last().unwrap();
/// assert_eq!((world.start().line, world.start().column), (2, 2));
/// assert_eq!(world.end().to_string(), "2:7");
/// # Ok::<(), ourscheme::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The character in that line.
    pub column: usize,
}

impl Position {
    pub(crate) const FIRST: Self = Self { line: 1, column: 1 };
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A range of bytes, counted from the start of the input.
///
/// For UTF-8 input the offsets index the input itself, whatever its line ends. For any other
/// encoding they index its decoding to UTF-8.
///
/// ```
/// let text = "\r\n(a bc)";
/// let tree = ourscheme::parse(text)?;
/// assert_eq!(&text[tree.root().span().range()], "(a bc)");
/// # Ok::<(), ourscheme::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, to slice the input with.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}
