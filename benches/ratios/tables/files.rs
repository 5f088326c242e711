//! The front end and the formatter on real files, from the folders that are named after `--`.

use std::hint::black_box;
use std::path::Path;
use std::{env, fs};

use ourscheme::{Dialect, Options, Reader, SyntaxTree};

use super::chart::{self, Pair};
use super::timing::{OURS, Rounds, command, is_installed, process, race};
use super::{contenders, own_files};

const SIZE: usize = 24_000_000;
const ROUNDS: usize = 21;
pub const ONE_CORE: [&str; 3] = ["taskset", "--cpu-list", "0"];
const SCHEME: Options = Options::new().dialect(Dialect::Scheme);

pub fn table(folder: &Path) {
    let (file, mut pairs) = (folder.join("real.txt"), Vec::new());
    let lexpr_accepts =
        |text: &str| lexpr::Parser::from_str(text).value_iter().all(|value| value.is_ok());
    if let Some(text) =
        gather(&["scm", "sls"], |text| is_clean(text, SCHEME) && lexpr_accepts(text))
    {
        fs::write(&file, &text).unwrap();
        pairs.extend(scheme(&text, &file));
        if is_installed(ONE_CORE[0]) {
            finding(&file);
            cores(&file);
        }
        pairs.push(lossless(&text));
    }
    let schemat_accepts = |text: &str| {
        fs::write(&file, text).unwrap();
        command(&["schemat"], &file).output().unwrap().status.success()
    };
    if is_installed("schemat")
        && is_installed(ONE_CORE[0])
        && let Some(text) =
            gather(&["scm", "sls"], |text| is_clean(text, SCHEME) && schemat_accepts(text))
    {
        fs::write(&file, &text).unwrap();
        pairs.push(formatting(text.len(), &file));
    }
    if !pairs.is_empty() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/speed.svg");
        fs::write(path, chart::svg(&pairs)).unwrap();
    }
    if let Some(text) = gather(&["kicad_mod"], |text| {
        is_clean(text, SCHEME) && is_clean(text, Options::new().dialect(Dialect::SmtLib))
    }) {
        fs::write(&file, &text).unwrap();
        dialects(text.len(), &file);
    }
}

pub fn is_clean(text: &str, options: Options) -> bool {
    Reader::with_options(text.as_bytes(), options).all(|tree| tree.is_ok())
}

/// The files that pass a test, joined, and repeated if need be to make [`SIZE`].
pub fn gather(extensions: &[&str], test: impl Fn(&str) -> bool) -> Option<String> {
    let is_path =
        |word: &String| word != "--bench" && super::TABLES.iter().all(|(name, _)| name != word);
    let mut paths = own_files::under(env::args().skip(1).filter(is_path));
    paths.retain(|path| extensions.iter().any(|name| path.extension() == Some(name.as_ref())));
    let texts = paths.iter().filter_map(|path| fs::read_to_string(path).ok());
    let texts: Vec<_> = texts.filter(|text| test(text)).collect();
    let bytes: usize = texts.iter().map(String::len).sum();
    println!("({} .{} files, of {:.1} MB)\n", texts.len(), extensions[0], bytes as f64 / 1e6);
    // Of more than enough, an even sample.
    let mut sample = texts.iter().step_by((bytes / SIZE).max(1)).cycle();
    let mut joined = String::new();
    while joined.len() < SIZE {
        joined = joined + sample.next()? + "\n";
    }
    Some(joined)
}

fn pair(work: &'static str, peer: &'static str, bytes: usize, times: [&Rounds; 2]) -> Pair {
    let [ours, theirs] = times.map(|time| time.speed(bytes).median());
    Pair { work, peer, ours, theirs }
}

