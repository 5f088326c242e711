//! Tiny inputs that show a program's habits, and which project it was written for.

use super::attempt::Verdict;
use super::failure::{Failure, Trial};
use super::process::{Candidate, Trouble};
use super::surroundings::{ATOMS, Surroundings};

/// A program's habits, if it has any, and a failure that shows them.
pub(crate) fn habits(trial: Trial<'_>) -> Result<Option<(Surroundings, Failure)>, Trouble> {
    let input = format!("1\n{}\n(exit)\n", ATOMS.join("\n")).into_bytes();
    let Some(ours) = trial.reference.answer(&input) else { return Ok(None) };
    let example = trial.run(input, ours)?;
    let is_wrong = example.attempt.verdict == Verdict::WrongOutput;
    Ok(Surroundings::of(&example.attempt.output)
        .filter(|_| is_wrong)
        .map(|surroundings| (surroundings, example)))
}

/// The project that a program seems to be for, if it cannot pass as one for `chosen`.
pub(crate) fn other_project(candidate: &Candidate<'_>, chosen: u8) -> Result<Option<u8>, Trouble> {
    let input = b"1\n(+ 4000 711)\n(let ((x 8000)) (+ x 152))\n(number->string 9263)\n\
        (car (if nil 1))\n(exit)\n";
    let output = candidate.attempt_small(input, b"")?.output;
    let has = |text: &str| memchr::memmem::find(&output, text.as_bytes()).is_some();
    let signs = [(4, "\"9263\""), (3, "8152"), (2, "4711"), (1, "( +")];
    let project = signs.into_iter().find(|(_, sign)| has(sign)).map(|(project, _)| project);
    // A later project's interpreter does for an earlier one, but for these two changes.
    let has_changed = chosen == 1 || chosen == 2 && has("unbound parameter");
    Ok(project.filter(|&project| project < chosen || project > chosen && has_changed))
}
