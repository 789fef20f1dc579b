fn main() -> std::process::ExitCode {
    while_analyzer::run_command_line()
}
