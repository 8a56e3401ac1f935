//! The `wmls` command.

fn main() -> std::process::ExitCode {
    polylect::cli::wmls()
}
