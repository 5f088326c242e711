//! The commands, and the flags that several of them share.

use clap::{Args, Parser, Subcommand};

use super::{dialog, equation, eval, filter, judge, run};
use crate::{Encoding, Options};

/// Read, check, print and evaluate S-expressions.
///
/// With no command, holds the OurScheme course's dialog: it answers each expression by
/// pretty-printing it, and each syntax error with its position.
#[derive(Parser)]
#[command(
    name = "ourscheme",
    version,
    propagate_version = true,
    args_conflicts_with_subcommands = true,
    after_help = "\
Examples:
  ourscheme                     Type at the prompt
  ourscheme < test.in           Answer as the course's grader expects
  ourscheme check program.scm   Report every syntax error
  ourscheme help print          Read about one command"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub dialog: dialog::Arguments,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print each expression in a chosen style
    #[command(after_help = "\
Examples:
  ourscheme print program.scm
  ourscheme print --style json data.scm | jq .kind
  echo '(1 . (2))' | ourscheme print --style dot | dot -Tsvg > pairs.svg")]
    Print(filter::PrintArguments),
    /// Report every syntax error, and print nothing else
    #[command(after_help = "\
Examples:
  ourscheme check homework.scm
  ourscheme check --dialect scheme --message-format short src/*.scm")]
    Check(filter::Arguments),
    /// Print each token's position, kind and text
    #[command(after_help = "\
Examples:
  echo '(a . 1.5)' | ourscheme tokens
  ourscheme tokens --encoding big5 homework.scm")]
    Tokens(filter::Arguments),
    /// Hold the dialog of the course's projects 2 to 4, which evaluates
    #[command(after_help = "\
Examples:
  ourscheme eval
  ourscheme eval --project 2 test.in")]
    Eval(eval::Arguments),
    /// Run a program in ordinary Scheme
    #[command(after_help = "\
Examples:
  ourscheme run queens.scm
  ourscheme run -e '(expt 2 100)'
  ourscheme run                    A Scheme prompt")]
    Run(run::Arguments),
    /// Grade your own OurScheme, and show where it first goes wrong
    #[command(after_help = "\
Examples:
  ourscheme judge cases/ -- ./my-scheme
  ourscheme judge --project 2 --shrink report.txt -- java Main
  ourscheme judge --random 200 -- python3 main.py")]
    Judge(judge::Arguments),
    /// Say whether each line's arithmetic equation holds
    #[command(after_help = "\
Examples:
  echo '1 + 2 * 3 = 7' | ourscheme equation
  ourscheme equation --let pi=3.14159 --tolerance 0.001 sums.txt")]
    Equation(equation::Arguments),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "\
Examples:
  source <(ourscheme completions bash)
  ourscheme completions powershell | Out-String | Invoke-Expression")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Reading {
    /// The encoding of input with no byte-order mark: any WHATWG label, such as big5
    #[arg(long, value_name = "LABEL", value_parser = encoding, default_value = "utf-8")]
    encoding: Encoding,
    /// The deepest nesting
    #[arg(long, value_name = "LEVELS", default_value_t = Options::new().max_depth)]
    max_depth: usize,
    /// The largest expression or line, in bytes or with K, M or G
    #[arg(long, value_name = "SIZE", value_parser = size, default_value_t = Options::new().max_size)]
    max_size: usize,
}

impl Reading {
    pub fn options(&self) -> Options {
        Options::new().encoding(self.encoding).max_depth(self.max_depth).max_size(self.max_size)
    }
}

impl Default for Reading {
    fn default() -> Self {
        let Options { encoding, max_depth, max_size, .. } = Options::new();
        Self { encoding, max_depth, max_size }
    }
}

pub(super) fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label).ok_or("no encoding has this label; try utf-8, big5 or utf-16le")
}

/// Bytes, or with a suffix, units of 1024.
pub(super) fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        _ => None,
    };
    let bytes = shift
        .zip(digits.parse::<usize>().ok())
        .and_then(|(shift, count)| count.checked_mul(1 << shift));
    bytes.ok_or("expected a size such as 4096, 64K, 256M or 1G")
}
