//! Renaming with `replace`, where names have packages or namespaces.

use crate::support::{Ran, command, finish};

fn run(dialect: &str, arguments: &[&str], text: &str) -> Ran {
    finish(command("").args(arguments).args(["--dialect", dialect]), text)
}

#[test]
fn a_hole_may_stand_for_a_half_of_a_qualified_name() {
    const CLOJURE: &str = "(old b/old c.d/old :b/old b/older 1/2 \"b/old\")";
    const LISP: &str = "(old p:old P::OLD #:old :old |p:old|)";
    for (dialect, pattern, template, text, expected) in [
        (
            "clojure",
            "_q/old",
            "_q/new",
            CLOJURE,
            "(old b/new c.d/new :b/old b/older 1/2 \"b/old\")",
        ),
        (
            "clojure",
            ".../old",
            ".../new",
            CLOJURE,
            "(new b/new c.d/new :b/old b/older 1/2 \"b/old\")",
        ),
        ("clojure", "b/_n", "x/_n", CLOJURE, "(old x/old c.d/old :b/old x/older 1/2 \"b/old\")"),
        ("clojure", "_q/_n", "_n", CLOJURE, "(old old old :b/old older 1/2 \"b/old\")"),
        ("clojure", "(f _n)", "(str/_n)", "(f trim)", "(str/trim)"),
        ("clojure", "(.../old ...)", "(.../new 0 ...)", "(b/old 1)", "(b/new 0 1)"),
        ("clojure", "(_q/a _q/b)", "_q", "(x/a x/b) (x/a y/b)", "x (x/a y/b)"),
        ("clojure", ":a/_b", ":c", "[:a/_b :a/b]", "[:c :a/b]"),
        ("clojure", r"a/\_b", r"c/\_b", "[a/_b a/b]", "[c/_b a/b]"),
        ("common-lisp", "...:old", "...:new", LISP, "(new p:new P::new #:new :old |p:old|)"),
        ("common-lisp", "p:_n", "q:_n", LISP, "(old q:old q::OLD #:old :old |p:old|)"),
        ("common-lisp", "_p:old", "_p::new", LISP, "(old p::new P::new #:new :old |p:old|)"),
        ("common-lisp", "_p::old", "_p:old", LISP, "(old p:old P:old #:old :old |p:old|)"),
    ] {
        assert_eq!(run(dialect, &["replace", pattern, template], text).clean(), expected);
    }
    let found = run("clojure", &["find", "_q/old", "--where", "_q=^c", "--print", "_q"], CLOJURE);
    assert_eq!(found.clean(), "c.d\n");
}

#[test]
fn a_name_is_never_written_out_as_letters_in_silence() {
    let text = "(f (g)) (f a/b) (f 1)";
    let ran = run("clojure", &["replace", "(f _n)", "str/_n"], text);
    assert_eq!((&*ran.out, ran.err.matches("not a plain symbol").count()), (text, 3));
    for (dialect, template) in [("guile", "str/_n"), ("clojure", "my-_n"), ("clojure", ":_n")] {
        let ran = run(dialect, &["replace", "(f _n)", template], text);
        assert!(ran.status == 2 && ran.err.contains(r"write `\_n`"), "{ran:?}");
    }
    assert_eq!(
        run("guile", &["replace", "(f _n)", r"(my-\_n a_n)"], "(f 1)").clean(),
        "(my-_n a_n)"
    );
    assert_eq!(run("emacs-lisp", &["replace", "(_q/old)", "x"], "(a)").status, 2);
}

#[test]
fn a_bare_hole_that_the_template_ignores_is_refused() {
    let text = "(fn [_req] 1)";
    let ran = run("clojure", &["replace", "_req", "req"], text);
    assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(r"`\_req`"), "{ran:?}");
    assert_eq!(run("clojure", &["replace", r"\_req", "req"], text).clean(), "(fn [req] 1)");
    let narrowed = ["replace", "_x", "2", "--where", "_x=^1$"];
    assert_eq!(run("clojure", &narrowed, text).clean(), "(fn [_req] 2)");
    assert_eq!(run("clojure", &["replace", "_x", "[_x]"], "a").clean(), "[a]");
}

#[cfg(unix)]
#[test]
fn the_commands_that_the_notes_show_finish_the_job() {
    use crate::support::{folder, read, shell};
    for (file, arguments, text, expected) in [
        ("a.clj", "old new", "(old (b/old 1) :b/old)", "(new (b/new 1) :b/old)"),
        (
            "a.clj",
            "'(old _x...)' \"(old '_x... 0)\"",
            "(old 1) (b/old 2)",
            "(old '1 0) (b/old '2 0)",
        ),
        ("a.clj", "'(a (b _q))' '(c (b _q))'", "(x/a (y/b 1))", "(x/c (y/b 1))"),
        ("a.clj", "'(old _x)' '(when _x (new))'", "(b/old 1)", "(b/old 1)"),
        ("a.clj", "'(get _m _k)' '(_k _m)'", "(b/get 1 2)", "(b/get 1 2)"),
        ("a.lisp", "p:old p:new", "(p:old p::old)", "(p:new p::new)"),
        ("a.clj", "--not-in '(q ...)' old new", "(b/old (q b/old))", "(b/new (q b/old))"),
        ("a b.lisp", "old new", "(old p::old #:old :old)", "(new p::new #:new :new)"),
        ("a.kicad_mod", "F.Cu B.Cu", "(a F.Cu \"F.Cu\")", "(a B.Cu \"B.Cu\")"),
        ("a.kicad_mod", "'\"a\"' '\"b c\"'", "(f a)", "(f \"b c\")"),
    ] {
        let files = folder(&[(file, text.as_bytes())]);
        let first = shell(&files, &format!("\"$O\" replace {arguments} --write '{file}'"));
        for (_, rest) in first.err.lines().filter_map(|note| note.split_once("run: ourscheme")) {
            assert_eq!(shell(&files, &format!("\"$O\"{rest}")).status, 0, "{rest}");
        }
        assert_eq!(String::from_utf8(read(&files, file)).unwrap(), expected, "{}", first.err);
    }
}
