//! A simple second implementation of the course's language, with one deliberate bug (a "slip")
//! enabled at a time. The judge's random inputs must expose every slip, but none of the choices
//! that the course leaves to the student.

mod choices;
mod evaluate;
mod primitives;
mod text;

use std::collections::HashMap;
use std::rc::Rc;

use crate::support::{folder, read, run_in};

#[derive(Clone)]
enum Value {
    Nil,
    True,
    Int(i64),
    /// A double, and its spelling.
    Float(f64, Rc<str>),
    /// A string, and whether it is an error object.
    Text(Rc<str>, bool),
    Symbol(String),
    Pair(Rc<(Value, Value)>),
    Builtin(String),
    Procedure(Rc<(String, Vec<String>, Vec<Value>, Scope)>),
    Nothing,
    Defined,
}

type Scope = Vec<(String, Rc<std::cell::RefCell<Value>>)>;

#[derive(Default)]
struct Student {
    slip: &'static str,
    project: u8,
    input: Vec<char>,
    at: usize,
    line: usize,
    column: usize,
    out: String,
    globals: HashMap<String, Value>,
    is_quiet: bool,
    /// How many calls of procedures are in progress.
    depth: usize,
}

/// The deliberate bugs, each with the first project in which it shows.
const SLIPS: [(u8, &str); 42] = [
    (1, "keeps the plus"),
    (1, "truncates floats"),
    (1, "t is a symbol"),
    (1, "any escape"),
    (1, "keeps the bad line"),
    (1, "quote column"),
    (1, "comments are no lines"),
    (1, "a lone sign is a number"),
    (1, "any exit"),
    (1, "line after expression"),
    (1, "quote ends no word"),
    (2, "floors"),
    (2, "compares one pair"),
    (2, "types after all"),
    (2, "nil is no atom"),
    (2, "dotted is a list"),
    (2, "strings by value"),
    (2, "else anywhere"),
    (2, "and gives t"),
    (2, "zero is false"),
    (2, "define anywhere"),
    (2, "redefines primitives"),
    (2, "arguments before count"),
    (2, "cond checked late"),
    (2, "cleans nothing"),
    (2, "float zero divides"),
    (3, "begin needs values"),
    (3, "closures"),
    (3, "let in order"),
    (3, "dynamic scope"),
    (3, "define renames"),
    (3, "lambda expression"),
    (3, "last operand unchecked"),
    (3, "one word for no value"),
    (4, "set is global"),
    (4, "set needs a binding"),
    (4, "eval is nested"),
    (4, "clean is verbose"),
    (4, "errors are no strings"),
    (4, "write adds a line"),
    (4, "newline is true"),
    (4, "display quotes"),
];

/// The inputs that `judge --random` makes, each with our answer.
fn inputs(project: u8, count: usize) -> Vec<(String, String)> {
    let folder = folder(&[]);
    let write = format!("judge --project {project} --random {count} --seed 5 --write-cases .");
    run_in(&folder, &write).clean();
    let text = |name: String| String::from_utf8(read(&folder, &name)).unwrap();
    (1..=count).map(|n| (text(format!("case-{n}.in")), text(format!("case-{n}.out")))).collect()
}

fn answer(input: &str, project: u8, slip: &'static str) -> String {
    Student { slip, project, input: input.chars().collect(), at: 2, ..Student::default() }.dialog()
}

#[test]
fn a_hundred_inputs_show_every_slip() {
    for project in 1..=4 {
        let inputs = inputs(project, 100);
        let slips = SLIPS
            .iter()
            .filter(|&&(first, slip)| first <= project && (project == 1 || slip != "any exit"));
        let missed: Vec<_> = slips
            .filter(|(_, slip)| {
                inputs.iter().all(|(input, ours)| answer(input, project, slip) == *ours)
            })
            .collect();
        assert!(missed.is_empty(), "project {project} misses {missed:?}");
    }
}
