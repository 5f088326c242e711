//! Our serde against serde-lexpr. Each reads what it wrote itself.

use std::hint::black_box;
use std::path::Path;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::timing::race;

#[derive(Serialize, Deserialize, PartialEq)]
struct Site {
    name: String,
    port: u16,
    weight: f64,
    is_public: bool,
    tags: Vec<String>,
    mode: Mode,
}

#[derive(Serialize, Deserialize, PartialEq)]
enum Mode {
    Off,
    Limited(u32),
}

fn site(rng: &mut Rng) -> Site {
    let word = |rng: &mut Rng| (0..rng.u8(3..12)).map(|_| rng.lowercase()).collect();
    Site {
        name: word(rng),
        port: rng.u16(..),
        weight: f64::from(rng.u16(..)) / 8.0,
        is_public: rng.bool(),
        tags: (0..rng.u8(..5)).map(|_| word(rng)).collect(),
        mode: if rng.bool() { Mode::Off } else { Mode::Limited(rng.u32(..)) },
    }
}

pub fn table(_: &Path) {
    let mut rng = Rng::with_seed(1);
    let sites: Vec<_> = (0..10_000).map(|_| site(&mut rng)).collect();
    let write = || ourscheme::serde::to_string(&sites).unwrap();
    let peer_write = || serde_lexpr::to_string(&sites).unwrap();
    let (ours, theirs) = (write(), peer_write());
    let read = || ourscheme::serde::from_str::<Vec<Site>>(&ours).unwrap();
    let peer_read = || serde_lexpr::from_str::<Vec<Site>>(&theirs).unwrap();
    assert!(read() == sites && peer_read() == sites);
    let times = race(
        51,
        &[
            Box::new(|| drop(black_box(read()))),
            Box::new(|| drop(black_box(peer_read()))),
            Box::new(|| drop(black_box(write()))),
            Box::new(|| drop(black_box(peer_write()))),
        ],
    );
    println!("| 10,000 structs | times as fast as serde-lexpr |\n|---|---|");
    println!("| `from_str` | {} |", times[1].over(&times[0]));
    println!("| `to_string` | {} |", times[3].over(&times[2]));
}
