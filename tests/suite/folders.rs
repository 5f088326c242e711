//! Which files a folder stands for, and the settings that apply to them.

use crate::support::{folder, run_in};

fn printed(folder: impl AsRef<std::path::Path>, path: &str) -> String {
    run_in(folder, &format!("print --style compact {path}")).clean().replace('\n', " ")
}

#[test]
fn ignore_files_count_only_inside_their_repository() {
    let folder = folder(&[
        (".gitignore", b"*"),
        ("repo/.git/info/exclude", b"a.el"),
        ("repo/.gitignore", b"b*.el\nf.el"),
        ("repo/src/.gitignore", b"!bb.el"),
        ("repo/src/.ignore", b"c.el"),
        ("repo/src/a.el", b"a"),
        ("repo/src/b.el", b"b"),
        ("repo/src/bb.el", b"bb"),
        ("repo/src/c.el", b"c"),
        ("repo/src/d.el", b"d"),
        ("repo/src/module/.git", b"gitdir: elsewhere"),
        ("repo/src/module/f.el", b"f"),
    ]);
    for path in ["repo", "repo/src"] {
        assert_eq!(printed(&folder, path), "bb d f ");
    }
}

#[cfg(unix)]
#[test]
fn a_fifo_is_never_opened() {
    let script = "mkfifo .gitignore .ignore .ourscheme.toml b.el && $O check .";
    assert_eq!(
        crate::support::shell(folder(&[("a.el", b"a")]), script).clean(),
        "1 file, 0 errors\n"
    );
}

#[test]
fn whole_names_are_known() {
    let names = [
        ".emacs",
        ".sbclrc",
        "a.lsp",
        "dune-workspace",
        "dune.inc",
        "fp-lib-table",
        "sym-lib-table",
    ];
    let folder = folder(&names.map(|name| (name, &b"(1.10)"[..])));
    assert_eq!(printed(&folder, "."), "(1.10) ".repeat(names.len()));
}

#[test]
fn the_settings_exclude_files() {
    let folder = folder(&[
        (".ourscheme.toml", b"exclude = ['vendor/', '*.gen.el']"),
        ("a.el", b"a\n"),
        ("src/b.gen.el", b" b"),
        ("vendor/c.el", b" c"),
    ]);
    assert_eq!(printed(&folder, "."), "a ");
    assert_eq!(run_in(&folder, "fmt --check . vendor").err, "0 files would change, of 1\n");
    let ran = run_in(&folder, "fmt vendor/c.el");
    assert_eq!((ran.status, &*ran.out), (0, " c"));
    assert!(ran.err.contains("the settings exclude it"));
}

#[test]
fn bad_settings_are_reported_once_and_nothing_is_written() {
    let folder = folder(&[
        (".ourscheme.toml", b"\n[dialects]\na = 'b'"),
        ("a.el", b" a"),
        ("b/b.el", b" b"),
    ]);
    let ran = run_in(&folder, "fmt --write . a.el");
    assert_eq!((ran.status, ran.err.matches("line 3: expected a dialect").count()), (2, 1));
    assert!(ran.err.ends_with("0 files changed, of 0\n"), "{}", ran.err);
}

#[test]
fn a_query_is_known_by_its_folder_and_its_text() {
    let query = b"(call . (_)* @a (#eq? @a \"x\"))\n\"b\" @c";
    let scheme = b"(define (f) #\\( ',@a)";
    let folder = folder(&[
        ("queries/c/a.scm", query),
        ("queries/b.scm", scheme),
        ("c.scm", query),
        ("queries/d.scm", b"(a . (b) (c))"),
    ]);
    assert_eq!(run_in(&folder, "check .").clean(), "4 files, 0 errors\n");
}
