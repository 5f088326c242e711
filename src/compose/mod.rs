//! Trees made from Rust's values. Each gets a text of its own.

mod translate;

use std::str::Utf8Chunk;

use crate::source::Text;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tree::node::{FlatNode, Tag};
use crate::syntax::value::literal::{Float, Literal};
use crate::syntax::value::spell;
use crate::{Datum, Dialect, Kind, Position, Tree};

/// Makes a tree in the general dialect, which has a spelling for every value.
#[derive(Default)]
struct Builder {
    text: String,
    nodes: Vec<FlatNode>,
    /// The nodes of the groups that are open.
    open: Vec<usize>,
}

impl Builder {
    fn node(&mut self, tag: Tag, write: impl FnOnce(&mut String)) {
        let follows_item = self.nodes.last().is_some_and(|last| !matches!(last.tag, Tag::Open(_)));
        self.text.extend((follows_item && !matches!(tag, Tag::Close(_))).then_some(' '));
        let start = self.text.len() as u32;
        write(&mut self.text);
        let end = u32::try_from(self.text.len()).expect("a tree's text is under 4 GiB");
        self.nodes.push(FlatNode::leaf(tag, start, end));
    }

    fn word(&mut self, tag: Tag, text: &str) {
        self.node(tag, |out| out.push_str(text));
    }

    fn atom(&mut self, literal: &Literal<'_>) {
        let atom = match literal {
            Literal::Nil => Atom::Nil,
            Literal::Boolean(true) => Atom::True,
            Literal::Boolean(false) => Atom::False,
            Literal::String(_) => Atom::String,
            Literal::Character(_) => Atom::Character,
            Literal::Opaque(token) if !token.starts_with(|c: char| c.is_ascii_digit()) => {
                Atom::Other
            }
            Literal::UnknownString(..) => Atom::Other,
            _ => Atom::Word,
        };
        self.node(Tag::Atom(atom), |out| match literal {
            Literal::Opaque(token) | Literal::UnknownString(token, _) => out.push_str(token),
            _ => spell::atom(literal, Dialect::GENERAL, out).expect("every value has a spelling"),
        });
    }

    fn open(&mut self, group: Group) {
        self.open.push(self.nodes.len());
        self.word(Tag::Open(group), group.opener());
    }

    fn close(&mut self, group: Group) {
        self.word(Tag::Close(group), ")");
        let (first, last) = (self.open.pop().unwrap_or(0), self.nodes.len() - 1);
        (self.nodes[first].end, self.nodes[first].descendants) =
            (self.nodes[last].end, (last - first) as u32);
        self.nodes[last].descendants = (last - first) as u32;
    }

    fn copy(&mut self, datum: Datum<'_>, nodes: impl Iterator<Item = FlatNode>) {
        for node in nodes {
            match (node.tag.as_data(), datum.leaf(node).literal()) {
                (_, Some(literal)) => self.atom(&literal),
                (Tag::Open(group), _) => self.open(group),
                (Tag::Close(group), _) => self.close(group),
                _ => self.word(Tag::Dot, "."),
            }
        }
    }

    /// Adds an item as it was spelt, if that means the same here.
    fn item(&mut self, item: Datum<'_>) {
        if !reads_alike(item) {
            return self.copy(item, item.nodes());
        }
        // Its comments may not be UTF-8, and each byte must keep its offset.
        let ascii =
            |chunk: Utf8Chunk<'_>| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len());
        self.node(item.head.tag, |out| out.extend(item.token().utf8_chunks().map(ascii)));
        let start = self.nodes.pop().map_or(0, |node| node.start);
        let shift = |offset: u32| offset - item.head.start + start;
        self.nodes.extend(item.nodes().map(|node| FlatNode {
            start: shift(node.start),
            end: shift(node.end),
            ..node
        }));
    }

    fn finish(self) -> Tree {
        let text = Text::at(self.text.into_bytes(), 0, Position::FIRST);
        Datum::new(&text, 0, Dialect::GENERAL, &self.nodes).to_tree()
    }
}

