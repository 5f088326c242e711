//! Finds a special form by its name.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use super::habits::{Habits, Table};
use super::shape::{Role, Rule, Shape};
use super::{Dialect, LANGUAGES, Language};

/// What is known of a name at the head of a list.
#[derive(Clone, Copy, Default)]
pub(crate) struct Form<'s> {
    pub shape: Option<&'s Shape>,
    /// Whether the shape was given for this very name, and is no guess from a part of it.
    pub is_exact: bool,
    /// These three are as in [`Habits`].
    pub is_firm: bool,
    pub may_hang: bool,
    pub is_container: bool,
}

/// The forms of one set of habits, ready to be looked up.
pub(crate) struct Forms {
    pub habits: &'static Habits,
    language: &'static Language,
    named: FxHashMap<&'static [u8], Form<'static>>,
    patterns: Vec<(Pattern, &'static Shape)>,
    /// The first letters of the forms whose items go in pairs or clauses.
    pub may_group: [bool; 256],
}

/// Which of a language's habits a text follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum School {
    Usual,
    Other,
}

impl Dialect {
    pub(crate) fn forms(self, school: School) -> &'static Forms {
        static ALL: [[OnceLock<Forms>; 2]; LANGUAGES.len()] =
            [const { [const { OnceLock::new() }; 2] }; LANGUAGES.len()];
        let language = self.language();
        let other = language.other_habits.as_ref().filter(|_| school == School::Other);
        ALL[self as usize][usize::from(other.is_some())].get_or_init(|| {
            let habits = other.map_or(language.habits, |other| other.habits);
            Forms::new(language, habits, habits.forms)
        })
    }

    pub(crate) fn calls(self) -> &'static Forms {
        static ALL: [OnceLock<Forms>; LANGUAGES.len()] =
            [const { OnceLock::new() }; LANGUAGES.len()];
        let language = self.language();
        ALL[self as usize].get_or_init(|| Forms::new(language, language.habits, &[language.calls]))
    }

    /// The school of a text whose first form has this head.
    pub(crate) fn school(self, first_head: &[u8]) -> School {
        let other = self.language().other_habits.as_ref();
        let is_other = other.is_some_and(|other| is_named(first_head, other.first_forms));
        if is_other { School::Other } else { School::Usual }
    }
}

impl Forms {
    /// Each is made once, and its shapes last as long as the program.
    fn new(language: &'static Language, habits: &'static Habits, tables: &[Table]) -> Self {
        let (named, patterns) = (FxHashMap::default(), Vec::new());
        let mut forms = Self { habits, language, named, patterns, may_group: [false; 256] };
        for &(shape, names) in tables.iter().copied().flatten() {
            let shape: &Shape = Box::leak(Box::new(Shape::new(shape)));
            let groups = shape.slots.iter().any(|slot| slot.role.groups_items());
            for name in names.split_ascii_whitespace() {
                forms.may_group[usize::from(name.as_bytes()[0])] |= groups;
                if let Some(pattern) = Pattern::new(name) {
                    forms.patterns.push((pattern, shape));
                } else {
                    let form = Form { shape: Some(shape), is_exact: true, ..Form::default() };
                    forms.named.insert(name.as_bytes(), form);
                }
            }
        }
        forms.mark(habits.firm, |form| form.is_firm = true);
        forms.mark(habits.hangers, |form| form.may_hang = true);
        forms.mark(habits.containers, |form| form.is_container = true);
        forms
    }

    fn mark(&mut self, names: &'static str, mark: fn(&mut Form<'_>)) {
        for name in names.split_ascii_whitespace().map(str::as_bytes) {
            let form = self.of(name);
            mark(self.named.entry(name).or_insert(form));
        }
    }

    /// A name in lower case and with no package, where the language ignores case.
    pub fn bare<'a>(&self, name: &'a [u8]) -> Cow<'a, [u8]> {
        if !self.language.ignores_case() {
            return name.into();
        }
        match self.language.unqualified(name) {
            name if name.iter().any(u8::is_ascii_uppercase) => name.to_ascii_lowercase().into(),
            name => name.into(),
        }
    }

    /// The shape that is given for this very name.
    pub fn exact(&self, head: &[u8]) -> Option<&'static Shape> {
        self.named.get(&*self.bare(head))?.shape
    }

    pub fn of(&self, head: &[u8]) -> Form<'static> {
        let head = self.bare(head);
        self.named.get(&*head).copied().unwrap_or_else(|| {
            let found = self.patterns.iter().rfind(|(pattern, _)| pattern.fits(&head));
            Form { shape: found.map(|&(_, shape)| shape), ..Form::default() }
        })
    }
}

