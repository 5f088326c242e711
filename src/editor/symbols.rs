//! The names that a text defines.

use crate::language::checks::Construct;
use crate::language::forms::Forms;
use crate::language::outline::{Defined, Entry, NameAt};
use crate::language::shape::{ItemKind, Role, Walk};
use crate::syntax::lossless::NodeId;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};
use crate::{Node, NodeKind, Span, SyntaxTree};

pub(crate) struct Symbol {
    pub name: String,
    pub defined: Defined,
    /// The whole definition, and the name in it.
    pub span: Span,
    pub name_span: Span,
}

/// The definitions at top level, in order. A form that is still being typed counts too.
pub(crate) fn symbols(tree: &SyntaxTree) -> Vec<Symbol> {
    let (dialect, mut symbols) = (tree.options.dialect, Vec::new());
    let first_head = tree.root().items().next().map_or("", head);
    let forms = dialect.forms(dialect.school(first_head.as_bytes()));
    let mut pending = vec![tree.root().items()];
    while let Some(items) = pending.last_mut() {
        let Some(form) = items.next() else {
            pending.pop();
            continue;
        };
        let entry = dialect.language().entries.iter().find(|it| it.heads.contains(&head(form)));
        let found = entry.map_or_else(|| definition(form, forms), |it| named_entry(form, it));
        symbols.extend(found.map(|(name, defined)| Symbol {
            name: name.text().trim_matches('"').into(),
            defined,
            span: form.span(),
            name_span: name.span(),
        }));
        if is_choice(form) {
            pending.extend(form.items().last().map(Node::items));
        } else if is_conditional(form) || forms.of(head(form).as_bytes()).is_container {
            pending.push(form.items());
        }
    }
    symbols.retain(|symbol| !symbol.name.trim().is_empty());
    symbols
}

fn head(form: Node<'_>) -> &str {
    form.items().next().filter(|_| form.kind() == NodeKind::List).map_or("", Node::text)
}

fn is_choice(form: Node<'_>) -> bool {
    form.tree.options.dialect.construct(form.text().as_bytes()) == Construct::Choice
}

fn is_conditional(form: Node<'_>) -> bool {
    matches!(form.part, NodeId::Whole(index)
        if form.tree.leaves[index].lexeme == Lexeme::Prefix(Prefix::Conditional))
}

fn definition<'a>(form: Node<'a>, forms: &Forms) -> Option<(Node<'a>, Defined)> {
    let shape = forms.of(head(form).as_bytes()).shape?;
    let mut name = form.items().nth(1)?;
    // Metadata comes before the name that it is for.
    while is_conditional(name) {
        name = name.items().last()?;
    }
    let kind = if name.kind() == NodeKind::List { ItemKind::List } else { ItemKind::Name };
    if !matches!(Walk::new(shape).take(kind).slot()?.role, Role::Defined | Role::DefinedName) {
        return None;
    }
    let is_lambda = form.items().nth(2).is_some_and(|value| head(value).contains("lambda"));
    let defined = match Defined::by_head(head(form)) {
        Some(Defined::Module) => return Some((name, Defined::Module)),
        Some(defined) => defined,
        None if name.kind() == NodeKind::Atom && !is_lambda => Defined::Variable,
        None => Defined::Function,
    };
    // The name may be inside a header, or behind a quote.
    while name.kind() != NodeKind::Atom && !head(name).eq_ignore_ascii_case("setf") {
        let is_header = name.kind() == NodeKind::List;
        name = if is_header { name.items().next()? } else { name.items().last()? };
    }
    Some((name, defined))
}

fn named_entry<'a>(form: Node<'a>, entry: &Entry) -> Option<(Node<'a>, Defined)> {
    let argument =
        |list: Node<'a>, start| list.items().nth(1).filter(|it| it.text().starts_with(start));
    let field = |words: &[&str]| {
        let fits = |list: &Node<'_>| {
            list.items().map(Node::text).take(words.len()).eq(words.iter().copied())
        };
        form.items().find(fits)?.items().nth(words.len())
    };
    let mut names = entry.names.iter().filter_map(|place| match *place {
        NameAt::Argument(start) => argument(form, start),
        NameAt::Inner(start) => argument(form.items().last()?, start),
        NameAt::Field(words) => field(words),
        NameAt::FieldIf(other, words) => field(&[other]).and(field(words)),
    });
    Some((names.find(|name| name.kind() == NodeKind::Atom)?, entry.defines))
}

/// The atom at an offset, or just before it.
pub(crate) fn name_at(tree: &SyntaxTree, offset: usize) -> Option<&str> {
    let nodes = [offset, offset.saturating_sub(1)].map(|offset| tree.node_at(offset));
    nodes.into_iter().find(|node| node.kind() == NodeKind::Atom).map(Node::text)
}
