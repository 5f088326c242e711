//! Cuts a region into *stretches*, each a broken form and the sound ones after it, and lists the
//! ways to mend each.

use std::ops::Range;

use super::cancelling::drop_cancelling;
use super::chunks::{Chunk, chunks};
use super::mend::Mend;
use super::outline::{Step, outline};
use super::plan::Planner;
use super::proposal::Proposal;
use super::search::{Context, MOST_STEPS_IN_DETAIL, Reading, Scope, Usage, readings};
use super::{Ending, Region, Repair, sure};
use crate::language::forms::School;
use crate::layout::Conventions;

/// A text that needs more edits than this has no slips: it is something other than code.
const MOST_MENDS: usize = 100_000;

/// A broken form and the sound ones after it, since a rival may put its end after one of those.
struct Stretch {
    steps: Range<usize>,
    /// Where it starts in the text.
    start: usize,
    /// How the survey of the whole region would mend it. These count from its own first step.
    surveyed: Vec<Mend>,
    /// How many more closing brackets it then has.
    added_closers: isize,
    /// How many lists are open at its end.
    depth: usize,
}

/// The repairs of a region's brackets, in order.
pub(super) fn brackets(region: Region<'_>) -> Vec<Repair> {
    let Some(chunks) = chunks(region) else { return Vec::new() };
    // The form may start at the margin with no bracket, if that is what it has lost.
    let own =
        chunks.iter().map(|chunk| chunk.range.start).rfind(|&start| start <= region.error_start);
    let region = Region { error_start: own.unwrap_or(region.error_start), ..region };
    let conventions = Conventions::new(region.dialect, School::Usual, region.macros);
    let Some(steps) = outline(region, &chunks, &conventions) else { return Vec::new() };
    let usage = Usage::of(region, &chunks, &conventions);
    let context = Context { region, conventions: &conventions, usage: &usage };
    let planner = Planner::new(region, &steps, &conventions);
    let stretches = survey(context, &steps, &chunks, planner);
    let repairs = |stretch: Stretch| {
        let steps = &steps[stretch.steps.clone()];
        decide(&propose(context, steps, &stretch), steps, &stretch, planner)
    };
    stretches.into_iter().flat_map(repairs).collect()
}

/// The likeliest repair of a stretch, with its grade. One that is in doubt has the next beside it.
fn decide(
    proposals: &[Proposal],
    steps: &[Step],
    stretch: &Stretch,
    planner: Planner<'_>,
) -> Vec<Repair> {
    let plan = |mends: &[Mend]| planner.repairs(steps, stretch.start, mends);
    let mends = proposals.first().map_or(&stretch.surveyed, |best| &best.mends);
    let doubt = sure::doubt(mends, steps, proposals);
    let mut repairs: Vec<_> = plan(mends).into_iter().map(|it| it.or_in_doubt(doubt)).collect();
    if let [repair] = &mut repairs[..]
        && repair.doubt.is_some()
        && !repair.edits.is_empty()
        && let Some((best, others)) = proposals.split_first()
        && let Some(next) = others.iter().find(|it| sure::is_rival(it, best)).or(others.first())
    {
        repair.alternative = plan(&next.mends).into_iter().flat_map(|it| it.edits).collect();
    }
    repairs
}

/// Finds where the broken forms are, by the cheapest reading that edits only the ends of lines.
fn survey(
    context: Context<'_>,
    steps: &[Step],
    chunks: &[Chunk],
    planner: Planner<'_>,
) -> Vec<Stretch> {
    let mut found = readings(context, steps, Scope::Survey);
    match context.region.ending {
        Ending::Input => found.retain(|reading| reading.depth == 0),
        Ending::NextForm => found.iter_mut().for_each(Reading::meet_margin),
        Ending::Unknown => {}
    }
    let Some(best) = found.iter().min_by_key(|reading| (reading.cost, reading.edits)) else {
        return Vec::new();
    };
    let mut mends = best.history.in_order();
    if mends.len() > MOST_MENDS {
        return Vec::new();
    }
    drop_cancelling(&mut mends, steps, chunks);

    let mut stretches = Vec::<Stretch>::new();
    // The latest place at which a new stretch could start: its step, and its offset in the text.
    let mut cut = Some((0, context.region.start));
    for form in planner.forms(steps, context.region.start, &mends) {
        // A slip may cut its form in pieces, and those start indented lines.
        let first = steps[form.steps.clone()].iter().find_map(Step::token);
        let is_at_margin = first.is_some_and(|token| token.column == 0);
        let shares_line = first.is_some_and(|token| !token.starts_line);
        if !stretches.is_empty() && (is_at_margin || (shares_line && cut.is_none())) {
            cut = Some((form.steps.start, form.start));
        }
        if !form.is_broken() {
            continue;
        }
        let mends_before = |step: usize| mends.partition_point(|mend| mend.step < step);
        let own_mends = &mends[mends_before(form.steps.start)..mends_before(form.steps.end)];
        let added_closers: isize = own_mends.iter().filter_map(|it| it.added_closers(steps)).sum();
        // Brackets too many after a form with too few may be that form's own.
        let is_left_open = |stretch: &Stretch| stretch.added_closers > 0;
        let may_be_piece = added_closers < 0 && stretches.last().is_some_and(is_left_open);
        if let Some((step, start)) = cut.take()
            && !may_be_piece
        {
            if let Some(before) = stretches.last_mut() {
                before.steps.end = step;
                before.depth = 0;
            }
            stretches.push(Stretch {
                steps: step..steps.len(),
                start,
                surveyed: Vec::new(),
                added_closers: 0,
                depth: best.depth,
            });
        }
        if let Some(stretch) = stretches.last_mut() {
            let first = stretch.steps.start;
            stretch.added_closers += added_closers;
            stretch
                .surveyed
                .extend(own_mends.iter().map(|&it| Mend { step: it.step - first, ..it }));
        }
    }
    stretches
}

/// The ways to mend a stretch, from the likeliest on.
fn propose(context: Context<'_>, steps: &[Step], stretch: &Stretch) -> Vec<Proposal> {
    let places = stretch.surveyed.len();
    if places > sure::MOST_PLACES {
        return Vec::new();
    }
    // One edit inside a line can do as much only if the form is off by one bracket.
    let inside = match stretch.added_closers {
        _ if steps.len() > MOST_STEPS_IN_DETAIL => None,
        1 => Some(Scope::InsideToClose),
        -1 => Some(Scope::InsideToOpen),
        _ => None,
    };
    let search = |scope| -> Vec<_> {
        readings(context, steps, scope)
            .iter()
            .filter(|reading| reading.edits > 0 && reading.depth == stretch.depth)
            .map(|reading| Proposal::new(reading, steps, scope))
            .collect()
    };
    let mut proposals = search(Scope::LineEnds(places));
    // Of equals, the one that leaves a library whole comes first.
    proposals.sort_by_key(|it| {
        (it.cost, it.mends.len(), it.place, it.top_level_items, it.cost_with_usage)
    });
    // The file's usage ranks an edit inside a line, but never reorders those at line ends.
    for proposal in inside.map(search).unwrap_or_default() {
        let is_dearer = |other: &Proposal| other.cost_with_usage > proposal.cost_with_usage;
        let rank = proposals.iter().position(is_dearer).unwrap_or(proposals.len());
        proposals.insert(rank, proposal);
    }
    proposals
}
