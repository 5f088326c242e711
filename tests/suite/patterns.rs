//! `find` and `replace`.

use serde_json::{Value, json};

use crate::support::{Ran, command, finish, folder, read};

fn run(arguments: &[&str], text: &str) -> Ran {
    finish(command("").args(arguments), text)
}

#[test]
fn patterns_match_items_and_never_comments_or_strings() {
    for (dialect, pattern, text, count) in [
        (
            "guile",
            "(f _)",
            "(f (f 1)) (f) (f 1 2) \"(f 1)\" #;(f 1) ; (f 1)\n[f #|a|# 2] '(f 3)",
            4,
        ),
        ("guile", "(... a ... b)", "(a b) (x a y b) (a b c) (b)", 2),
        ("guile", "(_x _x)", "((a ; c\n b) (a b)) (a b) (1 1)", 2),
        ("guile", "((... _x ...) _x)", "((a b c) b) ((a b) c)", 1),
        ("guile", "(_r... - _r...)", "(a b - a b) (a - b) (-)", 2),
        ("guile", r"(\_ \... \_x)", "(_ ... _x) (a b c)", 1),
        ("guile", "(_ _ _)", "(a . b)", 0),
        ("common-lisp", "(defun ...)", "(DEFUN a) (|defun| b) (Defun)", 2),
        ("common-lisp", "f", "#'f 'F \"f\"", 2),
        ("emacs-lisp", "#'_", "#'f 'g", 1),
        ("smt-lib", r"(\_ BitVec _n)", "(_ BitVec 8) (a BitVec 8)", 1),
        ("clojure", "{:a _}", "{:a 1} [:a 1] {:a, 2}", 2),
        ("clojure", "{_a _b}", "#{1 2} #:n{:a 1}", 0),
        ("clojure", "#{_a _b}", "#{1 2} {1 2} #(1 2)", 1),
        ("clojure", "{... :a _v ...}", "{:x :a :y 1} {:x :a :a 1 :z 2}", 1),
        ("clojure", "(f _)", "#(f %) #?(f 1)", 1),
        ("common-lisp", "(_ _)", "#c(1 2) #s(a b) #(1 2)", 0),
        ("racket", "(_)", "#hash((a . 1))", 0),
    ] {
        let ran = run(&["find", pattern, "--count", "--dialect", dialect], text);
        assert_eq!(
            (ran.status, ran.out),
            (i32::from(count == 0), format!("{count}\n")),
            "{pattern}: {}",
            ran.err
        );
    }
}

#[test]
fn a_match_is_shown_by_its_place_its_names_or_in_json() {
    let text = "(pad (drill 1))\n (via (drill 2 ; wide\n (3  4)))";
    assert_eq!(
        run(&["find", "(drill ...)"], text).clean(),
        "<stdin>:1:6:(drill 1)\n<stdin>:2:7:(drill 2 ; wide\n"
    );
    let arguments = ["find", "(drill _d...)", "--in", "(via ...)", "--print", "(at _d...)"];
    assert_eq!(run(&arguments, text).clean(), "(at 2 (3 4))\n");
    let found: Value =
        serde_json::from_str(&run(&["find", "(drill _d)", "--json"], text).clean()).unwrap();
    let name = &found["names"]["d"];
    assert_eq!(json!([name["text"], name["span"]["start"]["offset"]]), json!(["1", 12]));
}

#[test]
fn only_what_differs_changes() {
    for (pattern, template, text, expected) in [
        (
            "(old _a...)",
            "(newer _a...)",
            "[old ; why\n  (old)  b\n]",
            "[newer ; why\n  (newer)  b\n]",
        ),
        ("(old ...)", "(new x ...)", "(old)\n(old\n a)", "(new x)\n(new x\n a)"),
        ("(old ...)", "(new ...)", "(old )", "(new )"),
        ("(f _a _b)", "(f _b)", "(f a ; one\n   b)", "(f ; one\n   b)"),
        (
            "(if (not _c) _a _b)",
            "(if _c _b _a)",
            "(if (not c)\n    a\n    b)",
            "(if c\n    b\n    a)",
        ),
        ("(f _x)", "(f (g _x))", "(f (f 1))", "(f (g (f (g 1))))"),
        ("(id _x)", "_x", "(id (a \"b\n     c\"\n       d))", "(a \"b\n     c\"\n   d)"),
        (
            "(w _c _b...)",
            "(if _c (begin _b...))",
            "(w c\r\n  a\r\n  b)",
            "(if c\r\n  (begin a\r\n         b))",
        ),
        ("(x)", "y", "(a(x)b '(x))", "(a y b 'y)"),
        ("(log ...)", "", "(a\n  (log 1)\n  (b (log) (log) c)\n  (log 2))", "(a\n  (b c))"),
    ] {
        assert_eq!(run(&["replace", pattern, template], text).clean(), expected);
    }
}

