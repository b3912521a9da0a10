//! Maintenance commands, run as `cargo xtask COMMAND`.

mod compare;
mod cross;
mod package;
mod promises;
mod released;
mod tables;
mod wasm;
mod weight;

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(name = "cargo xtask", about = "Maintenance commands for the workspace")]
enum Task {
    /// Regenerate the committed field tables
    Tables {
        /// Change nothing, and fail on any difference
        #[arg(long)]
        check: bool,
    },
    /// Recompute the worked examples of Blaum's notes
    Verify {
        /// Only the items whose name or crate contains this
        filter: Option<String>,
    },
    /// Time our codecs beside their peers
    #[command(disable_help_flag = true)]
    Compare {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Test on other CPUs under qemu, on WebAssembly in Node, and on bare metal
    Cross(cross::Cross),
    /// Measure what a small program pays for each crate, in build time and in bytes
    Weight(weight::Weight),
    /// Stage the libraries and the command under their names in the registry, and try them as a user
    Package,
    /// Check that today's crates serve what every release offered
    Promises(promises::Promises),
    /// Check that the public API still serves programs written against a git revision
    Semver {
        /// A commit, branch or tag
        #[arg(value_name = "REV")]
        revision: String,
    },
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

/// A cargo command in the workspace root, from arguments that hold no spaces.
fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root()).args(arguments.split_whitespace());
    command
}

fn execute(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

fn has_program(name: &str) -> bool {
    Command::new(name).arg("--version").output().is_ok()
}

/// Runs a command whose own output says why it failed.
fn delegate(command: &mut Command) -> Result<ExitCode> {
    Ok(if command.status()?.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn main() -> Result<ExitCode> {
    match Task::parse() {
        Task::Tables { check } => tables::run(check)?,
        Task::Verify { filter } => {
            return delegate(cargo("run --quiet --package xtask --bin verify --").args(filter));
        }
        Task::Cross(cross) => cross.run()?,
        Task::Promises(promises) => promises.run()?,
        Task::Semver { revision } => promises::compare_with(&revision)?,
        Task::Weight(weight) => weight.run()?,
        Task::Package => package::run()?,
        Task::Compare { arguments } => return compare::run(&arguments),
    }
    Ok(ExitCode::SUCCESS)
}
