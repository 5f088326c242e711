//! The tree that keeps every byte, and building trees from parts of others.

use ourscheme::{Dialect, Edit, Node, NodeKind, Options, Span, SyntaxTree, Tree};

fn texts<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<&'a str> {
    nodes.map(Node::text).collect()
}

#[test]
fn comments_and_white_space_are_nodes() {
    let tree = SyntaxTree::parse("(a ; b\n '#;c d)", Dialect::Guile);
    let list = tree.root().items().next().unwrap();
    assert_eq!(texts(list.children()), ["(", "a", " ", "; b", "\n ", "'#;c d", ")"]);
    assert_eq!(tree.node_at(4).kind(), NodeKind::Comment);
    assert_eq!(texts(tree.node_at(11).ancestors())[..2], ["#;c", "'#;c d"]);
    assert_eq!(tree.position(11).to_string(), "2:5");
}

#[test]
fn the_forms_around_an_error_are_whole() {
    let text = "(a #<b> c)\n(d (e\n  f) ; note\n(g)\n(h \"\\q)\" i)\n(j";
    let tree = SyntaxTree::parse(text, Dialect::Guile);
    let forms: Vec<_> = tree.root().items().map(|form| (form.text(), form.has_error())).collect();
    assert_eq!(forms[..3], [("(a #<b> c)", true), ("(d (e\n  f)", true), ("(g)", false)]);
    assert_eq!(forms[3..], [("(h \"\\q)\" i)", true), ("(j", true)]);
    assert_eq!(SyntaxTree::parse("(a)) b", Dialect::Guile).node_at(3).kind(), NodeKind::Error);
}

#[test]
fn an_error_has_a_message_a_hint_and_edits() {
    let mut tree = SyntaxTree::parse("(a (b\n   c)\n", Dialect::Guile);
    let error = tree.errors().remove(0);
    assert_eq!((error.span().range(), error.message()), (0..1, "unclosed list".into()));
    assert!(error.hint().is_some() && tree.edit(error.edits()));
    assert!(tree.errors().is_empty());
}

#[test]
fn an_edit_keeps_the_rest() {
    let mut tree = SyntaxTree::parse("(a(b)c 'd ; e\r\n  f)", Dialect::Guile);
    let at = |offset| tree.node_at(offset);
    let edits = [
        at(17).insert_after("g"),
        at(2).parent().unwrap().remove(),
        at(8).replace("x"),
        at(1).insert_before("0"),
    ];
    assert!(tree.edit(edits));
    assert_eq!(tree.text(), "(0 a c 'x ; e\r\n  f\r\n  g)");
    assert!(!tree.edit([Edit::new(Span { start: 0, end: 99 }, "")]));
}

