//! Data on its way to JSON: KiCad's footprints from the paths that are named, and seeded EDN.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use ourscheme::{Dialect, Options};

use super::files::{ONE_CORE, gather, is_clean};
use super::timing::{OURS, command, is_installed, process, race};

const ROUNDS: usize = 11;

fn on_one_core(arguments: &str) -> Vec<&str> {
    ONE_CORE.into_iter().chain([OURS]).chain(arguments.split(' ')).collect()
}

/// 20 MB of maps, one a line, as a log or a database's dump has them.
fn edn_maps() -> String {
    let mut rng = Rng::with_seed(1);
    let word = |rng: &mut Rng| (0..rng.u8(3..9)).map(|_| rng.lowercase()).collect::<String>();
    let mut text = String::new();
    while text.len() < 20_000_000 {
        let tags: Vec<_> = (0..rng.u8(..5)).map(|_| format!(":{}", word(&mut rng))).collect();
        text += &format!(
            "{{:id {}, :name \"{}\", :active {}, :score {}, :tags [{}], \
             :address {{:city \"{}\", :zip {}}}, :note nil}}\n",
            rng.u32(..1_000_000),
            word(&mut rng),
            rng.bool(),
            f64::from(rng.u16(..)) / 100.0,
            tags.join(" "),
            word(&mut rng),
            rng.u32(10_000..100_000),
        );
    }
    text
}

pub fn table(folder: &Path) {
    if !is_installed(ONE_CORE[0]) {
        return;
    }
    let file = folder.join("data.txt");
    let mut rows = Vec::new();
    let kicad = Options::new().dialect(Dialect::Kicad);
    if let Some(text) = gather(&["kicad_mod"], |text| is_clean(text, kicad)) {
        fs::write(&file, text).unwrap();
        let lines =
            ["compact", "values", "arrays"].map(|it| format!("print -d kicad --style {it}"));
        let commands = lines.each_ref().map(|line| on_one_core(line));
        let times = race(ROUNDS, &commands.each_ref().map(|words| process(words, &file)));
        rows.push(("`values` on KiCad's footprints, over `compact`", times[1].over(&times[0])));
        rows.push(("`arrays` on the same, over `compact`", times[2].over(&times[0])));
    }

    fs::write(&file, edn_maps()).unwrap();
    let checks = ["check -d edn", "check -d guile"].map(on_one_core);
    let times = race(ROUNDS, &checks.each_ref().map(|words| process(words, &file)));
    rows.push(("`check` on EDN, over `check --dialect guile`", times[0].over(&times[1])));
    if is_installed("jq") {
        let values = on_one_core("print -d edn --style values");
        let json = folder.join("data.json");
        fs::write(&json, command(&values, &file).output().unwrap().stdout).unwrap();
        let jq = [&ONE_CORE[..], &["jq", "-c", "."]].concat();
        let times = race(ROUNDS, &[process(&values, &file), process(&jq, &json)]);
        rows.push(("`jq -c .` on its JSON, over `values` on the EDN", times[1].over(&times[0])));
    }
    println!("| work | ratio of times |\n|---|---|");
    rows.iter().for_each(|(work, ratio)| println!("| {work} | {ratio} |"));
}
