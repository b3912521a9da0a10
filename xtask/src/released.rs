//! The sources of the releases, from the git history.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::{execute, root};

#[derive(Clone, Copy)]
pub struct Release<'a> {
    pub version: &'a str,
    pub commit: &'a str,
}

/// The oldest first.
pub const RELEASES: [Release<'static>; 2] = [
    Release { version: "1.0.0", commit: "89255aa215755b8ac95ac2998905aad4d3c124b5" },
    Release { version: "1.1.0", commit: "134fc607994816a7ce0af80b29a90ed61aadb70e" },
];

impl Release<'_> {
    /// Unpacks it under `target`, unless it is there already, and returns its folder.
    pub fn unpack(self) -> Result<PathBuf> {
        let tree = root().join(format!("target/release-{}", self.version));
        if !tree.exists() {
            let partial = tree.with_extension("partial");
            let archive = partial.join("source.tar");
            fs::create_dir_all(&partial)?;
            let mut git = Command::new("git");
            git.current_dir(root()).args(["archive", self.commit, "--output"]).arg(&archive);
            execute(&mut git).with_context(|| {
                format!("release {} is not in this clone's history", self.version)
            })?;
            execute(Command::new("tar").current_dir(&partial).arg("-xf").arg(&archive))?;
            fs::rename(partial, &tree)?;
        }
        Ok(tree)
    }
}
