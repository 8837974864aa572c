//! The `dialects` command.

fn main() -> std::process::ExitCode {
    dialects_cli::main()
}
