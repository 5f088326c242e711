//! Runs the dialog turn by turn, and links each reply to its input and to its error.

use std::io::{self, Write};
use std::ops::Range;

use super::replies::Replies;
use super::{Send, Units};
use crate::dialog::{Flow, Reply, echo};
use crate::language::tokens::Blanks;
use crate::syntax::input::Located;
use crate::{Dialect, Dialog, EvalErrorKind, Interpreter, Language, Options, Reader};

type PageDialog<'a> = Dialog<&'a [u8], Replies<'a>>;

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

/// With no project, the language is Scheme. It fails if there is too much output.
pub(super) fn run<'a>(text: &'a str, project: Option<u8>, send: Send<'a>) -> io::Result<()> {
    let input = text.as_bytes();
    let replies = Replies::new(text, send);
    let interpreter = |language, replies| {
        let mut interpreter = Interpreter::new(language, input, replies);
        // The page stops a runaway by ending its thread, which would lose what a buffer held.
        interpreter.dialog.output.write_through();
        interpreter.dialog.on_speaker = Replies::set_speaker;
        interpreter
    };
    let Some(project) = project else {
        return scheme(input, interpreter(Language::Scheme, replies.without_prompt("> ")));
    };
    match Language::of_project(project) {
        None => course(input, Dialog::new(input, replies)),
        Some(language) => course(input, interpreter(language, replies)),
    }
}

/// What answers in one of the course's projects.
trait Project<'a> {
    fn page_dialog(&mut self) -> &mut PageDialog<'a>;
    fn next_reply(&mut self) -> io::Result<Reply>;
}

impl<'a> Project<'a> for PageDialog<'a> {
    fn page_dialog(&mut self) -> &mut PageDialog<'a> {
        self
    }

    fn next_reply(&mut self) -> io::Result<Reply> {
        self.reply(echo)
    }
}

impl<'a> Project<'a> for Interpreter<&'a [u8], Replies<'a>> {
    fn page_dialog(&mut self) -> &mut PageDialog<'a> {
        &mut self.dialog
    }

    fn next_reply(&mut self) -> io::Result<Reply> {
        self.course_reply()
    }
}

/// The first reply is the greeting, whose input is the test number if there is one.
fn course<'a>(text: &[u8], mut project: impl Project<'a>) -> io::Result<()> {
    let dialog = project.page_dialog();
    dialog.greet()?;
    dialog.skip_test_number()?;
    end_reply(dialog, 0..dialog.reader.offset(), None)?;
    let mut flow = Flow::Continue;
    while flow == Flow::Continue {
        let start = project.page_dialog().reader.offset();
        let reply = project.next_reply()?;
        let dialog = project.page_dialog();
        let input = expression(text, start..dialog.reader.offset().max(start));
        flow = reply.flow();
        if flow == Flow::Finish {
            dialog.part()?;
        }
        let mark = match reply {
            Reply::Plain(_) => None,
            Reply::SyntaxError(error) => {
                Some(error.opener().unwrap_or(error.span()).start..error.span().end)
            }
            Reply::EvaluationError => Some(input.clone()),
        };
        end_reply(dialog, input, mark)?;
    }
    Ok(())
}

fn scheme<'a>(text: &[u8], mut scheme: Interpreter<&'a [u8], Replies<'a>>) -> io::Result<()> {
    let mut flow = Flow::Continue;
    while flow == Flow::Continue {
        let start = scheme.dialog.reader.offset();
        let outcome = scheme.scheme_turn();
        let dialog = &mut scheme.dialog;
        let input = expression(text, start..dialog.reader.offset().max(start));
        let mut mark = None;
        match outcome {
            Ok(next) => flow = next,
            Err(error) if matches!(error.kind(), EvalErrorKind::Exit(_) | EvalErrorKind::Io) => {
                flow = Flow::Finish;
            }
            Err(error) => {
                let diagnostic = &error.0.diagnostic;
                writeln!(dialog.output, "error: {error}")?;
                if let Some(hint) = &diagnostic.hint {
                    writeln!(dialog.output, "  help: {hint}")?;
                }
                let excerpt = diagnostic.excerpt.as_ref();
                mark = Some(excerpt.map_or(input.clone(), |excerpt| excerpt.span.range()));
            }
        }
        dialog.output.flush()?;
        if flow == Flow::Continue || !dialog.output.writer.is_blank() {
            end_reply(dialog, input, mark)?;
        }
    }
    Ok(())
}

fn end_reply(
    dialog: &mut PageDialog<'_>,
    input: Range<usize>,
    mark: Option<Range<usize>>,
) -> io::Result<()> {
    dialog.output.flush()?;
    dialog.output.writer.end_reply(input, mark);
    Ok(())
}
