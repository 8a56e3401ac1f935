//! The `ul4` command.

fn main() -> std::process::ExitCode {
    polylect::cli::ul4()
}
