//! `print`, `check` and `tokens`, which answer each form as it arrives.

use std::io::{self, Write};

use clap::{Args, ValueEnum};

use crate::cli::batch::{self, Batch, Purpose};
use crate::cli::from_json;
use crate::cli::output::{self, Filter, Output, count};
use crate::cli::shards::{self, Progress};
use crate::cli::status::{Ending, Fatal};
use crate::print::json;
use crate::reader::recovery::Effort;
use crate::source::{escape_controls, printable};
use crate::{Datum, Dialect, Options, Recovery, Style, Tokens};

#[derive(Args)]
#[group(id = "filter")]
pub(in crate::cli) struct Arguments {
    /// Where to go on after an error
    #[arg(long, value_enum, value_name = "WHERE")]
    recovery: Option<RecoveryName>,
    #[command(flatten)]
    pub inputs: batch::Arguments,
}

#[derive(Args)]
pub(in crate::cli) struct PrintArguments {
    /// How to print [default: pretty, or compact with --from]
    #[arg(long, value_enum)]
    style: Option<StyleName>,
    /// Read another format, and print it as --dialect spells it
    #[arg(long, value_enum, value_name = "FORMAT")]
    #[arg(conflicts_with_all = ["recovery", "with_file", "with_offsets"])]
    from: Option<FormatName>,
    /// With --style json, give each expression the name of its file
    #[arg(long)]
    with_file: bool,
    /// With --style json, give each position its offset in bytes
    #[arg(long)]
    with_offsets: bool,
    #[command(flatten)]
    filter: Arguments,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// One JSON value after another, as jq prints them
    Json,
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
    /// One line of JSON as a person would write it: a map is an object, and nil is null
    Values,
}

pub(in crate::cli) fn print(arguments: &PrintArguments) -> Ending {
    let default = if arguments.from.is_some() { StyleName::Compact } else { StyleName::Pretty };
    let style = match arguments.style.unwrap_or(default) {
        StyleName::Pretty => Style::Pretty,
        StyleName::Compact => Style::Compact,
        StyleName::Json => Style::Json,
        StyleName::Tree => Style::Tree,
        StyleName::Arrays => Style::Arrays,
        StyleName::Values => Style::Values,
        StyleName::Dot => Style::Dot,
    };
    if style != Style::Json && (arguments.with_file || arguments.with_offsets) {
        return Err(Fatal::Other("--with-file and --with-offsets need --style json".into()));
    }
    if let Some(FormatName::Json) = arguments.from {
        return print_json(&arguments.filter.inputs, style);
    }
    let mut batch = arguments.filter.batch();
    // A spelling that is lost cannot be had back, so a mere default changes none.
    batch.defaults = batch.defaults.as_typed(style == Style::Compact);
    // To the course `#f` is the empty list, so a text that may as well be Scheme is read as Scheme.
    batch.default_yields = style == Style::Values;
    // JSON prints positions and `tree` prints separators, so neither can be printed in shards.
    let allows_shards = !matches!(style, Style::Json | Style::Tree);
    // Nothing else shows where one drawing ends and the next begins.
    let mut gap: &[u8] = b"";
    let mut print_one = |datum: Datum<'_>, reading: &Options, file: &str, out: &mut Output| {
        if style == Style::Tree {
            out.write_all(std::mem::replace(&mut gap, b"\n"))?;
        }
        if style == Style::Json {
            let file = arguments.with_file.then_some(file);
            json::write(datum, json::Extras { file, has_offsets: arguments.with_offsets }, out)?;
        } else {
            datum.print_as_read(style, reading, out)?;
        }
        out.write_all(b"\n")
    };
    let mut filter = batch.filter();
    batch.run(
        &mut filter,
        |_, _| Ok(()),
        |filter, source, input, ()| {
            let progress = match input.settled_store() {
                Some(store) if allows_shards => {
                    shards::print(store, input.options, style, &mut filter.out)?
                }
                _ => Progress::Expressions(0),
            };
            let Progress::Expressions(mut done) = progress else { return Ok(()) };
            // A program at the other end of a pipe may be waiting for each answer.
            let effort = if source.path().is_none() { Effort::Prompt } else { Effort::Thorough };
            let file = filter.file.clone();
            filter.expressions(output::reader(source, input, effort), |datum, reading, out| {
                if done == 0 {
                    return print_one(datum, reading, &file, out);
                }
                done -= 1;
                Ok(())
            })
        },
    )?;
    filter.out.flush()?;
    Ok(filter.status)
}

