//! Files that only share a name with ours.

use crate::support::{folder, read, run, run_in};

const FOREIGN: [(&str, &[u8]); 10] = [
    ("a.sls", b"web:\n  pkg.installed:\n    - name: nginx\n"),
    ("b.sls", b"# -*- coding: utf-8 -*-\n{% set a = f('b') %}\ninclude:\n  - .c\n"),
    ("k.cl", b"__kernel void f(global int *a)\n{\n    a[0] = 1;\n}\n"),
    ("l.cl", b"/* Copyright (c)\n */\n#define N 4\nvoid f() {\n    g(N);\n}\n"),
    ("m.sld", b"<?xml version=\"1.0\"?>\n<a>\n  <b/>\n</a>\n"),
    ("n.kicad_new", b"{\n  \"a\": [\n    1\n  ]\n}\n"),
    ("dune", b"(* -*- tuareg -*- *)\nlet () =\n  f ()\n"),
    ("s.rkt", b"#lang unheard-of\nfun f(x):\n  x + 1\n"),
    ("t.rkt", b"#lang errortrace at-exp racket\n(f @g{a\n      b})\n"),
    ("u.rkt", b"#lang scribble/manual\n@title{It's :)}\n"),
];

#[test]
fn in_a_folder_they_are_skipped_with_a_note() {
    let folder = folder(&FOREIGN);
    for arguments in ["check .", "fmt --check .", "fmt --write ."] {
        let ran = run_in(&folder, arguments);
        assert_eq!(
            (ran.status, ran.err.matches("note: skipped").count()),
            (0, FOREIGN.len()),
            "{ran:?}"
        );
    }
    assert!(FOREIGN.iter().all(|(name, text)| read(&folder, name) == *text));
}

#[test]
fn a_named_one_is_never_written() {
    let others: [(&str, &[u8]); 5] = [
        ("j.kicad_jobset", FOREIGN[5].1),
        ("x.janet", b"(def a ``\n      b``)\n"),
        ("y.hy", b"(setv a #[[\n      b]])\n"),
        ("notes.txt", b"Some words\n  and more\n"),
        ("late.rkt", b"#lang unheard-of\n(1 + 2)\nfun f(x):\n  x + 1\n"),
    ];
    for (name, text) in FOREIGN.into_iter().chain(others) {
        let folder = folder(&[(name, text)]);
        assert_eq!(run_in(&folder, &format!("fmt --write {name}")).status, 1, "{name}");
        assert_eq!(read(&folder, name), text);
        assert_eq!(run(&format!("fmt --stdin-name {name}"), text).out.as_bytes(), text);
    }
}

#[test]
fn the_flag_or_the_settings_may_say_what_it_is() {
    let settings = b"[dialects]\n'*.hy' = 'wat'\n'y.*' = 'racket'\n";
    let folder =
        folder(&[("x.janet", b" (a)"), ("y.hy", b" {a\nb}"), (".ourscheme.toml", settings)]);
    assert_eq!(run_in(&folder, "fmt --dialect guile x.janet").clean(), "(a)\n");
    assert_eq!(run_in(&folder, "fmt y.hy").clean(), "{a\n b}\n");
    assert_eq!(run_in(&folder, "print --style arrays .").clean(), "[\"a\",\"b\"]\n");
}

#[test]
fn a_slip_does_not_make_a_file_foreign() {
    for text in
        ["define (f x)\n  g x)\n", "(f))\n  a b\n  c d)\n", "(f \"a)\n(g \"b\nsome words\")\nx y\n"]
    {
        assert_eq!(run_in(folder(&[("a.scm", text.as_bytes())]), "check .").status, 1, "{text}");
    }
}

#[test]
fn atoms_at_top_level_are_still_ours() {
    for (name, text) in [
        ("a.ss", "#lang racket/signature\na b\n"),
        ("a.rkt", "#lang lazy\n1 2\nx\n'a 'b\n\"c\"\n"),
        ("a.lisp", "#+sbcl a\n#-sbcl\n(b)\n"),
        ("a.scm", "#!/bin/sh\nexec guile -s $0\n!#\n#!r6rs\n(a)\n"),
        ("a.el", ":; exec emacs --script $0\n(a)\n"),
    ] {
        assert_eq!(
            run_in(folder(&[(name, text.as_bytes())]), "fmt --check .").err,
            "0 files would change, of 1\n"
        );
    }
}
