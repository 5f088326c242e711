//! The patterns of `find` and `replace`, read in each dialect that their files are in.

use std::collections::HashMap;
use std::io;

use clap::Args;
use regex::Regex;

use super::batch::{self, Batch};
use super::output::Filter;
use crate::pattern::{self, Example, Pattern};
use crate::source::{Excerpt, Text};
use crate::syntax::diagnostic::Diagnostic;
use crate::{Dialect, Position};

#[derive(Args)]
#[group(id = "patterns")]
pub(super) struct Arguments {
    /// Take only the matches that are inside a match of this pattern
    #[arg(long = "in", value_name = "PATTERN", allow_hyphen_values = true)]
    outer: Option<String>,
    /// Leave out the matches that are inside a match of this pattern
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    not_in: Vec<String>,
    /// Take only the matches that have such an item, anywhere among their own
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    has: Vec<String>,
    /// Take only the matches in which a name's text, as it is spelt, fits a regular expression
    #[arg(long = "where", value_name = "_NAME=REGEX", value_parser = condition)]
    conditions: Vec<(String, Regex)>,
    #[command(flatten)]
    pub inputs: batch::Arguments,
}

fn condition(text: &str) -> Result<(String, Regex), String> {
    // A name may hold `=` too, but seldom does.
    let (name, regex) = text
        .split_once('=')
        .ok_or("expected a name and a regular expression, such as _name=^test-")?;
    let name = name.strip_prefix('_').unwrap_or(name).trim_end_matches("...");
    Ok((name.into(), Regex::new(regex).map_err(|error| error.to_string())?))
}

/// What a command does with each match.
#[derive(Clone, Copy)]
pub(super) enum Action<'a> {
    Show,
    /// Each of these has a template.
    Print(&'a str),
    Replace(&'a str),
}

/// A pattern, with what chooses among its matches, and its template.
pub(super) struct Query {
    pub pattern: Pattern,
    pub template: Option<Example>,
}

/// Why a query cannot be read in some dialect.
#[derive(Clone)]
pub(super) struct BadPattern {
    /// The argument at fault, such as `<template>`.
    argument: &'static str,
    diagnostic: Box<Diagnostic>,
}

impl BadPattern {
    fn new(argument: &'static str, text: &str, error: &pattern::Error) -> Self {
        let text = Text::at(text.into(), 0, Position::FIRST);
        let excerpt = error.span().map(|span| Excerpt::new(&text, span));
        let diagnostic = Diagnostic::new("bad-pattern", error.to_string(), excerpt);
        Self { argument, diagnostic: Box::new(diagnostic) }
    }

    /// Several inputs may be in several languages, so one of them is only skipped.
    pub fn report(&self, filter: &mut Filter) -> io::Result<()> {
        if filter.has_several_inputs {
            return filter.skip("the pattern or template cannot be read in its dialect");
        }
        filter.refuse(self.argument, &self.diagnostic)
    }
}

/// The query, as each dialect reads it.
pub(super) struct Queries {
    by_dialect: HashMap<Dialect, Result<Query, BadPattern>>,
    /// The first dialect that reads it, of those that the sources may be in.
    first: Dialect,
}

impl Queries {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.get(self.first).into_iter().flat_map(|query| query.pattern.names())
    }

    pub fn get(&self, dialect: Dialect) -> Result<&Query, &BadPattern> {
        self.by_dialect[&dialect].as_ref()
    }
}

impl Arguments {
    /// Reports an error, unless the query can be read in a dialect that some source may be in.
    pub fn queries(&self, pattern: &str, action: Action<'_>, batch: &Batch<'_>) -> Option<Queries> {
        let read = |dialect| (dialect, self.query(pattern, action, dialect));
        let by_dialect: HashMap<_, _> = Dialect::all().map(read).collect();
        let flag = self.inputs.dialect;
        let default = flag.unwrap_or(batch.defaults.dialect);
        let sources = batch.sources.iter().flatten();
        let mut possible = sources.flat_map(|source| source.chooser(flag, default).candidates());
        let likeliest = possible.clone().next().unwrap_or(default);
        let first = possible.find(|dialect| by_dialect[dialect].is_ok()).unwrap_or(likeliest);
        if let Err(bad) = &by_dialect[&first] {
            batch.filter().reporter.report(bad.argument, &bad.diagnostic);
            return None;
        }
        Some(Queries { by_dialect, first })
    }

    fn query(
        &self,
        typed: &str,
        action: Action<'_>,
        dialect: Dialect,
    ) -> Result<Query, BadPattern> {
        let read = |argument, text: &str| {
            Pattern::new(text, dialect).map_err(|error| BadPattern::new(argument, text, &error))
        };
        let mut pattern = read("<pattern>", typed)?;
        for item in &self.has {
            pattern = pattern.having(&read("<--has>", item)?);
        }
        if let Some(outer) = &self.outer {
            pattern = pattern.inside(&read("<--in>", outer)?);
        }
        for outer in &self.not_in {
            pattern = pattern.not_inside(&read("<--not-in>", outer)?);
        }
        for (name, regex) in &self.conditions {
            let regex = regex.clone();
            pattern = pattern
                .filter(name, move |text| regex.is_match(text))
                .map_err(|error| BadPattern::new("<--where>", "", &error))?;
        }
        if !matches!(action, Action::Replace(_)) {
            pattern.count_wider_maps();
        }
        let (Action::Print(text) | Action::Replace(text)) = action else {
            return Ok(Query { pattern, template: None });
        };
        let template =
            pattern.template(text).map_err(|error| BadPattern::new("<template>", text, &error))?;
        if let Action::Replace(_) = action {
            let aim = pattern.require_aim(&template);
            aim.map_err(|error| BadPattern::new("<pattern>", typed, &error))?;
        }
        Ok(Query { pattern, template: Some(template) })
    }
}