fn print_json(inputs: &batch::Arguments, style: Style) -> Ending {
    let dialect = inputs.dialect.unwrap_or(Dialect::GENERAL);
    let options = inputs.reading.options().dialect(dialect);
    let print_one = |text: &str, out: &mut Output| {
        if style == Style::Compact {
            return writeln!(out, "{text}");
        }
        let tree = Options::new().dialect(dialect).max_size(usize::MAX).parse(text);
        tree.map_err(io::Error::other)?.root().print(style, out)?;
        writeln!(out)
    };
    let mut filter = Filter::new(&inputs.reporting);
    let named = inputs.files.iter().map(|file| Some(file.as_path()));
    for path in named.chain(inputs.files.is_empty().then_some(None)) {
        let printed = inputs.reading.open(path).and_then(|input| {
            filter.file.clone_from(&input.name);
            filter.await_stream(path.is_none())?;
            from_json::each_value(input, options, &mut filter, print_one)
        });
        filter.survive(printed)?;
    }
    filter.out.flush()?;
    Ok(filter.status)
}

pub(in crate::cli) fn check(arguments: &Arguments) -> Ending {
    let batch = arguments.batch();
    let mut filter = batch.filter();
    filter.only_reports = true;
    let mut files = 0;
    // Most files are clean, and any core can find that out. The rest are read again, in order.
    let mut outcome = batch.run(
        &mut filter,
        |_, input| Ok(input.settled_store().is_some_and(|it| shards::is_clean(it, input.options))),
        |filter, source, input, is_clean| {
            files += 1;
            if is_clean {
                return Ok(());
            }
            filter.expressions(output::reader(source, input, Effort::Thorough), |_, _, _| Ok(()))
        },
    );
    if outcome.is_ok() && batch.has_folder && (files > 0 || filter.errors == 0) {
        let errors = count(filter.errors, "error");
        outcome = writeln!(filter.out, "{}, {errors}", count(files, "file"));
    }
    filter.verdict(outcome)
}

pub(in crate::cli) fn tokens(arguments: &Arguments) -> Ending {
    let batch = arguments.batch();
    let mut filter = batch.filter();
    batch.run(
        &mut filter,
        |_, _| Ok(()),
        |filter, _, input, ()| {
            let prefix = if filter.has_several_inputs {
                printable(&filter.file) + ":"
            } else {
                String::new()
            };
            let (bytes, options) = input.arriving();
            let mut tokens = Tokens::with_options(bytes, options);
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
    )?;
    filter.out.flush()?;
    Ok(filter.status)
}

/// A string may hold tabs and, in Scheme, line ends. Here those separate fields and tokens.
fn write_on_one_line(text: &str, out: &mut Output) -> io::Result<()> {
    if !text.contains(char::is_control) {
        return writeln!(out, "{text}");
    }
    writeln!(out, "{}", escape_controls(&text.replace("\r\n", "\n").replace('\r', "\n")))
}

impl Arguments {
    fn batch(&self) -> Batch<'_> {
        let mut batch = Batch::new(&self.inputs, Purpose::Read);
        match self.recovery {
            Some(RecoveryName::Line) => batch.defaults = batch.defaults.recovery(Recovery::Line),
            Some(RecoveryName::Form) => batch.defaults = batch.defaults.recovery(Recovery::Form),
            None => {}
        }
        batch
    }
}
