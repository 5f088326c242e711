//! A whole process on one line, against `cat`.

use std::fs;
use std::path::Path;

use super::timing::{OURS, is_installed, process, race};

pub fn table(folder: &Path) {
    let file = folder.join("line.scm");
    fs::write(&file, "(a b)\n").unwrap();
    if is_installed("cat") {
        let commands = [&["cat"][..], &[OURS], &[OURS, "check"], &[OURS, "run", "-e", "1"]];
        let times = race(1001, &commands.map(|words| process(words, &file)));
        println!("| command | time | ratio to `cat` |\n|---|---|---|");
        for (words, time) in commands.iter().zip(&times) {
            let name = words.join(" ").replace(OURS, "ourscheme");
            println!("| `{name}` | {:.2} ms | {} |", time.median() * 1e3, time.over(&times[0]));
        }
    }
}
