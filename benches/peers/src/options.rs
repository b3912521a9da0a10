//! The command line.

use std::path::PathBuf;

use gf_core::Backend;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Side {
    Ours,
    RustPeers,
}

#[derive(clap::Parser)]
#[command(name = "cargo xtask compare", about = "Times our codecs beside their peers")]
pub struct Options {
    /// Only the workloads whose name starts with this, such as rs255, bch, once or sweep
    #[arg(default_value = "", hide_default_value = true)]
    pub filter: String,
    /// Force our back end
    #[arg(long)]
    pub backend: Option<Backend>,
    /// Print a JSON line per workload
    #[arg(long)]
    pub json: bool,
    /// Also draw the ratios as an SVG chart
    #[arg(long, value_name = "FILE")]
    pub chart: Option<PathBuf>,
    /// The seed from which the sweep draws its shapes
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    /// The number of shapes in the sweep
    #[arg(long, default_value_t = 240)]
    pub shapes: usize,
    /// This program built for the native CPU, in which the Rust peers are timed again
    #[arg(long, hide = true)]
    pub native: Option<PathBuf>,
    /// This program built with the crates of release 1.1.0
    #[arg(long, hide = true)]
    pub released: Option<PathBuf>,
    /// Act as one of those two
    #[arg(long, hide = true)]
    pub serve: Option<Side>,
    /// Builds of the Linux BCH library
    #[arg(long, hide = true)]
    pub linux_bch: Vec<PathBuf>,
    /// The `ecc` command
    #[arg(long, hide = true)]
    pub ecc: Option<PathBuf>,
    /// That of release 1.1.0
    #[arg(long, hide = true)]
    pub released_ecc: Option<PathBuf>,
    /// Our C library.
    #[arg(long, hide = true)]
    pub c_library: Option<PathBuf>,
}
