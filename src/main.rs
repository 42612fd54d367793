//! The `dualvol` binary.

fn main() -> std::process::ExitCode {
    // Mesa looks for a compositor to choose among GPUs, and prints errors where none can be.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    dualvol::cli::main()
}
