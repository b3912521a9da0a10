//! Holds today's crates to what each release offered: its API, and the programs that it shipped.

mod downstream;
mod moves;
mod programs;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::released::{RELEASES, Release};
use crate::{cargo, execute, has_program, root};
use downstream::{Downstream, Level, Library};
use moves::MOVES;
use programs::Program;

/// The released tests whose expectations were wrong, one to a line, and why.
const CORRECTED: &str = include_str!("corrected.txt");

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Compare the API with cargo-semver-checks
    Semver,
    /// Run the released tests, doctests and examples
    Programs,
}

#[derive(clap::Args)]
pub struct Promises {
    /// What to check [default: everything]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// Check the newest release alone, which was itself held to the older ones
    #[arg(long)]
    quick: bool,
}

fn work_folder() -> PathBuf {
    root().join("target/promises")
}

/// Leaves a file alone that has these contents, so that cargo rebuilds no more than it must.
fn write_if_changed(path: &Path, contents: &str) -> Result<()> {
    if fs::read_to_string(path).ok().as_deref() != Some(contents) {
        fs::create_dir_all(path.parent().context("a file has a folder")?)?;
        fs::write(path, contents)?;
    }
    Ok(())
}

struct Offer<'a> {
    release: Release<'a>,
    tree: PathBuf,
    libraries: Vec<Library>,
    programs: Vec<Program>,
}

impl<'a> Offer<'a> {
    fn of(release: Release<'a>) -> Result<Self> {
        let tree = release.unpack()?;
        let libraries = Library::all_in(&tree)?;
        let programs = programs::collect(release, &tree, &libraries)?;
        Ok(Self { release, tree, libraries, programs })
    }

    /// One user of this release's features, with its crates and with today's.
    fn then_and_now(&self, level: Level) -> Result<[Downstream<'_>; 2]> {
        let version = self.release.version;
        Ok([
            Downstream::create(&format!("{version}-then"), &self.tree, &self.libraries, level)?,
            Downstream::create(&format!("{version}-now"), root(), &self.libraries, level)?,
        ])
    }

    fn compare_api(&self, level: Level) -> Result<()> {
        let [then, now] = self.then_and_now(level)?;
        ensure!(
            has_program("cargo-semver-checks"),
            "this needs `cargo install --locked cargo-semver-checks`"
        );
        let mut released = then.describe_api(then.libraries.iter().copied())?;
        for moved in MOVES {
            if let Some(library) = released.get(moved.library)
                && !released.contains_key(moved.new_crate)
                && let Some(module) = moved.split_off(library)?
            {
                released.insert(moved.new_crate, module);
            }
        }
        let today = now.describe_api(released.keys().copied())?;
        for (then, now) in released.values().zip(today.values()) {
            let mut check = cargo("semver-checks --release-type minor");
            check.arg("--baseline-rustdoc").arg(then).arg("--current-rustdoc").arg(now);
            let outcome = check.output()?;
            ensure!(
                outcome.status.success(),
                "{}{}",
                String::from_utf8_lossy(&outcome.stdout),
                String::from_utf8_lossy(&outcome.stderr)
            );
        }
        Ok(())
    }

    /// Runs the programs that needed no more than `level` when they were released.
    fn run_without_std(&self, level: Level) -> Result<()> {
        let [then, now] = self.then_and_now(level)?;
        now.run(&then.those_that_build(&self.programs)?)
    }
}

/// With every feature, as a test of the workspace, which shares its optimised build and its `ecc`.
fn run_with_std(offers: &[Offer<'_>]) -> Result<()> {
    let all: Vec<&Program> = offers.iter().flat_map(|offer| &offer.programs).collect();
    write_if_changed(&work_folder().join("programs.rs"), &programs::as_modules(&all))?;
    execute(&mut cargo("test --quiet --workspace --test cli --no-run"))?;
    let mut test = cargo("test --quiet --workspace --test promises --features xtask/promises");
    test.args(["--", "--exact"]);
    for name in CORRECTED.lines().filter(|line| line.starts_with("release_")) {
        test.args(["--skip", name]);
    }
    execute(&mut test)
}

/// The semver check alone, against any revision.
pub fn compare_with(revision: &str) -> Result<()> {
    let mut git = Command::new("git");
    git.current_dir(root()).args(["rev-parse", "--verify", &format!("{revision}^{{commit}}")]);
    let commit = String::from_utf8(git.output()?.stdout)?;
    ensure!(!commit.is_empty(), "git knows no revision {revision}");
    let offer = Offer::of(Release { version: commit.trim(), commit: commit.trim() })?;
    Level::ALL.into_iter().try_for_each(|level| offer.compare_api(level))
}

impl Promises {
    fn wants(&self, part: Part) -> bool {
        self.parts.is_empty() || self.parts.contains(&part)
    }

    pub fn run(&self) -> Result<()> {
        let older = if self.quick { RELEASES.len() - 1 } else { 0 };
        let releases = RELEASES.into_iter().skip(older);
        let offers: Vec<Offer<'_>> = releases.map(Offer::of).collect::<Result<_>>()?;
        for level in Level::ALL {
            for offer in &offers {
                let case = format!("release {} with {level}", offer.release.version);
                if self.wants(Part::Semver) {
                    println!("The API of {case}");
                    offer.compare_api(level).with_context(|| format!("{case} is broken"))?;
                }
                if self.wants(Part::Programs) && level != Level::Std {
                    println!("The programs of {case}");
                    offer.run_without_std(level).with_context(|| format!("{case} is broken"))?;
                }
            }
        }
        if self.wants(Part::Programs) {
            println!("The programs of every release with {}", Level::Std);
            run_with_std(&offers).context("a released program is broken")?;
        }
        Ok(())
    }
}
