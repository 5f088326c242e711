//! Measures time and peak memory on piped input, at one size and at ten times that size. GNU time
//! reports the peak.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use super::inputs;
use super::timing::{OURS, Rounds, is_installed};

const ROUNDS: usize = 3;

pub fn table(_: &Path) {
    if !is_installed("time") {
        return;
    }
    let [program, ..] = inputs::shared();
    let repeated = |start: &'static str, piece: &'static str, count: usize, end: &'static str| {
        move |scale: usize| vec![[start, &piece.repeat(count * scale), end].concat()]
    };
    let list = repeated("'(\n", "item\n", 300_000, ")");
    let text = |scale: usize| vec![program.text.as_str(); 7 * scale];
    let line = repeated("", "(a 1) ", 200_000, "");
    let errors = repeated("", "(a . . b)\n", 50_000, "");
    let string = repeated("\"", "a line\n", 300_000, "\"");
    let pairs = |scale: usize| {
        let spin = "(define (spin n pair) (if (= n 0) pair (spin (- n 1) (cons n n))))";
        vec![format!("{spin} (spin {scale}0000000 0)")]
    };

    println!("| input at full size | command | a tenth | full size | growth in time |");
    println!("|---|---|---|---|---|");
    row("1.1 GB of program text", "", text);
    for command in ["", "check", "tokens", "print --style json", "print --style dot", "eval"] {
        row("one list of 3 million lines", command, list);
    }
    row("2 million expressions on one line", "", line);
    row("500,000 errors", "", errors);
    row("500,000 errors", "check", errors);
    row("one string of 3 million lines", "print --dialect scheme", string);
    row("a million equations", "equation", repeated("", "1 + 2 * (3 - 4) = 5\n", 100_000, ""));
    row("100 million short-lived pairs", "eval", pairs);
}

fn row<S: AsRef<str>>(name: &str, command: &str, input: impl Fn(usize) -> Vec<S>) {
    let [(small, small_peak), (large, large_peak)] = [1, 10].map(|scale| {
        let pieces = input(scale);
        let (seconds, peaks) = (0..ROUNDS).map(|_| measure(command, &pieces)).unzip();
        (Rounds(seconds).median(), Rounds(peaks).median())
    });
    let command = if command.is_empty() { "the dialog".into() } else { format!("`{command}`") };
    println!(
        "| {name} | {command} | {small:.3} s, {small_peak:.0} MB | \
         {large:.2} s, {large_peak:.0} MB | {:.1}× |",
        large / small
    );
}

/// Returns the time in seconds and the peak memory in megabytes.
fn measure(command: &str, pieces: &[impl AsRef<str>]) -> (f64, f64) {
    let peak = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peak");
    let mut timed = Command::new("time");
    timed
        .args(["--quiet", "--format=%M", "--output"])
        .arg(&peak)
        .arg(OURS)
        .args(command.split_whitespace());
    let start = Instant::now();
    let mut child =
        timed.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    pieces.iter().for_each(|piece| stdin.write_all(piece.as_ref().as_bytes()).unwrap());
    drop(stdin);
    assert!(matches!(child.wait().unwrap().code(), Some(0 | 1)));
    let seconds = start.elapsed().as_secs_f64();
    let kibibytes: f64 = std::fs::read_to_string(peak).unwrap().trim().parse().unwrap();
    (seconds, kibibytes * 1024.0 / 1e6)
}
