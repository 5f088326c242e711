//! `print`, `check` and `tokens`: one loop over files, with three things to do.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::cli::flags::Reading;
use crate::cli::input::Input;
use crate::cli::output::{Filter, Output};
use crate::cli::sources::{self, Source};
use crate::cli::status::{Ending, Fatal};
use crate::cli::{flags, pieces, report};
use crate::source::{Unreadable, escape_controls, printable};
use crate::syntax::tokens::lexeme::Atom;
use crate::syntax::tree::node::{Node, Tag};
use crate::{Datum, Dialect, Options, Recovery, Style, Tokens, parallel};

#[derive(Args)]
#[group(id = "filter")]
pub(in crate::cli) struct Arguments {
    /// The files or folders to read; none or - means standard input
    files: Vec<PathBuf>,
    /// The language to read. By default a file's name tells, or else it is ourscheme
    #[arg(long, value_parser = flags::dialect())]
    dialect: Option<Dialect>,
    /// Where to go on after an error
    #[arg(long, value_enum, value_name = "WHERE")]
    recovery: Option<RecoveryName>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    reporting: report::Arguments,
}

#[derive(Args)]
pub(in crate::cli) struct PrintArguments {
    /// How to print
    #[arg(long, value_enum, default_value_t = StyleName::Pretty)]
    style: StyleName,
    #[command(flatten)]
    filter: Arguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum RecoveryName {
    /// At the next line; the default for ourscheme and scheme
    Line,
    /// After the top-level form; the default for the others
    Form,
}

#[derive(Clone, Copy, ValueEnum)]
enum StyleName {
    /// The course's layout
    Pretty,
    /// One line, which reads back as the same data
    Compact,
    /// One line of JSON, with each node's kind, span and value
    Json,
    /// The pairs, drawn with box characters
    Tree,
    /// The pairs, as a Graphviz diagram
    Dot,
    /// One line of JSON for jq: a list is an array, and an atom a plain value
    Arrays,
}

pub(in crate::cli) fn print(arguments: &PrintArguments) -> Ending {
    let style = match arguments.style {
        StyleName::Pretty => Style::Pretty,
        StyleName::Compact => Style::Compact,
        StyleName::Json => Style::Json,
        StyleName::Tree => Style::Tree,
        StyleName::Arrays => Style::Arrays,
        StyleName::Dot => Style::Dot,
    };
    // Nothing else shows where one drawing ends and the next begins.
    let mut gap: &[u8] = b"";
    let mut watches =
        style == Style::Compact && arguments.filter.dialect.is_none() && io::stderr().is_terminal();
    each_file(&arguments.filter, |_| false, |filter, input| { filter.expressions(input, |datum, out| {
if watches && let Some((typed, printed)) = respelling(datum) { watches = false; out.flush()?;
let _ = writeln!(io::stderr(), "note: `{typed}` is printed as `{printed}`; --dialect data keeps every spelling"); }
            if style == Style::Tree {
                out.write_all(std::mem::replace(&mut gap, b"\n"))?;
            }
            datum.print(style, out)?;
            out.write_all(b"\n") }) }).map(|(filter, _)| filter.status)
}

/// The first number or name that is not printed as it was typed.
fn respelling(datum: Datum<'_>) -> Option<(String, String)> {
    let is_suspect = |node: &Node| {
        matches!(node.tag, Tag::Atom(Atom::Integer | Atom::Float | Atom::True | Atom::Nil))
    };
    let leaves = datum.nodes().filter(is_suspect).map(|node| datum.leaf(node));
    let mut spellings =
        leaves.map(|leaf| (String::from_utf8_lossy(leaf.token()).into_owned(), leaf.to_string()));
    spellings
        .find(|(typed, printed)| typed != printed && !typed.starts_with('('))
        .filter(|_| !datum.dialect.keeps_spelling())
}

pub(in crate::cli) fn check(arguments: &Arguments) -> Ending {
    // Most files are clean, and any core can find that out. The rest are read again, in order.
    let is_clean = |source: &Source| {
        source.path.as_deref().is_some_and(|path| pieces::is_clean(path, arguments.options(source)))
    };
    let (mut filter, files) =
        each_file(arguments, is_clean, |filter, input| filter.expressions(input, |_, _| Ok(())))?;
    if sources::has_folder(&arguments.files) && files > 0 {
        let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        writeln!(filter.out, "{}, {}", count(files, "file"), count(filter.errors, "error"))?;
        filter.out.flush()?;
    }
    Ok(filter.status)
}

pub(in crate::cli) fn tokens(arguments: &Arguments) -> Ending {
    let is_several = arguments.files.len() > 1 || sources::has_folder(&arguments.files);
    each_file(
        arguments,
        |_| false,
        |filter, input| {
            let prefix = if is_several { printable(&filter.file) + ":" } else { String::new() };
            let mut tokens = Tokens::with_options(input, filter.options);
            while let Some(read) = tokens.read_with(&mut || filter.out.flush()) {
                match read {
                    Ok(token) => {
                        write!(filter.out, "{prefix}{}\t{}\t", token.start(), token.kind())?;
                        write_on_one_line(token.text(), &mut filter.out)?;
                    }
                    Err(error) => filter.reject(error, tokens.text())?,
                }
            }
            Ok(())
        },
    )
    .map(|(filter, _)| filter.status)
}

/// A string may hold tabs and, in Scheme, line ends. Here those separate fields and tokens.
fn write_on_one_line(text: &str, out: &mut Output) -> io::Result<()> {
    if !text.contains(char::is_control) {
        return writeln!(out, "{text}");
    }
    writeln!(out, "{}", escape_controls(&text.replace("\r\n", "\n").replace('\r', "\n")))
}

impl Arguments {
    fn options(&self, source: &Source) -> Options {
        let options =
            self.reading.options().dialect(self.dialect.or(source.dialect).unwrap_or_default());
        match self.recovery {
            Some(RecoveryName::Line) => options.recovery(Recovery::Line),
            Some(RecoveryName::Form) => options.recovery(Recovery::Form),
            None => options,
        }
    }
}

/// Works on each file that is not `done` already, and counts them all.
fn each_file(
    arguments: &Arguments,
    done: impl Fn(&Source) -> bool + Sync,
    mut work: impl FnMut(&mut Filter, Input) -> io::Result<()>,
) -> Result<(Filter, usize), Fatal> {
    let mut filter = Filter::new(arguments.reading.options(), &arguments.reporting);
    let sources = sources::find(&arguments.files);
    parallel::in_order(
        &sources,
        |source| source.as_ref().is_ok_and(&done),
        |source, is_done| {
            let outcome = match source {
                Err(error) => Err(Unreadable::copy(error)),
                Ok(_) if is_done => Ok(()),
                Ok(source) => Input::open(source.path.as_deref()).and_then(|mut input| {
                    let is_default = arguments.dialect.or(source.dialect).is_none();
                    filter.again =
                        is_default.then(|| input.again(source.path.as_deref())).flatten();
                    (filter.file, filter.options, filter.better) =
                        (input.name.clone(), arguments.options(source), None);
                    work(&mut filter, input)
                }),
            };
            filter.survive(outcome)
        },
    )?;
    filter.out.flush()?;
    Ok((filter, sources.iter().flatten().count()))
}
