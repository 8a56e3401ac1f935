//! The `lily` command.

fn main() -> std::process::ExitCode {
    polylect::cli::lily()
}
