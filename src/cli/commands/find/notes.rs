//! What `find` says at its end of the places that nearly match.

use super::searched::Searched;
use crate::cli::output::{Filter, count};
use crate::cli::shell;
use crate::pattern::{Pattern, Respelt};

#[derive(Default)]
pub(super) struct Notes {
    respelt: Vec<Respelt>,
    /// Whether the pattern has `_name` already, so that advice must use another.
    has_usual_name: bool,
    /// How many places have a splice where the pattern has one item, and where the first is.
    spliced: usize,
    first_spliced: Option<String>,
    /// How many places would match if the pattern's maps allowed more pairs, and that pattern.
    wider_maps: usize,
    with_open_maps: Option<String>,
}

impl Notes {
    pub fn add(&mut self, file: &str, searched: &Searched, pattern: &Pattern) {
        let misses = &searched.near_misses;
        misses.respelt.iter().for_each(|places| places.clone().add_to(&mut self.respelt));
        self.has_usual_name = pattern.names().any(|name| name == "name");
        self.wider_maps += misses.wider_maps;
        if misses.wider_maps > 0 && self.with_open_maps.is_none() {
            self.with_open_maps = pattern.text_with_open_maps();
        }
        self.spliced += misses.spliced.len();
        if let Some(span) = misses.spliced.first() {
            let place = || format!("{file}:{}", searched.place(span.start).0);
            self.first_spliced.get_or_insert_with(place);
        }
    }

    pub fn report(self, matches: usize, filter: &mut Filter) {
        if let Some(open) = self.with_open_maps.filter(|_| matches == 0) {
            filter.remark(format!(
                "a map matches only with all of its pairs; {} matches in {}",
                shell::quoted(&open),
                count(self.wider_maps, "place")
            ));
        }
        if let Some(first) = self.respelt.first() {
            let hole = if self.has_usual_name { "_spelling" } else { "_name" };
            let alike = self.respelt.iter().filter(|places| places.wanted == first.wanted);
            filter.remark(advice(first, alike.map(|places| places.count).sum(), hole));
        }
        if let Some(place) = self.first_spliced {
            filter.remark(format!(
                "left out {}, as at {place}, where one item of the pattern meets what may be any \
                 number of them; only `...` takes that",
                count(self.spliced, "place")
            ));
        }
    }
}

/// Says how to find a name in every spelling.
fn advice(Respelt { wanted, written, dialect, .. }: &Respelt, places: usize, hole: &str) -> String {
    let language = dialect.language();
    let name = regex::escape(wanted.trim_matches('"')).replace("\\-", "-");
    let case = if language.ignores_case() { "(?i)" } else { "" };
    let regex = match language.qualifier.map(char::from) {
        Some(':') if wanted.contains(':') => format!("{case}^{}$", name.replace(':', ":+")),
        Some(qualifier) => format!(r"{case}^(#?[\w.*+/-]*{qualifier}+)?{name}$"),
        None => format!("^\"?{name}\"?$"),
    };
    format!(
        "`{wanted}` is spelt another way in {}, as in `{written}`; to match those too, \
         write `{hole}` for it and add --where '{hole}={}'",
        count(places, "place"),
        regex.replace('\'', r"\x27")
    )
}
