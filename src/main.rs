//! The `biopipe` command.

fn main() -> std::process::ExitCode {
    biopipe::run()
}
