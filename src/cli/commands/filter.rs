//! `print`, `check` and `tokens`: one loop over files, with three things to do.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::cli::flags::Reading;
use crate::cli::input::{self, Input};
use crate::cli::output::{Filter, Output};
use crate::cli::report;
use crate::cli::status::{Ending, Status};
use crate::source::{Unreadable, escape_controls, printable};
use crate::{Dialect, Style, Tokens};

#[derive(Args)]
#[group(id = "filter")]
pub(in crate::cli) struct Arguments {
    /// The files to read; none or - means standard input
    files: Vec<PathBuf>,
    /// The language to read
    #[arg(long, value_enum, default_value_t = DialectName::Ourscheme)]
    dialect: DialectName,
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
enum DialectName {
    /// The course's language
    Ourscheme,
    /// The lexical syntax of R7RS
    Scheme,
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
}

pub(in crate::cli) fn print(arguments: &PrintArguments) -> Ending {
    let style = match arguments.style {
        StyleName::Pretty => Style::Pretty,
        StyleName::Compact => Style::Compact,
        StyleName::Json => Style::Json,
        StyleName::Tree => Style::Tree,
        StyleName::Dot => Style::Dot,
    };
    // Nothing else shows where one drawing ends and the next begins.
    let mut gap: &[u8] = b"";
    each_file(&arguments.filter, |filter, input| {
        filter.expressions(input, |datum, out| {
            if style == Style::Tree {
                out.write_all(std::mem::replace(&mut gap, b"\n"))?;
            }
            datum.print(style, out)?;
            out.write_all(b"\n")
        })
    })
}

pub(in crate::cli) fn check(arguments: &Arguments) -> Ending {
    each_file(arguments, |filter, input| filter.expressions(input, |_, _| Ok(())))
}

pub(in crate::cli) fn tokens(arguments: &Arguments) -> Ending {
    each_file(arguments, |filter, input| {
        let prefix =
            if arguments.files.len() > 1 { printable(&filter.file) + ":" } else { String::new() };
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
    })
}

/// A string may hold tabs and, in Scheme, line ends. Here those separate fields and tokens.
fn write_on_one_line(text: &str, out: &mut Output) -> io::Result<()> {
    if !text.contains(char::is_control) {
        return writeln!(out, "{text}");
    }
    writeln!(out, "{}", escape_controls(&text.replace("\r\n", "\n").replace('\r', "\n")))
}

fn each_file(
    arguments: &Arguments,
    mut work: impl FnMut(&mut Filter, Input) -> io::Result<()>,
) -> Ending {
    let dialect = match arguments.dialect {
        DialectName::Ourscheme => Dialect::OurScheme,
        DialectName::Scheme => Dialect::Scheme,
    };
    let mut filter =
        Filter::new(arguments.reading.options().dialect(dialect), &arguments.reporting);
    let paths = arguments.files.iter().map(|path| Some(path.as_path()));
    for path in paths.chain(arguments.files.is_empty().then_some(None)) {
        filter.file = input::name(path);
        match Input::open(path).and_then(|input| work(&mut filter, input)) {
            Err(error) if Unreadable::caused(&error) => {
                filter.out.flush()?;
                filter.reporter.trouble(&filter.file, &error.to_string());
                filter.status = Status::Trouble;
            }
            outcome => outcome?,
        }
    }
    filter.out.flush()?;
    Ok(filter.status)
}
