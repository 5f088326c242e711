//! `find` and `replace` on text whose expressions are not one item each.

use ourscheme::{Dialect, SyntaxTree};

use crate::support::{Ran, command, finish};

fn run(dialect: &str, arguments: &[&str], text: &str) -> Ran {
    finish(command("").args(arguments).args(["--dialect", dialect]), text)
}

#[test]
fn only_a_run_takes_what_may_be_any_number_of_items() {
    for (dialect, text) in [
        ("emacs-lisp", "`(f ,c ,@body)"),
        ("common-lisp", "`(f c ,.body)"),
        ("common-lisp", "``(f c ,,@body)"),
        ("common-lisp", "(f #+sbcl 1 #-sbcl 2)"),
        ("clojure", "(f c #?@(:clj [1 2]))"),
        ("clojure", "(f c #?(:clj 1))"),
        ("clojure", "`(f c ~@body)"),
        ("guile", "#~(f c #$@body)"),
        ("racket", "#'(f body ...)"),
        ("racket", "#'(f body ...+)"),
        ("emacs-lisp", "`(f c ',@body)"),
        ("fennel", "(f c ...)"),
    ] {
        let ran = run(dialect, &["replace", "(f _a _b)", "(g _a _b)"], text);
        assert_eq!((ran.status, &*ran.out), (0, text));
        let place = format!("<stdin>:1:{}: ", text.find('(').unwrap() + 1);
        assert!(ran.err.contains(&place) && ran.err.contains("any number"), "{}", ran.err);

        let ran = run(dialect, &["find", "(f _a _b)"], text);
        assert!(ran.status == 1 && ran.err.contains("left out 1 place"), "{ran:?}");

        let ran = run(dialect, &["replace", "(f _a...)", "(g _a...)"], text);
        assert_eq!(ran.clean(), text.replace("(f", "(g"));
    }
}

#[test]
fn what_is_sure_to_be_one_item_is_taken() {
    for (dialect, pattern, text) in [
        ("clojure", "(f _ _)", "(f #?(:clj 1 :cljs 2) #?(:bb 1 :default 2))"),
        ("common-lisp", "(f ,@_x)", "`(f ,@body)"),
        ("common-lisp", "(f ... _x ...)", "`(f ,@body last)"),
        ("common-lisp", "(f #+_ _)", "(f #+sbcl 1)"),
        ("guile", r"(f _x \...)", "(f a ...)"),
        ("clojure", "{... :c 3 ...}", "{:a 1 #?@(:clj [:b 2]) :c 3}"),
    ] {
        assert_eq!(run(dialect, &["find", pattern, "--count"], text).clean(), "1\n", "{text}");
    }
}

#[test]
fn a_place_for_one_item_gets_exactly_one() {
    const UNWRAP: [&str; 2] = ["(do _x...)", "_x..."];
    for (dialect, [pattern, template], text, reason) in [
        ("common-lisp", UNWRAP, "`(do ,@body)", "the prefix before it"),
        ("common-lisp", ["(old ...)", ""], "(f #+a (old) #-a (old 2))", "the prefix before it"),
        ("clojure", UNWRAP, "`{:a (do ~@body)}", "would become values"),
        ("clojure", UNWRAP, "#?(:clj (do a b c))", "would become values"),
        ("guile", UNWRAP, "(f (do a b) ...)", "would repeat something else"),
        ("guile", ["(debug _)", ""], "(f (a) (debug x) ...)", "would repeat something else"),
        ("guile", ["(f (a _x) _y...)", "(f _x 1 _y...)"], "(f (a x) ...)", "any number"),
        ("emacs-lisp", ["(do _ _b)", "(do _b)"], "(do\n;;;###autoload\n(a)\n(b))", "a cookie"),
    ] {
        let ran = run(dialect, &["replace", pattern, template], text);
        assert!(ran.status == 0 && ran.out == text && ran.err.contains(reason), "{ran:?}");
    }
    assert_eq!(run("clojure", &["replace", "1", "1 :b 2"], "{:a 1}").clean(), "{:a 1 :b 2}");
}

#[test]
fn a_feature_is_not_code() {
    let text = "(f #+(or a b) (or c d) #-(and (or e f)) x)";
    let ran = run("common-lisp", &["replace", "(or _a _b)", "(any _a _b)"], text);
    assert_eq!(ran.clean(), "(f #+(or a b) (any c d) #-(and (or e f)) x)");
    let ran = run("common-lisp", &["replace", "#+(or _a _b) _x", "#+_a _x"], text);
    assert_eq!(ran.clean(), "(f #+a (or c d) #-(and (or e f)) x)");
    let ran = run("clojure", &["replace", ":default", ":else"], "#?(:clj :default :default 1)");
    assert_eq!(ran.clean(), "#?(:clj :else :default 1)");
}

