//! Parses the arguments leniently, and suggests what a misspelt command was meant to be.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, CommandFactory, FromArgMatches};

use super::arguments::Arguments;
use crate::source::printable;

/// The definition of the command line, in which named values ignore letter case.
pub fn definition() -> clap::Command {
    let lenient = |argument: Arg| {
        let has_names =
            argument.get_action().takes_values() && !argument.get_possible_values().is_empty();
        argument.ignore_case(has_names)
    };
    Arguments::command().mut_args(lenient).mut_subcommands(|command| command.mut_args(lenient))
}

pub(super) fn parse(mut words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let definition = definition();
    if let Some(index) = command_index(&definition, &words) {
        words[1..=index].rotate_right(1);
    }
    let meant = words.get(1).filter(|_| words.len() > 2).and_then(|word| {
        let nearest = nearest_command(word.as_ref()).filter(|nearest| word != &nearest[..])?;
        Some(format!("no command is named `{}`; did you mean `{nearest}`?", word.display()))
    });
    let lacks_dashes = words.get(1).is_some_and(|command| command == "judge")
        && !words.iter().any(|word| word == "--" || word == "--each");
    let matches = definition.try_get_matches_from(words).map_err(|mut error| match meant {
        Some(message) if error.use_stderr() => {
            clap::Error::raw(error.kind(), printable(&message) + "\n")
        }
        _ if lacks_dashes && error.kind() == ErrorKind::ArgumentConflict => {
            let tip = "put `--` before the command that starts your program";
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            error
        }
        _ => error,
    });
    Arguments::from_arg_matches(&matches?)
}

/// Where a command stands that has only flags before it.
fn command_index(definition: &clap::Command, words: &[OsString]) -> Option<usize> {
    let takes_value = |word: &str| {
        let mut flags = definition.get_subcommands().flat_map(clap::Command::get_arguments);
        flags.any(|flag| {
            let is_named =
                word.strip_prefix("--").is_some_and(|long| flag.get_long() == Some(long))
                    || flag.get_short().is_some_and(|short| word == format!("-{short}"));
            is_named && flag.get_action().takes_values()
        })
    };
    let mut index = 1;
    loop {
        match words.get(index)?.to_str()? {
            "--" | "-" => return None,
            flag if flag.starts_with('-') => index += 1 + usize::from(takes_value(flag)),
            word => return definition.find_subcommand(word).map(|_| index),
        }
    }
}

/// The command that a word was probably meant to be, if it names no file.
pub(super) fn nearest_command(word: &Path) -> Option<String> {
    let typed = word.to_str().filter(|_| !word.exists())?.to_lowercase();
    let definition = definition();
    let names = definition.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    crate::support::spelling::nearest(&typed, names).map(String::from)
}

/// Whether errors were asked for in JSON. It holds even if the other arguments make no sense.
pub(super) fn wants_json(words: &[OsString]) -> bool {
    let words: Vec<_> = words
        .iter()
        .take_while(|&word| word != "--")
        .map(|word| word.to_ascii_lowercase())
        .collect();
    words.iter().any(|word| word == "--message-format=json")
        || words.windows(2).any(|pair| pair[0] == "--message-format" && pair[1] == "json")
}
