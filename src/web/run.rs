//! Runs the dialog, and sends each reply as it is made, linked to its input. So the page keeps the
//! replies that came before a runaway.

use std::io::Write;
use std::ops::Range;

use super::{Send, Units, quoted};
use crate::dialog::Flow;
use crate::judge::reference::{Bounded, Reference};
use crate::language::tokens::Blanks;
use crate::syntax::input::Located;
use crate::{Dialect, EvalErrorKind, Interpreter, Language, Options, Reader};

struct Reply {
    text: Vec<u8>,
    input: Range<usize>,
    /// Where the error is, if the reply is one.
    mark: Option<Range<usize>>,
}

/// A turn's input without the blanks and comments before it.
pub(super) fn expression(text: &[u8], turn: Range<usize>) -> Range<usize> {
    Blanks::USUAL.skip(Located::at(&text[..turn.end], turn.start)).start()..turn.end
}

/// The range of the first expression after an offset in UTF-16.
pub(super) fn next_expression(text: &str, after: usize, dialect: Dialect) -> Option<String> {
    let units = Units::new(text);
    let from = units.byte(after);
    let options = Options::new().dialect(dialect).for_programs();
    let span = Reader::with_options(text.as_bytes().get(from..)?, options).read()?.ok()?.span();
    Some(units.range(from + span.start..from + span.end))
}

/// With no project, the language is Scheme. `None` if there is too much output.
pub(super) fn run(text: &str, project: Option<u8>, send: Send<'_>) -> Option<()> {
    let units = Units::new(text);
    let mut send_reply = |Reply { text, input, mark }| {
        let mark = mark.map_or("null".into(), |mark| units.range(mark));
        let (text, input) = (quoted(&text), units.range(input));
        send(&format!(r#"{{"text":{text},"input":{input},"mark":{mark}}}"#));
    };
    match project {
        Some(project) => course(text.as_bytes(), project, &mut send_reply),
        None => scheme(text, &mut send_reply),
    }
}

/// The first reply is the greeting.
fn course(text: &[u8], project: u8, send: &mut dyn FnMut(Reply)) -> Option<()> {
    let mut watcher = |reply: &[u8], turn| {
        let input = expression(text, turn);
        let mark = match Reader::new(&text[input.clone()]).next() {
            Some(Err(error)) => {
                let span = error.span();
                let start = error.opener().map_or(span.start, |opener| opener.start);
                Some(input.start + start..input.start + span.end)
            }
            Some(Ok(_)) if project > 1 && is_error(reply) => Some(input.clone()),
            _ => None,
        };
        send(Reply { text: reply.into(), input, mark });
    };
    Reference::new(project, None).answer_watched(text, &mut watcher).map(drop)
}

/// An error object prints as a quoted string, and does not count as an error.
fn is_error(reply: &[u8]) -> bool {
    memchr::memmem::find(reply, b"ERROR (").is_some_and(|at| !reply[..at].ends_with(b"\""))
}

fn scheme(text: &str, send: &mut dyn FnMut(Reply)) -> Option<()> {
    let mut scheme = Interpreter::new(Language::Scheme, text.as_bytes(), Bounded::new(None));
    let (mut shown, mut goes_on) = (0, true);
    while goes_on {
        let start = scheme.dialog.reader.offset();
        let outcome = scheme.scheme_turn();
        let input = expression(text.as_bytes(), start..scheme.dialog.reader.offset().max(start));
        scheme.dialog.output.flush().ok()?;
        let printed = &scheme.dialog.output.writer.bytes[shown..];
        shown += printed.len();
        let mut reply = Reply {
            text: printed.strip_prefix(b"> ").unwrap_or(printed).into(),
            input,
            mark: None,
        };
        match outcome {
            Ok(flow) => goes_on = flow == Flow::Continue,
            Err(error) if matches!(error.kind(), EvalErrorKind::Exit(_) | EvalErrorKind::Io) => {
                goes_on = false
            }
            Err(error) => {
                let diagnostic = &error.0.diagnostic;
                let hint = diagnostic
                    .hint
                    .as_ref()
                    .map_or(String::new(), |hint| format!("  help: {hint}\n"));
                reply.text.extend(format!("error: {error}\n{hint}").bytes());
                reply.mark = Some(
                    diagnostic
                        .excerpt
                        .as_ref()
                        .map_or(reply.input.clone(), |excerpt| excerpt.span.range()),
                );
            }
        }
        if goes_on || !reply.text.trim_ascii().is_empty() {
            send(reply);
        }
    }
    Some(())
}
