//! No command harms a file that it writes.

use std::fs;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::process::Stdio;

use crate::support::{command, folder, is_installed, read, run_in, shell};

fn definitions(count: usize, indent: &str) -> Vec<u8> {
    (0..count).flat_map(|n| format!("(define (f{n} x)\n{indent}(g x))\n").into_bytes()).collect()
}

fn entries(folder: &tempfile::TempDir) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn links_and_permissions_stay() {
    let folder = folder(&[("a", b" a"), ("b", b" b")]);
    let path = |name| folder.path().join(name);
    fs::set_permissions(path("a"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("a", path("soft")).unwrap();
    fs::hard_link(path("b"), path("hard")).unwrap();
    let ran = run_in(&folder, "fmt --write soft hard");
    assert_eq!((ran.status, &*ran.err), (0, "changed soft\nchanged hard\n2 files changed, of 2\n"));
    assert_eq!([read(&folder, "a"), read(&folder, "b")], [b"a\n", b"b\n"]);
    assert!(path("soft").is_symlink());
    assert_eq!(fs::metadata(path("a")).unwrap().mode() & 0o777, 0o750);
}

#[test]
fn a_file_is_done_once_whatever_its_names() {
    let folder = folder(&[("a.scm", &definitions(5000, "        "))]);
    shell(&folder, "ln a.scm b.scm && ln -s a.scm c.scm").clean();
    let ran = run_in(&folder, "fmt --write . a.scm");
    assert_eq!((ran.status, &*ran.err), (0, "changed ./a.scm\n1 file changed, of 1\n"));
    assert!(read(&folder, "b.scm") == definitions(5000, "  "));
}

#[test]
fn a_link_in_a_folder_changes_nothing_outside_it() {
    let folder = folder(&[("theirs/a.scm", b" (a)"), ("ours/b.scm", b"(b)\n")]);
    symlink("../theirs/a.scm", folder.path().join("ours/a.scm")).unwrap();
    assert!(run_in(&folder, "fmt --write ours").err.contains("a.scm: it is a symbolic link"));
    assert_eq!(read(&folder, "theirs/a.scm"), b" (a)");
}

#[test]
fn with_no_room_a_file_stays_whole() {
    let old = definitions(1000, "");
    for link in ["true", "ln a.scm b"] {
        let folder = folder(&[("a.scm", &old)]);
        let ran = shell(&folder, &format!("{link}; ulimit -f 8; $O fmt --write a.scm"));
        assert!(ran.status == 2 && ran.err.contains("left as it was"), "{ran:?}");
        assert!(
            read(&folder, "a.scm") == old && entries(&folder) <= 1 + usize::from(link != "true")
        );
    }
}

#[test]
fn a_read_only_file_and_a_fifo_are_left() {
    let folder = folder(&[("a.scm", b" (a)")]);
    let ran = shell(&folder, "chmod 444 a.scm; mkfifo b.scm; $O fmt --write a.scm b.scm /dev/null");
    assert_eq!((ran.status, ran.err.matches("not a regular file").count()), (2, 2));
    assert!(ran.err.contains("cannot write a.scm: it is read-only"), "{}", ran.err);
    assert_eq!(read(&folder, "a.scm"), b" (a)");
    assert!(fs::metadata(folder.path().join("b.scm")).unwrap().file_type().is_fifo());
}

#[test]
fn the_owner_and_the_acl_stay() {
    let folder = folder(&[("a.scm", b" (a)"), ("b.scm", b" (b)")]);
    // Only root can give a file away, and not every file system has ACLs.
    shell(&folder, "chown 12:34 a.scm");
    if !is_installed("setfacl") || shell(&folder, "setfacl -m u:56:rw a.scm").status != 0 {
        return;
    }
    let attributes = || shell(&folder, "getfacl -n a.scm b.scm").clean();
    let before = attributes();
    shell(&folder, "setfacl -d -m u:78:rw .").clean();
    assert_eq!(run_in(&folder, "fmt --write .").status, 0);
    assert_eq!((attributes(), read(&folder, "a.scm")), (before, b"(a)\n".into()));
}

#[test]
fn a_signal_leaves_whole_files_and_no_others() {
    let (old, new) = (definitions(300, ""), definitions(300, "  "));
    let names: Vec<_> = (0..60).map(|n| format!("{n}.scm")).collect();
    for signal in ["TERM", "HUP"] {
        let folder = folder(&names.iter().map(|name| (&name[..], &old[..])).collect::<Vec<_>>());
        let mut child =
            command("fmt --write .").current_dir(&folder).stdin(Stdio::null()).spawn().unwrap();
        // It has begun to write once it says so.
        std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0]).unwrap();
        shell(".", &format!("kill -{signal} {}", child.id()));
        child.wait().unwrap();
        assert_eq!(entries(&folder), names.len());
        assert!(names.iter().all(|name| [&old, &new].contains(&&read(&folder, name))));
    }
}

