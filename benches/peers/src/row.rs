//! The result of one workload.

use gf_core::Backend;

/// The name of the peer that is our own last release.
pub const RELEASE: &str = "release 1.1.0";

/// Times are nanoseconds per item.
pub struct Row {
    pub workload: String,
    /// Rows with the same work for their peers share the peers' best times.
    pub work: String,
    pub backend: Backend,
    pub target: Option<f64>,
    pub ours: f64,
    pub released: Option<f64>,
    /// The first is the one that the target names.
    pub peers: Vec<(&'static str, f64)>,
    /// Each with the command that installs it.
    pub missing: Vec<(&'static str, &'static str)>,
}

impl Row {
    /// Keeps the best time of all turns and builds of a peer.
    pub fn enter(&mut self, peer: &'static str, time: f64) {
        match self.peers.iter_mut().find(|(other, _)| *other == peer) {
            Some((_, best)) => *best = best.min(time),
            None => self.peers.push((peer, time)),
        }
    }

    pub fn ratio(&self) -> Option<f64> {
        self.peers.first().map(|(_, time)| time / self.ours)
    }

    pub fn is_met(&self) -> Option<bool> {
        Some(self.ratio()? >= self.target?)
    }

    /// Whether we take over 5% longer than release 1.1.0.
    pub fn is_behind(&self) -> bool {
        self.released.is_some_and(|released| self.ours > 1.05 * released)
    }

    pub fn is_from_sweep(&self) -> bool {
        self.workload.starts_with("sweep")
    }
}
