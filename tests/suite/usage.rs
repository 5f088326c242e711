//! Arguments as people type them.

use crate::support::run;

#[test]
fn a_flag_may_come_before_its_command() {
    assert_eq!(run("--max-depth 5 --style=compact print", "(a)").clean(), "(a)\n");
    assert_eq!(run("--encoding big5 check", b"\"\xA5\x5C\"").clean(), "");
    assert_eq!(run("-e 1 run", "").clean(), "1\n");
    assert_eq!(run("--project 2 check", "").status, 2);
}

#[test]
fn a_misspelt_command_gets_a_suggestion() {
    assert!(run("chekc", "").err.contains("the command `check`"));
    assert!(!run("homework", "").err.contains("did you mean"));
}

#[test]
fn named_values_ignore_letter_case() {
    let json = run("print --dialect Scheme --style JSON --color NEVER", "#f").clean();
    assert!(json.contains("boolean"));
    assert!(run("--test-number Always", "a\n").clean().contains("END-OF-FILE"));
}

#[test]
fn every_error_is_json_when_asked() {
    for (arguments, kind) in
        [("equation none", "io"), ("run none", "io"), ("check --wrong", "usage")]
    {
        let ran = run(&format!("{arguments} --message-format json"), "");
        let error: serde_json::Value = serde_json::from_str(&ran.err).unwrap();
        assert_eq!((ran.status, error["kind"].as_str()), (2, Some(kind)));
        assert_eq!(error["file"] == "none", kind == "io");
    }
}

#[test]
fn a_misspelt_command_is_suggested_when_it_has_arguments() {
    let ran = run("tokns x", "");
    assert!(ran.status == 2 && ran.err.contains("did you mean `tokens`?"), "{ran:?}");
}

#[test]
fn a_program_to_judge_with_no_dashes_before_it_gets_a_tip() {
    let ran = run("judge --random 2 python3 main.py", "");
    assert!(ran.status == 2 && ran.err.contains("put `--` before"), "{ran:?}");
}

#[test]
fn a_dialect_goes_by_the_names_that_people_use() {
    for (aliases, text, json) in [
        ("edn clj CLJS", "{:a nil}", r#"{"a":null}"#),
        ("el elisp", "[?) 1]", "[41,1]"),
        ("cl lisp", "(a[ 1)", r#"["a[",1]"#),
        ("rkt", "#hash((a . 1))", r#"{"a":1}"#),
        ("wasm", "(a (; b ;) 1)", r#"["a",1]"#),
    ] {
        for alias in aliases.split(' ') {
            let printed = run(&format!("-d {alias} print --style values"), text).clean();
            assert_eq!(printed.trim_end(), json, "{alias}");
        }
    }
}
