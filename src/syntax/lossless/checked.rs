//! A lossless tree in which what the language's [`Checks`] refuse is an error too.

use std::ops::Range;

use super::Leaf;
use super::parser::parse;
use crate::Options;
use crate::language::checks::Checks;
use crate::syntax::tokens::lexeme::Lexeme;
use crate::syntax::verdict::{Checker, Verdict, Violation};

pub(crate) fn parse_checked(text: &[u8], options: Options, leaves: &mut Vec<Leaf>) {
    parse(text, 0, options, leaves);
    if let Some(checks) = options.checks() {
        mark_leaves(checks, text, leaves);
    }
}

/// Marks the first violation in each of a lossless tree's top-level forms that has no error yet.
fn mark_leaves(checks: &Checks, text: &[u8], leaves: &mut [Leaf]) {
    let mut start = 0;
    while let Some(first) = leaves.get(start) {
        let form = start..first.last as usize + 1;
        if !leaves[form.clone()].iter().any(|leaf| leaf.is_error)
            && let Err(Violation { token, .. }) = of_leaves(checks, text, leaves, form.clone())
        {
            let index = leaves.partition_point(|leaf| leaf.end as usize <= token.start);
            leaves[index].is_error = true;
        }
        start = form.end;
    }
}

fn of_leaves(checks: &Checks, text: &[u8], leaves: &[Leaf], form: Range<usize>) -> Verdict {
    let (mut checker, mut lasts, mut index) = (Checker::new(checks, text), Vec::new(), form.start);
    while index < form.end {
        let leaf = leaves[index];
        match leaf.lexeme {
            Lexeme::DatumComment => index = leaf.last as usize,
            Lexeme::Open(..) | Lexeme::Prefix(_) => {
                checker.enter(leaf.range())?;
                lasts.push(leaf.last as usize);
            }
            Lexeme::Atom(_) | Lexeme::Dot => checker.atom(leaf.range())?,
            _ => {}
        }
        while lasts.pop_if(|last| *last == index).is_some() {
            checker.leave()?;
        }
        index += 1;
    }
    Ok(())
}
