fn main() -> std::process::ExitCode {
    while_analyzer::serve()
}
