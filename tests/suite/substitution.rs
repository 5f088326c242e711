//! Replacement as it is done on plain values, to compare `replace` with. The fuzzer shares this.

use ourscheme::pattern::Pattern;
use ourscheme::{Dialect, Node, NodeKind, Span, SyntaxTree};

/// An expression with no white space or comments.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Atom(String),
    /// An opening bracket or a prefix, its items, and any closing bracket.
    Group(String, Vec<Value>, String),
}

/// What has become of each item of a match.
type Items = Vec<Vec<Value>>;

/// A pattern, a template, and what they make of a match's brackets and items.
pub type Rule = (&'static str, &'static str, fn([&str; 2], Items) -> Vec<Value>);

pub const RULES: [Rule; 7] = [
    ("(_a _b ...)", "(_b (x _a) ...)", |brackets, mut items| {
        let first = items.remove(0);
        items.insert(1, group(["(", ")"], vec![atom("x"), first]));
        group(brackets, items)
    }),
    ("(_a)", "_a", |_, items| items.concat()),
    ("(_a _b)", "_b _a", |_, items| [&items[1][..], &items[0]].concat()),
    ("(_ _)", "", |_, _| Vec::new()),
    ("(_)", "z", |_, _| atom("z")),
    ("a", "", |_, _| Vec::new()),
    ("a", "(z)", |_, _| group(["(", ")"], vec![atom("z")])),
];

fn atom(text: &str) -> Vec<Value> {
    vec![Value::Atom(text.into())]
}

fn group([open, close]: [&str; 2], items: Items) -> Vec<Value> {
    vec![Value::Group(open.into(), items.concat(), close.into())]
}

pub struct Outcome {
    pub text: String,
    /// The values of the source, and those that the result must have.
    pub values: [Vec<Value>; 2],
    /// How many matches nothing stands in the way of, and how many of those were replaced.
    pub possible: usize,
    pub made: usize,
}

/// Replaces, and checks that the result is the same substitution made on values. `None` if the text
/// has an error, or a dot, which a substitution can leave with too little or too much after it.
pub fn replace(text: &str, dialect: Dialect, (pattern, template, rule): Rule) -> Option<Outcome> {
    let (mut tree, pattern) =
        (SyntaxTree::parse(text, dialect), Pattern::new(pattern, dialect).ok()?);
    if tree.root().has_error() || tree.root().descendants().any(|it| it.kind() == NodeKind::Dot) {
        return None;
    }
    let matches = pattern.find(&tree).unwrap();
    let is_free = |node: &Node<'_>| {
        let is_comment =
            |it: Node<'_>| matches!(it.kind(), NodeKind::Comment | NodeKind::CommentedOut);
        node.parent().unwrap().kind() != NodeKind::Prefixed && !node.descendants().any(is_comment)
    };
    let free: Vec<_> =
        matches.iter().filter_map(|it| it.node(&tree)).filter(is_free).map(Node::span).collect();
    let (old, comments_before) = (values(tree.root(), &[], rule), comments(&tree));
    let Ok(replacement) = pattern.replace(&tree, template) else {
        return Some(Outcome {
            text: text.into(),
            values: [old.clone(), old],
            possible: free.len(),
            made: 0,
        });
    };
    let is_made = |span: &Span| replacement.skipped.iter().all(|(skipped, _)| skipped != span);
    let made: Vec<_> = matches.iter().map(|found| found.span()).filter(is_made).collect();
    let expected = values(tree.root(), &made, rule);
    assert!(tree.edit(replacement.edits) && !tree.root().has_error());
    let context = format!("{dialect:?}, {template:?}: {text:?} became {:?}", tree.text());
    assert_eq!(values(tree.root(), &[], rule), expected, "{context}");
    assert_eq!(comments(&tree), comments_before, "{context}");
    let made = free.iter().filter(|span| made.contains(span)).count();
    Some(Outcome { text: tree.to_string(), values: [old, expected], possible: free.len(), made })
}

/// What a node becomes, with a rule applied at some spans.
fn values(node: Node<'_>, at: &[Span], rule: fn([&str; 2], Items) -> Vec<Value>) -> Vec<Value> {
    let mark = |kinds: &[NodeKind]| {
        node.children().find(|child| kinds.contains(&child.kind())).map_or("", Node::text)
    };
    let marks = [mark(&[NodeKind::Open, NodeKind::Prefix]), mark(&[NodeKind::Close])];
    let items: Items = node.items().map(|item| values(item, at, rule)).collect();
    match node.kind() {
        NodeKind::Root => items.concat(),
        _ if at.contains(&node.span()) => rule(marks, items),
        NodeKind::Atom => atom(node.text()),
        _ => group(marks, items),
    }
}

fn comments(tree: &SyntaxTree) -> Vec<String> {
    let is_comment =
        |it: &Node<'_>| matches!(it.kind(), NodeKind::Comment | NodeKind::CommentedOut);
    let all = tree.root().descendants().filter(is_comment);
    let mut texts: Vec<_> = all.map(|it| it.text().split_ascii_whitespace().collect()).collect();
    texts.sort();
    texts
}

/// Values as a text in which nothing touches that need not.
pub fn spaced(values: &[Value]) -> String {
    let one = |value: &Value| match value {
        Value::Atom(text) => format!("{text}\n\n"),
        Value::Group(open, items, close) => {
            let inside = spaced(items);
            let gap = if inside.starts_with(['(', '[', '{', '"']) { "" } else { " " };
            format!("{open}{gap}{inside}{close} ")
        }
    };
    values.iter().map(one).collect()
}
