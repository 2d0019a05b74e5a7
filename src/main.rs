//! The `twocut` command.

fn main() -> std::process::ExitCode {
    twocut::run_command_line(std::env::args_os().collect()).into()
}
