//! The `pyth` command.

fn main() -> std::process::ExitCode {
    polylect::cli::pyth()
}
