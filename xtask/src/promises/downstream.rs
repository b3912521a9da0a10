//! A package outside the workspace, which gets only the features that it names.

use std::collections::BTreeMap;
use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::programs::{Program, as_modules};
use super::{work_folder, write_if_changed};
use crate::{cargo, execute, root};

/// Their users pin them exactly, so they promise nothing.
const INTERNAL: [&str; 3] = ["algebraic-decoder", "gf-simd", "staged-file"];

/// What the released programs use besides our crates. None of these switches on a feature of ours.
const HELPERS: &str = r#"
allocation-counter = "0.8"
bitvec = { version = "1", default-features = false }
fastrand = "2"
hex = "0.4"
num-traits = { version = "0.2", default-features = false }
proptest = { version = "1", default-features = false, features = ["std"] }
"#;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Core,
    Alloc,
    Std,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Core, Self::Alloc, Self::Std];
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Core => "no features",
            Self::Alloc => "`alloc`",
            Self::Std => "`std` and all other features",
        })
    }
}

/// A released crate with a public API.
pub struct Library {
    pub name: String,
    features: Vec<String>,
}

impl Library {
    pub fn all_in(tree: &Path) -> Result<Vec<Self>> {
        let mut listing = cargo("metadata --no-deps --format-version 1");
        let metadata: Value = serde_json::from_slice(&listing.current_dir(tree).output()?.stdout)?;
        let packages = metadata["packages"].as_array().context("cargo lists no packages")?;
        let library = |package: &Value| {
            let name = package["name"].as_str().filter(|name| !INTERNAL.contains(name))?;
            let features = package["features"].as_object()?.keys().cloned().collect();
            let is_library = tree.join("crates").join(name).join("src/lib.rs").exists();
            is_library.then(|| Self { name: name.to_owned(), features })
        };
        Ok(packages.iter().filter_map(library).collect())
    }

    /// `None` if the crate needs more than `level`, and would switch that on in the others.
    fn features_at(&self, level: Level) -> Option<Vec<&str>> {
        let all = self.features.iter().map(String::as_str);
        let has = |wanted: &str| all.clone().any(|feature| feature == wanted);
        let needs_std = |feature: &&str| matches!(*feature, "default" | "std" | "testing");
        match level {
            Level::Core => has("alloc").then(Vec::new),
            Level::Alloc => has("std").then(|| all.filter(|name| !needs_std(name)).collect()),
            Level::Std => Some(all.collect()),
        }
    }
}

pub struct Downstream<'a> {
    folder: PathBuf,
    pub libraries: Vec<&'a str>,
}

impl<'a> Downstream<'a> {
    /// Depends on `libraries` as they are in `tree`.
    pub fn create(name: &str, tree: &Path, libraries: &'a [Library], level: Level) -> Result<Self> {
        let name = format!("user-{}-{level:?}", name.replace('.', "-")).to_lowercase();
        let mut package = Self { folder: work_folder().join(&name), libraries: Vec::new() };
        let mut manifest = format!(
            "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
             [lib]\npath = \"programs.rs\"\n[profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\n"
        );
        for library in libraries {
            let Some(features) = library.features_at(level) else { continue };
            let path = tree.join("crates").join(&library.name);
            manifest += &format!(
                "{} = {{ path = {path:?}, default-features = false, features = {features:?} }}\n",
                library.name
            );
            package.libraries.push(&library.name);
        }
        write_if_changed(&package.folder.join("Cargo.toml"), &(manifest + HELPERS))?;
        fs::copy(root().join("Cargo.lock"), package.folder.join("Cargo.lock"))?;
        fs::File::options().create(true).append(true).open(package.folder.join("programs.rs"))?;
        Ok(package)
    }

    fn cargo(&self, arguments: &str) -> Command {
        let mut command = cargo(arguments);
        command.current_dir(&self.folder).env("CARGO_TARGET_DIR", work_folder().join("build"));
        command
    }

    /// Has rustdoc describe some libraries in JSON, and returns those files by the libraries' names.
    pub fn describe_api(
        &self,
        names: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<BTreeMap<&'a str, PathBuf>> {
        let flags = "-Zunstable-options --output-format json --cap-lints allow \
                     --document-private-items --document-hidden-items";
        let written = work_folder().join("build/doc");
        // Packages share that folder, and cargo would take another's files for fresh.
        let _ = fs::remove_dir_all(&written);
        let crates: Vec<String> = names.clone().map(|name| name.replace('-', "_")).collect();
        let mut rustdoc = self.cargo("doc --quiet --no-deps");
        rustdoc.env("RUSTC_BOOTSTRAP", crates.join(",")).env("RUSTDOCFLAGS", flags);
        execute(rustdoc.args(names.clone().map(|name| format!("--package={name}"))))?;
        let keep = |(name, library): (&'a str, String)| {
            let [written, kept] =
                [&written, &self.folder].map(|folder| folder.join(format!("{library}.json")));
            fs::rename(written, &kept)?;
            Ok((name, kept))
        };
        names.zip(crates).map(keep).collect()
    }

    fn write(&self, programs: &[&Program]) -> Result<()> {
        write_if_changed(&self.folder.join("programs.rs"), &as_modules(programs))
    }

    /// Leaves out the programs that the compiler complains of, until it is content.
    pub fn those_that_build<'p>(&self, programs: &'p [Program]) -> Result<Vec<&'p Program>> {
        let mut left: Vec<&Program> = programs.iter().collect();
        loop {
            self.write(&left)?;
            let outcome = self.cargo("check --quiet --tests --message-format short").output()?;
            let errors = String::from_utf8_lossy(&outcome.stderr);
            if outcome.status.success() {
                ensure!(!left.is_empty(), "no program builds in {}", self.folder.display());
                return Ok(left);
            }
            let count = left.len();
            left.retain(|program| !errors.contains(&*program.folder.to_string_lossy()));
            ensure!(left.len() < count, "{errors}");
        }
    }

    pub fn run(&self, programs: &[&Program]) -> Result<()> {
        self.write(programs)?;
        execute(&mut self.cargo("test --quiet --lib"))
    }
}
