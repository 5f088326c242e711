//! Each `NAME.DIALECT.in` in `tests/cases/tree` gives the tree and the errors in the `.out` beside
//! it. A node that is an error itself, and not only by what it holds, is marked with `!`.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use ourscheme::{Dialect, Node, NodeKind, SyntaxTree};

use crate::support::files;

fn describe(node: Node<'_>, out: &mut String) {
    let is_plain_gap = node.text().bytes().all(|byte| b" \t\r\n".contains(&byte));
    if node.kind() == NodeKind::Root || is_plain_gap {
        return;
    }
    let indent = "  ".repeat(node.ancestors().count() - 1);
    write!(out, "{indent}{:?}", node.kind()).unwrap();
    if node.children().next().is_none() {
        let mark = if node.has_error() { " !" } else { "" };
        write!(out, " {:?}{mark}", node.text()).unwrap();
    }
    out.push('\n');
}

/// Compares one case, and says whether it has errors.
fn check(path: &Path) -> bool {
    let name = path.with_extension("");
    let dialect = Dialect::for_name(name.extension().unwrap().to_str().unwrap()).unwrap();
    let tree = SyntaxTree::parse(fs::read_to_string(path).unwrap(), dialect);

    let leaves = tree.root().descendants().filter(|node| node.children().next().is_none());
    assert_eq!(leaves.map(Node::text).collect::<String>(), tree.text());

    let mut found = String::new();
    tree.root().descendants().for_each(|node| describe(node, &mut found));
    for error in tree.errors() {
        writeln!(found, "error at {}: {}", error.position(), error.message()).unwrap();
    }
    let expected = fs::read_to_string(path.with_extension("out")).unwrap();
    assert_eq!(found, expected, "{}", path.display());
    assert_eq!(tree.root().has_error(), !tree.errors().is_empty(), "{}", path.display());
    tree.root().has_error()
}

#[test]
fn sound_texts() {
    for path in files("tests/cases/tree/ok", "in") {
        assert!(!check(&path), "{}", path.display());
    }
}

#[test]
fn broken_texts() {
    for path in files("tests/cases/tree/err", "in") {
        assert!(check(&path), "{}", path.display());
    }
}
