//! What a small program pays for one dependency, in build time and in bytes, beside a peer.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{cargo, execute, root};

/// A release build, a debug build, and the size.
type Cost = [f64; 3];

struct Program {
    name: &'static str,
    /// A file of `xtask/weight`.
    source: &'static str,
    /// One of our crates, with the rest of its line in a manifest.
    dependency: (&'static str, &'static str),
    /// As multiples of the peer's cost.
    limits: Cost,
}

const LIGHT: &str = r#", default-features = false, features = ["words"]"#;

#[rustfmt::skip]
const PROGRAMS: [Program; 6] = [
    Program { name: "weight-default", source: "message", dependency: ("reed-solomon", ""), limits: [7.0, 4.0, 5.0] },
    Program { name: "weight-words", source: "message", dependency: ("reed-solomon", LIGHT), limits: [4.0, 2.5, 5.0] },
    Program { name: "weight-shards", source: "shards", dependency: ("erasure-shards", ""), limits: [4.0, 2.5, 4.0] },
    Program { name: "weight-bch", source: "sector", dependency: ("bch", ""), limits: [3.0, 2.0, 3.0] },
    Program { name: "weight-field", source: "field", dependency: ("gf-core", ""), limits: [1.5, 1.5, 0.3] },
    Program { name: "weight-golay", source: "golay", dependency: ("golay", ""), limits: [1.0, 1.1, 0.3] },
];

#[derive(clap::Args)]
pub struct Weight {
    /// Only the programs whose name contains this
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Only the sizes, which takes a third of the time and does not depend on the machine's load
    #[arg(long)]
    sizes: bool,
}

#[cfg(unix)]
fn cpu_seconds_of_children() -> Result<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_milliseconds() as f64 / 1000.0)
}

#[cfg(not(unix))]
fn cpu_seconds_of_children() -> Result<f64> {
    anyhow::bail!("CPU time is measured only on Unix")
}

fn work_folder() -> PathBuf {
    root().join("target/weight")
}

fn cargo_there(arguments: &str) -> Command {
    let mut command = cargo(arguments);
    command.current_dir(work_folder()).env("CARGO_TARGET_DIR", "build").env_remove("RUSTC_WRAPPER");
    // They would change what a user's plain build does.
    let settings = std::env::vars().map(|(name, _)| name);
    for name in settings.filter(|name| name.starts_with("CARGO_PROFILE")) {
        command.env_remove(name);
    }
    // Cargo builds a dependency incrementally only if it is a path, which for users ours is not.
    command.env("CARGO_INCREMENTAL", "0");
    command
}

/// Builds a program from nothing, in CPU seconds, and gives the bytes of its stripped release build.
/// For sizes alone, earlier builds are kept.
fn measure(source: &str, dependency: &str, only_size: bool) -> Result<Cost> {
    if !only_size {
        let _ = fs::remove_dir_all(work_folder());
    }
    fs::create_dir_all(work_folder().join("src"))?;
    let manifest = format!(
        "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n\
         [profile.release]\nstrip = true\n[dependencies]\n{dependency}\n"
    );
    fs::write(work_folder().join("Cargo.toml"), manifest)?;
    fs::copy(root().join(format!("xtask/weight/{source}.rs")), work_folder().join("src/main.rs"))?;
    execute(&mut cargo_there("fetch --quiet"))?;

    let seconds = |arguments: &str| -> Result<f64> {
        let before = cpu_seconds_of_children()?;
        execute(&mut cargo_there(arguments))?;
        Ok(cpu_seconds_of_children()? - before)
    };
    let release = seconds("build --quiet --release")?;
    let debug = if only_size { 0.0 } else { seconds("build --quiet")? };
    let program = work_folder().join(format!("build/release/user{EXE_SUFFIX}"));
    ensure!(Command::new(&program).output()?.status.success(), "the program {source} fails");
    Ok([release, debug, fs::metadata(program)?.len() as f64])
}

impl Weight {
    pub fn run(&self) -> Result<()> {
        let [.., empty_size] = measure("empty", "", self.sizes)?;
        let added = |[release, debug, size]: Cost| [release, debug, size - empty_size];
        let peer = added(measure("peer", r#"reed-solomon-erasure = "6""#, self.sizes)?);
        let [release, debug, size] = peer;
        let skipped = if self.sizes { 2 } else { 0 };
        let times =
            if self.sizes { String::new() } else { format!("{release:.1} s, {debug:.1} s and ") };
        println!("reed-solomon-erasure 6: {times}{:.0} kB", size / 1000.0);
        let headings = ["release", "debug", "size"].map(|heading| format!("{heading:>20}"));
        println!("times that (limit){}", headings[skipped..].concat());

        let mut misses = 0;
        for program in PROGRAMS.iter().filter(|program| program.name.contains(&self.filter)) {
            let (name, settings) = program.dependency;
            let path = root().join("crates").join(name);
            let cost = added(measure(
                program.source,
                &format!("{name} = {{ path = {path:?}{settings} }}"),
                self.sizes,
            )?);
            print!("{:18}", program.name);
            for ((ours, theirs), limit) in
                cost.into_iter().zip(peer).zip(program.limits).skip(skipped)
            {
                let is_missed = ours / theirs > limit;
                misses += usize::from(is_missed);
                let verdict = if is_missed { "missed " } else { "" };
                print!("{:>20}", format!("{verdict}{:.2} ({limit})", ours / theirs));
            }
            println!();
        }
        ensure!(misses == 0, "{misses} limits are missed");
        Ok(())
    }
}
