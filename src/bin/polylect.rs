//! The `polylect` command.

fn main() -> std::process::ExitCode {
    polylect::cli::polylect()
}
