//! Tests `judge` on faulty interpreters, which are shell scripts around our own binary.

use crate::support::{BINARY, Ran, command, finish, folder, utf16};

const INPUT: &str = "1\n(a . b)\n; note\n  (c\n   . . d)\n\"x << >> y\"\n(exit)\n";
const OUTPUT: &str = "Welcome to OurScheme!\n\n> ( a\n  .\n  b\n)\n\n\
    > ERROR (unexpected token) : atom or '(' expected when token at Line 3 Column 6 is >>.<<\n\n\
    > \"x << >> y\"\n\n> \nThanks for using OurScheme!";
const CASE: &[(&str, &[u8])] = &[("a.in", INPUT.as_bytes()), ("a.out", OUTPUT.as_bytes())];

/// In the script, `"$0"` is a correct interpreter.
fn judge(files: &[(&str, &[u8])], arguments: &str, script: &str) -> Ran {
    let mut judge = command(&format!("judge {arguments} -- sh -c"));
    finish(judge.args([script, BINARY]).current_dir(folder(files).path()), "")
}

fn report(input: &str, output: &str) -> String {
    format!("Input為>>{input}<<\n\n正確的輸出應該是>>{output}<<\n你的輸出是>>nothing<<\n")
}

#[test]
fn an_input_inside_a_report_may_have_its_own_byte_order_mark() {
    let input = utf16(&format!("\u{FEFF}{INPUT}"), u16::to_le_bytes);
    let rest = format!("<<\n\n正確的輸出應該是>>{OUTPUT}<<\n");
    let saved = ["Input為>>".as_bytes(), &input, rest.as_bytes()].concat();
    let ran = judge(&[("report.txt", &saved)], "report.txt", r#""$0""#);
    assert_eq!(ran.out, "report.txt: passed\n\n1 passed, 0 failed\n", "{}", ran.err);
}

#[test]
fn every_kind_of_case_is_found_in_every_form() {
    let saved = report(INPUT, OUTPUT).replace('\n', "\r\n");
    let files: [(&str, &[u8]); 7] = [
        ("a.in", &utf16(&format!("\u{FEFF}{INPUT}"), u16::to_le_bytes)),
        ("a.out", &format!("\u{FEFF}{}\r\n\r\n\x1A", OUTPUT.replace('\n', "\r\n")).into_bytes()),
        ("alone.in", INPUT.as_bytes()),
        ("big5.txt", &encoding_rs::BIG5.encode(&saved).0),
        ("notes.txt", b"no case"),
        ("report.txt", saved.as_bytes()),
        ("utf16.txt", &utf16(&format!("\u{FEFF}{saved}"), u16::to_be_bytes)),
    ];
    let verdicts = ["a.in", "alone.in", "big5.txt", "report.txt", "utf16.txt"]
        .map(|name| format!("./{name}: passed\n"));
    let with_crlf = r#""$0" | awk '{ printf "%s\r\n", $0 }'"#;
    let ran = judge(&files, ".", with_crlf);
    assert_eq!((ran.status, ran.out), (0, verdicts.concat() + "\n5 passed, 0 failed\n"));
    assert!(
        ran.err.contains("skipped ./notes.txt") && ran.err.contains("our own for project 1"),
        "{}",
        ran.err
    );
}

#[test]
fn the_program_gets_its_input_as_if_saved_cleanly() {
    let saved = "\u{FEFF}1\r\n(a\u{A0}\"\u{3000}\"\u{3000}b)\r\x1A";
    let files = [("a.in", saved.as_bytes()), ("a.out", "1\n(a \"\u{3000}\" b)".as_bytes())];
    assert!(judge(&files, "a.in", "cat").clean().starts_with("a.in: passed"));
}

#[test]
fn each_fault_has_its_verdict() {
    let faults = [
        (r#""$0" | sed 's/^  b/ b/'"#, "wrong output"),
        (r#""$0"; exit 3"#, "crashed (exit status: 3)"),
        ("kill -KILL $$", "crashed (signal: 9 (SIGKILL))"),
        ("yes", "too much output"),
    ];
    for (script, verdict) in faults {
        let ran = judge(CASE, "a.in", script);
        assert!(ran.status == 1 && ran.out.starts_with(&format!("a.in: {verdict}")), "{ran:?}");
        assert!(ran.out.ends_with("0 passed, 1 failed\n"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_stuck_program_is_stopped_with_its_children() {
    let input = "a\n".repeat(500_000);
    let folder = folder(&[("big.in", input.as_bytes()), ("big.out", b"anything")]);
    let mut judge = command("judge --timeout 1 big.in -- sh -c");
    let ran = finish(judge.arg("sleep 600 & echo $! > child; wait").current_dir(&folder), "");
    assert!(ran.out.starts_with("big.in: timed out (after 1 s)"), "{ran:?}");
    let child = std::fs::read_to_string(folder.path().join("child")).unwrap();
    // A killed process takes a moment to go, and stays a zombie until it is reaped.
    let is_gone = |_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        let state = std::fs::read_to_string(format!("/proc/{}/stat", child.trim()));
        state.is_err() || state.is_ok_and(|state| state.contains(") Z "))
    };
    assert!((0..500).any(is_gone));
}

#[test]
fn a_difference_is_shown_with_the_input_that_it_answers() {
    let shown = judge(CASE, "a.in", r#""$0" | sed 's/Column 6/Column  6/'"#).out;
    assert!(
        shown.contains("at line 4 of the input:\n      4 | (c\n      5 |    . . d)\n"),
        "{shown}"
    );
    assert!(shown.contains("Column·6·is") && shown.contains("Column··6·is"), "{shown}");
}

#[test]
fn a_case_with_two_byte_order_marks_is_still_explained() {
    let input =
        [&b"\xEF\xBB\xBF"[..], &utf16("\u{FEFF}功功功功功功功功功功", u16::to_le_bytes)].concat();
    let ran = judge(&[("a.in", &input)], "--shrink a.in", r#""$0" | sed s/功/x/"#);
    assert!(ran.status == 1 && ran.out.contains("the output first differs at line 3"), "{ran:?}");
}

#[test]
fn shrinking_keeps_only_what_the_fault_needs() {
    let input = b"1\n(define a 1)\n(define b 40)\n(list a)\n(+ b 2)\n(car a)\n(exit)\n";
    let shown =
        judge(&[("a.in", input)], "--project 2 --shrink a.in", r#""$0" eval | sed s/42/43/"#).out;
    assert!(
        shown.contains("still fails:\n    1\n    (define b 40)\n    (+ b 2)\n    (exit)\n"),
        "{shown}"
    );
}

#[test]
fn a_case_that_we_disagree_with_is_not_shrunk() {
    assert!(judge(CASE, "--project 3 --shrink a.in", "cat").out.contains("not shrunk"));
}

#[test]
fn random_inputs_find_and_shrink_a_column_that_is_off_by_one() {
    let planted = r#""$0" | awk '/END-OF-LINE/ { $NF = $NF - 1 } { print }'"#;
    let ran = judge(&[], "--random 50 --seed 1", planted);
    assert_eq!(ran.status, 1);
    let (_, shrunk) = ran.out.split_once("still fails:\n").unwrap();
    let (shrunk, difference) = shrunk.split_once("  in the reply").unwrap();
    assert!(
        shrunk.lines().count() <= 5 && shrunk.contains('"') && difference.contains("END-OF-LINE"),
        "{}",
        ran.out
    );
    assert!(
        judge(&[], "--random 20 --seed 1", r#""$0""#).clean().ends_with("20 passed, 0 failed\n")
    );
}

#[test]
fn trouble_has_status_2() {
    let cut_short = "Input為>>1<<".as_bytes();
    for (ran, cause) in [
        (judge(&[], ".", "cat"), "no cases"),
        (judge(&[], "missing.in", "cat"), "cannot read missing.in"),
        (judge(&[("r.txt", cut_short)], "r.txt", "cat"), "no expected output"),
        (
            finish(command("judge a.in -- ./missing").current_dir(folder(CASE).path()), ""),
            "cannot start ./missing",
        ),
    ] {
        assert!(ran.status == 2 && ran.err.contains(cause), "{ran:?}");
    }
}

#[test]
fn cases_pair_by_their_names_in_any_encoding() {
    let (input, output) = (
        "1\n\"功\"\n(exit)\n",
        "Welcome to OurScheme!\n\n> \"功\"\n\n> \nThanks for using OurScheme!",
    );
    let (marked_input, marked_output) = (format!("{input}<<\n"), format!("{output}<<\n"));
    let (half, bare) =
        (format!("{input}<<\n正確的輸出應該是>>{output}<<"), format!("{input}<<\n\n{output}<<\n"));
    let files = [
        ("q7data2.txt", input),
        ("q7data2Ans.txt", output),
        ("test3.txt", input),
        ("ans3.txt", output),
        ("inputs/4.txt", input),
        ("expectedOutputs/output_4.txt", output),
        ("input_X.in", input),
        ("output_X.out", output),
        ("half.txt", &half),
        ("bare.txt", &bare),
        ("a.in", &marked_input),
        ("a.out", &marked_output),
    ];
    for encoding in [encoding_rs::UTF_8, encoding_rs::BIG5] {
        let saved = files.map(|(name, text)| {
            (name, encoding.encode(&text.replace('\n', "\r\n")).0.into_owned())
        });
        let saved: Vec<_> = saved.iter().map(|(name, bytes)| (*name, &bytes[..])).collect();
        assert!(judge(&saved, ".", r#""$0""#).clean().ends_with("7 passed, 0 failed\n"));
        assert!(
            judge(&saved, "inputs test3.txt", r#""$0""#).clean().ends_with("2 passed, 0 failed\n")
        );
    }
}

#[test]
fn an_ambiguous_or_damaged_case_is_called_so() {
    let other = OUTPUT.replace("Column 6", "Column 7");
    let files = [
        ("test1.txt", INPUT.as_bytes()),
        ("result1.txt", OUTPUT.as_bytes()),
        ("out1.txt", other.as_bytes()),
    ];
    assert!(judge(&files, ".", "cat").err.contains("ambiguous"));
    assert!(judge(&[files[0], files[2]], ".", r#""$0""#).out.contains("may be damaged"));
}

#[test]
fn shrinking_keeps_the_bug_that_it_was_given() {
    let input = b"1\n(list 1 (car (list (* 2.5 3) \"some text\")) 'x)\n(zz)\n(exit)\n";
    let two_bugs = r#""$0" eval | sed 's/\.500/.5/; s/unbound symbol/unbound/'"#;
    let shown = judge(&[("a.in", input)], "--project 2 --shrink a.in", two_bugs).out;
    assert!(shown.contains("still fails:\n    1\n    .5\n    (exit)\n"), "{shown}");
}

#[test]
fn distinct_bugs_are_listed_and_saved() {
    let folder = folder(&[("found/bug-1.in", b"1\n(exit)")]);
    let two_bugs = r#""$0" eval | sed 's/by zero/by 0/; s/^> nil/> ()/'"#;
    let run = |arguments: &str, script| {
        finish(
            command(&format!("judge {arguments} -- sh -c"))
                .args([script, BINARY])
                .current_dir(&folder),
            "",
        )
    };
    let shown = run("--project 3 --random 30 --seed 1 --save found", two_bugs).out;
    assert!(shown.contains("2 distinct bugs:"), "{shown}");
    assert!(run("found", two_bugs).out.ends_with("1 passed, 2 failed\n"));
    assert!(run("found", r#""$0" eval"#).out.ends_with("3 passed, 0 failed\n"));
}

#[test]
fn the_handout_is_known_to_differ() {
    let ran = judge(
        &[("a.in", b"1\n((lambda () 1) 2)")],
        "--project 3 a.in",
        r#""$0" eval | sed 's/: lambda/& expression/'"#,
    );
    assert!(ran.out.contains("the handout says"), "{ran:?}");
}

#[test]
fn a_fault_that_shows_everywhere_is_named_once_and_looked_past() {
    for (habit, words) in [
        (r#"awk '{ sub(/^> /, "> [tok]\n") } 1'"#, "prints an extra line before each reply"),
        (r#"awk '/^> / { print "" } 1'"#, "prints an extra line end after each reply"),
        (r#"awk 'NR == 3 { print "> 1\n" } 1'"#, "echoes the test number"),
        ("sed G", "prints an extra line end after each reply"),
        ("sed s/using/trying/", "ends with other text"),
    ] {
        let script = format!(r#""$0" eval --project 2 | sed 's/by zero/by 0/' | {habit}"#);
        let shown = judge(&[], "--project 2 --random 12 --seed 1", &script).out;
        let list = format!("2 distinct bugs:\n  1. wrong output: your program {words} (12 seen)\n");
        assert!(shown.contains(&list) && shown.contains("ERROR (division by 0)"), "{shown}");
    }
}

#[test]
fn crashes_are_told_apart_by_the_expression_that_causes_each() {
    let script = r#"text=$(cat); case $text in *'(cdr'* | *'(string-append'*) exit 9;; esac
        printf '%s\n' "$text" | "$0" eval --project 2"#;
    let shown = judge(&[], "--project 2 --random 12 --seed 1", script).out;
    assert!(shown.contains("2 distinct bugs:") && !shown.contains("greeting"), "{shown}");
    let shown = judge(&[("a.in", b"1\n7\n(cdr 1)\n8\n")], "--project 2 a.in", script).out;
    assert!(shown.contains("      3 | (cdr 1)\n  your program crashed here"), "{shown}");
}

#[test]
fn a_hang_is_traced_to_its_expression_though_nothing_was_flushed() {
    let script = r#"text=$(cat); case $text in *'(cdr'*) sleep 60;; esac; echo "$text" | "$0""#;
    let shown = judge(&[("a.in", b"1\n7\n(cdr 1)\n8\n")], "--timeout 2 a.in", script).out;
    assert!(shown.contains("      3 | (cdr 1)\n  your program hung here"), "{shown}");
    let shown = judge(CASE, "--timeout 0.2 a.in", "sleep 60").out;
    assert!(shown.contains("has only (exit)") && !shown.contains("greeting"), "{shown}");
}

#[test]
fn a_crash_or_a_hang_after_the_right_output_says_so() {
    for ending in ["exit 1", "sleep 60"] {
        let shown = judge(CASE, "--timeout 2 a.in", &format!(r#""$0"; {ending}"#)).out;
        assert!(shown.contains("\n  the output was right, but"), "{shown}");
    }
}

#[test]
fn beside_a_missing_or_an_extra_line_the_other_side_shows_what_stands_there() {
    let lacking = judge(CASE, "a.in", r#""$0" | sed '/^  \.$/d'"#).out;
    assert!(lacking.contains("    - ··.↵\n    + ··b↵\n"), "{lacking}");
    let extra = judge(CASE, "a.in", r#""$0" | awk '/^  b$/ { print "x" } 1'"#).out;
    assert!(extra.contains("    - ··b↵\n    + x↵\n"), "{extra}");
}

#[test]
fn standard_error_is_shown_only_beside_a_crash_and_without_its_colours() {
    let chatter = r"printf '\033[31mdebug\033[0m\n' >&2";
    assert!(!judge(CASE, "a.in", chatter).out.contains("debug"));
    assert!(judge(CASE, "a.in", &format!("{chatter}; exit 1")).out.contains("\n    debug\n"));
}

#[test]
fn the_report_can_be_in_chinese_and_suggests_a_project() {
    let ran = judge(&[], "--lang zh-TW --project 2 --random 1 --seed 1 --shrink-time 1", r#""$0""#);
    assert!(ran.out.contains("種錯誤：") && ran.out.ends_with("0 份通過，1 份失敗\n"), "{ran:?}");
    assert!(ran.err.contains("請試試 --project 1"), "{ran:?}");
}

#[test]
fn a_students_own_folder_needs_no_tidying() {
    let files = [
        ("input.txt", INPUT.as_bytes()),
        ("ans.txt", OUTPUT.as_bytes()),
        ("output.txt", b"Welcome to OurScheme!\n\n> oops"),
        ("main.cpp", b"int main() {}"),
        ("main.exe", b"\0"),
    ];
    let ran = judge(&files, ".", r#""$0""#);
    assert!(ran.status == 0 && ran.err.contains("we expect ./ans.txt"), "{ran:?}");
    assert!(ran.err.lines().count() == 2 && ran.err.contains("./main.cpp and 1 more"), "{ran:?}");
}

#[test]
fn marks_garbled_headings_and_comments_are_not_damage() {
    let output = |reply: &str| {
        let end = "ERROR (no more input) : END-OF-FILE encountered\nThanks for using OurScheme!";
        format!("Welcome to OurScheme!\n\n> {reply}\n\n> {end}")
    };
    let (list, symbol) = (output("( b\n)"), output("b<<"));
    let garbled = format!("Input??>>{INPUT}<<\n\n????????>>{OUTPUT}<<\n");
    let files = [
        ("a.in", "1\n(b)<<"),
        ("a.out", &list),
        ("b.in", "1\nb<<"),
        ("b.out", &symbol),
        ("report.txt", &garbled),
    ];
    let ran = judge(&files.map(|(name, text)| (name, text.as_bytes())), ".", r#""$0""#);
    assert!(ran.out.ends_with("3 passed, 0 failed\n"), "{ran:?}");
    let ran = judge(&[("a.in", b"1 ; case one\n(b)"), ("a.out", list.as_bytes())], ".", "cat");
    assert!(ran.out.contains("the comment after") && !ran.out.contains("damaged"), "{ran:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn the_program_does_not_outlive_us() {
    let folder = folder(CASE);
    let script = "echo $$ > child; kill -TERM $PPID; exec sleep 60";
    let ended = command("judge a.in -- sh -c").arg(script).current_dir(&folder).output().unwrap();
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&ended.status), Some(15));
    let child = std::fs::read_to_string(folder.path().join("child")).unwrap();
    let state = std::fs::read_to_string(format!("/proc/{}/stat", child.trim()));
    assert!(!state.is_ok_and(|state| !state.contains(") Z ")));
}

#[test]
fn a_bug_that_shrinks_to_a_common_atom_hides_no_other() {
    let script =
        r#""$0" eval --project 2 | sed 's/^> 1$/> one/; s/incorrect number/wrong number/'"#;
    let shown = judge(&[], "--project 2 --random 12 --seed 1", script).out;
    let (_, list) = shown.split_once("distinct bug").unwrap();
    assert!(list.contains("symbol in place of integer") && list.contains("wrong number"), "{list}");
}
