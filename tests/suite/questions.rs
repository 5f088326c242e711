//! The flags that choose `find`'s matches and shape its answer, and JSON for people.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Ran, command, finish, folder, run, run_in};

const BOARD: &str = "(footprint \"R1\" (pad 1 (net a) (at 0 1)) (pad 2 (at -1.5 3) (net b)))
(footprint \"=C\\t2\" (pad 1 (at 9 9)))\n";

fn ask(arguments: &[&str], text: &str) -> Ran {
    finish(command("").args(arguments), text)
}

#[test]
fn each_form_is_answered_as_it_arrives() {
    let mut child = command("find (sat) --dialect smt-lib").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (form, answer) in
        [("(sat)\n", "<stdin>:1:1:(sat)"), ("(a\n  (sat))\n", "<stdin>:3:3:(sat)")]
    {
        input.write_all(form.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_names_of_other_patterns_count() {
    let pads = ["find", "(pad _n ...)", "--in", "(footprint _f ...)"];
    let print = ["--has", "(at _x _)", "--has", "(net _net)", "--print", "_f _n _x _net"];
    assert_eq!(
        ask(&[&pads[..], &print].concat(), BOARD).clean(),
        "\"R1\" 1 0 a\n\"R1\" 2 -1.5 b\n"
    );
    let table = ask(&[&pads[..], &["--has", "(at _x _)", "--tsv"]].concat(), BOARD).clean();
    let rows =
        ["file line n x f", "<stdin> 1 1 0 R1", "<stdin> 1 2 -1.5 R1", "<stdin> 2 1 9 '=C\\t2"];
    assert_eq!(table, (rows.join("\n") + "\n").replace(' ', "\t"));

    let nearest = ["replace", "(x)", "(x _n _all...)", "--in", "(f _n _all...)"];
    assert_eq!(ask(&nearest, "(f 1 (f '2 (x)))").clean(), "(f 1 (f '2 (x '2 (x))))");
    let shared = ["find", "(p ...)", "--has", "(a _k)", "--has", "(b _k)", "--print", "_k"];
    assert_eq!(ask(&shared, "(p (a 1) (b 2) (a 2)) (p (a 1) (b 3))").clean(), "2\n");
}

#[test]
fn matches_are_chosen_by_place_and_by_text() {
    let rewrite = ["replace", "(get _m _k)", "(_k _m)", "--not-in", "(-> ...)"];
    assert_eq!(ask(&rewrite, "(get m k) (-> x (get a b))").clean(), "(k m) (-> x (get a b))");
    let tests = ["find", "(f ... _name ...)", "--where", "_name=^test-", "--print", "_name"];
    assert_eq!(ask(&tests, "(f a test-b) (f c)").clean(), "test-b\n");
    assert_eq!(ask(&["find", "_a", "--where", "_b=x"], "x").status, 2);
}

#[test]
fn files_are_listed_or_only_the_status_is_given() {
    let folder = folder(&[("a.scm", b"(x) (x)"), ("b.scm", b"(y)")]);
    assert_eq!(run_in(&folder, "find (x) -l a.scm b.scm").clean(), "a.scm\n");
    assert_eq!(run_in(&folder, "find (y) -q .").clean(), "");
    assert_eq!(run_in(&folder, "find (z) -q .").status, 1);
}

#[test]
fn all_of_a_matchs_lines_are_shown_on_request() {
    let text = "(a (f 1\r\n      2) (f))\n";
    let ran = ask(&["find", "(f ...)", "--whole"], text);
    assert_eq!(ran.clean(), "<stdin>:1:4:(f 1\n<stdin>:2:      2)\n<stdin>:2:10:(f)\n");
    assert_eq!(ask(&["find", "(f ...)", "-c"], text).clean(), "2\n");
}

#[test]
fn a_map_that_lacks_only_runs_gets_a_note_whose_pattern_works() {
    let find =
        |pattern: &str, text| ask(&["find", pattern, "--print", "_d", "-d", "clojure"], text);
    let text = "{:paths [] :deps 1 :aliases {} :x 2}";
    for pattern in ["{:deps _d}", "{:deps _d :x _}"] {
        let ran = find(pattern, text);
        assert!(ran.status == 1 && ran.err.contains("matches in 1 place"), "{ran:?}");
        assert_eq!(find(ran.err.split('\'').nth(1).unwrap(), text).clean(), "1\n");
    }
    assert_eq!(find("{:deps _d}", "{:deps 1 :x 2}\n{:deps 3}").clean(), "3\n");
    assert_eq!(find("{:deps _d}", "{:x :deps :y 1}").err, "");
}

#[test]
fn another_spelling_gets_a_note_whose_advice_works() {
    for (dialect, name, text) in [
        ("common-lisp", "url-decode", "(#:url-decode pkg::URL-DECODE url-decode my-url-decode)"),
        ("clojure", "name", "(u/name name 'v/name rename :w/name)"),
        ("kicad", "F.Cu", "(\"F.Cu\" F.Cu \"F.Cu\" FxCu)"),
    ] {
        let ran = ask(&["find", name, "--count", "--dialect", dialect], text);
        assert!(ran.out == "1\n" && ran.err.contains("in 2 places"), "{ran:?}");
        let condition = ran.err.split('\'').nth(1).unwrap();
        let all =
            ask(&["find", "_name", "--where", condition, "--count", "--dialect", dialect], text);
        assert_eq!(all.clean(), "3\n");
    }
}

#[test]
fn values_are_the_json_that_a_person_would_write() {
    for (dialect, text, json) in [
        ("clojure", "{:a nil :b true :s #{1}}", r#"{"a":null,"b":true,"s":[1]}"#),
        ("clojure", "[{} #{} :k \"nil\" 1.50 1e3]", r#"[{},[],"k","nil",1.50,1e3]"#),
        ("clojure", "{:a 1 \"a\" 2}", r#"{":a":1,"\"a\"":2}"#),
        ("clojure", "{[1 2] 12345678901234567890}", r#"{"[1 2]":"12345678901234567890"}"#),
        ("racket", "#hash((a . #t) (\"b\" . (1 . 2)))", r#"{"a":true,"b":[1,".",2]}"#),
        ("racket", "#hash((a . 1) (a . 2))", r#"[["a",".",1],["a",".",2]]"#),
    ] {
        let ran = run(&format!("print --style values --dialect {dialect}"), text);
        assert_eq!(ran.clean(), format!("{json}\n"));
    }
}

#[cfg(unix)]
#[test]
fn check_ends_once_nobody_reads_its_errors() {
    let script =
        "{ yes ')' | \"$O\" check 2>&1; echo $? >status; } | head -1 >/dev/null; cat status";
    assert_eq!(crate::support::shell(folder(&[]), script).out, "1\n");
}

#[test]
fn an_excerpt_does_not_depend_on_how_a_long_line_arrives() {
    let line = format!("(a {})\n", "b ".repeat(200));
    let mut child = command("check --max-size 100").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    for piece in line.as_bytes().chunks(110) {
        input.write_all(piece).unwrap();
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    drop(input);
    let shown = child.wait_with_output().unwrap().stderr;
    assert_eq!(String::from_utf8_lossy(&shown), run("check --max-size 100", line).err);
}

#[test]
fn a_map_keeps_its_pairs() {
    let text = "{:a (dbg 1) :b (dbg 2)} #?(:clj (dbg 1) :cljs (dbg 2))";
    let ran = ask(&["replace", "(dbg _)", "", "--dialect", "clojure"], text);
    assert_eq!((&*ran.out, ran.err.matches("would become values").count()), (text, 4));
}
