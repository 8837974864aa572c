//! The `dialects` command once more: Cargo builds only a package's own programs for its tests.

fn main() -> std::process::ExitCode {
    dialects_cli::main()
}
