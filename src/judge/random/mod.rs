//! Generates random inputs for each project.

mod programs;
mod reading;

use fastrand::Rng;

use self::reading::Writer;
use super::reference::{Reference, Transcript};
use crate::dialog::open_point::OpenPoints;

/// Generates inputs that depend on no open point, each with our answer.
pub(crate) fn fair_inputs(
    seed: u64,
    project: u8,
    reference: Reference,
) -> impl Iterator<Item = (Vec<u8>, Transcript)> {
    let mut rng = Rng::with_seed(seed);
    let inputs = std::iter::repeat_with(move || {
        input(Writer { rng: rng.fork(), text: "1\n".into() }, project)
    });
    inputs.filter_map(move |input| {
        let ours = reference.fair_answer(&input, &OpenPoints::new())?;
        Some((input, ours))
    })
}

fn input(mut writer: Writer, project: u8) -> Vec<u8> {
    if project > 1 {
        writer.program(project);
    } else {
        (0..writer.rng.u8(5..30)).for_each(|_| writer.step(3));
    }
    writer.finish()
}
