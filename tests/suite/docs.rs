//! Runs the examples of the README and of `docs/`.
//!
//! In a `console` block, a line after `$ ` is a command, and the lines below it are what it prints.
//! A block of any kind whose first line ends in `file=NAME` is a file for the commands after it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::{BINARY, files, folder};

/// Examples that need one of these are left out where it is missing. CI installs them.
const TOOLS: [&str; 2] = ["jq", "dot"];

fn run_example(command: &str, expected: &str, folder: &Path) {
    let is_missing = |tool: &&str| Command::new(tool).arg("-V").output().is_err();
    if TOOLS.iter().filter(|tool| command.contains(&format!("| {tool} "))).any(is_missing) {
        return eprintln!("a tool is missing for: {command}");
    }
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder).env("PATH", path);
    let printed =
        String::from_utf8(shell.env_remove("CLICOLOR_FORCE").output().unwrap().stdout).unwrap();
    // Editors drop the blanks at the ends of lines.
    let tidy =
        |text: &str| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    assert_eq!(tidy(&printed), tidy(expected), "{command}");
}

#[test]
fn every_example_prints_what_it_shows() {
    let mut examples = 0;
    for page in [files(".", "md"), files("docs", "md")].concat() {
        let (text, folder) = (fs::read_to_string(page).unwrap(), folder(&[]));
        for block in text.split("\n```").skip(1).step_by(2) {
            let (label, body) = block.split_once('\n').unwrap();
            if let Some((_, name)) = label.split_once("file=") {
                fs::write(folder.path().join(name), format!("{body}\n")).unwrap();
            } else if label == "console" {
                for example in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                    run_example(command, expected, folder.path());
                    examples += 1;
                }
            }
        }
    }
    assert!(examples > 0);
}
