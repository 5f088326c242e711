//! Shows the first difference between two outputs, and the input expression that caused it.

use std::io::{self, Write};

use similar::ChangeTag;

use super::attempt::{Attempt, Stop, Verdict, agree};
use super::reference::{Transcript, Turn};
use super::wording::{Locale, Phrase};
use crate::language::tokens::Blanks;
use crate::source::{is_continuation, printable};
use crate::support::diff;
use crate::syntax::input::Located;
use crate::syntax::input::chars::is_space;

/// How many lines of an expression, of each output and of standard error are shown.
const LINES: usize = 6;
/// How many bytes of a long line are shown on each side of the difference.
const REACH: usize = 100;

/// The words, and the strings that go around the lines on each side of a difference.
#[derive(Clone, Copy, Default)]
pub(crate) struct Paint {
    pub locale: Locale,
    pub expected: &'static str,
    pub actual: &'static str,
    pub end: &'static str,
}

pub(crate) fn explain(
    input: &[u8],
    expected: &[u8],
    attempt: &Attempt,
    ours: Option<&Transcript>,
    paint: Paint,
    out: &mut impl Write,
) -> io::Result<()> {
    let (locale, at) = (paint.locale, common_prefix(expected, &attempt.output));
    let stop = attempt.stopped_in().and_then(|turn| ours?.turns.get(turn));
    if let Some(turn) = stop.filter(|turn| attempt.output.len() < turn.prompt) {
        show_input(input, Some(turn), locale, out)?;
        let hung = matches!(attempt.verdict, Verdict::TimedOut(_));
        let phrase = if hung { Phrase::HungHere } else { Phrase::CrashedHere };
        writeln!(out, "  {}", locale.say(phrase))?;
    } else if attempt.stop == Some(Stop::Always) && attempt.output.is_empty() {
        writeln!(out, "  {}", locale.say(Phrase::StopsAlways))?;
    } else if agree(expected, &attempt.output) {
        match attempt.verdict {
            Verdict::Crashed(_) => writeln!(out, "  {}", locale.say(Phrase::CrashedAtEnd))?,
            Verdict::TimedOut(_) => writeln!(out, "  {}", locale.say(Phrase::HungAtEnd))?,
            _ => {}
        }
    } else {
        if let Some(ours) = ours {
            show_input(input, culprit(ours, expected, &attempt.output, at), locale, out)?;
        }
        show_outputs(expected, &attempt.output, at, paint, out)?;
    }
    show_notes(expected, attempt, locale, out)
}

/// Shows a small input and the two replies, in as few lines as will do.
#[cfg(feature = "cli")]
pub(crate) fn summarise(
    input: &[u8],
    expected: &[u8],
    attempt: &Attempt,
    paint: Paint,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut show = |label, color: &str, lines: Vec<String>| {
        let mut label = paint.locale.say(label);
        lines.iter().try_for_each(|line| {
            let label = std::mem::replace(&mut label, " ".repeat(9));
            writeln!(out, "  {label} {color}{line}{}", paint.end)
        })
    };
    let text = String::from_utf8_lossy(input);
    show(Phrase::Input, "", text.lines().map(printable).collect())?;
    if attempt.stopped_in().is_none() && !agree(expected, &attempt.output) {
        let changes = changes(expected, &attempt.output, common_prefix(expected, &attempt.output));
        let side = |side| changes.iter().filter(move |(tag, _)| *tag == side);
        let side = |tag| side(tag).map(|(_, line)| line.clone()).collect();
        show(Phrase::Expected, paint.expected, side(ChangeTag::Delete))?;
        show(Phrase::Yours, paint.actual, side(ChangeTag::Insert))?;
    }
    show_notes(expected, attempt, paint.locale, out)
}

fn show_notes(
    expected: &[u8],
    attempt: &Attempt,
    locale: Locale,
    out: &mut impl Write,
) -> io::Result<()> {
    let at = common_prefix(expected, &attempt.output);
    if expected[..at].ends_with(b"arguments) : lambda")
        && attempt.output[at..].starts_with(b" expression")
    {
        writeln!(out, "  {}", locale.say(Phrase::HandoutDiffers))?;
    }
    let errors = String::from_utf8_lossy(&attempt.errors);
    let errors: Vec<_> = errors.lines().collect();
    if !errors.is_empty() {
        writeln!(out, "  {}", locale.say(Phrase::StandardError))?;
    }
    errors[errors.len().saturating_sub(LINES)..]
        .iter()
        .try_for_each(|line| writeln!(out, "    {}", printable(line)))
}

pub(crate) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

fn line_number(text: &[u8], index: usize) -> usize {
    bytecount::count(&text[..index], b'\n') + 1
}

/// The turn whose reply holds byte `at` of the expected output. `None` is the greeting.
pub(crate) fn culprit<'t>(
    ours: &'t Transcript,
    expected: &[u8],
    actual: &[u8],
    at: usize,
) -> Option<&'t Turn> {
    // Extra output where the next prompt should start belongs to the previous reply.
    let is_surplus = expected[at..].starts_with(b"\n> ") && at < actual.len();
    let at = if is_surplus { at.checked_sub(1)? } else { at };
    let begun = if common_prefix(&ours.output, expected) >= at {
        ours.turns.partition_point(|turn| turn.prompt <= at)
    } else {
        // Our transcript differs from the expected output, so count the prompts instead.
        memchr::memmem::find_iter(expected, b"\n> ").take_while(|&prompt| prompt <= at).count()
    };
    ours.turns[..begun.min(ours.turns.len())].last()
}

