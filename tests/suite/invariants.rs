//! What must hold of any input. The property tests and the fuzz targets share these.

use std::io::{self, Read};

use ourscheme::pattern::Pattern;
use ourscheme::{
    Datum, Dialect, Dialog, ErrorKind, FormatOptions, Node, NodeKind, Options, Reader, Style,
    SyntaxTree, Tokens, Tree,
};

pub const DIALECTS: [Dialect; 14] = [
    Dialect::OurScheme,
    Dialect::Scheme,
    Dialect::Guile,
    Dialect::Racket,
    Dialect::CommonLisp,
    Dialect::EmacsLisp,
    Dialect::Wat,
    Dialect::SmtLib,
    Dialect::Data,
    Dialect::Kicad,
    Dialect::Dune,
    Dialect::Clojure,
    Dialect::TreeSitter,
    Dialect::Fennel,
];

#[allow(dead_code, reason = "it is for the fuzz targets")]
pub fn dialect(choice: u8) -> Dialect {
    DIALECTS[usize::from(choice) % DIALECTS.len()]
}

/// Gives its bytes in pieces of these sizes, over and over, as a pipe might.
pub struct Chunked<'a> {
    bytes: &'a [u8],
    sizes: std::iter::Cycle<std::slice::Iter<'a, u8>>,
}

impl<'a> Chunked<'a> {
    pub fn new(bytes: &'a [u8], sizes: &'a [u8]) -> Self {
        Self { bytes, sizes: sizes.iter().cycle() }
    }
}

impl Read for Chunked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.sizes.next().map_or(buffer.len(), |&size| usize::from(size.max(1)));
        Read::take(&mut self.bytes, size as u64).read(buffer)
    }
}

/// Everything that the library can say about an input.
fn account<'a>(input: impl Fn() -> Chunked<'a>, options: Options) -> (Vec<String>, Vec<u8>) {
    let mut results = Vec::new();
    for result in Reader::with_options(input(), options) {
        results.push(match result {
            Ok(tree) => format!("{tree:?} to {} {:?}", tree.root().end(), tree.root().span()),
            Err(error) => format!("{error} {:?}", error.span()),
        });
    }
    let mut tokens = Tokens::with_options(input(), options);
    while let Some(result) = tokens.read() {
        results.push(result.map_or_else(|error| error.to_string(), |token| format!("{token:?}")));
    }
    let mut replies = Vec::new();
    Dialog::with_options(input(), &mut replies, options).run().unwrap();
    (results, replies)
}

pub fn chunking_changes_nothing(bytes: &[u8], sizes: &[u8], options: Options) {
    let (whole, whole_replies) = account(|| Chunked::new(bytes, &[]), options);
    let (cut, cut_replies) = account(|| Chunked::new(bytes, sizes), options);
    assert_eq!(whole, cut);
    assert_eq!(String::from_utf8(whole_replies).unwrap(), String::from_utf8(cut_replies).unwrap());
}

/// `compact` is one line that reads back as an equal tree, JSON is valid, and the rest is UTF-8.
pub fn printing_loses_nothing(bytes: &[u8], options: Options) {
    // Each `'` is written as a list, so the same depth holds. It suits serde_json's limit too.
    let options = options.max_depth(40);
    for tree in Reader::with_options(bytes, options).flatten() {
        let compact = printed(tree.root(), Style::Compact);
        // Only a token that is kept as it was typed may span lines.

        let respells = options.parse("007").is_ok_and(|tree| tree.to_string() == "7");
        assert!(!respells || !compact.contains(['\n', '\r']), "{compact}");

        // In KiCad a word that starts with `#` cannot start a line.
        let is_comment = options.parse("#a").is_err() && options.parse("(#a)").is_ok();
        if !(is_comment && compact.starts_with('#')) {
            assert_eq!(options.parse(&format!("{compact}\n")).unwrap(), tree);
        }
        for style in [Style::Json, Style::Arrays, Style::Values] {
            let mut json = Vec::new();
            match tree.root().write(style, &mut json) {
                Ok(()) => drop(serde_json::from_slice::<serde_json::Value>(&json).unwrap()),
                // Only an escape, a string of lines, or a vector's length can hide a value.
                Err(error) => {
                    let is_short = compact.contains('#') && error.to_string().contains("length");
                    let may_hide = is_short || compact.contains(['\\', '\n', '\r']);
                    assert!(json.is_empty() && may_hide, "{compact}");
                }
            }
        }
        for style in [Style::Pretty, Style::Tree, Style::Dot] {
            assert!(!printed(tree.root(), style).is_empty());
        }
    }
}

/// Formatting keeps every token and all but the white space, and its result is settled.
pub fn formatting_settles(text: &str, dialect: Dialect, width: usize) {
    let options = FormatOptions::new(dialect).width(width);
    settles(text, dialect, &options);
    settles(text, dialect, &options.strict(true));
}

