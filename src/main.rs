fn main() -> std::process::ExitCode {
    vigrid::run()
}
