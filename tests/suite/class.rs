//! `judge` for a teacher with a whole class, and its short list for a student.

use std::process::Command;

use crate::support::{BINARY, folder, read, shell};

const CASES: &str = r#""$O" judge --project 2 --random 3 --seed 1 --write-cases cases >/dev/null;"#;
const GOOD: &[u8] = br#""$O" eval --project 2"#;

#[test]
fn each_program_gets_its_own_row() {
    let folder = folder(&[("王小明", GOOD), ("=bad,", b"exit 3"), ("slow", b"sleep 60")]);
    let grade = r#""$O" judge cases --each 王小明 =bad, slow --timeout 2 --csv t.csv -- sh {}"#;
    let ran = shell(&folder, &format!("{CASES} rm cases/case-3.*; {grade}"));
    let rows = "王小明: 2 of 2 passed\n=bad,: 0 of 2 passed, 2 crashed (exit status: 3)\n\
        slow: 0 of 2 passed, 2 timed out (after 2 s)\n\nthe cases that most of them fail:\n  \
        cases/case-1.in: 2 of 3 fail\n";
    assert!(ran.status == 1 && ran.out.starts_with(rows) && ran.err.is_empty(), "{ran:?}");
    let table = String::from_utf8(read(&folder, "t.csv")).unwrap();
    let start = "\u{FEFF}program,cases/case-1.in,cases/case-2.in,passed\r\n\
        王小明,passed,passed,2\r\n\"'=bad,\",crashed";
    assert!(table.starts_with(start), "{table}");
}

