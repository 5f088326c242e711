//! The commands, as the help shows them.

use clap::{Parser, Subcommand};

use super::commands::{check, dialog, equation, eval, filter, find, fmt, judge, replace, run};

/// Check, repair, format and search files of S-expressions, and run the OurScheme course's Lisp.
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
    /// Report every syntax error, and with --fix put the brackets right
    #[command(after_help = "\
Examples:
  ourscheme check homework.scm
  ourscheme check --fix src/
  ourscheme check --dialect scheme --message-format short src/*.scm")]
    Check(check::Arguments),
    /// Print each token's position, kind and text
    #[command(after_help = "\
Examples:
  echo '(a . 1.5)' | ourscheme tokens
  ourscheme tokens --encoding big5 homework.scm")]
    Tokens(filter::Arguments),
    /// Indent files and break their long lines, keeping every token and comment
    #[command(after_help = "\
Examples:
  ourscheme fmt program.scm
  ourscheme fmt --write src/
  ourscheme fmt --check --width 80 .")]
    Fmt(fmt::Arguments),
    /// Find the expressions that fit a pattern
    #[command(after_help = "\
Examples:
  ourscheme find '(define (_name ...) ...)' --print _name src
  ourscheme find '(drill _d)' --in '(pad ...)' --print _d board.kicad_pcb")]
    Find(find::Arguments),
    /// Replace the expressions that fit a pattern, and keep every other byte
    #[command(after_help = "\
Examples:
  ourscheme replace '(old _args...)' '(new _args...)' --check .
  ourscheme replace '(if (not _c) _a _b)' '(if _c _b _a)' --write .")]
    Replace(replace::Arguments),
    /// Serve an editor by the Language Server Protocol, over standard input and output
    #[command(after_help = "\
Examples:
  ourscheme lsp    An editor starts it so; docs/editors.md has the settings")]
    Lsp {
        /// Some clients pass this. It changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
        /// The same
        #[arg(long = "clientProcessId", hide = true)]
        client: Option<String>,
    },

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
  ourscheme judge cases/ --each class/* --csv grades.csv -- \"{}/main\"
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
