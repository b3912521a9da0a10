//! Times our codecs beside others. `cargo xtask compare` builds and runs this.

#![deny(unsafe_code)]
// Built with the crates of release 1.1.0, it leaves out the workloads that need later calls.
#![cfg_attr(feature = "released", allow(dead_code, unused_imports))]

mod core_pin;
mod foreign;
mod options;
mod race;
mod report;
mod row;
mod sibling;
mod workloads;

use anyhow::{Result, ensure};
use clap::Parser;

use options::Options;
use row::Row;

fn main() -> Result<()> {
    let options = Options::parse();
    if let Some(backend) = options.backend {
        ensure!(backend.is_available(), "this CPU cannot run the {backend} back end");
    }
    let mut race = race::Race::new(&options)?;
    let mut rows: Vec<Row> = Vec::new();
    for &(prefix, family) in workloads::FAMILIES {
        if race.wants_family(prefix) {
            family(&mut race)?;
            let finished: Vec<Row> = race.take_rows();
            report::print(&finished, options.json, rows.is_empty());
            rows.extend(finished);
        }
    }
    if options.serve.is_some() {
        return Ok(());
    }
    ensure!(!rows.is_empty(), "no workload starts with '{}'", options.filter);
    report::summarize(&rows);
    options.chart.as_deref().map_or(Ok(()), |path| report::chart(&rows, path))
}