#[test]
fn a_program_that_cannot_start_costs_only_its_row_and_no_other_file_is_replaced() {
    let folder = folder(&[("good", &[b"#!/bin/sh\n", GOOD].concat()), ("marks.csv", b"mine")]);
    let grade = r#""$O" judge cases --each ./missing good --csv"#;
    let ran = shell(&folder, &format!("{CASES} chmod +x good; {grade} t.csv; {grade} t.csv"));
    assert_eq!((ran.status, ran.out.matches("good: 3 of 3 passed").count()), (1, 2), "{ran:?}");
    assert_eq!(shell(&folder, &format!("{grade} marks.csv")).status, 2);
    assert_eq!(read(&folder, "marks.csv"), b"mine");
    let old_form = shell(&folder, r#"cp good other; "$O" judge cases -- ./good ./other"#);
    assert!(old_form.err.contains("--each"), "{old_form:?}");
}

#[test]
fn a_damaged_case_is_named_before_a_class_loses_marks_by_it() {
    let expected = b"Welcome to OurScheme!\n\n> b\n\n> \nThanks for using OurScheme!\n";
    let folder = folder(&[("good", GOOD), ("a.in", b"1\n'a\n(exit)\n"), ("a.out", expected)]);
    let ran = shell(&folder, r#""$O" judge a.in --each good -- sh {}"#);
    assert!(ran.err.starts_with("note: a.in: ") && ran.err.contains("damaged"), "{ran:?}");
}

#[test]
fn a_closed_pipe_does_not_change_the_verdict() {
    let folder = folder(&[("good", GOOD), ("bad", b"echo no")]);
    for (program, status) in [("good", "0\n"), ("bad", "1\n")] {
        for how in [format!("-- sh {program}"), format!("--each {program} -- sh {{}}")] {
            // The judge starts once the reader has closed its end.
            let judge = format!(r#"read x <go; "$O" judge cases {how}; echo $? >&2"#);
            let pipe = format!("rm -f go; mkfifo go; {{ {judge}; }} | {{ exec <&-; echo >go; }}");
            assert_eq!(shell(&folder, &format!("{CASES} {pipe}")).err, status, "{how}");
        }
    }
}

#[test]
fn a_time_out_in_company_is_tried_again_alone() {
    // Each hangs the first time that it runs.
    let script = [b"mkdir $0.ran 2>/dev/null && sleep 60\n", GOOD].concat();
    let folder = folder(&[("a", &script), ("b", &script)]);
    let grade = r#""$O" judge cases --each a b --jobs 2 --timeout 3 -- sh {}"#;
    assert!(
        shell(&folder, &format!("{CASES} {grade}"))
            .clean()
            .ends_with("2 passed every case, 0 did not\n")
    );
}

#[test]
fn an_unfair_case_gets_a_warning_in_the_language_that_was_asked_for() {
    let folder = folder(&[
        ("good", GOOD),
        ("wide.in", b"1\n(* 99999 99999)\n"),
        ("bare.in", b"(car '(1))\n"),
    ]);
    let grade = r#""$O" judge --project 2 wide.in bare.in missing.in --each good"#;
    let notes = shell(&folder, &format!("{grade} -- sh {{}}")).err;
    assert!(notes.contains("wide.in may be unfair: it depends on an integer beyond"), "{notes}");
    assert!(notes.contains("bare.in may be unfair: it has no test number"), "{notes}");
    let ran = shell(&folder, &format!("{grade} --lang zh-TW -- sh {{}}"));
    for english in ["note", "error", "passed", "cannot", "unfair"] {
        assert!(!ran.out.contains(english) && !ran.err.contains(english), "{ran:?}");
    }
}

#[test]
fn an_answer_may_have_a_last_letter() {
    let folder = folder(&[("2-1.txt", b"1\na\n(exit)\n")]);
    let script =
        r#""$O" <2-1.txt >2-1a.txt; "$O" judge . -- "$O"; "$O" judge 2-1a.txt 2-1.txt -- "$O""#;
    assert_eq!(shell(&folder, script).clean().matches("1 passed, 0 failed").count(), 2);
}

#[test]
fn a_missing_last_line_end_is_named() {
    let folder = folder(&[
        ("a.in", b"1\na\n(exit)"),
        ("lines", br#"while read -r l; do echo "$l"; done | "$O""#),
    ]);
    let ran = shell(&folder, r#""$O" judge a.in -- sh lines"#);
    assert!(ran.out.contains("no line end after its last line"), "{ran:?}");
}

#[test]
fn a_terminal_shows_three_different_faults_and_counts_the_rest() {
    let faults = "s/by zero/by 0/; s/^> nil/> ()/; s/unbound symbol/unbound/; s/^> #t/> t/";
    let mut judge = Command::new(BINARY);
    judge.args("judge --project 2 --random 20 --seed 1 -- sh -c".split(' '));
    judge.args([&format!(r#""$0" eval --project 2 | sed '{faults}'"#), BINARY]);
    let shown = rexpect::session::spawn_command(judge, Some(120_000)).unwrap().exp_eof().unwrap();
    let signs = ["ERROR (division by 0)", "a nil printed", "ERROR (unbound)", "a #t printed"];
    assert_eq!(signs.iter().filter(|sign| shown.contains(*sign)).count(), 3, "{shown}");
    // The input can be copied as it is, with its test number.
    assert_eq!(shown.matches("  input:    1").count(), 3, "{shown}");
    assert!(!shown.contains("bug 4") && shown.contains("--all shows them"), "{shown}");
}

#[test]
fn written_cases_join_no_others() {
    let folder = folder(&[("cases/notes.txt", b"week 3")]);
    shell(&folder, &format!("{CASES} {CASES}")).clean();
    let ran = shell(&folder, r#""$O" judge --project 3 --random 3 --seed 1 --write-cases cases"#);
    assert!(ran.status == 2 && ran.err.contains("such as cases/case-1.in"), "{ran:?}");
    assert_eq!(shell(&folder, "ls cases | wc -l").out.trim(), "7");
}

#[test]
fn on_a_full_disk_a_case_is_whole_or_absent() {
    let write = r#""$O" judge --random 30 --seed 1 --write-cases"#;
    for blocks in 0..3 {
        let folder = folder(&[]);
        let ran = shell(&folder, &format!("{write} all; ulimit -f {blocks}; {write} cut"));
        assert!(ran.status == 2 && ran.err.contains("cannot write in cut"), "{ran:?}");
        let compare =
            "for f in $(ls -A cut); do cmp cut/$f all/$f; ls cut/${f%.*}.in cut/${f%.*}.out; done";
        shell(&folder, compare).clean();
    }
}

#[test]
fn once_a_program_has_timed_out_alone_its_other_cases_run_side_by_side() {
    // The first run hangs. Each of the other two ends only once both have begun.
    let script = b"mkdir first 2>/dev/null && sleep 60\n\
        mkdir second 2>/dev/null || mkdir third\n\
        until [ -d third ]; do sleep 0.1; done\n";
    let folder = folder(&[("a", &[script, GOOD].concat())]);
    let ran = shell(
        &folder,
        &format!(r#"{CASES} "$O" judge cases --each a --jobs 2 --timeout 3 -- sh {{}}"#),
    );
    assert!(ran.out.starts_with("a: 2 of 3 passed, 1 timed out"), "{ran:?}");
}
