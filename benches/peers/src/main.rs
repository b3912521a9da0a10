//! Times our codecs beside others. `cargo xtask compare` builds and runs this.

#![deny(unsafe_code)]

mod foreign;
mod native;
mod race;
mod report;
mod workloads;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Parser;
use gf_core::Backend;

#[derive(Parser)]
#[command(name = "cargo xtask compare", about = "Times our codecs beside their peers")]
struct Options {
    /// Only the workloads whose name starts with this, such as rs255, bch or shards
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Force our back end
    #[arg(long)]
    backend: Option<Backend>,
    /// Print a JSON line per workload
    #[arg(long)]
    json: bool,
    /// Also draw the ratios as an SVG chart
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// This program built for the native CPU, in which the Rust peers are timed again
    #[arg(long, hide = true)]
    native: Option<PathBuf>,
    /// Act as that program
    #[arg(long, hide = true)]
    rust_peers_only: bool,
    /// Builds of the Linux BCH library
    #[arg(long, hide = true)]
    linux_bch: Vec<PathBuf>,
    /// The `ecc` command
    #[arg(long, hide = true)]
    ecc: Option<PathBuf>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(backend) = options.backend {
        ensure!(backend.is_available(), "this CPU cannot run the {backend} back end");
    }
    let mut race = race::Race::new(&options)?;
    workloads::run(&mut race)?;
    race.finish()
}