fn scheme(text: &str, file: &Path) -> [Pair; 2] {
    let [compact, json] =
        ["compact", "json"].map(|style| [OURS, "print", "--dialect", "scheme", "--style", style]);
    let times = race(
        ROUNDS,
        &[
            Box::new(|| contenders::lexpr_read(text)),
            Box::new(|| contenders::lexpr_read_write(text)),
            process(&[OURS, "check", "--dialect", "scheme"], file),
            process(&[OURS, "check", "--dialect", "guile"], file),
            Box::new(|| {
                Reader::with_options(text.as_bytes(), SCHEME).for_each(|tree| drop(black_box(tree)))
            }),
            process(&compact, file),
            process(&json, file),
        ],
    );
    let [compact, json] = [(compact, 5), (json, 6)]
        .map(|(words, job)| times[job].speed(command(&words, file).output().unwrap().stdout.len()));
    println!("| ours | MB/s | against | times as fast |\n|---|---|---|---|");
    let row = |name, ours: &Rounds, peer, theirs: &Rounds| {
        println!(
            "| {name} | {:.0} | {peer} | {} |",
            ours.speed(text.len()).median(),
            theirs.over(ours)
        );
    };
    row("`check --dialect scheme`", &times[2], "lexpr reading", &times[0]);
    row("`check --dialect guile`", &times[3], "lexpr reading", &times[0]);
    row("`Reader` as an iterator", &times[4], "lexpr reading", &times[0]);
    row("`print --style compact`", &times[5], "lexpr reading and writing", &times[1]);
    println!(
        "| `print --style json`, by its output | {:.0} | `compact`, by its output | {} |",
        json.median(),
        json.over(&compact)
    );
    println!();
    [
        pair("Reading", "lexpr", text.len(), [&times[2], &times[0]]),
        pair("Reading and writing", "lexpr", text.len(), [&times[5], &times[1]]),
    ]
}

fn finding(file: &Path) {
    let path = file.to_str().unwrap();
    let find = |pattern| [&ONE_CORE[..], &[OURS, "find", "--count", pattern, path]].concat();
    let [common, rare] = ["(define (_name ...) ...)", "(call/cc _f)"].map(find);
    let check = [OURS, "check", "--dialect", "guile"];
    let times = race(ROUNDS, &[&common[..], &rare, &check].map(|words| process(words, file)));
    println!("| `find` | time over that of `check` |\n|---|---|");
    println!("| `(define (_name ...) ...)` | {} |", times[0].over(&times[2]));
    println!("| `(call/cc _f)`, whose atom is rare | {} |\n", times[1].over(&times[2]));
}

fn lossless(text: &str) -> Pair {
    let theirs = || {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_scheme::LANGUAGE.into()).unwrap();
        drop(black_box(parser.parse(text, None).unwrap()));
    };
    let ours = || drop(black_box(SyntaxTree::parse(text, Dialect::Guile)));
    let times = race(5, &[Box::new(ours), Box::new(theirs)]);
    let (speed, ratio) = (times[0].speed(text.len()).median(), times[1].over(&times[0]));
    println!("| ours | MB/s | against | times as fast |\n|---|---|---|---|");
    println!("| `SyntaxTree::parse` | {speed:.0} | tree-sitter-scheme | {ratio} |\n");
    pair("A tree with every byte", "tree-sitter", text.len(), [&times[0], &times[1]])
}

fn cores(file: &Path) {
    println!("| one large file | all cores, times as fast as one |\n|---|---|");
    for name in ["check", "print", "print --style compact", "fmt"] {
        let words = [OURS].into_iter().chain(name.split(' '));
        let all: Vec<_> = words.chain(["--dialect", "guile", file.to_str().unwrap()]).collect();
        let one = [&ONE_CORE[..], &all].concat();
        let times = race(ROUNDS, &[process(&one, file), process(&all, file)]);
        println!("| `{name}` | {} |", times[0].over(&times[1]));
    }
    println!();
}

fn formatting(bytes: usize, file: &Path) -> Pair {
    let ours = [&ONE_CORE[..], &[OURS, "fmt"]].concat();
    let check = [&ONE_CORE[..], &[OURS, "check", "--dialect", "guile"]].concat();
    let times = race(11, &[&ours[..], &["schemat"], &check].map(|words| process(words, file)));
    let (speed, ratio) = (times[0].speed(bytes).median(), times[1].over(&times[0]));
    println!("| ours | MB/s | against | times as fast |\n|---|---|---|---|");
    println!("| `fmt` | {speed:.0} | schemat | {ratio} |\n");
    println!("`fmt` takes {} times as long as `check`.\n", times[0].over(&times[2]));
    pair("Formatting", "schemat", bytes, [&times[0], &times[1]])
}

fn dialects(bytes: usize, file: &Path) {
    const NAMES: [&str; 9] = [
        "ourscheme",
        "scheme",
        "guile",
        "racket",
        "common-lisp",
        "emacs-lisp",
        "wat",
        "smt-lib",
        "data",
    ];
    let commands = NAMES.map(|name| [OURS, "check", "--dialect", name]);
    let times = race(ROUNDS, &commands.each_ref().map(|words| process(words, file)));
    println!("| `check --dialect` | MB/s | time over the default's |\n|---|---|---|");
    for (name, time) in NAMES.iter().zip(&times) {
        println!("| `{name}` | {:.0} | {} |", time.speed(bytes).median(), time.over(&times[0]));
    }
}
