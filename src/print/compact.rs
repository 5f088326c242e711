//! One line, with a space between items.

use std::io;

use super::{Layout, PieceWriter};
use crate::syntax::tokens::lexeme::Group;

#[derive(Default)]
pub(crate) struct Compact {
    follows_item: bool,
}

impl Layout for Compact {
    #[inline]
    fn open(&mut self, group: Group, out: &mut impl PieceWriter) -> io::Result<()> {
        self.follows_item = false;
        // The usual bracket takes neither a call nor a jump table.
        match group {
            Group::List => out.write_all(b"("),
            _ => {
                std::hint::cold_path();
                out.write_all(group.opener().as_bytes())
            }
        }
    }

    #[inline]
    fn before_item(&mut self, out: &mut impl PieceWriter) -> io::Result<()> {
        if std::mem::replace(&mut self.follows_item, true) { out.write_all(b" ") } else { Ok(()) }
    }

    #[inline]
    fn close(&mut self, _: Group, out: &mut impl PieceWriter) -> io::Result<()> {
        self.follows_item = true;
        out.write_all(b")")
    }

    #[inline]
    fn enter(&mut self, _: &mut impl PieceWriter) -> io::Result<()> {
        self.join();
        Ok(())
    }

    #[inline]
    fn leave(&mut self, _: &mut impl PieceWriter) -> io::Result<()> {
        self.follows_item = true;
        Ok(())
    }

    fn end_line(&mut self, out: &mut impl PieceWriter) -> io::Result<()> {
        self.join();
        out.write_all(b"\n")
    }

    #[inline]
    fn join(&mut self) {
        self.follows_item = false;
    }
}
