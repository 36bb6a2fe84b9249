//! The `lsqt` program.

fn main() -> std::process::ExitCode {
    quieten_mesa();
    lsqt::cli::main()
}

/// Mesa's device-selection layer looks for Wayland, which prints an error wherever there is no
/// desktop session. lsqt chooses its own adapter, so the layer can go.
#[allow(unsafe_code)]
fn quieten_mesa() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started, so none can be reading the environment.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
