//! Tests that memory follows the largest form, and that running out of it is an ordinary error.

use crate::support::{Ran, folder, read, shell};

/// Runs a script with 250 MB of address space, which threads would spend on arenas of their own.
fn in_little_memory(files: &tempfile::TempDir, script: &str) -> Ran {
    shell(files, &format!("export MALLOC_ARENA_MAX=1; ulimit -v 250000; {script}"))
}

#[test]
fn many_small_forms_are_searched_and_changed() {
    let files = folder(&[("a.el", "(a 1 (b c))\n".repeat(600_000).as_bytes())]);
    assert_eq!(in_little_memory(&files, "$O find --count '(b _)' a.el").clean(), "600000\n");
    assert_eq!(in_little_memory(&files, "$O replace '(b _)' '(d _)' --write a.el").status, 0);
    assert!(read(&files, "a.el") == "(a 1 (d c))\n".repeat(600_000).as_bytes());
}

#[test]
fn a_board_is_changed_unless_the_whole_of_it_matches() {
    let board = |width: &str| {
        let track = format!("  (segment (start 1 2) (end 3 4) (width {width}) (net 1))\n");
        format!("(kicad_pcb (width 0.25)\n{})\n", track.repeat(130_000))
    };
    let files = folder(&[("a.kicad_pcb", board("0.25").as_bytes())]);
    let widen = |outer: &str| {
        let script = format!("$O replace '(width 0.25)' '(width 0.3)' --in '{outer}' a.kicad_pcb");
        in_little_memory(&files, &script)
    };
    assert!(widen("(segment ...)").clean() == board("0.3"));
    let refused = widen("(kicad_pcb ...)");
    assert!(refused.status == 2 && refused.err.contains("out of memory"), "{}", refused.err);
    assert!(refused.out == board("0.25"));
}

#[test]
fn a_huge_open_map_gets_its_error() {
    let map: String = (0..1_200_000).map(|key| format!(":k{key} 1 ")).collect();
    let files = folder(&[("a.edn", format!("{{{map}").as_bytes())]);
    let script = "ulimit -v 600000; MALLOC_ARENA_MAX=1 $O check --message-format short a.edn";
    let ran = shell(&files, script);
    assert_eq!((ran.status, ran.err.as_str()), (1, "a.edn:1:1: error: unclosed list\n"));
}

#[test]
fn a_great_many_stray_brackets_get_their_errors() {
    let files = folder(&[("a.scm", ")\n".repeat(1_000_000).as_bytes())]);
    let check = "MALLOC_ARENA_MAX=1 $O check -d guile --message-format short a.scm";
    let ran = shell(&files, &format!("ulimit -v 400000; {check} 2>&1 | head -n 2"));
    let error = |line| format!("a.scm:{line}:1: error: expected an expression, found `)`\n");
    assert_eq!(ran.clean(), error(1) + &error(2));
}