/// Whether an item keeps its spelling, and that has the same value in the general dialect.
fn reads_alike(item: Datum<'_>) -> bool {
    let dialect = Dialect::GENERAL;
    let is_lone_prefix = matches!(item.head.tag, Tag::Atom(Atom::Keyword(_)));
    item.dialect.keeps_spelling()
        && !is_lone_prefix
        && (item.dialect == dialect || item == Datum { dialect, ..item })
}

fn atom(literal: Literal<'_>) -> Tree {
    let mut builder = Builder::default();
    builder.atom(&literal);
    builder.finish()
}

/// Building trees. Numbers, strings, characters, booleans and `()` convert with [`From`], and
/// arrays, vectors and iterators of those give lists. Such values print as standard Scheme, and
/// [`in_dialect`](Self::in_dialect) writes them for another language. Items that were read in a
/// dialect that keeps its spelling stay as they were spelt, and the rest of their list is written
/// in that dialect, if it can be. A tree's text must stay under 4 GiB.
///
/// ```
/// use ourscheme::Tree;
///
/// let sizes: Tree = (1..=3).collect();
/// let tree = Tree::from([Tree::symbol("box"), "a b".into(), Tree::dotted([sizes], 0.5)]);
/// assert_eq!(tree.to_string(), r#"(box "a b" ((1 2 3) . 0.5))"#);
/// assert_eq!(tree, r#"(box "a b" ((1 2 3) . .5))"#.parse()?);
/// # Ok::<(), ourscheme::Error>(())
/// ```
impl Tree {
    /// The symbol with a name, which may be any text.
    pub fn symbol(name: &str) -> Self {
        atom(Literal::Symbol(name.into()))
    }

    /// The items, and then `tail` after a dot. A tail that is a list joins them, as with `cons`.
    pub fn dotted(items: impl IntoIterator<Item = impl Into<Self>>, tail: impl Into<Self>) -> Self {
        let (items, tail): (Vec<Self>, Self) =
            (items.into_iter().map(Into::into).collect(), tail.into());
        if items.is_empty() {
            return tail;
        }
        let mut items: Vec<_> = items.iter().map(Self::root).collect();
        let mut tail = Some(tail.root());
        while let Some(list) = tail.filter(|tail| matches!(tail.kind(), Kind::List | Kind::Nil)) {
            items.extend(list.items());
            tail = list.tail();
        }
        let is_other = |dialect: &Dialect| dialect.keeps_spelling() && *dialect != Dialect::GENERAL;
        let other = items.iter().chain(&tail).map(|item| item.dialect).find(is_other);
        if let Some(Ok(list)) = other.map(|other| translate::list(&items, tail, other)) {
            return list;
        }
        let mut builder = Builder::default();
        builder.open(Group::List);
        items.iter().for_each(|&item| builder.item(item));
        if let Some(tail) = tail {
            builder.word(Tag::Dot, ".");
            builder.item(tail);
        }
        builder.close(Group::List);
        builder.finish()
    }
}

impl<T: Into<Tree>> FromIterator<T> for Tree {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::dotted(items, ())
    }
}

impl<T: Into<Tree>> From<Vec<T>> for Tree {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Tree>, const N: usize> From<[T; N]> for Tree {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

macro_rules! conversions {
    ($($($type:ty),+ => |$value:pat_param| $tree:expr;)+) => {$($(
        impl From<$type> for Tree {
            fn from($value: $type) -> Self {
                $tree
            }
        }
    )+)+};
}

conversions! {
    () => |()| atom(Literal::Nil);
    bool => |truth| atom(Literal::Boolean(truth));
    char => |c| atom(Literal::Character(c));
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize =>
        |n| atom(Literal::Integer(n.to_string().into()));
    f32 => |x| f64::from(x).into();
    f64 => |x| atom(Literal::Float(Float(x)));
    &str, String => |text| atom(Literal::String(text.into()));
    Datum<'_> => |datum| datum.to_tree();
}
