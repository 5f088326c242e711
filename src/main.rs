//! The `ourscheme` binary.

fn main() -> std::io::Result<()> {
    ourscheme::Dialog::new(std::io::stdin().lock(), std::io::stdout().lock()).run()
}
