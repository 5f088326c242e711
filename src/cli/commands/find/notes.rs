//! What `find` says at its end of the places that nearly match.

use super::searched::Searched;
use crate::cli::output::{Filter, count};
use crate::cli::patterns;
use crate::pattern::Respelt;

#[derive(Default)]
pub(super) struct Notes {
    respelt: Option<Respelt>,
    /// How many places have a splice where the pattern has one item, and where the first is.
    spliced: usize,
    first_spliced: Option<String>,
}

impl Notes {
    pub fn add(&mut self, file: &str, searched: &Searched) {
        let misses = &searched.near_misses;
        Respelt::add(&mut self.respelt, misses.respelt.as_ref());
        self.spliced += misses.spliced.len();
        if let Some(span) = misses.spliced.first() {
            let place = || format!("{file}:{}", searched.place(span.start).0);
            self.first_spliced.get_or_insert_with(place);
        }
    }

    pub fn report(self, filter: &mut Filter) {
        if let Some(respelt) = &self.respelt {
            filter.remark(patterns::advice(respelt));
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