impl Language {
    /// What parts the two halves of a qualified symbol. A keyword is no symbol's other name.
    pub fn separator_in(&self, word: &[u8]) -> Option<Range<usize>> {
        let end = word.len() - self.unqualified(word).len();
        let marks = word[..end].iter().rev().take_while(|&&byte| Some(byte) == self.qualifier);
        (end > 0 && word[0] != b':').then(|| end - marks.count()..end)
    }

    /// A name without its package or namespace. A keyword's first colon is no qualifier.
    pub fn unqualified<'a>(&self, name: &'a [u8]) -> &'a [u8] {
        let mark = name.iter().rposition(|&byte| Some(byte) == self.qualifier);
        &name[mark.filter(|&mark| mark > 0 && mark + 1 < name.len()).map_or(0, |mark| mark + 1)..]
    }
}

impl Role {
    /// The shape that a list has by its role alone, whatever it starts with. Its first item has no
    /// slot if the flag is true, as a form's name has none.
    pub fn shape(self) -> Option<(&'static Shape, bool)> {
        static SHAPES: LazyLock<[(Role, Shape, bool); 12]> = LazyLock::new(|| {
            let lined_up = |rule, text| Shape { rule, ..Shape::new(text) };
            [
                (Role::Data, lined_up(Rule::Data, "x*"), false),
                (Role::Parameters, lined_up(Rule::Parameters, "x*"), false),
                (Role::Bindings, lined_up(Rule::Data, "binding*"), false),
                (Role::Steps, lined_up(Rule::Data, "step*"), false),
                (Role::Functions, lined_up(Rule::Data, "function*"), false),
                (Role::Methods, lined_up(Rule::Data, "method*"), false),
                (Role::PairVector, lined_up(Rule::Data, "pairs*"), false),
                (Role::Binding, Shape::new("value?"), true),
                (Role::Step, Shape::new("value? next?"), true),
                (Role::Case, Shape::new("x*"), true),
                (Role::Function, Shape::new("arguments | body*"), true),
                (Role::Method, Shape::new("body*"), true),
            ]
        });
        SHAPES.iter().find(|known| known.0 == self).map(|(_, shape, has_head)| (shape, *has_head))
    }
}

/// What a name starts with, has inside it, and ends with.
struct Pattern([&'static str; 3]);

impl Pattern {
    fn new(name: &'static str) -> Option<Self> {
        let (start, rest) = name.split_once("..").filter(|_| name != "..")?;
        let (middle, end) = rest.split_once("..").unwrap_or(("", rest));
        Some(Self([start, middle, end]))
    }

    fn fits(&self, name: &[u8]) -> bool {
        match self.0 {
            // Most differ at the first letter, which a call to compare them would not repay.
            [start, "", end] => {
                name.len() >= start.len().max(end.len())
                    && start.bytes().zip(name).all(|(a, &b)| a == b)
                    && end.bytes().rev().zip(name.iter().rev()).all(|(a, &b)| a == b)
            }
            [_, middle, _] => name.windows(middle.len()).any(|part| part == middle.as_bytes()),
        }
    }
}

/// Whether a name is one of some names or patterns.
pub(crate) fn is_named(name: &[u8], names: &'static str) -> bool {
    let fits = |known| Pattern::new(known).map_or(known.as_bytes() == name, |it| it.fits(name));
    names.split_ascii_whitespace().any(fits)
}

#[test]
fn no_table_has_a_name_twice() {
    let all = LANGUAGES.iter().flat_map(|(_, language, _)| {
        [Some(language.habits), language.other_habits.as_ref().map(|other| other.habits)]
    });
    for table in all.flatten().flat_map(|habits| habits.forms) {
        let mut seen = std::collections::HashSet::new();
        let mut names = table.iter().flat_map(|(_, names)| names.split_ascii_whitespace());
        assert_eq!(names.find(|name| !seen.insert(*name)), None);
    }
}
