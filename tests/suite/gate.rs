//! What a maintainer's CI gets: annotations, a count, and JSON.

use crate::support::{folder, run, run_in};

#[test]
fn an_error_is_an_annotation_with_its_place_and_its_repair() {
    let folder = folder(&[("src/a,b%.scm", b"(define (f x)\n  (g x)\n"), ("ok.el", b"a\n")]);
    let annotation = "::error file=src/a%2Cb%25.scm,line=1,col=1,title=unclosed-list::";
    for command in ["check", "fmt --check"] {
        let ran = run_in(&folder, &format!("{command} --message-format github ."));
        let first = ran.err.lines().next().unwrap();
        assert!(ran.status == 1 && first.starts_with(annotation), "{ran:?}");
        assert!(first.contains("a,b%25.scm:1:1: unclosed list%0Ahelp: "), "{first}");
        assert!(first.ends_with("%0Aline 2, column 8: a `)` is probably missing here"), "{first}");
    }
    let piped = run("check --message-format github", ")").err;
    assert!(piped.starts_with("::error line=1,col=1,title=expected-expression::"), "{piped}");
}

#[test]
fn an_error_in_the_settings_is_annotated_by_its_path_in_the_repository() {
    let folder = folder(&[("src/.ourscheme.toml", b"width = 'x'"), ("src/a.el", b"a\n")]);
    let ran = run_in(&folder, "check --message-format github .");
    assert!(ran.err.starts_with("::error file=src/.ourscheme.toml,"), "{ran:?}");
}

#[test]
fn each_hunk_is_an_annotation_and_no_text_gets_outside_one() {
    let text =
        ["[::a\r\n ::error ::b\r\n   c\r\n    d]\r\n", &"(x)\r\n".repeat(9), " (y)\r\n"].concat();
    let ran =
        run_in(folder(&[("a.clj", text.as_bytes())]), "fmt --check --message-format github .");
    let lines: Vec<_> = ran.err.lines().collect();
    assert_eq!((ran.status, &*ran.out, lines.len()), (1, "", 3), "{ran:?}");
    assert!(lines[0].starts_with("::error file=a.clj,line=3,endLine=4,title=would-change::"));
    assert!(lines[0].contains("%0A  ::error ::b%0D%0A-   c%0D%0A"), "{}", lines[0]);
    assert!(lines[1].starts_with("::error file=a.clj,line=14,endLine=14,"), "{}", lines[1]);
    assert_eq!(lines[2], "1 file would change, of 1");
}

#[cfg(unix)]
#[test]
fn a_files_name_cannot_start_a_command() {
    let folder = folder(&[("a:\n::warning::b.sls", b"web:\n  - a\n"), ("c.el", b"c\n")]);
    let ran = run_in(&folder, "check --message-format github .");
    let start = "::notice file=a%3A%0A%3A%3Awarning%3A%3Ab.sls,title=skipped::skipped ./a:%0A";
    assert!(ran.err.starts_with(start) && ran.err.lines().count() == 1, "{ran:?}");
}

#[test]
fn a_check_of_a_folder_ends_with_a_count_and_its_diff_stays_a_patch() {
    let folder = folder(&[("a.el", b" a\n"), ("b.el", b" b\n"), ("c.el", b"c\n")]);
    let ran = run_in(&folder, "fmt --check .");
    assert_eq!((ran.status, &*ran.err), (1, "2 files would change, of 3\n"));
    assert!(ran.out.ends_with("- b\n+b\n"), "{ran:?}");
    assert_eq!(run_in(&folder, "fmt --check a.el").err, "");
}

#[test]
fn json_escapes_what_a_terminal_would_obey_and_has_no_half_of_a_repair() {
    let ran = run("find _ --json", "\"\u{9B}\u{2028}\"");
    assert!(ran.out.contains(r#""text":"\"\u009b\u2028\"""#), "{ran:?}");
    let ran = run("check -d guile --message-format json", "(let ((a 1)\n  (f a)\n");
    let line: serde_json::Value = serde_json::from_str(&ran.err).unwrap();
    assert!(line["edits"].as_array().unwrap().len() == 2 && line.get("fix").is_none(), "{line}");
}