type Editor = fn(Node<'_>) -> Edit;

/// Makes the edits of the nodes whose texts are given. `None` if they are refused.
fn edited(text: &str, edits: &[(&str, Editor)]) -> Option<String> {
    let mut tree = SyntaxTree::parse(text, Dialect::Guile);
    let find =
        |wanted| tree.root().descendants().skip(1).find(|node| node.text() == wanted).unwrap();
    let edits: Vec<_> = edits.iter().map(|&(wanted, edit)| edit(find(wanted))).collect();
    let is_made = tree.edit(edits);
    assert!(is_made || tree.text() == text);
    is_made.then(|| tree.to_string())
}

#[test]
fn a_node_s_edit_does_what_it_says() {
    let is = |result: Option<String>, expected: &str| assert_eq!(result.as_deref(), Some(expected));
    is(
        edited("(f (a)(b))", &[("(a)", |it| it.replace("x")), ("(b)", |it| it.replace("y"))]),
        "(f x y)",
    );
    is(edited("(f a(b)(c)d)", &[("(b)", |it| it.remove()), ("(c)", |it| it.remove())]), "(f a d)");
    is(edited("(a b c\n d)", &[("b", |it| it.replace("x ; why"))]), "(a x ; why\n c\n d)");
    is(edited("(a ; c\n b)", &[("; c", |it| it.insert_after("x"))]), "(a ; c\n x\n b)");
    is(
        edited("(n a) ; c\n", &[("(n a)", |it| it.insert_after("(new 1)"))]),
        "(n a) ; c\n(new 1)\n",
    );
    is(edited("(f 'a b)", &[("a", |it| it.insert_after("x"))]), "(f 'a x b)");
    is(edited("(a\n  b\n  c d)", &[("b", |it| it.remove()), ("d", |it| it.remove())]), "(a\n  c)");
    is(edited("(a\r\n\tb)", &[("b", |it| it.replace("(x\n  y)"))]), "(a\r\n\t(x\r\n\t  y))");
    is(
        edited("(a b)", &[("b", |it| it.insert_after("1")), ("b", |it| it.insert_after("2"))]),
        "(a b 1 2)",
    );
    is(edited("(a b)", &[("(", |it| it.replace("[")), (")", |it| it.replace("]"))]), "[a b]");
    is(
        edited("(a b)", &[("b", |it| it.insert_before("(f")), ("b", |it| it.insert_after(")"))]),
        "(a (f b ))",
    );
    is(edited("(a b)", &[(" ", |it| it.replace("\n "))]), "(a\n b)");
    is(edited("(a b)", &[(" ", |it| it.remove())]), "(a b)");
    is(edited("(a)) 'b", &[("'", |it| it.remove())]), "(a)) b");
}

#[test]
fn edits_that_cannot_all_be_made_change_nothing() {
    assert_eq!(edited("(f 'a b)", &[("f", |it| it.replace("g")), ("a", |it| it.remove())]), None);
    assert_eq!(edited("(f 'a b)", &[("a", |it| it.replace("x y"))]), None);
    assert_eq!(edited("(f a)", &[("a", |it| it.replace("(x"))]), None);
    assert_eq!(edited("(f (a))", &[("(a)", |it| it.remove()), ("a", |it| it.replace("b"))]), None);
    let mut tree = SyntaxTree::parse("(f (a)(b))", Dialect::Guile);
    let raw = |start, end| Edit::new(Span { start, end }, "x");
    assert!(!tree.edit([raw(1, 2), raw(3, 99)]) && tree.edit([raw(3, 6), raw(6, 9)]));
    assert_eq!(tree.text(), "(f xx)");
}

#[test]
fn an_edit_carries_whether_it_is_checked() {
    let parse = |text| SyntaxTree::parse(text, Dialect::Guile);
    let removal = parse("(f 'a b)").node_at(4).remove();
    assert!(removal.is_checked());
    assert!(!parse("(f 'a b)").edit([removal.clone()]));

    // The same bytes are made as they are, even by the tree that has given out such an edit.
    let mut tree = parse("(f 'a b)");
    let bytes = Edit::new(tree.node_at(4).remove().span, removal.text.clone());
    assert!(!bytes.is_checked() && tree.edit([bytes]));
    assert_eq!(tree.text(), "(f 'b)");

    let error = parse("(f abc b)").try_edit([removal.clone()]).unwrap_err();
    assert!(error.to_string().ends_with("its node is not in this text"), "{error}");

    let mut changed = removal;
    changed.text = "x ".into();
    let mut tree = parse("(f 'a b)");
    assert!(!changed.is_checked() && tree.edit([changed]));
    assert_eq!(tree.text(), "(f 'x b)");
}

#[test]
fn a_match_has_nodes_and_a_node_has_siblings() {
    let tree = SyntaxTree::parse("(f (a b) ; c\n #;d 'e) g", Dialect::Guile);
    let pattern = ourscheme::pattern::Pattern::new("(f _r...)", Dialect::Guile).unwrap();
    let found = pattern.find(&tree).unwrap().remove(0);
    assert_eq!(texts(found.nodes("r", &tree).into_iter()), ["(a b)", "'e"]);
    let [first, last] = [1, 18].map(|offset| tree.node_at(offset));
    assert_eq!(
        texts(std::iter::successors(Some(first), |it| it.next_item())),
        ["f", "(a b)", "'e"]
    );
    assert_eq!(
        texts(std::iter::successors(last.parent(), |it| it.previous_item())),
        ["'e", "(a b)", "f"]
    );
    assert_eq!(found.node(&tree).unwrap().next_item().unwrap().text(), "g");
}

#[test]
fn no_depth_overflows_the_stack() {
    let tree = SyntaxTree::parse("('".repeat(100_000), Dialect::Guile);
    assert_eq!(tree.node_at(199_999).ancestors().count(), 200_001);
    assert_eq!(tree.root().descendants().count(), 400_001);
}

#[test]
fn collected_items_keep_their_spelling() {
    for (dialect, text) in [
        (Dialect::Dune, "(run %{exe:a.exe})"),
        (Dialect::CommonLisp, "(f #'x)"),
        (Dialect::EmacsLisp, "(f ?x [1.50])"),
    ] {
        let tree = Options::new().dialect(dialect).parse(text).unwrap();
        assert_eq!(tree.root().items().collect::<Tree>().to_string(), text);
    }
    // To Common Lisp, `\n` is the letter n.
    let lisp = Options::new().dialect(Dialect::CommonLisp).parse("a").unwrap();
    let mixed = Tree::from([lisp, "\n".into()]);
    assert_eq!(mixed.root().get(1).unwrap().as_string().unwrap(), "\n");
}
