//! The `dcbor` command.

fn main() -> std::process::ExitCode {
    dcbor::cli::main()
}
