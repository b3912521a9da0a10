//! Removes unfinished files when the command is told to stop.

use std::sync::Once;

/// The signals that the parent has us ignore, as `nohup` does, with signal 1 in the lowest bit.
/// Where the system does not say, hang-ups are left alone.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    let status: String = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask: Option<&str> = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(1 << (signal_hook::consts::SIGHUP - 1))
}

#[cfg(unix)]
fn install() {
    use std::sync::{Arc, atomic::AtomicBool};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // Once it is handled, a write past the limit on file sizes fails as on a full disk.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::new(AtomicBool::new(false)));
    let ignored: u64 = ignored_signals();
    let heeded = [SIGHUP, SIGINT, SIGTERM]
        .into_iter()
        .filter(move |signal| ignored >> (signal - 1) & 1 == 0);
    // The thread asks for the signals itself. If it cannot start, they still end the process.
    let (ready, wait) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) else { return };
        drop(ready);
        if let Some(signal) = signals.forever().next() {
            staged_file::abandon_all();
            // Dying of the signal itself tells a shell to stop its loop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = wait.recv();
}

#[cfg(not(unix))]
fn install() {
    const INTERRUPTED: i32 = 130;
    let _ = ctrlc::set_handler(|| {
        staged_file::abandon_all();
        std::process::exit(INTERRUPTED);
    });
}

/// To be called before a file is staged.
pub fn clean_up_when_stopped() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(install);
}
