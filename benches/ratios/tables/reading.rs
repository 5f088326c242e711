//! The front end against other readers, on generated text in the course's dialect.

use std::fs;
use std::path::Path;

use super::timing::{Job, OURS, Rounds, geometric_mean, process, race};
use super::{contenders, inputs};

/// Ours, the peer's, and the index of each among the jobs.
const ROWS: [(&str, &str, usize, usize); 6] = [
    ("`check`, one core", "lexpr reading", 0, 5),
    ("`check FILE`, two cores", "lexpr reading", 1, 5),
    ("`Reader::read`", "lexpr reading", 2, 5),
    ("`Reader` as an iterator", "lexpr reading", 3, 5),
    ("`Reader::read`", "rsexp reading", 2, 7),
    ("the dialog", "lexpr reading and writing", 4, 6),
];

pub fn table(folder: &Path) {
    let file = folder.join("input.scm");
    let check_file = [OURS, "check", file.to_str().unwrap()];
    let inputs = inputs::shared();
    let times = inputs.each_ref().map(|inputs::Input { text, .. }| {
        fs::write(&file, text).unwrap();
        let within =
            |contender: contenders::Contender| -> Job<'_> { Box::new(move || contender(text)) };
        let jobs = [
            process(&[OURS, "check"], &file),
            process(&check_file, &file),
            within(contenders::read),
            within(contenders::read_owned),
            process(&[OURS, "--test-number", "never"], &file),
            within(contenders::lexpr_read),
            within(contenders::lexpr_read_write),
            within(contenders::rsexp_read),
        ];
        race(21, &jobs)
    });

    let names = inputs.map(|input| input.name).join(" | ");
    println!("| ours | against | {names} | geometric mean |\n|---|---|---|---|---|---|");
    for (ours, peer, a, b) in ROWS {
        let ratios = times.each_ref().map(|times| times[b].over(&times[a]));
        let cells = ratios.each_ref().map(Rounds::to_string).join(" | ");
        let mean = geometric_mean(&ratios.each_ref().map(Rounds::median));
        println!("| {ours} | {peer} | {cells} | **{mean:.1}** |");
    }
}
