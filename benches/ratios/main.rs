//! Our speed as a ratio to each peer's, in one run. `benches/time` starts it.

#[cfg(peers)]
mod tables;

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if std::env::args().any(|argument| argument == "--bench") {
        #[cfg(peers)]
        tables::print();
        #[cfg(not(peers))]
        eprintln!("note: run benches/time, which builds the peers for this benchmark");
    }
}
