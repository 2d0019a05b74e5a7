//! The `twocut` command.

fn main() -> std::process::ExitCode {
    twocut::run_command_line()
}
