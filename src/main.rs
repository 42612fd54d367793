fn main() -> std::process::ExitCode {
    dualvol::cli::main()
}