fn show_input(
    input: &[u8],
    turn: Option<&Turn>,
    locale: Locale,
    out: &mut impl Write,
) -> io::Result<()> {
    let Some(turn) = turn else { return writeln!(out, "  {}", locale.say(Phrase::InGreeting)) };
    let text = &input[turn.input.clone()];
    let skipped = Blanks::USUAL.skip(Located::new(text)).start();
    if skipped == text.len() {
        return writeln!(out, "  {}", locale.say(Phrase::InReplyToEnd));
    }
    let first = line_number(input, turn.input.start + skipped);
    writeln!(out, "  {}", locale.say(Phrase::InReply { line: first }))?;
    let text = String::from_utf8_lossy(&text[skipped..]);
    for (number, line) in (first..).zip(text.lines()).take(LINES) {
        writeln!(out, "  {number:>5} | {}", printable(&window(line.as_bytes(), 0)))?;
    }
    if text.lines().count() > LINES { writeln!(out, "        | ...") } else { Ok(()) }
}

/// The part of a line around byte `at`.
fn window(line: &[u8], at: usize) -> String {
    let whole = |index: usize| {
        (index..line.len()).find(|&i| !is_continuation(line[i])).unwrap_or(line.len())
    };
    let (start, end) = (whole(at.saturating_sub(REACH)), whole(at + REACH));
    let mut text = String::from(if start > 0 { "..." } else { "" });
    for chunk in line[start..end].utf8_chunks() {
        text.push_str(chunk.valid());
        chunk.invalid().iter().for_each(|byte| text.push_str(&format!("\\x{byte:02X}")));
    }
    text + if end < line.len() { "..." } else { "" }
}

fn show_outputs(
    expected: &[u8],
    actual: &[u8],
    at: usize,
    paint: Paint,
    out: &mut impl Write,
) -> io::Result<()> {
    let line_start = memchr::memrchr(b'\n', &expected[..at]).map_or(0, |end| end + 1);
    let column = bytecount::num_chars(&expected[line_start..at]) + 1;
    let line = line_number(expected, at);
    writeln!(out, "  {}", paint.locale.say(Phrase::FirstDiffers { line, column }))?;
    if let Some(before) = expected[..line_start].split_inclusive(|&byte| byte == b'\n').next_back()
    {
        writeln!(out, "      {}", printable(window(before, 0).trim_end_matches('\n')))?;
    }
    for (tag, line) in changes(expected, actual, at) {
        let start = if tag == ChangeTag::Delete { paint.expected } else { paint.actual };
        writeln!(out, "    {start}{tag} {line}{}", paint.end)?;
    }
    if actual.len() == line_start {
        writeln!(out, "    {}", paint.locale.say(Phrase::OutputEnds))?;
    }
    Ok(())
}

/// The first run of lines that differ, from the line that holds byte `at`. Where one side only
/// lacks lines, it shows the line that stands in their place.
fn changes(expected: &[u8], actual: &[u8], at: usize) -> Vec<(ChangeTag, String)> {
    let line_start = memchr::memrchr(b'\n', &expected[..at]).map_or(0, |end| end + 1);
    let lines = |text: &[u8]| -> Vec<String> {
        let lines =
            text[line_start..].split_inclusive(|&byte| byte == b'\n').take(LINES).enumerate();
        lines
            .map(|(index, line)| window(line, if index == 0 { at - line_start } else { 0 }))
            .collect()
    };
    let (expected, actual) = (lines(expected), lines(actual));
    let [old, new] =
        [&expected, &actual].map(|lines| lines.iter().map(String::as_bytes).collect::<Vec<_>>());
    let steps = diff::steps(&old, &new, None);
    let changes = steps.iter().flat_map(|step| step.iter_changes(&expected, &actual));
    let changes = changes.skip_while(|change| change.tag() == ChangeTag::Equal);
    let mut run = Vec::new();
    for change in changes {
        let line = visible(change.value_ref());
        if change.tag() != ChangeTag::Equal {
            run.push((change.tag(), line));
            continue;
        }
        if run.iter().all(|(tag, _)| *tag == ChangeTag::Delete) {
            run.push((ChangeTag::Insert, line));
        } else if run.iter().all(|(tag, _)| *tag == ChangeTag::Insert) {
            run.insert(0, (ChangeTag::Delete, line));
        }
        break;
    }
    run
}

/// A line with a mark for each character of white space.
fn visible(line: &str) -> String {
    let mark = |c| match c {
        ' ' => "·".into(),
        '\t' => "→".into(),
        '\n' => "↵".into(),
        _ if is_space(c) && !c.is_ascii() => format!("<U+{:04X}>", u32::from(c)),
        _ => c.to_string(),
    };
    printable(&line.chars().map(mark).collect::<String>())
}
