//! A whole process on one line, against `cat`.

use std::fs;
use std::path::Path;

use crate::timing::{OURS, is_installed, process, race};

pub fn table(folder: &Path) {
    let file = folder.join("line.scm");
    fs::write(&file, "(a b)\n").unwrap();
    if is_installed("cat") {
        let times = race(
            1001,
            &[process(&["cat"], &file), process(&[OURS], &file), process(&[OURS, "check"], &file)],
        );
        println!("| command | time | ratio to `cat` |\n|---|---|---|");
        for (name, time) in ["cat", "ourscheme", "ourscheme check"].iter().zip(&times) {
            println!("| `{name}` | {:.2} ms | {:.2} |", time * 1e3, time / times[0]);
        }
    }
}
