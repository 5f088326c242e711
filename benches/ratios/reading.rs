//! The front end against other readers.

use std::fs;
use std::path::Path;

use crate::support::{self, inputs};
use crate::timing::{Job, OURS, geometric_mean, is_installed, process, race};

const ECHO_LOOP: &str =
    "(let loop ((x (read))) (if (not (eof-object? x)) (begin (write x) (newline) (loop (read)))))";

pub fn table(folder: &Path) {
    let (file, script) = (folder.join("input.scm"), folder.join("echo.scm"));
    fs::write(&script, ECHO_LOOP).unwrap();
    let script = script.to_str().unwrap();
    let schemes = [
        ("Guile", ["guile", "--no-auto-compile", script]),
        ("Chez", ["scheme", "--script", script]),
    ];
    let schemes: Vec<_> = schemes.iter().filter(|(_, words)| is_installed(words[0])).collect();
    // Ours, the peer's, and the index of each among the jobs below.
    let mut rows = vec![
        ("`ourscheme check`", "lexpr reading", 0, 4),
        ("`Reader::read`", "lexpr reading", 1, 4),
        ("`Reader` as an iterator", "lexpr reading", 2, 4),
        ("`Reader::read`", "rsexp reading", 1, 6),
        ("the dialog", "lexpr reading and writing", 3, 5),
    ];
    rows.extend((7..).zip(&schemes).map(|(index, (name, _))| ("the dialog", *name, 3, index)));

    let inputs = inputs::shared();
    let speeds = inputs.each_ref().map(|inputs::Input { text, .. }| {
        fs::write(&file, text).unwrap();
        let within =
            |contender: support::Contender| -> Job<'_> { Box::new(move || contender(text)) };
        let jobs = [
            process(&[OURS, "check"], &file),
            within(support::read),
            within(support::read_owned),
            process(&[OURS, "--test-number", "never"], &file),
            within(support::lexpr_read),
            within(support::lexpr_read_write),
            within(support::rsexp_read),
        ];
        // These take seconds each.
        let slow: Vec<_> = schemes.iter().map(|(_, words)| process(words, &file)).collect();
        let times = race(21, &jobs).into_iter().chain(race(3, &slow));
        times.map(|seconds| text.len() as f64 / seconds / 1e6).collect::<Vec<_>>()
    });

    println!(
        "| ours | against | {} | geometric mean |",
        inputs.map(|input| input.name).join(" | ")
    );
    println!("|---|---|---|---|---|---|");
    for (ours, peer, a, b) in rows {
        let cells =
            speeds.each_ref().map(|speeds| format!("{:.0} / {:.0} MB/s", speeds[a], speeds[b]));
        let mean = geometric_mean(&speeds.each_ref().map(|speeds| speeds[a] / speeds[b]));
        println!("| {ours} | {peer} | {} | **{mean:.1}×** |", cells.join(" | "));
    }
}
