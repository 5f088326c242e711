//! Writes a tree in another dialect.

use crate::language::tokens::Dots;
use crate::language::values::Constant;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tree::node::Tag;
use crate::syntax::value::data::Value;
use crate::syntax::value::literal::Literal;
use crate::syntax::value::spell::{self, SpellingError, Spelt};
use crate::{Datum, Dialect, Options, Tree};

impl Tree {
    /// The same data as a dialect spells it. Print that to put it into a file of that language.
    ///
    /// # Errors
    ///
    /// It holds something that the dialect has no way to write, such as a dotted pair in Clojure.
    ///
    /// ```
    /// use ourscheme::{Dialect, Tree};
    ///
    /// let tree = Tree::from([Tree::symbol("note"), "a\nb".into(), true.into()]);
    /// assert_eq!(tree.in_dialect(Dialect::CommonLisp)?.to_string(), "(note \"a\nb\" t)");
    /// assert_eq!(tree.in_dialect(Dialect::Clojure)?.to_string(), r#"(note "a\nb" true)"#);
    /// # Ok::<(), ourscheme::SpellingError>(())
    /// ```
    pub fn in_dialect(&self, dialect: Dialect) -> Result<Self, SpellingError> {
        let mut text = String::new();
        write(self.root(), dialect, &mut text)?;
        read(&text, dialect)
    }
}

/// A list of some items, which may each be in any dialect.
pub(super) fn list(
    items: &[Datum<'_>],
    tail: Option<Datum<'_>>,
    dialect: Dialect,
) -> Result<Tree, SpellingError> {
    let mut text = String::from("(");
    for (index, &item) in items.iter().enumerate() {
        text.extend((index > 0).then_some(' '));
        write(item, dialect, &mut text)?;
    }
    if let Some(tail) = tail {
        text.push(' ');
        dot(dialect, &mut text)?;
        text.push(' ');
        write(tail, dialect, &mut text)?;
    }
    read(&(text + ")"), dialect)
}

fn read(text: &str, dialect: Dialect) -> Result<Tree, SpellingError> {
    let options = Options::new().dialect(dialect).max_depth(usize::MAX).max_size(usize::MAX);
    let read = options.for_fragments().parse(text);
    read.map_err(|error| SpellingError::new(dialect, format!("this: {}", error.message())))
}

fn write(datum: Datum<'_>, dialect: Dialect, out: &mut String) -> Spelt {
    let is_lone_prefix = matches!(datum.head.tag, Tag::Atom(Atom::Keyword(_)));
    if datum.dialect == dialect && !is_lone_prefix {
        *out += &datum.to_string();
        out.extend((datum.head.tag == Tag::Atom(Atom::Lines)).then_some('\n'));
        return Ok(());
    }
    let mut follows_item = false;
    for node in datum.nodes() {
        out.extend((follows_item && !matches!(node.tag, Tag::Close(_))).then_some(' '));
        follows_item = !matches!(node.tag, Tag::Open(_));
        let leaf = datum.leaf(node);
        match node.tag {
            Tag::Open(_) if datum.dialect.opens_map(leaf.token(), None) => {
                return Err(SpellingError::new(dialect, "the braces of another language"));
            }
            Tag::Open(group) => out.push_str(brackets(group, dialect).0),
            Tag::Close(group) => out.push_str(brackets(group, dialect).1),
            Tag::Dot => dot(dialect, out)?,
            Tag::Atom(Atom::Keyword(prefix)) if prefix.keyword().is_none() => {
                let mark = leaf.text().unwrap_or_default();
                return Err(SpellingError::new(
                    dialect,
                    format!("the `{mark:.40}` of another language"),
                ));
            }
            Tag::Atom(_) => atom(leaf, dialect, out)?,
        }
    }
    Ok(())
}

fn atom(atom: Datum<'_>, dialect: Dialect, out: &mut String) -> Spelt {
    match (atom.value(), atom.scalar(), atom.literal()) {
        (_, _, Some(Literal::Nil)) => spell::atom(&Literal::Nil, dialect, out),
        (Value::Null, ..) => spell::constant(Constant::Null, dialect, out),
        // A keyword keeps its colon, and a character stays one.
        (_, Some(value @ Literal::Boolean(_)), _) | (_, _, Some(value)) => {
            spell::atom(&value, dialect, out)
        }
        _ => Ok(()),
    }
}

/// A language with no vectors gets a list.
fn brackets(group: Group, dialect: Dialect) -> (&'static str, &'static str) {
    let vector = dialect.language().values.vector;
    vector.filter(|_| matches!(group, Group::Vector | Group::Bytevector)).unwrap_or(("(", ")"))
}

fn dot(dialect: Dialect, out: &mut String) -> Spelt {
    if dialect.language().tokens.is_some_and(|tokens| tokens.dots == Dots::Words) {
        return Err(SpellingError::new(dialect, "a dotted pair"));
    }
    out.push('.');
    Ok(())
}