fn settles(text: &str, dialect: Dialect, options: &FormatOptions) {
    let once = match ourscheme::format(text, options) {
        Ok(once) => once,
        Err(error) => return assert_ne!(error.kind(), ErrorKind::UnsafeChange),
    };
    let tokens = |text: &str| {
        let mut tokens = Tokens::with_options(text.as_bytes(), Options::new().dialect(dialect));
        // The later lines of one of dune's block strings may be indented.
        let spelling = |text: &str| match dialect {
            Dialect::Dune if text.starts_with("\"\\") => {
                text.split(['\n', '\r']).map(str::trim_ascii_start).collect::<Vec<_>>().join("\n")
            }
            _ => text.to_owned(),
        };
        std::iter::from_fn(|| Some(spelling(tokens.read()?.unwrap().text()))).collect::<Vec<_>>()
    };
    assert_eq!(tokens(&once), tokens(text));
    let ink = |text: &str| text.replace([' ', '\t', '\n', '\r', '\x0C'], "");
    assert_eq!(ink(&once), ink(text));
    assert_eq!(ourscheme::format(&once, options).unwrap(), once, "{text:?}: {options:?}");
}

/// The lossless tree holds every byte, and agrees with the reader on errors and on shape.
pub fn the_trees_agree(text: &str, dialect: Dialect) {
    let tree = SyntaxTree::parse(text, dialect);
    let leaves = tree.root().descendants().filter(|node| node.children().next().is_none());
    assert_eq!(leaves.map(Node::text).collect::<String>(), text);
    for node in tree.root().descendants() {
        assert!(node.children().all(|child| child.parent().unwrap().span() == node.span()));
    }
    let reader = Reader::with_options(text.as_bytes(), Options::new().dialect(dialect));
    let read: Result<Vec<_>, _> = reader.collect();
    assert_eq!(tree.root().has_error(), read.is_err(), "{dialect:?}");
    let Ok(forms) = read else { return };
    let mut pending = vec![(tree.root(), forms.iter().map(Tree::root).collect::<Vec<_>>())];
    while let Some((node, data)) = pending.pop() {
        let spans: Vec<_> = data.iter().map(|datum| datum.span()).collect();
        assert_eq!(node.items().map(Node::span).collect::<Vec<_>>(), spans, "{dialect:?}");
        for (node, datum) in node.items().zip(data) {
            // What a dot means is the reader's business.
            if !node.children().any(|child| child.kind() == NodeKind::Dot) {
                let marks = usize::from(node.kind() == NodeKind::Prefixed);
                pending.push((node, datum.items().skip(marks).collect()));
            }
        }
    }
}

/// A repair leaves a clean text as it is, makes any other clean, and changes only brackets and
/// quotes.
pub fn repairing_changes_only_brackets(text: &str, dialect: Dialect) {
    let mut tree = SyntaxTree::parse(text, dialect);
    let Some(edits) = tree.repair() else { return assert!(tree.root().has_error()) };
    assert_eq!(edits.is_empty(), !tree.root().has_error());
    assert!(tree.edit(edits) && !tree.root().has_error());
    let rest = |text: &str| text.replace(['(', '[', '{', ')', ']', '}', '"'], "");
    assert_eq!(rest(tree.text()), rest(text));
}

/// Renaming and renaming back gives the same bytes.
pub fn renaming_keeps_the_rest(text: &str, dialect: Dialect) {
    let replaced = |text: &str, pattern: &str, template: &str| {
        let mut tree = SyntaxTree::parse(text, dialect);
        let edits = Pattern::new(pattern, dialect).unwrap().replace(&tree, template).ok()?.edits;
        assert!(tree.edit(edits) && !tree.root().has_error());
        Some(tree.to_string())
    };
    if let Some(renamed) =
        replaced(text, "(a _r...)", "(unheard-of _r...)").filter(|_| !text.contains("unheard"))
    {
        let back = replaced(&renamed, "(unheard-of _r...)", "(a _r...)").unwrap();
        // Where case is folded, the pattern rightly matches `A` too.
        let folds = dialect == Dialect::CommonLisp || text.to_lowercase().contains("#!fold-case");
        // A line that came to stand under an item by chance follows it back.
        let unindented = |text: &str| -> String {
            text.split_inclusive(['\n', '\r'])
                .map(|line| line.trim_start_matches([' ', '\t']))
                .collect()
        };
        let (back, text) = (unindented(&back), unindented(text));
        assert!(back == text || (folds && back.eq_ignore_ascii_case(&text)));
    }
}

fn printed(datum: Datum<'_>, style: Style) -> String {
    let mut text = Vec::new();
    datum.write(style, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}
