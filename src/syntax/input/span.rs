//! The input type of every nom parser in the crate.

use std::iter::{Copied, Enumerate};
use std::slice::Iter;

use nom::{Compare, CompareResult, Needed, Offset};
use nom_locate::LocatedSpan;

/// A [`LocatedSpan`] that keeps its offset but does not count lines at every split.
///
/// Trees hold offsets, and [`Text`](crate::source::Text) finds lines for the few that are shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located<'a>(LocatedSpan<&'a [u8]>);

impl<'a> Located<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(LocatedSpan::new(bytes))
    }

    /// The part of a text from an index on.
    #[inline]
    pub fn at(text: &'a [u8], index: usize) -> Self {
        nom::Input::take_from(&Self::new(text), index)
    }

    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.0.into_fragment()
    }

    /// The text from here to a later part of the same input.
    #[inline]
    pub fn up_to(self, later: Self) -> &'a [u8] {
        &self.bytes()[..later.start() - self.start()]
    }

    /// The next byte, to choose a parser by.
    #[inline]
    pub fn first(self) -> Option<u8> {
        self.bytes().first().copied()
    }

    #[inline]
    pub fn start(self) -> usize {
        self.0.location_offset()
    }

    #[inline]
    pub fn end(self) -> usize {
        self.start() + self.bytes().len()
    }

    /// Whether nothing but a byte-order mark comes before this on its line.
    pub fn is_at_margin(self) -> bool {
        const MARK: &[u8] = "\u{FEFF}".as_bytes();
        let here = nom::Input::take(&self.rebased(0, MARK.len() + 1).0, 0);
        let behind = here.get_line_beginning();
        matches!(behind, [] | [.., b'\r'] | MARK)
    }

    /// Whether only spaces and tabs come before this on its line.
    pub fn starts_line(self) -> bool {
        // Looking back a little at a time keeps a long line linear.
        let mut reach = 16;
        loop {
            let here = nom::Input::take(&self.rebased(0, reach).0, 0);
            let behind = here.get_line_beginning();
            match behind.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')) {
                None if behind.len() == reach => reach *= 2,
                found => return found.is_none_or(|&byte| byte == b'\r'),
            }
        }
    }

    /// Skips `len` bytes, and lowers the offset to `most` if it is higher. `docs/performance.md`
    /// gives the gain over `LocatedSpan::take_from`.
    #[inline]
    #[allow(unsafe_code)]
    fn rebased(self, len: usize, most: usize) -> Self {
        let (rest, offset) = (&self.bytes()[len..], most.min(self.start() + len));
        // SAFETY: the `offset` bytes before the fragment must belong to the same slice. That holds
        // for `new`, where the offset is 0. Here the fragment moves on by `len`, which the slicing
        // above has checked, and the offset by no more. Nothing else sets an offset.
        Self(unsafe { LocatedSpan::new_from_raw_offset(offset, 1, rest, ()) })
    }
}

impl<'a> nom::Input for Located<'a> {
    type Item = u8;
    type Iter = Copied<Iter<'a, u8>>;
    type IterIndices = Enumerate<Self::Iter>;

    #[inline]
    fn input_len(&self) -> usize {
        self.bytes().len()
    }

    #[inline]
    fn take(&self, len: usize) -> Self {
        Self(self.0.take(len))
    }

    #[inline]
    fn take_from(&self, len: usize) -> Self {
        self.rebased(len, usize::MAX)
    }

    #[inline]
    fn take_split(&self, len: usize) -> (Self, Self) {
        (self.take_from(len), self.take(len))
    }

    #[inline]
    fn position<P: Fn(u8) -> bool>(&self, predicate: P) -> Option<usize> {
        self.bytes().iter().position(|&byte| predicate(byte))
    }

    #[inline]
    fn iter_elements(&self) -> Self::Iter {
        self.0.iter_elements()
    }

    #[inline]
    fn iter_indices(&self) -> Self::IterIndices {
        self.0.iter_indices()
    }

    #[inline]
    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.0.slice_index(count)
    }
}

impl Offset for Located<'_> {
    #[inline]
    fn offset(&self, later: &Self) -> usize {
        self.0.offset(&later.0)
    }
}

impl Compare<&str> for Located<'_> {
    #[inline]
    fn compare(&self, text: &str) -> CompareResult {
        self.bytes().compare(text)
    }

    fn compare_no_case(&self, text: &str) -> CompareResult {
        self.bytes().compare_no_case(text)
    }
}
