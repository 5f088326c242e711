//! Both evaluators against Petite Chez Scheme, on the same programs.

use std::fs;
use std::path::Path;

use super::timing::{OURS, Rounds, command, geometric_mean, is_installed, process, race};

/// These programs are also valid in the course's language.
const SHARED: [&str; 5] = ["fib", "tak", "lists", "floats", "deep"];

/// Defines R7RS records in terms of R6RS records, which are the ones Chez has.
const RECORDS: &str = "(import (rename (only (rnrs) define-record-type) (define-record-type r6rs)))
    (define-syntax define-record-type (syntax-rules ()
      ((_ name (make . _) test (field get set) ...) \
          (r6rs (name make test) (fields (mutable field get set) ...)))))";

pub fn table(folder: &Path) {
    if !is_installed("petite") {
        return;
    }
    let programs = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs"));
    let mut paths: Vec<_> = programs.unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    println!("| program | Petite | `run` | `eval` |\n|---|---|---|---|");
    let mut medians = [Vec::new(), Vec::new()];
    for path in &paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let (petite, ratios) = measure(name, path, &folder.join("petite.scm"));
        let cell = |index: usize| ratios.get(index).map_or(String::new(), Rounds::to_string);
        println!("| {name} | {petite:.2} s | {} | {} |", cell(0), cell(1));
        medians.iter_mut().zip(&ratios).for_each(|(all, ratio)| all.push(ratio.median()));
    }
    let [run, eval] = medians.map(|all| geometric_mean(&all));
    println!("| geometric mean | | **{run:.2}** | **{eval:.2}** |");
}

/// Returns Petite's time in seconds, and the ratio of each of our evaluators' times to it.
fn measure(name: &str, path: &Path, for_petite: &Path) -> (f64, Vec<Rounds>) {
    fs::write(for_petite, RECORDS.to_owned() + &fs::read_to_string(path).unwrap()).unwrap();
    let file = path.to_str().unwrap();
    let mut commands =
        vec![["petite", "--script", for_petite.to_str().unwrap()], [OURS, "run", file]];
    commands.extend(SHARED.contains(&name).then_some([OURS, "eval", file]));
    let answer = |words: &[&str; 3]| {
        String::from_utf8(command(words, path).output().unwrap().stdout).unwrap()
    };
    let answers: Vec<_> = commands.iter().map(answer).collect();
    let in_dialog = format!("> {}", answers[0]);
    assert!(
        !answers[0].is_empty()
            && answers[0] == answers[1]
            && answers.get(2).is_none_or(|course| course.contains(&in_dialog)),
        "{name}: the answers differ"
    );
    let times = race(5, &commands.iter().map(|words| process(words, path)).collect::<Vec<_>>());
    (times[0].median(), times[1..].iter().map(|ours| ours.over(&times[0])).collect())
}
