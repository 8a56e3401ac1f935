//! The `tally` command.

fn main() -> std::process::ExitCode {
    polylect::cli::main(example_tally::Tally)
}
