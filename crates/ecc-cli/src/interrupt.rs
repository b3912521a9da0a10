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
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let ignored: u64 = ignored_signals();
    let heeded =
        [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(heeded) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            staged_file::abandon_all();
            // Dying of the signal itself tells a shell to stop its loop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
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
