//! What each error and each file costs `check`, where there are a great many.

use std::fs;
use std::path::Path;
use std::process::Stdio;

use super::timing::{Job, OURS, command, race};

pub fn table(folder: &Path) {
    let (errors, small) = (folder.join("errors.txt"), folder.join("small"));
    fs::write(&errors, "(a . . b)\n".repeat(2_000_000)).unwrap();
    for number in 0..100_000 {
        let inner = small.join((number / 100).to_string());
        let text = format!(";; A few lines.\n(define (f{number} x)\n  (if (zero? x) 1 (* x 2)))\n");
        fs::create_dir_all(&inner).unwrap();
        fs::write(inner.join(format!("{number}.scm")), text.repeat(4)).unwrap();
    }
    let small = small.to_str().unwrap();
    let jobs: [(&[&str], i32); 5] = [
        (&[OURS], 0),
        (&[OURS, "check"], 1),
        (&[OURS, "check", "--message-format", "short"], 1),
        (&[OURS, "find", "(define (_name ...) ...)", "--count", small], 0),
        (&[OURS, "check", small], 0),
    ];
    let errors = &errors;
    let jobs = jobs.map(|(words, status)| -> Job<'_> {
        Box::new(move || {
            let ran = command(words, errors).stdout(Stdio::null()).stderr(Stdio::null()).status();
            assert_eq!(ran.unwrap().code(), Some(status), "{words:?}");
        })
    });
    let times = race(5, &jobs);
    println!("| input | ours | against | times as long |\n|---|---|---|---|");
    for (input, ours, other, ratio) in [
        ("two million errors", "`check`", "the dialog", times[1].over(&times[0])),
        ("the same", "`check --message-format short`", "the dialog", times[2].over(&times[0])),
        ("100,000 small files", "`check`", "`find`", times[4].over(&times[3])),
    ] {
        println!("| {input} | {ours} | {other} | {ratio} |");
    }
    fs::remove_dir_all(small).unwrap();
}
