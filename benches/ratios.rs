//! Prints the tables of `docs/performance.md`: our speed as a ratio to each peer's, in one run.
//!
//! `cargo bench --bench ratios` prints all; add `-- reading`, `start-up` or `evaluation` for one.

mod support;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs};

use support::inputs;

const OURS: &str = env!("CARGO_BIN_EXE_ourscheme");
const PROGRAMS: [&str; 5] = ["fib", "tak", "lists", "floats", "deep"];
const ECHO_LOOP: &str =
    "(let loop ((x (read))) (if (not (eof-object? x)) (begin (write x) (newline) (loop (read)))))";

type Job<'a> = Box<dyn Fn() + 'a>;

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !env::args().any(|argument| argument == "--bench") {
        return;
    }
    let chosen: Vec<_> =
        env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for (name, table) in
        [("reading", reading as fn(&Path)), ("start-up", start_up), ("evaluation", evaluation)]
    {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            println!("\n## {name}\n");
            table(folder);
        }
    }
}

/// The median seconds of each job. They take turns, so that a noisy moment hurts all alike.
fn race(rounds: usize, jobs: &[Job<'_>]) -> Vec<f64> {
    let mut times = vec![Vec::new(); jobs.len()];
    for _ in 0..rounds {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job();
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times
        .iter_mut()
        .map(|times| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1)
        .collect()
}

fn command(words: &[&str], input: &Path) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).stdin(fs::File::open(input).unwrap());
    command
}

/// A whole process, from a file to nowhere.
fn process<'a>(words: &'a [&str], input: &'a Path) -> Job<'a> {
    Box::new(move || {
        assert!(
            command(words, input).stdout(Stdio::null()).status().unwrap().success(),
            "{words:?}"
        )
    })
}

fn is_installed(program: &str) -> bool {
    let is_found = Command::new(program).arg("--version").output().is_ok();
    if !is_found {
        println!("({program} is not installed, and is left out)\n");
    }
    is_found
}

fn geometric_mean(values: &[f64]) -> f64 {
    values.iter().product::<f64>().powf(1.0 / values.len() as f64)
}

fn reading(folder: &Path) {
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
        // These take seconds each, so they run once.
        let slow: Vec<_> = schemes.iter().map(|(_, words)| process(words, &file)).collect();
        let times = race(9, &jobs).into_iter().chain(race(1, &slow));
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

fn start_up(folder: &Path) {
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

fn evaluation(_: &Path) {
    if !is_installed("petite") {
        return;
    }
    println!("| program | Petite | `eval` | ratio | `run` | ratio |\n|---|---|---|---|---|---|");
    let ratios = PROGRAMS.map(|name| {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/programs/{name}.scm"));
        let file = path.to_str().unwrap();
        let commands = [["petite", "--script", file], [OURS, "eval", file], [OURS, "run", file]];
        let [answer, course, scheme] = commands.map(|words| {
            String::from_utf8(command(&words, &path).output().unwrap().stdout).unwrap()
        });
        assert!(
            scheme == answer && course.contains(&format!("> {answer}")),
            "{name}: the answers differ"
        );
        let times = race(5, &commands.each_ref().map(|words| process(words, &path)));
        let (eval, run) = (times[1] / times[0], times[2] / times[0]);
        println!(
            "| {name} | {:.2} s | {:.2} s | {eval:.2} | {:.2} s | {run:.2} |",
            times[0], times[1], times[2]
        );
        (eval, run)
    });
    let (eval, run) =
        (geometric_mean(&ratios.map(|pair| pair.0)), geometric_mean(&ratios.map(|pair| pair.1)));
    println!("| geometric mean | | | **{eval:.2}** | | **{run:.2}** |");
}
