//! Dropping one token, which may be a bad one.

use nom::Input as _;

use crate::ErrorKind;
use crate::reader::stream::{FromPin, Rejection, Retention, Stream, Supply};
use crate::source::Feed;
use crate::syntax::input::{Cause, Fault};
use crate::syntax::scan;
use crate::syntax::tokens::lexeme::Lexeme;

/// Moves past the next token, and says what it was. `None` at the end of the input.
pub(crate) fn skip_token(
    stream: &mut Stream,
    feed: Feed<'_>,
    retention: &mut dyn Retention,
) -> Result<Option<Lexeme>, Rejection> {
    loop {
        match stream.take_token() {
            Ok(lexeme) => return Ok(Some(lexeme)),
            Err(Fault { cause: Cause::Syntax(kind), start, end }) if end < stream.fence() => {
                let token = stream.window.cursor();
                let has_quote = stream.window.lines()[token..start].contains(&b'"');
                stream.window.move_to(end.max(token + 1));
                if has_quote && kind != ErrorKind::NoClosingQuote {
                    skip_rest_of_string(stream, feed, retention)?;
                }
                return Ok(Some(Lexeme::Bad));
            }
            Err(fault) => {
                if stream.resolve(fault, feed, retention)? == Supply::End {
                    return Ok(None);
                }
            }
        }
    }
}

fn skip_rest_of_string(
    stream: &mut Stream,
    feed: Feed<'_>,
    retention: &mut dyn Retention,
) -> Result<(), Rejection> {
    loop {
        let rest = stream.input();
        let len = scan::rest_of_string(rest.bytes());
        stream.window.advance(len.unwrap_or(rest.input_len()));
        stream.window.release();
        if len.is_some() || stream.await_line(feed, retention)? == Supply::End {
            return Ok(());
        }
    }
}

/// Drops the rest of an input that is not S-expressions at all.
pub(crate) fn skip_everything(stream: &mut Stream, feed: Feed<'_>) -> Result<(), Rejection> {
    loop {
        stream.window.skip_line(stream.window.lines().len());
        if stream.await_line(feed, &mut FromPin)? == Supply::End {
            return Ok(());
        }
    }
}
