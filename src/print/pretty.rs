//! The course's layout: one item per line, indented two columns for each open list.

use std::io;

use super::{Layout, PieceWriter};
use crate::syntax::tokens::lexeme::Group;

/// A line end followed by indentation, so that both take one write.
const NEW_LINE: [u8; 256] = {
    let mut block = [b' '; 256];
    block[0] = b'\n';
    block
};

#[derive(Default)]
pub(crate) struct Pretty {
    indent: usize,
    line_has_item: bool,
}

impl Pretty {
    #[inline]
    fn new_line(&self, out: &mut impl PieceWriter) -> io::Result<()> {
        let (mut block, mut left) = (&NEW_LINE[..], self.indent + 1);
        while left > block.len() {
            out.write_all(block)?;
            (block, left) = (&NEW_LINE[1..], left - block.len());
        }
        out.write_front(block, left)
    }
}

impl Layout for Pretty {
    #[inline]
    fn open(&mut self, group: Group, out: &mut impl PieceWriter) -> io::Result<()> {
        self.line_has_item = false;
        self.indent += group.opener().len() + 1;
        match group {
            Group::List => out.write_all(b"( "),
            _ => write!(out, "{} ", group.opener()),
        }
    }

    #[inline]
    fn before_item(&mut self, out: &mut impl PieceWriter) -> io::Result<()> {
        if std::mem::replace(&mut self.line_has_item, true) { self.new_line(out) } else { Ok(()) }
    }

    #[inline]
    fn close(&mut self, group: Group, out: &mut impl PieceWriter) -> io::Result<()> {
        self.indent -= group.opener().len() + 1;
        self.before_item(out)?;
        out.write_all(b")")
    }

    fn enter(&mut self, out: &mut impl PieceWriter) -> io::Result<()> {
        self.join();
        self.indent += 2;
        out.write_all(b" ")
    }

    fn leave(&mut self, out: &mut impl PieceWriter) -> io::Result<()> {
        self.indent -= 2;
        self.before_item(out)
    }

    fn join(&mut self) {
        self.line_has_item = false;
    }
}
