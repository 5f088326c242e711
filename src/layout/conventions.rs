//! The conventions that hold in one text.

use rustc_hash::FxHashMap;

use crate::Dialect;
use crate::language::forms::{Form, Forms, School};
use crate::language::habits::{Habits, Nesting};
use crate::language::shape::{Indent, ItemKind, Shape};
use crate::syntax::tokens::lexeme::{Atom, Group, Lexeme};

/// The forms that a project's settings or a text's own definitions describe. A later one overrides
/// an earlier, and all override the language's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Macros {
    /// Those whose layout is only a guess from their parameters.
    pub guessed: Vec<(String, Indent)>,
    /// Those whose layout is stated, so that their bodies always follow it.
    pub stated: Vec<(String, Indent)>,
}

pub(crate) struct Conventions {
    pub forms: &'static Forms,
    pub habits: &'static Habits,
    pub nesting: Nesting,
    /// The columns by which a body is indented. With tabs, a column is a tab.
    pub step: usize,
    /// Each shape, and whether it is stated.
    macros: FxHashMap<Vec<u8>, (Shape, bool)>,
}

impl Conventions {
    pub fn new(dialect: Dialect, school: School, macros: &Macros) -> Self {
        let forms = dialect.forms(school);
        let guessed = macros.guessed.iter().map(|known| (known, false));
        let macros = guessed.chain(macros.stated.iter().map(|known| (known, true)));
        let macros = macros.map(|((name, indent), is_stated)| {
            (forms.bare(name.as_bytes()).into_owned(), (Shape::of_indent(*indent), is_stated))
        });
        let habits = forms.habits;
        Self { forms, habits, nesting: habits.nesting, step: 2, macros: macros.collect() }
    }

    pub fn form(&self, head: &[u8]) -> Form<'_> {
        let form = self.forms.of(head);
        let own = (!self.macros.is_empty()).then(|| self.macros.get(&*self.forms.bare(head)));
        own.flatten().map_or(form, |(shape, is_stated)| Form {
            shape: Some(shape),
            is_exact: false,
            is_firm: form.is_firm || *is_stated,
            ..form
        })
    }

    /// The kind of item that a token starts.
    #[inline]
    pub fn kind(&self, lexeme: Lexeme, token: &[u8]) -> ItemKind {
        use Atom::{FoldedSymbol, Other, SlashedSymbol, Symbol, Word};
        let is_keyword =
            |mark: &str| token[0] == mark.as_bytes()[0] && token.starts_with(mark.as_bytes());
        match lexeme {
            Lexeme::Open(Group::List, _) => ItemKind::List,
            Lexeme::Open(..) => ItemKind::Vector,
            Lexeme::Prefix(_) | Lexeme::DatumComment => ItemKind::Prefixed,
            Lexeme::Atom(Word | Symbol | FoldedSymbol | SlashedSymbol | Other) => match token[0] {
                _ if self.habits.keyword.is_some_and(is_keyword) => ItemKind::Keyword,
                first if self.habits.marker == Some(first) => ItemKind::Marker,
                // `1+` is a name.
                b'0'..=b'9' if !token.iter().any(|byte| b"+-".contains(byte)) => ItemKind::Literal,
                _ => ItemKind::Name,
            },
            _ => ItemKind::Literal,
        }
    }
}
