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

/// Says how an example differs from what it shows.
fn run_example(command: &str, expected: &str, folder: &Path) -> Option<String> {
    let is_missing = |tool: &&str| Command::new(tool).arg("-V").output().is_err();
    if TOOLS.iter().filter(|tool| command.contains(&format!("| {tool} "))).any(is_missing) {
        eprintln!("a tool is missing for: {command}");
        return None;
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
    (tidy(&printed) != tidy(expected))
        .then(|| format!("\nexample differs: {command}\n{expected}\nbut it printed:\n{printed}"))
}

#[test]
fn every_example_prints_what_it_shows() {
    let (mut examples, mut differences) = (0, String::new());
    for page in [files(".", "md"), files("docs", "md")].concat() {
        let (text, folder) = (fs::read_to_string(page).unwrap(), folder(&[]));
        for block in text.split("\n```").skip(1).step_by(2) {
            let (label, body) = block.split_once('\n').unwrap();
            if let Some((_, name)) = label.split_once("file=") {
                fs::write(folder.path().join(name), format!("{body}\n")).unwrap();
            } else if label == "console" {
                for example in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                    differences.extend(run_example(command, expected, folder.path()));
                    examples += 1;
                }
            }
        }
    }
    assert!(examples > 0 && differences.is_empty(), "{differences}");
}

#[test]
fn every_link_between_pages_leads_somewhere() {
    let anchor = |heading: &str| {
        let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        let words: String =
            heading.trim_start_matches('#').trim().chars().filter(is_kept).collect();
        words.to_lowercase().replace(' ', "-")
    };
    let mut links = 0;
    for page in [files(".", "md"), files("docs", "md")].concat() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split("\n```").step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.starts_with("http")) {
            let (file, wanted) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = || {
                let text = fs::read_to_string(&path).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted)
            };
            assert!(path.exists() && (wanted.is_empty() || has_heading()), "{page:?}: {target}");
            links += 1;
        }
    }
    assert!(links > 50);
}
