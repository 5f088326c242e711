//! The second interpreter takes the other choice at each point that the course leaves open.

use super::{answer, inputs};
use crate::support::{folder, run_in};

/// Each choice, with a project and an input in which it shows, and part of the judge's warning.
const CHOICES: &[(&str, u8, &str, &str)] = &[
    ("rounds ties up", 1, ".0625\n", "a float is rounded"),
    ("rounds ties up", 2, "(/ 1.0 16)", "a float is rounded"),
    ("keeps zeros", 1, "007\n", "leading zeros"),
    ("32 bits", 2, "(* 65536 65536)", "32 bits"),
    ("prints the token", 1, "(a . b +1)", "spells a token"),
    ("prints the token", 4, "(read) (a . b t)", "spells a token"),
    ("tabs are wide", 1, "\t)", "a tab"),
    ("tabs are wide", 1, "\"a\tb\n", "a tab"),
    ("columns are bytes", 1, "(功 . . a)", "wide character"),
    ("control characters are letters", 1, "a\u{1}b\n", "not text"),
    ("tokens need an end", 1, "\"open", "no line end"),
    ("tokens need an end", 1, "a b", "no line end"),
    ("too few is an expression", 3, "((lambda (x) x))", "too few arguments"),
    ("first name wins", 3, "((lambda (x x) x) 1 2)", "bound twice"),
    ("first name wins", 3, "(let ((x 1) (x 2)) x)", "bound twice"),
    ("calls special forms", 2, "((car (list if)) 1 2)", "special form"),
    ("special forms are no values", 2, "if\n", "special form"),
    ("set is defined", 4, "(set! a)", "set!"),
    ("eval sees locals", 4, "(let ((x 1)) (eval 'x))", "eval among local"),
    ("eval sees locals", 4, "(define (f k x) (k '(set! x 2)) x) (f eval 1)", "eval among local"),
    ("eval sees locals", 4, "(let ((x 1)) (eval '(eval 'x)))", "eval among local"),
    ("eval needs a value", 4, "(eval '(if #f 1))", "eval with no value"),
    ("eval needs a value", 4, "(define e eval) (begin (e '(if #f 1)) 2)", "eval with no value"),
    ("begin needs values", 2, "(begin (if nil 1) 2)", "no value"),
    ("compares the quotes", 2, "(string<? \"a \" \"a\")", "the order of"),
    ("late float", 2, "(/ 7 2 2.0)", "(/ 7 2 2.0)"),
    ("divides at once", 2, "(/ 1 0 nil)", "(/ 1 0 nil)"),
    ("divides at once", 2, "(define d /) (d 1 (- 1 1) 2 (car 1))", "(/ 1 0 nil)"),
    ("3 is 3.0", 2, "(eqv? 3 3.0)", "(eqv? 3 3.0)"),
    ("3 is 3.0", 2, "(equal? '(1 . 3) '(1 . 3.0))", "(eqv? 3 3.0)"),
    ("floats are text", 2, "(eqv? 1.5 1.50)", "1.50"),
    ("floats are text", 2, "(equal? '(1.5) '(1.50))", "1.50"),
    ("floats are text", 2, "(eqv? 0.0 -0.0)", "1.50"),
    ("floats are text", 2, "(eqv? 1.5 (+ 1 0.5))", "1.50"),
    ("procedures differ", 2, "(eqv? car car)", "(eqv? car car)"),
    ("procedures differ", 2, "(equal? (cons 1 car) (cons 1 car))", "(eqv? car car)"),
    ("procedures are symbols", 2, "(symbol? car)", "(symbol? car)"),
    ("procedures are symbols", 4, "(symbol->string car)", "(symbol? car)"),
    ("nil is no list", 2, "(list? nil)", "(list? nil)"),
    ("small stack", 3, "(define (f n) (if (= n 0) 0 (f (- n 1)))) (f 1500)", "depth"),
];

/// Inputs that come close to an open point, and depend on none.
const SETTLED: &[(u8, &str)] = &[
    (1, "(a -2147483648)"),
    (1, "a ; note"),
    (1, ") 007 99999999999\n(exit) \t)"),
    (2, "(* 2.5555 2) (/ 8 2 5.0) (/ 7 2.0 2) (/ 1 0 5) (/ 0 1 nil) (/ 1 nil 0)"),
    (2, "(eqv? 1.5 1.5) (eqv? 3 3.5) (= 3 3.0) (equal? '(3 a) '(3.0 b)) (eqv? car 1)"),
    (2, "(symbol? 'car) (list? '(1)) (string<? \"ab\" \"a\") (if nil if 1) (begin (if 1 1) 2)"),
    (3, "(begin (if nil 1) 2) (if nil (lambda (x x) x) 1) (define (f) (set! a))"),
    (3, "(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 900)"),
    (4, "(let ((x 1)) (eval (list 'cons x ''x)) (eval '(define (f x) x)) (eval '(lambda () x)))"),
];

/// The judge's warnings to an assistant who grades with one case.
fn warnings(project: u8, input: &str) -> Vec<String> {
    let folder = folder(&[("a.in", input.as_bytes())]);
    let ran = run_in(&folder, &format!("judge --project {project} a.in --each true"));
    assert!(ran.out.contains("0 of 1 passed"), "{ran:?}");
    ran.err.lines().filter(|line| line.contains("may be unfair")).map(String::from).collect()
}

#[test]
fn each_choice_shows_on_an_input_that_gets_a_warning() {
    for &(choice, project, text, words) in CHOICES {
        let input = format!("1\n{text}");
        // The second interpreter recurses.
        let thread = std::thread::Builder::new().stack_size(256 << 20);
        let answers = std::thread::scope(|scope| {
            let both = || [choice, ""].map(|slip| answer(&input, project, slip));
            thread.spawn_scoped(scope, both).unwrap().join().unwrap()
        });
        assert_ne!(answers[0], answers[1], "{choice}: {text}");
        let warnings = warnings(project, &input);
        assert!(warnings.iter().any(|line| line.contains(words)), "{text}: {warnings:?}");
    }
}

#[test]
fn what_the_course_settles_gets_no_warning() {
    for &(project, text) in SETTLED {
        assert_eq!(warnings(project, &format!("1\n{text}")), [""; 0], "{text}");
    }
}

#[test]
fn a_thousand_inputs_blame_no_choice() {
    let mut choices: Vec<_> = CHOICES.iter().map(|&(choice, ..)| choice).chain([""]).collect();
    choices.dedup();
    for project in 1..=4 {
        // Project 3 settles this one.
        choices.retain(|&choice| project < 3 || choice != "begin needs values");
        for (input, ours) in inputs(project, 250) {
            for choice in &choices {
                let theirs = answer(&input, project, choice);
                let difference = theirs.split("\n> ").zip(ours.split("\n> ")).find(|(a, b)| a != b);
                assert_eq!(difference, None, "{choice}");
                assert_eq!(theirs, ours);
            }
        }
    }
}

#[test]
fn no_case_that_we_wrote_gets_a_warning() {
    for project in 1..=4 {
        let folder = folder(&[]);
        let write = format!("judge --project {project} --random 40 --seed 2 --write-cases cases");
        run_in(&folder, &write).clean();
        for flag in [String::new(), format!("--project {project}")] {
            let ran = run_in(&folder, &format!("judge {flag} cases --each true"));
            assert!(ran.err.is_empty() && ran.out.contains("0 of 40 passed"), "{ran:?}");
        }
    }
}