#[test]
fn metadata_is_not_the_name() {
    let text = "(def ^:private ^{:a 1} limit 5)";
    for arguments in [
        &["find", "(def limit _name)", "--print", "limit"][..],
        &["find", "(def _name _)", "--where", "_name=^limit$", "--print", "_name"],
        &["find", "(def ^{:a _} _name _)", "--print", "_name"],
        &["find", "(def ...)", "--has", "limit", "--print", "limit"],
        &["find", "_name", "--where", "_name=limit$", "--print", "_name"],
    ] {
        assert_eq!(run("clojure", arguments, text).clean(), "limit\n", "{arguments:?}");
    }
    let ran = run("clojure", &["find", "(fn [_x] _x)", "--count"], "(fn [^long n] n)");
    assert_eq!(ran.clean(), "1\n");
}

#[test]
fn a_replacement_keeps_metadata_or_is_skipped() {
    let text = "(def ^:private ^long limit 5)";
    for (pattern, template, expected) in [
        ("limit", "most", "(def ^:private ^long most 5)"),
        ("(def limit _v)", "(def most _v)", "(def ^:private ^long most 5)"),
        ("(def limit _v)", "(do (defonce limit _v))", "(do (defonce ^:private ^long limit 5))"),
        ("(def limit _v)", "(def _v limit)", "(def 5 ^:private ^long limit)"),
        ("(def _name _v)", "(set _v _name)", "(set 5 ^:private ^long limit)"),
        ("(def ^long _name _v)", "(def ^int _name _v)", "(def ^:private ^int limit 5)"),
        ("(def limit ...)", "", ""),
    ] {
        assert_eq!(run("clojure", &["replace", pattern, template], text).clean(), expected);
    }
    let ran = run("clojure", &["replace", "(def limit _v)", "_v"], text);
    assert!(ran.out == text && ran.err.contains("metadata in it would be lost"), "{ran:?}");
}

#[test]
fn a_cookie_belongs_to_its_form() {
    let removed = |text| run("emacs-lisp", &["replace", "(defun f ...)", ""], text).clean();
    assert_eq!(removed("(a)\n;;;###autoload\n(defun f () 1)\n(defvar x)"), "(a)\n(defvar x)");
    assert_eq!(removed(";;;###cal-autoload\n;; Why.\n(defun f () 1)\n(b)"), ";; Why.\n(b)");
    assert_eq!(removed(";;;###autoload\n;;;####\n;;;###a-autoload\n(defun f)\n"), ";;;####\n");
    assert_eq!(removed(";;;###autoload (put 'f)\n(defun f ())\n"), ";;;###autoload (put 'f)\n");

    let text = ";;;###autoload\n(progn (a) (b))\n";
    let ran = run("emacs-lisp", &["replace", "(progn _x...)", "_x..."], text);
    assert!(ran.out == text && ran.err.contains("a cookie such as"), "{ran:?}");

    let mut tree = SyntaxTree::parse(text, Dialect::EmacsLisp);
    tree.edit([tree.node_at(15).parent().unwrap().insert_before("(c)")]);
    assert_eq!(tree.text(), format!("(c)\n{text}"));
    tree.edit([tree.node_at(19).parent().unwrap().remove()]);
    assert_eq!(tree.text(), "(c)\n");
}

#[test]
fn a_cookie_goes_with_its_form_wherever_a_long_file_is_cut() {
    let filler = format!("(defvar x \"{}\")\n", "a".repeat(1000));
    let text = format!("{filler};;;###autoload\n(defun f () \"{}\")\n", "b".repeat(3000));
    let ran = run("emacs-lisp", &["replace", "(defun f ...)", ""], &text.repeat(1200));
    assert!(ran.clean() == filler.repeat(1200));
}

#[test]
fn a_comma_belongs_to_its_item() {
    for (pattern, template, text, expected) in [
        ("2", "", "[1, 2, 3] [2, 3] [1, 2] [1, 2, 2] [2] [1, 2,]", "[1, 3] [3] [1] [1] [] [1,]"),
        ("2", "", "[1,\n 2,\n 3,\n 2]", "[1,\n 3]"),
        ("2", "", "[1\n , 2\n , 3]", "[1\n , 3]"),
        ("(f _a _b)", "(f _b)", "(f 1, 2)", "(f 2)"),
        ("[_a _b _c]", "[_c _a]", "[1, 2, 3]", "[3, 1]"),
        ("[_a _b]", "[_b]", "[1, 2]", "[2]"),
        ("[_a _b]", "[_b _a]", "[1, 2]", "[2, 1]"),
        ("{_x... :b _ _y...}", "{_x... _y...}", "{:a 1, :b 2, :c 3}", "{:a 1, :c 3}"),
        ("{_x... :b _ _y...}", "{_x... _y...}", "{:b 2, :c 3} {:a 1, :b 2}", "{:c 3} {:a 1}"),
    ] {
        assert_eq!(run("clojure", &["replace", pattern, template], text).clean(), expected);
    }
    let mut tree = SyntaxTree::parse("[1, 2, 3]", Dialect::Clojure);
    tree.edit([tree.node_at(1).remove(), tree.node_at(7).remove()]);
    assert_eq!(tree.text(), "[2]");
}
