//! Each file in `tests/cases` gives the `.out` beside it, byte for byte.

use std::fs;
use std::path::Path;

use crate::support::{files, run};

fn check(path: &Path, arguments: &str) {
    let expected = fs::read_to_string(path.with_extension("out")).unwrap();
    assert_eq!(run(arguments, fs::read(path).unwrap()).clean(), expected, "{}", path.display());
}

#[test]
fn dialog() {
    files("tests/cases/dialog", "in").iter().for_each(|path| check(path, ""));
}

#[test]
fn eval() {
    for path in files("tests/cases/eval", "in") {
        if path.file_name().unwrap().to_string_lossy().starts_with("project-2") {
            check(&path, "eval --project 2");
        } else {
            check(&path, "eval");
            check(&path, "eval --project 3");
        }
    }
}

#[test]
fn scheme() {
    files("tests/cases/scheme", "scm").iter().for_each(|path| check(path, "run -"));
}
