//! On a shared host, one core may be slow for seconds while another is not. So in each round all
//! sides run on the same core, and the rounds go through the cores.

#[cfg(target_os = "linux")]
use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

/// Runs `work` on the core of a round; or anywhere, where threads cannot be pinned.
#[cfg(target_os = "linux")]
pub fn on_core<R>(round: usize, work: impl FnOnce() -> R) -> R {
    let Ok(allowed) = sched_getaffinity(None) else { return work() };
    let cores: Vec<usize> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
    let mut only = CpuSet::new();
    only.set(cores[round % cores.len()]);
    let _ = sched_setaffinity(None, &only);
    let result: R = work();
    let _ = sched_setaffinity(None, &allowed);
    result
}

#[cfg(not(target_os = "linux"))]
pub fn on_core<R>(_round: usize, work: impl FnOnce() -> R) -> R {
    work()
}
