//! A long file is searched and changed a section at a time. Nothing may show where it was cut.

use crate::support::{command, finish, folder, read, utf16};

/// So many of the items below make a file that is cut.
const ITEMS: usize = 20_000;

fn items(item: impl Fn(usize, &str) -> String) -> String {
    let padding = "x".repeat(230);
    (0..ITEMS).map(|number| item(number, &padding)).collect()
}

fn run(files: &tempfile::TempDir, arguments: &[&str]) -> crate::support::Ran {
    finish(command("").args(arguments).current_dir(files), "")
}

#[test]
fn matches_keep_their_places() {
    let items = items(|number, padding| format!("\r\n\t(a \"{padding}\" (b {number}))"));
    for (text, first_line) in [(format!("(top{items})"), 2), (format!("\n{items}"), 3)] {
        let files = folder(&[("a.el", text.as_bytes())]);
        let found = run(&files, &["find", "(b _)", "a.el"]).clean();
        let line = |number| format!("a.el:{}:238:(b {number})\n", first_line + number);
        assert!(found == (0..ITEMS).map(line).collect::<String>());
        let json = run(&files, &["find", "(b 19998)", "--json", "a.el"]).clean();
        assert!(json.contains(&format!(r#""offset":{}}}"#, text.find("(b 19998)").unwrap())));
    }
}

#[test]
fn a_removed_item_takes_its_line_with_it() {
    let kept = |number, padding: &str| format!("\n  (b {number} \"{padding}\") ; remark");
    let text = items(|number, padding| format!("\n  (a {number}){}", kept(number, padding)));
    let files = folder(&[("a.el", format!("(top{text}\n  (a 0))\n").as_bytes())]);
    let new = run(&files, &["replace", "(a _)", "", "a.el"]).clean();
    assert!(new.starts_with(&format!("(top{}\n", items(kept))) && new.ends_with(")\n"));
    assert!(!new.contains("(a"));
}

#[test]
fn the_list_around_the_sections_can_still_match() {
    let text = format!("(top{})\n", items(|_, padding| format!("\n (a \"{padding}\")")));
    let files = folder(&[("a.el", text.as_bytes())]);
    for (pattern, count) in [("(top ...)", 1), ("(_ _ _ ...)", 1), ("top", 1), ("((a _) ...)", 0)] {
        assert_eq!(run(&files, &["find", pattern, "--count", "a.el"]).out, format!("{count}\n"));
    }
    let inside = run(&files, &["find", "a", "--in", "(top ...)", "--count", "a.el"]);
    assert_eq!(inside.clean(), format!("{ITEMS}\n"));
}

#[test]
fn a_file_keeps_its_encoding() {
    let text = |name: &str| {
        let items = items(|number, padding| format!("\n (功 {number} {name} \"{padding}\")"));
        utf16(&format!("\u{FEFF}(top{items})\n"), u16::to_le_bytes)
    };
    let files = folder(&[("a.el", &text("a"))]);
    assert_eq!(run(&files, &["replace", "a", "能能", "--write", "a.el"]).status, 0);
    assert!(read(&files, "a.el") == text("能能"));
}

#[test]
fn a_late_obstacle_leaves_all_of_the_text_as_it_was() {
    let text = items(|_, padding| format!("(a \"{padding}\")\n"));
    let text = [text.as_bytes(), b"; caf\xE9\n"].concat();
    let files = folder(&[("a.clj", &text)]);
    let ran = command("replace a λ a.clj").current_dir(&files).output().unwrap();
    assert!(ran.status.code() == Some(2) && ran.stdout == text);
}

#[test]
fn a_label_serves_its_whole_form() {
    let items = items(|_, padding| format!("\n (a #1# \"{padding}\")"));
    let files = folder(&[("a.el", format!("(top #1=(b){items})").as_bytes())]);
    assert_eq!(run(&files, &["find", "a", "--count", "a.el"]).clean(), format!("{ITEMS}\n"));
    assert!(!run(&files, &["replace", "a", "c", "a.el"]).clean().contains("(a"));
}

#[test]
fn a_new_line_ends_as_the_others_do() {
    let text = format!("(top{})", items(|_, padding| format!("\r\n (a \"{padding}\")")));
    let files = folder(&[("a.el", text.as_bytes())]);
    let new = run(&files, &["replace", "(a _x)", "(a\n _x)", "a.el"]).clean();
    assert_eq!([new.matches("\r\n").count(), new.matches('\n').count()], [2 * ITEMS; 2]);
}

#[test]
fn a_file_gives_the_matches_that_a_pipe_does_wherever_it_is_cut() {
    let forms = "(f 1)\n(g \"\n(f 2)\n\")\n#|\n(f 3)\n|#\n(g\n(f 4))\n#;\n(f 5)\n".repeat(4000);
    let long_form = format!("(g \"{}\")\n", "a".repeat(5 << 20));
    for middle in ["", "#!fold-case\n(F 6)\n", &long_form] {
        let text = format!("\u{FEFF}{forms}{middle}{forms}(F 7)\n");
        let files = folder(&[("a.scm", text.as_bytes())]);
        let found = run(&files, &["find", "(f _)", "a.scm", "-d", "scheme"]).clean();
        let piped =
            finish(command("find --stdin-name a.scm -d scheme").arg("(f _)"), &text).clean();
        assert!(found == piped);
        assert_eq!(found.lines().count(), 16_000 + 2 * middle.matches('F').count());
    }
}

#[test]
fn a_file_whose_text_chooses_its_language_gives_what_a_pipe_does() {
    let forms = format!("(f #:a \"{}\")\n", "x".repeat(200)).repeat(8000);
    for end in ["(f 1 2)\n", "(f 1 2))\n(f 3 4)\n"] {
        let text = format!("(define-module (a))\n{forms}{end}");
        let files = folder(&[("a.txt", text.as_bytes())]);
        let found = run(&files, &["find", "(f _ _)", "a.txt"]);
        let piped = finish(command("find --stdin-name a.txt").arg("(f _ _)"), &text);
        assert!(found == piped && found.out.lines().count() > 8000);
    }
}
