//! Counts the instructions of each kind of token, each production and each kind of work. Unlike
//! times, these do not drift with the machine's load. `benches/count --help` says how to run it.

mod baseline;
mod cases;
mod counting;
#[path = "../support/files.rs"]
mod files;
mod texts;

use std::process::ExitCode;
use std::{env, fs};

use ourscheme::Dialect;

fn main() -> ExitCode {
    let mut words: Vec<_> = env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, without the flag.
    if words.extract_if(.., |word| word == "--bench").count() == 0 {
        return ExitCode::SUCCESS;
    }
    let mut value_of = |flag: &str| {
        let index =
            words.iter().position(|word| word == flag).filter(|index| index + 1 < words.len())?;
        words.drain(index..index + 2).nth(1)
    };
    let (dialect, save, against) =
        (value_of("--dialect"), value_of("--save"), value_of("--against"));
    let dialect =
        dialect.map(|name| Dialect::for_name(&name).expect("--dialect needs a dialect's name"));
    let cases = match &words[..] {
        [] => cases::gated(),
        [word] if word == "parts" => cases::parts(dialect.unwrap_or(Dialect::Guile)),
        _ => cases::of_files(&files::under(words.into_iter()), dialect),
    };
    assert!(!cases.is_empty(), "no file has a name that we know; add --dialect");
    let Some(counts) = counting::instructions(&cases) else { return ExitCode::SUCCESS };

    println!("| case | instructions | for each |\n|---|---|---|");
    for (case, count) in cases.iter().zip(&counts) {
        println!("| {} | {:.1} | {} |", case.name, *count as f64 / case.size as f64, case.unit);
    }
    let now = baseline::Counts::new(cases.into_iter().map(|case| case.name).zip(counts).collect());
    if let Some(path) = save {
        fs::write(path, now.to_string()).expect("cannot save the counts");
    }
    let earlier = against.map(|path| fs::read_to_string(path).expect("cannot read the counts"));
    let has_slowed = earlier.is_some_and(|text| now.compare(&baseline::Counts::parse(&text)));
    ExitCode::from(u8::from(has_slowed))
}
