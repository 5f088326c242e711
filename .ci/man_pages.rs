//! Writes a man page for each command into a folder, for `.ci/dist all`.

fn main() -> std::io::Result<()> {
    let folder = std::env::args_os().nth(1).expect("the argument is a folder");
    clap_mangen::generate_to(ourscheme::cli::definition(), folder)
}
