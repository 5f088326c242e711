//! Both evaluators against Petite Chez Scheme, on the same programs.

use std::path::Path;

use crate::timing::{OURS, command, geometric_mean, is_installed, process, race};

const PROGRAMS: [&str; 5] = ["fib", "tak", "lists", "floats", "deep"];

pub fn table(_: &Path) {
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
