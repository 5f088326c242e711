//! From expressions to bytes, one file a style. No printer recurses.

mod atom;
mod buffer;
mod compact;
mod dot;
pub(crate) mod float;
pub(crate) mod json;
mod plain;
mod pretty;
mod spelt;
mod tree;
mod unknown;
mod values;

use std::fmt;
use std::io::{self, Write};

pub(crate) use buffer::{Buffer, Direct, PieceWriter};
pub(crate) use compact::Compact;
pub(crate) use pretty::Pretty;
pub(crate) use unknown::UnknownValue;

use self::atom::Spelling;
pub(crate) use self::atom::write_literal;
use crate::syntax::tokens::conflict;
use crate::syntax::tokens::lexeme::Group;
use crate::syntax::tree::node::Tag;
use crate::{Datum, Dialect, Options, Tree};

/// A way to print an expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// The course's layout, an item a line.
    #[default]
    Pretty,
    /// One line that reads back as an equal expression.
    Compact,
    /// One line of JSON, with each node's kind, span and value.
    Json,
    /// The pairs, drawn with box characters.
    Tree,
    /// The pairs, as a Graphviz box-and-pointer diagram.
    Dot,
    /// One line of JSON with no spans: a list is an array, and an atom a plain value.
    Arrays,
    /// One line of JSON as a person would write it: a map is an object, and `nil` is `null`.
    Values,
}

/// Where the brackets and items of a text style go. It is told of each in printing order, so the
/// evaluator can lay out its values with it too.
pub(crate) trait Layout {
    fn open(&mut self, group: Group, out: &mut impl PieceWriter) -> io::Result<()>;
    /// Comes before each atom, dot and opening bracket.
    fn before_item(&mut self, out: &mut impl PieceWriter) -> io::Result<()>;
    fn close(&mut self, group: Group, out: &mut impl PieceWriter) -> io::Result<()>;
    /// Comes after an opening bracket that the caller has spelt.
    fn enter(&mut self, out: &mut impl PieceWriter) -> io::Result<()>;
    /// Comes before its closing bracket.
    fn leave(&mut self, out: &mut impl PieceWriter) -> io::Result<()>;
    /// Puts nothing before the next item.
    fn join(&mut self);
    /// Ends the line, unless the layout would before the next item.
    fn end_line(&mut self, _: &mut impl PieceWriter) -> io::Result<()> {
        Ok(())
    }
}

impl Datum<'_> {
    /// Prints this expression, with no line end after it.
    ///
    /// It makes many small writes, so give it a buffered writer.
    ///
    /// # Errors
    ///
    /// Those of the writer. In the styles `Arrays` and `Values`, a string whose text we cannot know
    /// is an error of the kind `InvalidData`, and nothing is written.
    ///
    /// ```
    /// let mut out = Vec::new();
    /// ourscheme::parse("(1.5 . a)")?.root().write(ourscheme::Style::Pretty, &mut out)?;
    /// assert_eq!(out, b"( 1.500\n  .\n  a\n)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn write(self, style: Style, out: impl Write) -> io::Result<()> {
        self.print(style, &mut Direct(out))
    }

    /// Prints it as it was read. That differs from [`Self::print`] only where the reader was told
    /// to keep a spelling that its dialect would not.
    #[inline]
    pub(crate) fn print_as_read(
        self,
        style: Style,
        reading: &Options,
        out: &mut impl PieceWriter,
    ) -> io::Result<()> {
        if style == Style::Compact && reading.keeps_spelling() {
            self.leave_margin(out)?;
            return spelt::write(self, Compact::default(), out);
        }
        self.print(style, out)
    }

    /// At the start of a line, a word such as `=======` would read back as a merge conflict.
    #[inline]
    fn leave_margin(self, out: &mut impl PieceWriter) -> io::Result<()> {
        if conflict::resembles_marker(self.token()) && self.dialect != Dialect::OurScheme {
            out.write_all(b" ")?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn print(self, style: Style, out: &mut impl PieceWriter) -> io::Result<()> {
        match style {
            Style::Pretty => lay_out(self, Pretty::default(), Spelling::Reply, out),
            Style::Compact => {
                self.leave_margin(out)?;
                lay_out(self, Compact::default(), Spelling::Lossless, out)
            }
            Style::Json => json::write(self, json::Extras::default(), out),
            Style::Tree => tree::write(self, out),
            Style::Arrays => {
                UnknownValue::refuse(self).and_then(|()| plain::write_arrays(self, out))
            }
            Style::Values => {
                UnknownValue::refuse(self)?;
                UnknownValue::refuse_short_vector(self)?;
                values::write(self, out)
            }
            Style::Dot => dot::write(self, out),
        }
    }
}

#[inline]
fn lay_out(
    datum: Datum<'_>,
    mut layout: impl Layout,
    spelling: Spelling,
    out: &mut impl PieceWriter,
) -> io::Result<()> {
    if datum.dialect.keeps_spelling() {
        return spelt::write(datum, layout, out);
    }
    for node in datum.nodes() {
        match node.tag {
            Tag::Atom(class) => {
                layout.before_item(out)?;
                atom::write(class, datum.leaf(node), spelling, out)
            }
            Tag::Open(group) => layout.before_item(out).and_then(|()| layout.open(group, out)),
            Tag::Dot => layout.before_item(out).and_then(|()| out.write_all(b".")),
            Tag::Close(group) => layout.close(group, out),
        }?;
    }
    Ok(())
}

/// Collects what a printer writes.
pub(crate) fn to_string(print: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    print(&mut bytes).expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("printers write UTF-8")
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let style = if f.alternate() { Style::Pretty } else { Style::Compact };
        f.pad(&to_string(|out| self.write(style, out)))
    }
}

impl fmt::Debug for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} at {}", self.start())
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.root(), f)
    }
}
