//! The class's table keeps every mark, and all that an assistant has added to it.

use crate::support::{Ran, folder, read, shell, utf16};

const HEADER: &str = "\u{FEFF}program,a.in,passed\r\n";

/// A class in which `bad` fails every case, with a table in `m.csv` unless that is empty.
fn class(table: impl AsRef<[u8]>) -> tempfile::TempDir {
    let output = b"Welcome to OurScheme!\n\n> a\n\n> \nThanks for using OurScheme!\n";
    let mut files: Vec<(&str, &[u8])> = vec![("bad", b"echo no")];
    for program in ["good", "late", "王小明", "堃", "007"] {
        files.push((program, br#""$O""#));
    }
    for (input, answer) in [("a.in", "a.out"), ("b.in", "b.out"), ("new/a.in", "new/a.out")] {
        files.extend([(input, &b"1\na\n(exit)\n"[..]), (answer, output)]);
    }
    if !table.as_ref().is_empty() {
        files.push(("m.csv", table.as_ref()));
    }
    folder(&files)
}

fn grade(class: &tempfile::TempDir, arguments: &str) -> Ran {
    shell(class, &format!(r#""$O" judge {arguments} --csv m.csv -- sh {{}}"#))
}

fn table(class: &tempfile::TempDir) -> String {
    String::from_utf8(read(class, "m.csv")).unwrap()
}

#[test]
fn a_late_student_and_a_new_case_are_added() {
    let class = class("");
    assert_eq!(grade(&class, "a.in --each good bad").status, 1);
    grade(&class, "./a.in --each late ./good").clean();
    assert_eq!(
        table(&class),
        format!("{HEADER}good,passed,1\r\nbad,wrong output,0\r\nlate,passed,1\r\n")
    );
    assert_eq!(grade(&class, "b.in --each good --lang zh-TW").status, 0);
    let ran = grade(&class, "a.in --each good");
    assert!(ran.err.contains("not in this run: 1, from b.in on"), "{ran:?}");
    let wider = "\u{FEFF}program,a.in,b.in,passed\r\n\
        good,passed,passed,2\r\nbad,wrong output,,0\r\nlate,passed,,1\r\n";
    assert_eq!(table(&class), wider);
}

#[test]
fn what_was_added_in_a_spreadsheet_stays_in_its_place() {
    let saved = "Week 3\n\nid,program,demo,a.in,passed,\"remark\"\n\
        1,good,passed,passed,1,\"two\nlines, \"\"quoted\"\"\"\n\
        ,,,,,\n2,late\n,mean,,,=AVERAGE(E4:E6)\n";
    let class = class(saved);
    grade(&class, "a.in --each good late 007").clean();
    assert_eq!(table(&class), saved.replace("2,late", "2,late,,passed,1") + ",007,,passed,1,\n");
}

#[test]
fn a_table_is_written_back_as_excel_saved_it() {
    let big5: fn(&str) -> Vec<u8> = |text| encoding_rs::BIG5.encode(text).0.into();
    let unicode: fn(&str) -> Vec<u8> = |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
    let marked: fn(&str) -> Vec<u8> = |text| format!("\u{FEFF}{text}").into();
    for encode in [big5, unicode, marked] {
        for delimiter in [",", ";", "\t"] {
            let before = "程式,a.in,通過,備註\r\n7,通過,1,許功蓋\r\n".replace(',', delimiter);
            let after = before.clone() + &"王小明,通過,1,\r\n".replace(',', delimiter);
            let class = class(encode(&before));
            grade(&class, "a.in --each 007 王小明").clean();
            assert_eq!(read(&class, "m.csv"), encode(&after), "{after}");
        }
    }
    let class = class("program,a.in,passed\r\n");
    grade(&class, "a.in --each 堃").clean();
    assert_eq!(table(&class), format!("{HEADER}堃,passed,1\r\n"));
}

#[test]
fn a_row_that_was_corrected_by_hand_stays() {
    for row in
        ["passed,0", "wrong output,1", "wrong output,0.5", "ok,0", "timed out (after 1 s) ok,0"]
    {
        let saved = format!("{HEADER}bad,{row}\r\n");
        let class = class(&saved);
        let ran = grade(&class, "a.in --each bad good");
        assert!(ran.err.contains("the row of bad was corrected by hand"), "{row}: {ran:?}");
        assert_eq!(table(&class), saved + "good,passed,1\r\n");
    }
}

#[test]
fn a_correction_counts_when_only_other_cases_are_graded_again() {
    for row in ["passed,wrong output,0", "passed (appeal),wrong output,0"] {
        let saved = format!("program,a.in,b.in,passed\r\nlate,passed,passed,2\r\ngood,{row}\r\n");
        let class = class(&saved);
        assert!(grade(&class, "b.in --each good").err.contains("corrected by hand"), "{row}");
        assert_eq!(table(&class), saved);
    }
}

#[test]
fn columns_may_be_moved_or_withdrawn_and_formulas_keep_their_cells() {
    let tables = [
        (
            "program,passed,b.in,a.in\ngood,1,passed,\n",
            "program,passed,b.in,a.in\ngood,2,passed,passed\n",
        ),
        ("program,a.in,passed\ngood,passed,\n", "program,a.in,passed\ngood,passed,1\n"),
        (
            "program,passed,total\ngood,0,=B2*10\n",
            "program,passed,total,a.in\ngood,1,=B2*10,passed\n",
        ),
    ];
    for (before, after) in tables {
        let class = class(before);
        assert_eq!(grade(&class, "a.in --each good").status, 0);
        assert_eq!(table(&class), after);
    }
}

#[test]
fn every_verdict_of_the_last_release_can_change_and_the_change_is_told() {
    let verdicts = [
        "wrong output",
        "crashed (exit status: 3)",
        "crashed (exit code: 0xc0000005)",
        "crashed (signal: 11 (SIGSEGV) (core dumped))",
        "timed out (after 0.5 s)",
        "too much output (more than 1048700 bytes)",
        "輸出不同",
        "程式當掉（signal: 6 (SIGABRT)）",
        "超過時間",
        "印個不停",
    ];
    for verdict in verdicts {
        let class = class(format!("{HEADER}good,{verdict},0\r\nlate,not started,0\r\n"));
        let told = format!(
            "note: m.csv: the mark of good for a.in was `{verdict}`, and is now `passed`\n"
        );
        assert_eq!(grade(&class, "a.in --each good late").err, told);
        assert_eq!(table(&class), format!("{HEADER}good,passed,1\r\nlate,passed,1\r\n"));
    }
}

#[test]
fn a_crash_after_the_right_output_says_so_and_is_known_again() {
    for (language, words) in [("en", "after the right output,0"), ("zh-TW", "，但輸出正確,0")]
    {
        let class = class("");
        let arguments = format!("a.in --each good --lang {language}");
        shell(&class, "echo '; exit 1' >> good").clean();
        grade(&class, &arguments);
        assert!(table(&class).contains(words), "{}", table(&class));
        shell(&class, "cp late good").clean();
        grade(&class, &arguments);
        assert!(table(&class).ends_with(",1\r\n"), "{}", table(&class));
    }
}

#[test]
fn a_table_that_cannot_be_merged_is_refused_before_any_program_runs() {
    let big5 = encoding_rs::BIG5.encode("程式,a.in,通過\r\n").0;
    let tables: [(&[u8], &str); 6] = [
        (b"name,mark\r\nAnn,90\r\n", "not a table of ours"),
        (b"program;a.in;passed\r\nRen\xE9;passed;1\r\n", "neither Unicode nor Big5"),
        (&big5, "has no 堃"),
        (b"program,a.in,passed\r\n\"good,passed,1\r\n", "never closed"),
        (b"program,a.in,a.in,passed\r\n", "two columns have the heading a.in"),
        (b"program,new/a.in,passed\r\n", "its column new/a.in may or may not be"),
    ];
    for (saved, cause) in tables {
        let class = class(saved);
        let ran = grade(&class, "a.in --each 堃");
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{ran:?}");
        assert_eq!(read(&class, "m.csv"), saved);
    }
}

#[test]
fn random_inputs_join_only_those_of_the_same_seed() {
    let class = class("");
    grade(&class, "--random 1 --seed 1 --each good").clean();
    assert!(grade(&class, "--random 1 --seed 2 --each late").err.contains("--seed 1"));
    grade(&class, "--random 1 --seed 1 --each late").clean();
    assert!(table(&class).ends_with("passed\r\ngood,passed,1\r\nlate,passed,1\r\n"));
}

#[test]
fn if_no_program_starts_the_table_is_untouched() {
    let mistakes = [
        "good late -- shh {}",
        "good -- sh -c 'shh {}'",
        "good late -- sh -c 'echo no class {} >&2; exit 1'",
        "*.sh -- sh {}",
        "*.exe",
        "goood -- sh {}",
        "new -- sh {}/mian.sh",
    ];
    for mistake in mistakes {
        for saved in [String::new(), format!("{HEADER}good,passed,1\r\n")] {
            let class = class(&saved);
            let ran = shell(&class, &format!(r#""$O" judge a.in --csv m.csv --each {mistake}"#));
            assert!(ran.status == 2 && ran.err.starts_with("error: "), "{mistake}: {ran:?}");
            assert_eq!(shell(&class, "cat m.csv").out, saved);
        }
    }
}

#[test]
fn a_program_that_does_not_start_gets_a_row_and_loses_no_mark() {
    let class = class(format!("{HEADER}gone,passed,1\r\n"));
    let script = r#"printf '#!/bin/sh\n"$O"' > good; chmod +x good
        "$O" judge a.in --csv m.csv --each gone absent good"#;
    let ran = shell(&class, script);
    assert!(ran.status == 1 && ran.err.contains("gone did not start"), "{ran:?}");
    let rows = "gone,passed,1\r\nabsent,not started,0\r\ngood,passed,1\r\n";
    assert_eq!(table(&class), [HEADER, rows].concat());
    // Here the command starts, and only complains.
    let ran = grade(&class, "a.in --each gone good");
    assert!(ran.status == 1 && ran.err.contains("gone did not start"), "{ran:?}");
    assert_eq!(table(&class), [HEADER, rows].concat());
}

#[test]
fn ctrl_c_keeps_the_finished_rows() {
    let class = class(format!("{HEADER}stop,passed,1\r\n"));
    shell(&class, "echo 'kill -INT $PPID; sleep 60' > stop").clean();
    let ran = grade(&class, "a.in --jobs 1 --each good bad stop late");
    assert!(ran.out.starts_with("good: 1 of 1 passed\nbad: 0 of 1"), "{ran:?}");
    assert!(ran.status == 2 && ran.err.contains("2 of 4 programs were done"), "{ran:?}");
    let rows = "stop,passed,1\r\ngood,passed,1\r\nbad,wrong output,0\r\n";
    assert_eq!(table(&class), [HEADER, rows].concat());
}

#[test]
fn a_save_during_the_grading_is_kept() {
    let class = class(HEADER);
    shell(&class, r#"printf '; echo remark >> m.csv' >> good"#).clean();
    grade(&class, "a.in --each good").clean();
    assert!(table(&class).contains("remark\ngood,passed,1"), "{}", table(&class));
}

#[test]
fn on_a_full_disk_the_table_is_whole_or_absent() {
    for saved in [String::new(), format!("{HEADER}late,passed,1\r\n")] {
        let class = class(&saved);
        let ran = shell(&class, r#"ulimit -f 0; "$O" judge a.in --csv m.csv --each good -- sh {}"#);
        assert!(ran.status == 2 && ran.out.contains("good: 1 of 1 passed"), "{ran:?}");
        assert_eq!(shell(&class, "cat m.csv .ourscheme*").out, saved);
        assert_eq!(class.path().join("m.csv").exists(), !saved.is_empty());
    }
}
