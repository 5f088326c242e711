//! The values of a lossless tree's nodes, which are read on request.

use crate::syntax::value::data::Value;
use crate::{Datum, Node, NodeKind, Span, Tree};

impl Node<'_> {
    /// What it stands for, if it is an expression with no error. Its places are those in the tree.
    ///
    /// ```
    /// let tree = ourscheme::SyntaxTree::parse("(port #x50)", ourscheme::Dialect::Guile);
    /// assert_eq!(tree.node_at(6).value().unwrap().root().as_i64(), Some(80));
    /// ```
    pub fn value(self) -> Option<Tree> {
        if !self.is_item() {
            return None;
        }
        let start = self.span().start;
        self.tree
            .options
            .for_fragments()
            .parse_at(self.text(), start, self.tree.position(start))
            .ok()
    }

    /// The item after a key, in any kind of map that [`Datum::entry`] knows. At the root it looks
    /// in the text's only form, and then among the top-level forms, as in a settings file.
    ///
    /// ```
    /// use ourscheme::{Dialect, SyntaxTree};
    ///
    /// let mut tree = SyntaxTree::parse("{:server {:port 80}} ; ours", Dialect::Clojure);
    /// let port = tree.root().get("server").and_then(|server| server.get("port")).unwrap();
    /// tree.edit([port.replace("8080")]);
    /// assert_eq!(tree.text(), "{:server {:port 8080}} ; ours");
    /// ```
    pub fn get(self, key: &str) -> Option<Self> {
        if self.kind() != NodeKind::Root {
            return self.covering(after_key(self.value()?.root(), key)?);
        }
        let only_form = self.items().next().filter(|form| form.next_item().is_none());
        only_form.and_then(|form| form.get(key)).or_else(|| {
            let starts_with_key =
                |form: &Tree| form.root().car().is_some_and(|it| it.is_named(key));
            let entry = self.items().filter_map(Self::value).find(starts_with_key)?;
            self.covering(second_item(entry.root())?)
        })
    }

    /// The expression that has just this span.
    fn covering(self, span: Span) -> Option<Self> {
        let smallest = self.tree.node_at(span.start);
        let mut around = std::iter::once(smallest).chain(smallest.ancestors());
        around.find(|node| node.is_item() && node.span() == span)
    }
}

fn after_key(map: Datum<'_>, key: &str) -> Option<Span> {
    match map.value() {
        Value::Map(members) => {
            let member = members.get(key)?;
            member.pair.map_or(Some(member.value.span()), second_item)
        }
        _ => second_item(map.entry(key)?),
    }
}

fn second_item(entry: Datum<'_>) -> Option<Span> {
    entry.get(1).or(entry.tail()).map(Datum::span)
}