#[test]
fn a_match_that_would_lose_something_is_skipped() {
    let ran = run(&["replace", "(log ...)", ""], "(log ; why\n 1)\n(log)\n'(log)\n");
    assert_eq!((ran.status, &*ran.out), (0, "(log ; why\n 1)\n'(log)\n"));
    assert!(ran.err.contains("<stdin>:1:1: a comment in it would be lost"), "{}", ran.err);
}

#[test]
fn a_prefix_does_not_become_an_atom_by_losing_its_item() {
    let ran = run(&["replace", "a", "", "--dialect", "fennel"], "(f #a b a)\n#a\n");
    assert_eq!((ran.status, &*ran.out), (0, "(f #a b)\n#a\n"));
}

#[test]
fn a_bad_pattern_or_template_is_a_located_error() {
    for (pattern, template, place) in [
        ("(a", "b", "<pattern>:1:1"),
        ("a b", "c", "<pattern>:1:3"),
        ("(a _b)", "(c _d)", "<template>:1:4"),
    ] {
        let ran = run(&["replace", pattern, template, "missing.scm"], "");
        assert!(
            ran.status == 2 && ran.err.contains(place) && !ran.err.contains("missing"),
            "{ran:?}"
        );
    }
}

#[test]
fn errors_stop_a_replacement_but_not_a_search() {
    let folder = folder(&[
        ("a.scm", b"(f 1)\n(g (f 2)\n(f 3)\n"),
        ("b.scm", b"(a . (f 4))"),
        ("c.scm", b"(f 5)"),
    ]);
    let run = |arguments: &[&str]| finish(command("").args(arguments).current_dir(&folder), "");
    let found = run(&["find", "(f _x)", "--print", "_x", "."]);
    assert_eq!((found.status, &*found.out), (2, "1\n3\n4\n5\n"));
    let replaced = run(&["replace", "(f _x)", "_x _x", "--write", "."]);
    assert!(replaced.status == 2 && replaced.err.contains("would have a syntax error"));
    let texts = ["a.scm", "b.scm", "c.scm"].map(|name| read(&folder, name));
    assert_eq!(texts, [&b"(f 1)\n(g (f 2)\n(f 3)\n"[..], b"(a . (f 4))", b"5 5"]);
}

