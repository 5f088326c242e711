//! Runs this program again under callgrind, which writes a count after each case.

use std::hint::black_box;
use std::process::Command;
use std::{env, fs};

use crate::cases::Case;

const INSIDE: &str = "OURSCHEME_IS_COUNTED";

#[inline(never)]
fn measured(case: &Case) {
    (case.work)();
    // Without this the call would be a jump, and would seem to end at once.
    black_box(case);
}

/// A count for each case. The run that is counted gets `None`.
pub fn instructions(cases: &[Case]) -> Option<Vec<u64>> {
    if env::var_os(INSIDE).is_some() {
        for case in cases {
            // Tables that are built on first use should not count.
            (case.work)();
            measured(case);
        }
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let status = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind"])
        .args(
            ["zero-before", "dump-after"]
                .map(|flag| format!("--{flag}={}::measured", module_path!())),
        )
        // The allocator's own work depends on what came before, by several percent.
        .args(
            ["malloc", "calloc", "realloc", "free"].map(|name| format!("--toggle-collect={name}")),
        )
        .arg("--collect-atstart=yes")
        .arg(format!("--callgrind-out-file={}/count", folder.path().display()))
        .arg(env::current_exe().unwrap())
        .args(env::args().skip(1))
        .env(INSIDE, "")
        .current_dir(crate::files::users_folder())
        .status();
    assert!(status.expect("this needs valgrind").success());
    let count = |number| {
        let dump = fs::read_to_string(folder.path().join(format!("count.{number}"))).ok()?;
        dump.lines().find_map(|line| line.strip_prefix("summary: "))?.trim().parse().ok()
    };
    Some((1..=cases.len()).map(|number| count(number).expect("callgrind gave no count")).collect())
}
