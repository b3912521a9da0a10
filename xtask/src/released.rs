//! The source of release 1.0.0, from the git history.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::{execute, root};

const COMMIT: &str = "89255aa215755b8ac95ac2998905aad4d3c124b5";

/// Unpacks it under `target`, unless it is there already, and returns its folder.
pub fn unpack() -> Result<PathBuf> {
    let tree: PathBuf = root().join("target/release-1.0.0");
    if !tree.exists() {
        let partial: PathBuf = tree.with_extension("partial");
        let archive: PathBuf = partial.join("source.tar");
        fs::create_dir_all(&partial)?;
        execute(
            Command::new("git")
                .current_dir(root())
                .args(["archive", COMMIT, "--output"])
                .arg(&archive),
        )?;
        execute(Command::new("tar").current_dir(&partial).arg("-xf").arg(&archive))?;
        fs::rename(partial, &tree)?;
    }
    Ok(tree)
}