#[test]
fn bytes_that_we_do_not_change_stay() {
    for (flag, text) in [
        ("", &b";; -*- coding: latin-1 -*-\n(caf\xE9 ; \xFF\n@b)\n"[..]),
        ("", b";; -*- mode: lisp; coding: chinese-big5-dos; -*-\r\n(\xA5\x5C\r\n@b)\r\n"),
        ("--encoding big5", b"; \xA2\xA4\xF9\xF9 \xA2\n(\"\xA2\xA4\"\n@b)\n"),
        ("--encoding cp932", b"(\"\x87\x90\x81\xE0\xED\x40\xFA\x5C\"\n@b)\n"),
        ("--encoding iso-2022-jp", b"(\x1B$B$\"\x1B(B\n@b)\n"),
    ] {
        let at = text.iter().rposition(|&byte| byte == b'@').unwrap();
        let indented = |indent: &[u8]| [&text[..at], indent, &text[at + 1..]].concat();
        let folder = folder(&[("a.el", &indented(b"\t\t"))]);
        assert_eq!(run_in(&folder, &format!("check a.el {flag}")).clean(), "");
        assert_eq!(run_in(&folder, &format!("fmt --write a.el {flag}")).status, 0);
        assert_eq!(read(&folder, "a.el"), indented(b" "));
    }
}

#[test]
fn the_diff_applies() {
    let text = |indent: &str| {
        let long = String::from_utf8(definitions(4000, "  "))
            .unwrap()
            .replace("7 x)\n  ", &format!("7 x)\n{indent}"));
        let end = if indent.is_empty() { "" } else { "\n" };
        [
            ("large.scm", long.into_bytes()),
            ("crlf.scm", format!("\x0C\r\n(when a\r\n{indent}b)\r\n").into()),
            ("cr.scm", format!("(when a\r{indent}b)\r").into()),
            (
                "in/a \"b\".scm",
                [b"; \xFF\n(when a\n", indent.as_bytes(), b"b)", end.as_bytes()].concat(),
            ),
            ("in/a b.scm", format!("(when a\n{indent}b)\n").into()),
        ]
    };
    for (tool, apply) in
        [("patch", "patch -s -F0 -p0 --binary"), ("git", "git apply --whitespace=nowarn")]
    {
        let old = text("");
        let folder = folder(&old.each_ref().map(|(name, text)| (*name, &text[..])));
        if is_installed(tool) {
            shell(&folder, &format!("$O fmt --check . >diff 2>count; {apply} <diff")).clean();
            assert!(text("  ").iter().all(|(name, text)| read(&folder, name) == *text), "{tool}");
        }
    }
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let folder = folder(&[("a.scm", &definitions(5000, "")), ("b.scm", b")")]);
    for arguments in ["fmt --check a.scm", "check ."] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status =
            command(arguments).current_dir(&folder).stdout(writer).output().unwrap().status;
        assert_eq!(status.code(), Some(1), "{arguments}");
    }
}

#[test]
fn with_no_thread_to_be_had_one_does_the_work() {
    let folder = folder(&[("a.scm", b" (a)"), ("b.scm", b" (b)")]);
    let ran = shell(
        &folder,
        "export RUST_MIN_STACK=999999999999999; $O fmt --write . && echo ')' | $O check",
    );
    assert!(ran.status == 1 && ran.err.contains("2 files changed"), "{ran:?}");
}
