//! Tests libraries, files, help in error messages, and the corner cases of R7RS.

use crate::support::{Ran, command, finish, folder, run, run_in};

fn evaluate(text: &str) -> Ran {
    finish(command("run --max-heap 32M -e").arg(text), "")
}

/// Each value is the report's, or the one that Chez Scheme or Guile gives.
fn assert_values(cases: &[(&str, &str)]) {
    for (text, value) in cases {
        assert_eq!(evaluate(text).clean().trim_end(), *value, "{text}");
    }
}

#[test]
fn each_corner_has_the_reports_value() {
    let again = "(let ((k #f) (n 0)) (FORM ((a 1) (b (call/cc (lambda (c) (set! k c) 0)))) \
        (set! n (+ n a)) (set! a 10) (if (= b 0) (k 1) n)))";
    assert_values(&[
        ("(list 1d2 1F2 -1.5s-1 1l+2 #e1d2 '1d '|1d2|)", "(100.0 100.0 -0.15 100.0 100 1d |1d2|)"),
        ("'(|+NaN.0abc| |-inf.0x| |+inf|)", "(|+NaN.0abc| |-inf.0x| +inf)"),
        (
            "(map (lambda (x) (case x ((a 1 #\\b) 1) ((2.5 1/2) 2) (() 0) ((c d e f g) 3)
               (else 4))) '(1 #\\b 1/2 g 1.0))",
            "(1 1 2 3 4)",
        ),
        (
            "(define (f x) (if (eq? x 'a) 1 2)) (define before (f 'b))
             (set! eq? list) (list before (f 'b))",
            "(2 1)",
        ),
        ("(list (map + '(1 2 3) '(10 20)) (map list '(1 2) '(3 4) '(5)))", "((11 22) ((1 3 5)))"),
        (
            "(define-record-type p (make x) p? (x get)) (define (f r) (list (get r)))
             (define one (f (make 1))) (set! get p?) (list one (f 2))",
            "((1) (#f))",
        ),
        ("(let ((t 2)) `(1 ,@t))", "(1 . 2)"),
        (
            "(eval (let ((p '((list 1) (list 2 3)))) ``(,@,@p 9)) (interaction-environment))",
            "(1 2 3 9)",
        ),
        (&again.replace("FORM", "let"), "2"),
        (&again.replace("FORM", "letrec"), "2"),
        ("(letrec ((x (call/cc list))) (if (pair? x) ((car x) (lambda () x)) (eq? x (x))))", "#t"),
        ("(round (* 1e9 (log (/ (expt 10 400) 3))))", "919935424909.0"),
        ("(round (/ (sqrt (/ (expt 10 401) 3)) 1e190))", "18257418584.0"),
        ("(inexact (+ (expt 2 128) (expt 2 75) 2))", "3.4028236692093854e38"),
        ("(list (/ 1e200+1e200i 1e200+1e200i) (exp 1000+0.i))", "(1.0+0.0i +inf.0+0.0i)"),
        ("(string->number (number->string -0. 2) 2)", "-0.0"),
        (r#"(list (string-ci=? "ẞ" "ß") (digit-value #\x1d7d9))"#, "(#t 1)"),
        ("'(#0=(a . #0#) #1=#(b) #1#)", "(#0=(a . #0#) #(b) #(b))"),
        ("(let ((x (list 1))) (write-shared (list x x)) (newline))", "(#0=(1) #0#)"),
        (r##"(read (open-input-string "#!fold-case ABC"))"##, "abc"),
        (r#"(guard (e (#t (read-error? e))) (read (open-input-string "(")))"#, "#t"),
        (r#"(guard (e (#t (file-error? e))) (open-input-file "/no/such"))"#, "#t"),
        (
            "(define car 1) (eval '(b:car '(2)) \
             (environment '(prefix (scheme base) b:) '(only (scheme base) quote)))",
            "2",
        ),
        ("(define (list . _) 0) (let-values (((a) 1)) (guard (e (#t a)) (raise 2)))", "1"),
    ]);
}

#[test]
fn a_hint_survives_an_earlier_comment_that_looks_like_utf16() {
    // The error's excerpt starts somewhere in the comment.
    for shift in 0..2 {
        let comment = [&b";"[..], &b"\xFF\xFE".repeat(400), &b"\xFF".repeat(shift)].concat();
        let ran = run("run", [&comment[..], b"\n(let ((total 1)) totl)"].concat());
        assert!(ran.err.contains("did you mean `total`?"), "{}", ran.err);
    }
}

#[test]
fn an_error_says_how_to_mend_it() {
    for (text, lesson) in [
        ("(lenght 1)", "did you mean `length`?"),
        ("(let ((total 1)) totl)", "did you mean `total`?"),
        ("(1 + 2)", "the operator comes first: (+ 1 2)"),
        ("(eval '(`l))", "not a procedure"),
        ("(let (x 1) x)", "`x` is wrong here; the shape is (let ((x 1)) ...)"),
        ("(let-values ((1 2)) 3)", "malformed expression: (let-values ((1 2)) 3)"),
        ("(define (f a . b) a)\n(f)", "it is defined as (f a . b), at <expression>:1:1"),
        (
            "(define (f n) (if (= n 0) (car n) (+ 1 (f (- n 1))))) (list (f 5))",
            "in f, at <expression>:1:40 (5 times)",
        ),
        ("(define-syntax m (syntax-rules () ((_ a) (car a))))\n(m 1)", "2 | (m 1)"),
        ("(define-syntax m (syntax-rules () ((_ a) a))) (m)", "patterns: (_ a)"),
        (
            "(define-record-type p (make) p? (x p-x)) (p-x 1)",
            "p-x: expected a record of type p, found 1",
        ),
        ("(member 9 '#0=(1 2 . #0#) =)", "member: expected a list, found #0=(1 2 . #0#)"),
        ("(raise 'up)", "uncaught exception: up"),
    ] {
        let ran = evaluate(text);
        assert!(ran.status == 1 && ran.err.contains(lesson), "{text}: {}", ran.err);
    }
}

#[test]
fn a_limit_stops_any_macro_and_no_handler_swallows_it() {
    let macros = ["(m)", "(begin (m))", "(list (m))", "(let () (m))"]
        .map(|body| format!("(define-syntax m (syntax-rules () ((_) {body}))) (m)"));
    for text in macros.iter().map(String::as_str).chain(["(guard (e (#t 0)) (let f () (+ 1 (f))))"])
    {
        assert!(evaluate(text).err.contains("raise the limit"), "{text}");
    }
}

#[test]
fn libraries_are_found_and_keep_to_themselves() {
    let library = b"(define-library (a b) (export (rename next! step) twice) \
        (import (scheme base)) (include \"b.scm\"))";
    let included = b"(define n 0) (define (next!) (set! n (+ n 1)) n) \
        (define-syntax twice (syntax-rules () ((_) (+ (next!) (next!)))))";
    let folder = folder(&[
        ("lib/a/b.sld", library),
        ("lib/a/b.scm", included),
        (
            "main.scm",
            br#"(import (scheme base) (prefix (a b) b:))
            (define n 9) (define + -)
            (define out (open-output-file "out.txt"))
            (write (list (b:step) (b:twice) n (command-line)) out)
            (dynamic-wind list (lambda () (exit 7)) (lambda () (display "left")))"#,
        ),
    ]);
    let ran = finish(command("run -I lib main.scm x -1").current_dir(&folder), "");
    assert_eq!((ran.status, ran.out.as_str()), (7, "left"), "{}", ran.err);
    assert_eq!(
        std::fs::read_to_string(folder.path().join("out.txt")).unwrap(),
        r#"(1 5 9 ("main.scm" "x" "-1"))"#
    );
    assert!(run("run -", "(define-library (a) (import (a)))").err.contains("imports itself"));
}

#[test]
fn frames_of_any_size_call_each_other() {
    for count in [1, 250, 253, 254, 255, 256, 257, 70_000] {
        let calls: String = (0..count).map(|n| format!("(same {n})")).collect();
        let program = format!(
            "(define (same x) x) (define (sum . all) (apply + all))
             (define (wide) (sum {calls})) (define (tail) (wide)) \
                 (+ (tail) (call/cc (lambda (k) (k (wide)))))"
        );
        let ran = run("run -", format!("(write (let () {program}))"));
        assert_eq!(ran.clean(), (count * (count - 1_u64)).to_string());
    }
}

#[test]
fn a_primitive_can_be_redefined_after_its_use_is_compiled() {
    let program =
        "(define (f a b) (list (vector-set! a 0 b) (cadr a) (symbol? a) (string-set! a 1 b)))
        (define (g n) (if (= n 0) 'end (remainder n 1)))
        (set! vector-set! list) (set! cadr -) (set! symbol? +) (set! string-set! max)
        (define (remainder n step) (g (- n step)))
        (list (f 2 3) (g 1000))";
    let ran = finish(command("run --max-recursion 50 -e").arg(program), "");
    assert_eq!(ran.clean(), "(((2 0 3) -2 2 3) end)\n");
}

#[test]
fn a_form_sees_the_definitions_that_follow_it() {
    let with = |definition: &str| {
        format!(
            "(define h 'users) (define-syntax later (syntax-rules () ((_ x) (define x 'macros))))
             (define-syntax d (syntax-rules () ((_ n) (begin (define (n) h) {definition}))))
             (d f) (list (f) h)"
        )
    };
    assert_values(&[
        (&with("(define-values (h) 'macros)"), "(macros users)"),
        (&with("(begin (begin (later h)))"), "(macros users)"),
        (&with("(cond-expand (r7rs (define h 'macros)))"), "(macros users)"),
        (
            "(define-syntax d (syntax-rules () ((_ n) (begin (define (n) (get (make 1)))
               (define-record-type box (make x) box? (x get))))))
             (d f) (f)",
            "1",
        ),
        (
            "(define-library (a) (export f) (import (scheme base))
               (begin (define (f) (list (twice 2) (thrice 2)))
                      (define-syntax times (syntax-rules ()
                        ((_ name n) (define-syntax name (syntax-rules () ((_ x) (* n x)))))))
                      (define-syntax twice (syntax-rules () ((_ x) (* 2 x))))
                      (times thrice 3)))
             (import (a)) (f)",
            "(4 6)",
        ),
    ]);
}

#[test]
fn the_forms_of_a_begin_still_run_in_order() {
    let define = |n| format!("(define-syntax m (syntax-rules () ((_ . _) (display {n}))))");
    let twice = format!("(begin {} (m tmp) {} (m tmp))", define(1), define(2));
    let in_macro = format!("(define-syntax go (syntax-rules () ((_) {twice}))) (go)");
    assert_values(&[(&twice, "12"), (&in_macro, "12")]);
    let ran = evaluate("(begin (display 1) (define-syntax m 2))");
    assert_eq!((ran.status, ran.out.as_str()), (1, "1"));
}

#[test]
fn a_literal_matches_by_its_binding() {
    let program = |library: &str, exports: &str, own: &str| {
        format!(
            "(define-library (a) (export m {exports}) (import (scheme base))
               (begin {library} (define-syntax m (syntax-rules (to else)
                                  ((_ to) 'to) ((_ else) 'else) ((_ x) 'other)))))
             (import (a)) {own} (list (m to) (m else))"
        )
    };
    assert_values(&[
        (&program("(define to 1)", "", "(define to 2)"), "(other else)"),
        (&program("(define to 1)", "", ""), "(other else)"),
        (&program("(define to 1)", "to", ""), "(to else)"),
        (&program("", "", "(define else 2)"), "(to other)"),
    ]);
}

#[test]
fn a_bound_ellipsis_is_an_ordinary_name() {
    let with = |call| {
        format!(
            "(let ((... 2))
               (let-syntax ((s (syntax-rules () ((_ x ...) '(x ...)) ((_ . r) 'ok)))) {call}))"
        )
    };
    assert_values(&[(&with("(s a b c)"), "ok"), (&with("(s a b)"), "(a b)")]);
}

#[test]
fn code_that_contains_itself_is_refused() {
    for text in [
        "#0=(begin #0#)",
        "#0=(begin (begin 1) (import (scheme base)) #0#)",
        "#0=(car #0#)",
        "#0=(define (f) #0#)",
        "(lambda () #0=(begin (begin 1) #0#))",
        "`#0=(a #0#)",
        "#0=(cond-expand (else #0#))",
        "(define-syntax m (syntax-rules () ((_ x) (begin x)))) #0=(m #0#)",
        "(define-library (a) #0=(cond-expand (else #0#)))",
    ] {
        assert!(evaluate(text).err.contains("the code contains itself: #0=("), "{text}");
    }
    assert_values(&[("(length #0=(list '#0#))", "1")]);
}

#[test]
fn files_that_read_each_other_for_ever_are_named() {
    let folder = folder(&[
        ("a.scm", br#"(include "b.scm")"#),
        ("b.scm", br#"(define (f) (include "./a.scm" "a.scm"))"#),
        ("load.scm", br#"(load "load.scm")"#),
        ("l.sld", br#"(define-library (l) (import (scheme base)) (begin (include "twice.scm")))"#),
        ("twice.scm", br#"(include "twice.scm") (include "twice.scm")"#),
        ("count.scm", br#"(set! n (+ n 1)) (if (< n 100) (load "count.scm"))"#),
        ("main.scm", br#"(define n 0) (load "count.scm") (display n)"#),
    ]);
    for (file, circle) in [
        ("a.scm", "a.scm -> b.scm -> a.scm"),
        ("load.scm", "load.scm -> load.scm"),
        ("l.sld", "twice.scm -> twice.scm"),
    ] {
        let ran = run_in(&folder, &format!("run {file}"));
        assert!(ran.err.contains(&format!("in a circle: {circle}\n")), "{}", ran.err);
    }
    assert_eq!(run_in(&folder, "run main.scm").clean(), "100");
}

/// These would take minutes if their time grew with the square of the depth.
#[test]
fn handlers_and_parameters_nest_deeply() {
    let program = "(define p (make-parameter 1)) (define q (make-parameter 2))
        (define (decline n) (if (= n 0) (raise 'up) (guard (e ((string? e) 0)) (decline (- n 1)))))
        (define (sum n) (if (= n 0) (q) (parameterize ((q n)) (+ (p) (sum (- n 1))))))
        (list (guard (e (#t e)) (decline 50000)) (sum 200000))";
    assert_eq!(finish(command("run -e").arg(program), "").clean(), "(up 200001)\n");
}
