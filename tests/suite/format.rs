//! The formatter. Each expected text follows its language's style guide or usual editor.

use std::fs;

use ourscheme::{Dialect, FormatOptions, Indent};

use crate::support::{command, files, finish, folder, run, utf16};

fn format(text: &str, dialect: Dialect, width: usize) -> String {
    ourscheme::format(text, &FormatOptions::new(dialect).width(width)).unwrap()
}

/// `NAME.in` is formatted as a file called `NAME` would be. A part such as `.w26` sets the width.
#[test]
fn each_case_gives_its_output_and_settles() {
    let mut wrong = Vec::new();
    for input in files("tests/cases/format", "in") {
        let name = input.file_stem().unwrap().to_str().unwrap();
        let width = name.split('.').find_map(|part| part.strip_prefix('w')?.parse().ok());
        let arguments = format!("fmt --stdin-name {name} --width {}", width.unwrap_or(100));
        let expected = fs::read_to_string(input.with_extension("out")).unwrap();
        for text in [fs::read_to_string(&input).unwrap(), expected.clone()] {
            let formatted = run(&arguments, text).clean();
            wrong.extend((formatted != expected).then(|| format!("{name}:\n{formatted}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
fn depth_and_length_cost_little_output() {
    for text in [
        "(a b ".repeat(9000) + &")".repeat(9000),
        format!("({})", "a ".repeat(300_000)),
        "(a\n".repeat(9000) + &")".repeat(9000),
    ] {
        assert!(format(&text, Dialect::Guile, 100).len() < 150 * text.len());
    }
}

#[test]
fn a_project_has_its_own_settings() {
    let options = FormatOptions::new(Dialect::Guile).indent("my", Indent::Body(1));
    assert_eq!(ourscheme::format("(my a\nb)", &options).unwrap(), "(my a\n  b)\n");
    let folder =
        folder(&[(".ourscheme.toml", b"width = 9\n[indent]\nmy = 1\n"), ("a.scm", b"(my aa bbb)")]);
    assert_eq!(finish(command("fmt a.scm").current_dir(&folder), "").clean(), "(my aa\n  bbb)\n");
    fs::write(folder.path().join(".ourscheme.toml"), "\nwidht = 9").unwrap();
    assert!(
        finish(command("fmt a.scm").current_dir(&folder), "")
            .err
            .contains(".ourscheme.toml: line 2: expected `width`")
    );
}

#[test]
fn a_faulty_text_comes_back_as_it_was() {
    let ran = run("fmt --stdin-name a.el", "  (a\n b))");
    assert_eq!((ran.status, ran.out.as_str()), (1, "  (a\n b))"));
    assert!(ran.err.contains("a.el:2:4"), "{}", ran.err);
}

#[test]
fn check_shows_a_diff_and_write_keeps_the_encoding() {
    let wide = |text: &str| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
    let folder =
        folder(&[("a.scm", &wide("(功\r\nb)\r\n")), ("bad.scm", b" ("), ("ok.el", b"(a)\n")]);
    let run = |arguments: &str| finish(command(arguments).current_dir(&folder), "");
    let ran = run("fmt --check a.scm ok.el");
    assert_eq!(
        (ran.status, ran.out.as_str()),
        (1, "--- a.scm\n+++ a.scm\n@@ -1,2 +1,2 @@\n (功\n-b)\n+ b)\n")
    );
    assert_eq!((run("fmt .").status, run("fmt --write .").status), (2, 1));
    assert_eq!(fs::read(folder.path().join("a.scm")).unwrap(), wide("(功\r\n b)\r\n"));
    assert_eq!(fs::read(folder.path().join("bad.scm")).unwrap(), b" (");
    assert_eq!(run("fmt --check a.scm ok.el").clean(), "");
}

#[test]
fn only_the_lines_that_are_asked_for_change() {
    let text = "(when a  \nb  \nc\nd)";
    assert_eq!(run("fmt --lines 3:3", text).clean(), "(when a  \nb  \n  c\nd)");
}

#[test]
fn the_settings_of_editors_count_and_ours_win() {
    let dir_locals = b"((nil (indent-tabs-mode . t))
        (scheme-mode (eval . (put 'mine 'scheme-indent-function 1))
                     (eval . (put 'both 'scheme-indent-function 1))))";
    let folder = folder(&[
        (".editorconfig", b"root = true\n[*.wat]\nindent_size = 4\nmax_line_length = 12\n"),
        (".dir-locals.el", dir_locals),
        (".ourscheme.toml", b"[indent]\nboth = 'call'"),
        ("a.wat", b"(module (func) (func))"),
        ("a.scm", b"(mine a\n      b)\n(both a\nb)\n(a-long-name a\nb)\n"),
    ]);
    let format = |name| crate::support::run_in(&folder, &format!("fmt {name}")).clean();
    assert_eq!(format("a.wat"), "(module\n    (func)\n    (func))\n");
    assert_eq!(format("a.scm"), "(mine a\n  b)\n(both a\n      b)\n(a-long-name a\n\t     b)\n");
}

/// KiCad's own layout of a board with this many items, and the same with some lines pushed in.
fn board(items: usize, line_end: &str) -> [String; 2] {
    let item = |n| format!("\t(via\n\t\t(at {n} 2.5)\n\t\t(net \"a)\")\n\t)\n");
    let tidy = format!("(kicad_pcb\n{})\n", (0..items).map(item).collect::<String>());
    let pushed = tidy.replace("\t\t(net", "\t\t\t(net");
    [tidy, pushed].map(|text| text.replace('\n', line_end))
}

#[test]
fn a_large_board_is_formatted_as_a_small_one_is() {
    for line_end in ["\n", "\r\n"] {
        let [tidy, pushed] = board(9000, line_end);
        let dump = tidy.split_whitespace().collect::<Vec<_>>().join(" ") + line_end;
        for text in [&tidy, &pushed, &dump] {
            assert!(run("fmt --dialect kicad", text).clean() == tidy, "{}", &text[..80]);
        }
        let broken = pushed.replace("(at 8000 ", "(at 8000 \"");
        assert_eq!(run("fmt --dialect kicad", &broken).out, broken);
    }
}

#[test]
fn a_frozen_region_may_span_many_batches() {
    let forms = "(a\nb)\n".repeat(30_000);
    let text = format!("{forms}; fmt: off\n{forms}; fmt: on\n{forms}");
    let tidy = forms.replace("\nb", "\n b");
    assert!(run("fmt", text).clean() == format!("{tidy}; fmt: off\n{forms}; fmt: on\n{tidy}"));
}

#[test]
#[cfg(target_os = "linux")]
fn with_little_memory_a_board_is_formatted_and_another_large_form_is_refused() {
    use crate::support::{read, shell};

    let [tidy, pushed] = board(200_000, "\n");
    let folder = folder(&[("a.kicad_pcb", pushed.as_bytes()), ("b.sexp", pushed.as_bytes())]);
    let ran = shell(&folder, "ulimit -d 100000; $O fmt --write a.kicad_pcb b.sexp");
    assert!(ran.err.contains("cannot format b.sexp: its largest form needs"), "{}", ran.err);
    assert!(read(&folder, "a.kicad_pcb") == tidy.as_bytes());
    assert!(read(&folder, "b.sexp") == pushed.as_bytes());
    let piped = shell(&folder, "ulimit -d 100000; $O fmt --dialect data <b.sexp");
    assert!(piped.status == 2 && piped.out == pushed, "{}", piped.err);
}

#[test]
fn a_block_with_no_brackets_is_not_taken_for_the_step_of_indentation() {
    let text = "(rec\n(func $f loop\n    nop\n  end))\n";
    let tidy = "(rec\n  (func $f loop\n      nop\n    end))\n";
    assert_eq!(format(text, Dialect::Wat, 100), tidy);
}

#[test]
fn the_lines_in_a_block_with_no_brackets_do_not_vote() {
    let nops = "        nop\n".repeat(4);
    let tidy = format!("(module\n  (func $f\n    block\n      block\n{nops}      end\n    end))\n");
    assert_eq!(format(&tidy, Dialect::Wat, 100), tidy);
    let tidy = "(rec\n  (ab loop\n      nop))\n";
    assert_eq!(format(tidy, Dialect::Wat, 100), tidy);
}

#[test]
fn a_text_settles_even_if_each_result_teaches_another_step() {
    crate::invariants::formatting_settles("(\n(\x0Cabc\n  x))", Dialect::Data, 100);
}

#[test]
fn a_line_that_is_lined_up_is_not_taken_for_the_step_of_indentation() {
    for text in ["  (abc\n   $x\n(d))", " (功 (a)\n    (b)\n(c))", " (abc(a)\n    (b (c\n(d))))"] {
        crate::invariants::formatting_settles(text, Dialect::Wat, 100);
    }
}

#[test]
fn the_line_that_ends_a_scripts_header_stays_at_the_margin() {
    let script = "#!/usr/bin/env scheme\n'(a\n(b))\n";
    assert_eq!(format(script, Dialect::Guile, 100), script);
    assert_eq!(format("#!/bin/s\n(a\n(b))\n", Dialect::Guile, 100), "#!/bin/s\n(a\n (b))\n");
}

#[test]
fn a_form_gets_blank_lines_only_if_its_line_is_broken() {
    let text = "(if (aaaaaaaa bbbbbbbbbbbb) cccccccccccc) (size (vector-ref)5(let-s na0ty)x)&\n";
    crate::invariants::formatting_settles(text, Dialect::CommonLisp, 32);
}

#[test]
fn a_long_form_is_parted_from_the_next_by_the_line_end_between_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("\r((a) (b)){end}c{end}");
        assert_eq!(format(&text, Dialect::Guile, 6), format!("\r((a)\r (b)){end}{end}c{end}"));
    }
}

#[test]
fn lining_comments_up_does_not_part_a_hash_from_its_semicolon() {
    assert_eq!(format("  a#;b\ncde ;f\n", Dialect::Guile, 100), "a#;b\ncde ;f\n");
}

#[test]
fn a_module_whose_first_line_is_indented_keeps_that_step() {
    let tidy = "(module\n   (a\n      b)\n   c)\n";
    assert_eq!(format("(module\n   (a\nb)\nc)\n", Dialect::Wat, 100), tidy);
}

#[test]
fn a_word_after_a_comment_is_no_head_to_learn_the_step_from() {
    crate::invariants::formatting_settles("(;\n  head(\n())\n a)", Dialect::Dune, 100);
}

#[test]
fn what_the_languages_own_editors_make_stays() {
    for (dialect, text) in [
        (Dialect::EmacsLisp, "(my-with-x\n    (a b)\n  body)\n"),
        (Dialect::CommonLisp, "(unwind-protect\n     (work)\n  (undo))\n"),
        (Dialect::CommonLisp, "(multiple-value-bind\n      (a b)\n    (f)\n  a)\n"),
        (Dialect::CommonLisp, "(tagbody\n top\n   (f)\n   (go top))\n"),
        (Dialect::EmacsLisp, "(pcase k\n  (?a (one)\n      (two)))\n"),
        (Dialect::EmacsLisp, "[:class a\n        :if b]\n"),
        (Dialect::CommonLisp, "(defun f (a &key\n              b)\n  a)\n"),
        (Dialect::CommonLisp, "(defun f (a &key\n              b\n              c)\n  a)\n"),
        (Dialect::CommonLisp, "(defclass a ()\n  ()\n  (:default-initargs\n   :b 1\n    :c 2))\n"),
        (Dialect::CommonLisp, "(open f :a 1\n        :b 2\n        #+x :c #+x 3)\n"),
        (Dialect::CommonLisp, "(deftest\n    :a (f) t)\n"),
        (Dialect::CommonLisp, "(with-html\n    (:p))\n"),
        (Dialect::CommonLisp, "`(,@(a)\n    b)\n"),
        (Dialect::CommonLisp, "'(lambda (a)\n  a)\n"),
        (Dialect::CommonLisp, "(cond ((a)\n        b)\n      ((c)\n        d))\n"),
        (Dialect::Racket, "(for/list\n    ([x xs])\n  x)\n"),
        (Dialect::Kicad, "(footprint \"R\"\n\t(version 20240108)\n)"),
        (Dialect::Dune, "(libraries\n a ; why\n )\n"),
        (
            Dialect::Fennel,
            "(fn f [x]\n  (let [y (# x)\n        z #(+ $1 1)]\n    (print :a\n           y)))\n",
        ),
    ] {
        assert_eq!(format(text, dialect, 100), text);
    }
    let hanging = "(let ((a 1)\n  (b 2))\n  a)\n";
    assert_eq!(format(hanging, Dialect::Guile, 100), hanging.replace("  (b", "      (b"));
}

#[test]
fn a_break_among_lines_that_may_be_a_header_settles() {
    let text = "(with-a b\n    c (d e f g h i j)\n    (k)\n    (l))";
    crate::invariants::formatting_settles(text, Dialect::Guile, 20);
    let text = "(a)(call-with-b\n     f\n c   (d)\n     e)";
    crate::invariants::formatting_settles(text, Dialect::Guile, 16);
    let text = "(when (mismatch a\n b)\n  ; fmt: off\n    (c))";
    crate::invariants::formatting_settles(text, Dialect::CommonLisp, 14);
}

#[test]
fn lines_that_a_rename_left_behind_move_together() {
    let text = "(foo bar\n              baz\n              :k 1)\n";
    assert_eq!(format(text, Dialect::CommonLisp, 100), "(foo bar\n     baz\n     :k 1)\n");
}

#[test]
fn a_stray_follows_a_similar_list_before_it() {
    let tests =
        |stray: &str| format!("(progn\n  (it \"a\"\n    (b))\n  (it \"c\"\n    {stray}(d)))\n");
    assert_eq!(format(&tests(" "), Dialect::CommonLisp, 100), tests(""));
    for (first, second) in [(1, 2), (1, 4), (2, 3), (2, 5)] {
        let text = |second: usize| {
            format!("(cond\n  ((a)\n  {:first$}b)\n  ((c)\n  {:second$}d))\n", "", "")
        };
        assert_eq!(format(&text(second), Dialect::CommonLisp, 100), text(first));
    }
}

#[test]
fn lines_that_were_in_one_column_stay_so_or_all_move() {
    const HEADS: [&str; 14] = [
        "f",
        "if",
        "let",
        "defun f",
        "loop for",
        "setq",
        "with-a",
        ":default-initargs",
        "?a",
        "(g)",
        "tagbody",
        "do",
        "cond",
        "defmethod m",
    ];
    const ITEMS: [&str; 8] = ["a", "(g 1)", ":key", ":key 1", "&key", "#+x :key", "do", "\"s\""];
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut kept_together, mut moved) = (0, 0);
    for _ in 0..3000 {
        let dialect =
            rng.choice([Dialect::CommonLisp, Dialect::EmacsLisp, Dialect::Clojure]).unwrap();
        let opening = rng.choice(["(", "(defun f (", "(let (("]).unwrap();
        let columns = [(); 2].map(|()| opening.len() + rng.usize(..8));
        let mut text = format!("{opening}{}", rng.choice(HEADS).unwrap());
        for _ in 0..rng.usize(2..7) {
            let column = rng.choice(columns).unwrap();
            let gap = if rng.u8(..4) == 0 { " ".into() } else { format!("\n{:column$}", "") };
            text += &(gap + rng.choice(ITEMS).unwrap());
        }
        text += &")".repeat(opening.matches('(').count());
        let Ok(formatted) = ourscheme::format(&text, &FormatOptions::new(dialect)) else {
            continue;
        };
        crate::invariants::formatting_settles(&text, dialect, 100);
        let indent = |line: &str| line.len() - line.trim_start().len();
        let moves: Vec<_> = text.lines().map(indent).zip(formatted.lines().map(indent)).collect();
        for column in columns {
            let results = || moves.iter().filter(|(old, _)| *old == column).map(|(_, new)| *new);
            let staying = results().filter(|&new| new == column).count();
            assert!(staying == 0 || staying == results().count(), "{text}\n{formatted}");
            kept_together += usize::from(staying > 1);
            moved += usize::from(staying < results().count());
        }
    }
    assert!(kept_together > 500 && moved > 500, "{kept_together} {moved}");
}

#[test]
fn a_break_keeps_each_name_with_its_value() {
    for (dialect, start, pairs, end) in [
        (Dialect::Clojure, "(when-let [", ["aaaa (f 1)", "bbbb (g 2)"], "])"),
        (Dialect::Clojure, "(binding [", ["^long aaaa 1", "bbbb (g 2)"], "])"),
        (Dialect::Clojure, "(let [", ["#_x aaaa (f 1)", "bbbb (g 2)"], "])"),
        (Dialect::Clojure, "(let [", ["#?@(:clj [a 1])", "bbbb (g 2)"], "])"),
        (Dialect::CommonLisp, "(setq ", ["#+sbcl a #+sbcl 1", "bbbb (g 2)"], ")"),
        (Dialect::Fennel, "(let [", ["aaaa (f 11111)", "bbbb (g 2)"], "])"),
    ] {
        let (text, gap) = (pairs.join(" "), format!("\n{}", " ".repeat(start.len())));
        let formatted = format(&format!("{start}{text}{end}"), dialect, 26);
        assert_eq!(
            formatted.replace("#_x\n      ", "#_x "),
            format!("{start}{}{end}\n", pairs.join(&gap))
        );
    }
}

#[test]
fn a_break_keeps_each_test_with_its_result() {
    for (dialect, expected) in [
        (
            Dialect::Clojure,
            "(cond (neg? amount-left) :low\n      (zero? amount-left) :nil\n      :else :high)",
        ),
        (Dialect::Clojure, "(case amount-left\n  :first :low\n  :second (f 2)\n  :high)"),
        (Dialect::Clojure, "(condp = amount-left\n  1 :low\n  2 :middle\n  3 :high)"),
        (Dialect::Clojure, "(cond-> amount-left\n  low? (inc)\n  high? (- 100))"),
        (Dialect::Clojure, "(case a\n  (one two three four five six)\n  :a-long-result\n  1 :b)"),
        (Dialect::Clojure, "(condp = amount-left\n  1 :>> low\n  2 :middle\n  3 :high)"),
        (Dialect::Clojure, "(-> m\n    (cond-> a-long-test (inc 1)\n      another-test (dec 2)))"),
        (Dialect::Fennel, "(case (foo bar)\n  [a b] (+ a b)\n  _ :nothing-at-all)"),
        (Dialect::Fennel, "(each [key value (pairs some-table)]\n  (print key))"),
        (Dialect::Fennel, "(each [key value\n       (pairs some-long-table-name)]\n  (print key))"),
    ] {
        let text = expected.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(format(&text, dialect, 40), format!("{expected}\n"));
    }
}

#[test]
fn a_comma_that_would_pass_the_width_takes_its_item_along() {
    let text = format!("[{}]", ["abcdefg"; 7].join(", "));
    let expected = "[abcdefg, abcdefg,\n abcdefg, abcdefg,\n abcdefg, abcdefg,\n abcdefg]\n";
    assert_eq!(format(&text, Dialect::Clojure, 26), expected);
}

#[test]
fn some_lines_are_never_broken() {
    let long = format!("({})\n", ["(a b)"; 50].join(" "));
    assert_eq!(run("fmt --width 0", &long).clean(), long);
    let folder =
        folder(&[(".editorconfig", b"[*]\nmax_line_length = off\n"), ("a.scm", long.as_bytes())]);
    assert_eq!(crate::support::run_in(&folder, "fmt a.scm").clean(), long);
    for text in [format!("{long};; coding: latin-1\n"), format!("(f \"{}\" x)\n", "a".repeat(120))]
    {
        assert_eq!(format(&text, Dialect::Guile, 100), text);
    }
}

#[test]
fn formatting_some_lines_again_changes_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let cases = files("tests/cases/format", "out");
    let mut changed = 0;
    for case in cases.iter().cycle().take(150) {
        let name = case.file_stem().unwrap().to_str().unwrap();
        let push = |line: &str| format!("{}{line}\n", " ".repeat(rng.usize(..8).saturating_sub(4)));
        let text: String = fs::read_to_string(case).unwrap().lines().map(push).collect();
        let (first, width) = (rng.usize(1..=text.lines().count()), rng.usize(15..60));
        let arguments = format!(
            "fmt --stdin-name {name} --width {width} --lines {first}:{}",
            first + rng.usize(..6)
        );
        let once = run(&arguments, &text).out;
        assert_eq!(run(&arguments, &once).out, once, "{arguments}\n{text}");
        changed += usize::from(once != text);
    }
    assert!(changed > 75, "{changed}");
}

#[test]
fn a_kicad_file_with_an_atom_at_top_level_settles() {
    let once = run("fmt -d kicad --width 10", "(export()((())()))6").clean();
    assert!(once.lines().count() > 1, "{once}");
    assert_eq!(run("fmt -d kicad --width 10", &once).clean(), once);
}
