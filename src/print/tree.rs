//! The pairs, drawn with box characters. Each `●` is a pair: its car goes right, and its cdr down.

use std::io::{self, Write};

use super::atom::label;
use crate::{Datum, Items, Kind};

const BRANCH_GOES_ON: &str = "│      ";
const BRANCH_ENDS: &str = "       ";

/// What is left to draw below a branch.
enum Pending<'a> {
    Cdr(Datum<'a>),
    Elements(Items<'a>),
}

pub(super) fn write(root: Datum<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut margin = String::new();
    let mut pending = Vec::new();
    let mut next = Some(root);
    loop {
        while let Some(datum) = next.take() {
            if let (Some(car), Some(cdr)) = (datum.car(), datum.cdr()) {
                out.write_all("●─car─ ".as_bytes())?;
                pending.push((margin.len(), Pending::Cdr(cdr)));
                margin.push_str(BRANCH_GOES_ON);
                next = Some(car);
            } else if matches!(datum.kind(), Kind::Vector | Kind::Bytevector) {
                write!(out, "{}", datum.kind())?;
                pending.push((margin.len(), Pending::Elements(datum.items())));
            } else {
                out.write_all(label(datum).as_bytes())?;
            }
        }
        let Some((width, branch)) = pending.pop() else { return Ok(()) };
        margin.truncate(width);
        match branch {
            Pending::Cdr(cdr) if cdr.kind() == Kind::List => {
                write!(out, "\n{margin}│ cdr\n{margin}")?;
                next = Some(cdr);
            }
            Pending::Cdr(cdr) => {
                write!(out, "\n{margin}└─cdr─ ")?;
                margin.push_str(BRANCH_ENDS);
                next = Some(cdr);
            }
            Pending::Elements(mut items) => {
                next = items.next();
                if items.clone().next().is_some() {
                    write!(out, "\n{margin}├───── ")?;
                    pending.push((width, Pending::Elements(items)));
                    margin.push_str(BRANCH_GOES_ON);
                } else if next.is_some() {
                    write!(out, "\n{margin}└───── ")?;
                    margin.push_str(BRANCH_ENDS);
                }
            }
        }
    }
}
