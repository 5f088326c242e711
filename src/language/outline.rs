//! What an outline shows of a language.

use super::forms::is_named;

/// What a definition makes.
#[derive(Clone, Copy)]
pub(crate) enum Defined {
    Function,
    Variable,
    Type,
    Module,
    /// A footprint, a schematic's symbol or a stanza.
    Object,
}

/// A kind of list in a language of data.
pub(crate) struct Entry {
    pub heads: &'static [&'static str],
    pub defines: Defined,
    /// The first of these that it has is its name.
    pub names: &'static [NameAt],
}

pub(crate) enum NameAt {
    /// Its first argument, if that starts with this.
    Argument(&'static str),
    /// The same, of its last item.
    Inner(&'static str),
    /// The item after these words, in one of its lists that starts with them.
    Field(&'static [&'static str]),
    /// The same, if it also has a list with this head.
    FieldIf(&'static str, &'static [&'static str]),
}

impl Defined {
    /// What a Lisp's definition makes, if its head tells. A `define` or a `def` does not.
    pub fn by_head(head: &str) -> Option<Self> {
        const KINDS: [(Defined, &str); 3] = [
            (Defined::Module, "ns ..module.. ..package.. ..library.."),
            (
                Defined::Type,
                "..struct.. ..class.. ..record.. ..type.. ..condition.. ..protocol.. ..sort..",
            ),
            (Defined::Variable, "local ..var.. ..const.. ..custom.. ..param.. ..face.."),
        ];
        let head = head.to_ascii_lowercase();
        let kind = KINDS.iter().find(|(_, names)| is_named(head.as_bytes(), names));
        let is_open = matches!(&head[..], "define" | "define-public" | "def");
        kind.map(|&(kind, _)| kind).or((!is_open).then_some(Self::Function))
    }
}