#[test]
fn a_replacement_never_runs_two_tokens_together() {
    for (dialect, pattern, template, text, expected) in [
        ("guile", "(_a)", "_a", "(x(a)(b))", "(x a b)"),
        ("guile", "(_a)", "_a", "(((a)b(c)(d)))", "(a b c d)"),
        ("guile", "(_a)", "_a", "(('(a) ,(@b))) ,(@c)", "('a , @b) , @c"),
        ("guile", "(_a _b)", "(_b _a)", "(()#|c|#z)", "(z #|c|#())"),
        ("guile", "(_a _b)", "(_b _a)", "(z ()#|c|#)", "(() z #|c|#)"),
        ("smt-lib", "(_a)", "_a", r#"(f ("a")("b"))"#, r#"(f "a" "b")"#),
        ("guile", "(_a)", "_a", "(|\n);|", "|\n;|"),
        ("guile", "(g)", "#t", r"(f #\a(g) #\+(g))", r"(f #\a #t #\+ #t)"),
        ("guile", "(g)", "'b", r"(f #\a(g))", r"(f #\a 'b)"),
        ("clojure", "(g)", "#{}", r"(f \a(g))", r"(f \a #{})"),
        ("guile", "x", "@y", "#$x", "#$ @y"),
        ("racket", "(f _a _b)", "(f z)", "(f'q a)", "(f z)"),
        (
            "emacs-lisp",
            "(## _f _x)",
            "(apply-partially _f _x)",
            "(##car %)",
            "(apply-partially car %)",
        ),
        ("emacs-lisp", "(g)", "", "(f ?\\ (g)\n)", "(f ?\\ \n)"),
        ("common-lisp", "(g)", "", "(f #\\ (g)\n)", "(f #\\ \n)"),
        ("common-lisp", "x", ".y", "`(,x)", "`(, .y)"),
        ("kicad", "(b)", "x", "(a (b)\"c\")", "(a x \"c\")"),
        ("clojure", "\"2020\"", "x", "[#inst\"2020\" b]", "[#inst x b]"),
        ("clojure", "(deref _c)", "@_c", "~(deref c)", "~ @c"),
        ("dune", "b", "", "(\"\\| a\n b\n \"\\| c\n)", "(\"\\| a\n\n \"\\| c\n)"),
        ("dune", "(_a _b)", "(_b _a)", "(a \"\\| b\n)", "(\"\\| b\n a\n)"),
    ] {
        let ran = run(&["replace", pattern, template, "--dialect", dialect], text);
        assert_eq!(ran.clean(), expected, "{text}");
    }
}

#[test]
fn a_here_string_keeps_its_line_ends() {
    for (template, text, expected) in [
        ("(f _a 1)", ";\r\n(f\n#<<E\nx\nE\n )", ";\r\n(f\n#<<E\nx\nE\n 1\n )"),
        ("(f _a 1)", ";\n(f\r\n#<<E\r\nx\r\nE\r\n )", ";\n(f\r\n#<<E\r\nx\r\nE\r\n 1\r\n )"),
        ("_a", "(f #<<E\nx\nE\n)\r\n", "#<<E\nx\nE\n"),
    ] {
        assert_eq!(run(&["replace", "(f _a)", template, "-d", "racket"], text).clean(), expected);
    }
}

#[test]
fn a_change_that_would_mean_something_else_is_not_made() {
    for (dialect, pattern, template, text, reason) in [
        ("common-lisp", "(progn _x...)", "_x...", "(f #+nil (progn a b) z)", "prefix"),
        ("common-lisp", "(progn _x...)", "_x...", "(f '(progn a b))", "prefix"),
        ("clojure", "(do _x...)", "_x...", "(f ^:m (do a b))", "prefix"),
        ("guile", "(q _x...)", "(h '_x... k)", "(q)", "prefix"),
        ("guile", "(q _x...)", "(h '_x...)", "(q)", "prefix"),
        ("clojure", "(hash-map _x...)", "{_x...}", "#(hash-map :a %)", "another kind"),
        ("clojure", "(identity _x)", "_x", "#(identity %)", "another kind"),
        ("common-lisp", "\"a\"", "x", "#p\"a\"", "another kind"),
    ] {
        let ran = run(&["replace", pattern, template, "--dialect", dialect], text);
        assert!(ran.out == text && ran.err.contains(reason), "{text}: {ran:?}");
    }
    let ran = run(
        &["replace", "(do _x...)", "_x...", "--dialect", "clojure"],
        "'(do a b) #(do (f %)) (do c d)",
    );
    assert_eq!(ran.out, "'(do a b) #(f %) c d");
}

#[test]
fn a_match_whose_result_the_language_refuses_is_skipped_alone() {
    for (text, expected, column) in [
        ("[(old) #{(old) (new)}] (old)", "[(new) #{(old) (new)}] (new)", 10),
        ("{(old) (old) (new) 2}", "{(old) (new) (new) 2}", 2),
        ("#{(old 1) (f (old)) (old 2)}", "#{(new) (f (new)) (old 2)}", 21),
        ("#{'(new) '(old)}", "#{'(new) '(old)}", 11),
        ("#{(old) #?(:clj 1) (new)}", "#{(old) #?(:clj 1) (new)}", 3),
    ] {
        let ran = run(&["replace", "(old ...)", "(new)", "--dialect", "clojure"], text);
        let note = format!(
            "note: skipped the match at <stdin>:1:{column}: the result would have a syntax error\n"
        );
        assert_eq!((ran.status, &*ran.out, ran.err), (0, expected, note));
    }
    let many =
        format!("#{{{}}} (old)", (0..20_000).map(|n| format!("(old {n}) ")).collect::<String>());
    let ran = run(&["replace", "(old ...)", "(new)", "--dialect", "clojure"], &many);
    assert_eq!((ran.status, ran.out.matches("(new)").count()), (0, 2));
}

#[test]
fn comments_go_with_their_items_and_a_template_keeps_its_own() {
    const SWAP: [&str; 2] = ["(if (not _c) _a _b)", "(if _c _b _a)"];
    for ([pattern, template], text, expected) in [
        (SWAP, "(if (not c)\n  ;; A\n  a\n  ;; B\n  b)", "(if c\n  ;; B\n  b\n  ;; A\n  a)"),
        (SWAP, "(f (if (not c) ; C\n  a ; A\n  b)) ; B\n", "(f (if c ; C\n  b ; B\n  a)) ; A\n"),
        (SWAP, "(if (not c) a ; A\n  b)", "(if c b\n  a) ; A"),
        (["(f _a)", "(f (g _a))"], "(f\n ;; A\n a)", "(f\n ;; A\n (g a))"),
        (["(do _x...)", "_x..."], "(do\n  ;; A\n  a\n  b)", ";; A\na\nb"),
        (["(f _a _b)", "(f _a ; why\n   _b)"], " (f 1 2)\r\n", " (f 1 ; why\r\n    2)\r\n"),
        (["(f _a)", "(g\n  _a)"], "(h (f 1))", "(h (g\n     1))"),
        (["(f _a)", ";; new\n(g _a) ; too"], "(h (f 1))", "(h ;; new\n   (g 1) ; too\n )"),
        (["(id _x)", "(功 _x)"], "(id (a\n     b))", "(功 (a\n     b))"),
        (["(id _x)", "(功功 (_x))"], "(id (a\n     b))", "(功功 ((a\n        b)))"),
    ] {
        assert_eq!(run(&["replace", pattern, template], text).clean(), expected);
    }
}

#[test]
fn moved_text_keeps_its_bytes() {
    // Big5 has two codes for the character here, and an encoder would choose the other.
    let folder = folder(&[("a.scm", b"(f \"\xA2\xCC\" b) ; \xFF\n")]);
    let arguments = ["replace", "(f _a _b)", "(f _b _a)", "--write", "--encoding", "big5", "a.scm"];
    assert_eq!(finish(command("").args(arguments).current_dir(&folder), "").status, 0);
    assert_eq!(read(&folder, "a.scm"), b"(f b \"\xA2\xCC\") ; \xFF\n");
}

#[test]
fn new_text_keeps_to_what_the_files_encoding_holds() {
    for (first_line, new, written) in [
        (&b"; coding: latin-1"[..], "é", Some(&b"\xE9"[..])),
        (b"; coding: iso-latin-1-unix", "€", None),
        (b"; coding: latin-1", "λ", None),
        (b"; coding: cp1252", "€", Some(b"\x80")),
        (b"; coding: us-ascii", "é", None),
        (b"; coding: gb2312", "體", None),
        (b"; coding: gbk", "體", Some(b"\xF3\x77")),
        (b"; caf\xE9", "é", None),
        (b"; caf\xE9", "e", Some(b"e")),
        (b"; caf\xE9, coding: utf-8", "é", Some("é".as_bytes())),
    ] {
        let text = |atom: &[u8]| [first_line, b"\n(f ", atom, b")\n"].concat();
        let folder = folder(&[("a.el", &text(b"x"))]);
        let arguments = ["replace", "x", new, "--write", "a.el"];
        let ran = finish(command("").args(arguments).current_dir(&folder), "");
        assert_eq!(ran.status, if written.is_some() { 0 } else { 2 }, "{new}: {}", ran.err);
        assert_eq!(read(&folder, "a.el"), text(written.unwrap_or(b"x")));
    }
}

#[test]
fn deep_matches_are_replaced_and_runaway_copying_is_refused() {
    let nested = |head: &str| format!("({head} ").repeat(9000) + "x" + &")".repeat(9000);
    assert!(run(&["replace", "(f _x)", "(g _x)"], &nested("f")).out == nested("g"));
    let ran = run(&["replace", "(f _x)", "(g _x _x)"], &nested("f"));
    assert!(ran.status == 2 && ran.err.contains("too large"), "{}", ran.err);
}

#[test]
fn no_search_is_exponential() {
    let text = format!("({})", "a ".repeat(20_000));
    assert_eq!(run(&["find", "(... a ... a ... a ... b)"], &text).status, 1);
    let ran = run(&["find", "(... _x ... _x ... _x ... b)"], &text);
    assert!(ran.status == 2 && ran.err.contains("too costly"), "{ran:?}");
}
