//! Looks up the rule for a form, in its language's table and the user's settings.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::rule::{Nesting, Rule, Table, Tabs, Within};
use super::{FormatOptions, Survey, tables};
use crate::Dialect;

/// What a name starts with, has inside it, and ends with.
type Pattern = [&'static str; 3];

pub(super) struct Rules {
    pub table: &'static Table,
    pub nesting: Nesting,
    /// The columns by which a body is indented.
    pub step: usize,
    pub tabs: Tabs,
    /// Whether it is a board, schematic or library, which KiCad itself lays out.
    pub is_kicads_own: bool,
    /// The forms whose body goes where the rule says, however the author had it.
    firm: FxHashSet<Vec<u8>>,
    /// Whether a line may be broken between the two brackets of `)(`.
    pub may_part_lists: bool,
    named: FxHashMap<Vec<u8>, Rule>,
    patterns: Vec<(Pattern, Rule)>,
    inner: FxHashMap<&'static [u8], Vec<(Within, Rule)>>,
}

impl Rules {
    pub fn new(table: &'static Table, survey: &Survey, options: &FormatOptions) -> Self {
        let is_lisp = table.nesting == Nesting::Lisp;
        let (nesting, step) = match (
            options.tabs,
            options.step.or(survey.steps.commonest(survey.dialect).filter(|_| !is_lisp)),
        ) {
            (_, step) if is_lisp => (Nesting::Lisp, step.unwrap_or(2)),
            (Tabs::Of(_), _) => (Nesting::Tabs, 1),
            (Tabs::AsWritten, _) if survey.steps.are_tabs() => (Nesting::Tabs, 1),
            (_, Some(step @ 2..)) => (Nesting::Steps, step),
            _ => (table.nesting, 2),
        };
        let mut rules = Self {
            table,
            nesting,
            step,
            tabs: options.tabs,
            is_kicads_own: survey.dialect == Dialect::Kicad && survey.is_kicad(),
            may_part_lists: !survey.has_curly_infix,
            firm: FxHashSet::default(),
            named: FxHashMap::with_capacity_and_hasher(512, FxBuildHasher),
            patterns: Vec::new(),
            inner: FxHashMap::default(),
        };
        let tables: Vec<_> = std::iter::successors(Some(table), |table| table.base).collect();
        for table in tables.into_iter().rev() {
            for &(rule, names) in table.forms {
                for name in names.split_ascii_whitespace() {
                    if let Some((start, rest)) = name.split_once("..") {
                        let (middle, end) = rest.split_once("..").unwrap_or(("", rest));
                        rules.patterns.push(([start, middle, end], rule));
                    } else {
                        rules.named.insert(name.into(), rule);
                    }
                }
            }
            for &(names, within, rule) in table.inner {
                names.split_ascii_whitespace().for_each(|name| {
                    rules.inner.entry(name.as_bytes()).or_default().push((within, rule))
                });
            }
        }
        let core = tables::CORE
            .split_ascii_whitespace()
            .filter(|name| rules.of_form(name.as_bytes()).is_some());
        let firm = core
            .chain(options.forms.keys().map(String::as_str))
            .chain(survey.declared_firmly.iter().map(String::as_str));
        rules.firm = firm.map(|name| rules.bare(name.as_bytes()).into_owned()).collect();
        let declared = survey.declared.iter().map(|(name, indent)| (name, indent));
        for (name, &indent) in declared.chain(&options.forms) {
            rules.named.insert(rules.bare(name.as_bytes()).into_owned(), Rule::Plain(indent));
        }
        rules
    }

    /// A name in lower case and with no package, where the language has those.
    fn bare<'a>(&self, name: &'a [u8]) -> std::borrow::Cow<'a, [u8]> {
        if !self.table.ignores_case {
            return name.into();
        }
        let package = name.iter().rposition(|&byte| byte == b':').filter(|&colon| colon > 0);
        name[package.map_or(0, |colon| colon + 1)..].to_ascii_lowercase().into()
    }

    pub fn is_firm(&self, head: &[u8]) -> bool {
        self.firm.contains(&*self.bare(head))
    }

    pub fn of_form(&self, head: &[u8]) -> Option<Rule> {
        let head = self.bare(head);
        let fits = |pattern: &Pattern| match *pattern {
            [start, "", end] => {
                // Most differ at the first letter, which a call to compare them would not repay.
                head.len() >= start.len().max(end.len())
                    && start.bytes().zip(head.iter()).all(|(a, &b)| a == b)
                    && end.bytes().rev().zip(head.iter().rev()).all(|(a, &b)| a == b)
            }
            [_, middle, _] => head.windows(middle.len()).any(|part| part == middle.as_bytes()),
        };
        let by_pattern =
            || self.patterns.iter().rfind(|(pattern, _)| fits(pattern)).map(|&(_, rule)| rule);
        self.named.get(&*head).copied().or_else(by_pattern)
    }

    /// The rule that a form gives to a list inside it.
    pub fn within(&self, head: &[u8], applies: impl Fn(Within) -> bool) -> Option<Rule> {
        self.inner
            .get(&*self.bare(head))?
            .iter()
            .rfind(|(within, _)| applies(*within))
            .map(|&(_, rule)| rule)
    }
}
