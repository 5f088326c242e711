//! The `ourscheme` binary.

fn main() -> std::process::ExitCode {
    ourscheme::cli::main()
}
