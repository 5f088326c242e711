//! Drops the rest of a form.

use super::look_back::LookBack;
use crate::reader::recovery::token::{skip_everything, skip_token};
use crate::reader::stream::{Rejection, Stream, Supply};
use crate::source::{Feed, find_line_end};
use crate::syntax::tokens::conflict;
use crate::syntax::tokens::lexeme::Lexeme;

#[derive(Clone, Copy)]
pub(super) enum Skip {
    /// Tokens, until this many brackets have closed.
    Form(usize),
    /// The lines of a merge conflict, and the rest of the form that it is in.
    Conflict,
    Everything,
}

impl Skip {
    pub fn carry_out(
        self,
        stream: &mut Stream,
        feed: Feed<'_>,
        look_back: &mut LookBack,
    ) -> Result<(), Rejection> {
        match self {
            Self::Form(depth) => skip_form(depth, stream, feed, look_back),
            Self::Conflict => skip_conflict(stream, feed, look_back),
            Self::Everything => skip_everything(stream, feed),
        }
    }
}

fn skip_form(
    mut depth: usize,
    stream: &mut Stream,
    feed: Feed<'_>,
    look_back: &mut LookBack,
) -> Result<(), Rejection> {
    while let Some(lexeme) = skip_token(stream, feed, look_back)? {
        let takes_next_token = match lexeme {
            Lexeme::Open(..) => {
                depth += 1;
                false
            }
            Lexeme::Close(_) if depth > 0 => {
                depth -= 1;
                false
            }
            // Of several brackets too many, only the first is reported.
            Lexeme::Close(_) => {
                let mut rest = stream.input().bytes().iter();
                rest.find(|byte| !matches!(byte, b' ' | b'\t')) == Some(&b')')
            }
            Lexeme::Prefix(_) => true,
            Lexeme::Atom(_) | Lexeme::Bad => is_glued(stream),
            _ => false,
        };
        if depth == 0 && !takes_next_token {
            break;
        }
    }
    Ok(())
}

/// Whether more follows with no gap, as the list in `#bad(a b)` does.
fn is_glued(stream: &Stream) -> bool {
    let (before, after) = stream.window.lines().split_at(stream.window.cursor());
    // A character may end with its line's end, and the next line may not be at hand.
    let ends_line = matches!(before, [.., b'\n' | b'\r']);
    let starts_token = |next: &u8| !next.is_ascii_whitespace() && !b";)".contains(next);
    !ends_line && after.first().is_some_and(starts_token)
}

/// Its two sides may each open or close lists, so only the margin shows where a form starts.
fn skip_conflict(
    stream: &mut Stream,
    feed: Feed<'_>,
    look_back: &mut LookBack,
) -> Result<(), Rejection> {
    let mut has_ended = false;
    loop {
        let line = stream.input().bytes();
        let starts_form = matches!(line, [b'(' | b'[' | b'{', ..]);
        if has_ended && (starts_form || line.starts_with(conflict::START.as_bytes())) {
            return Ok(());
        }
        has_ended |= line.starts_with(conflict::END.as_bytes());
        let len = find_line_end(line).map_or(line.len(), |end| end + 1);
        stream.window.advance(len);
        stream.window.release();
        if len == 0 && stream.await_line(feed, look_back)? == Supply::End {
            return Ok(());
        }
    }
}
