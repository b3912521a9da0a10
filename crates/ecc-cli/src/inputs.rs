//! The files that this command reads, none of which an output may replace.

use std::fs::File;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, bail};
use same_file::Handle;

/// Each with its name.
static INPUTS: Mutex<Vec<(Handle, String)>> = Mutex::new(Vec::new());

pub fn note_input(file: &File, name: &str) {
    if file.metadata().is_ok_and(|metadata| metadata.is_file())
        && let Ok(handle) = file.try_clone().and_then(Handle::from_file)
    {
        let mut inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
        if inputs.iter().all(|(known, _)| *known != handle) {
            inputs.push((handle, name.to_owned()));
        }
    }
}

/// No path, or `-`, is standard output.
pub fn ensure_is_no_input(output: Option<&Path>) -> Result<()> {
    let handle = match output.filter(|path| *path != Path::new("-")) {
        // Opening a pipe to compare it would block.
        Some(path) if !path.is_file() => return Ok(()),
        Some(path) => Handle::from_path(path),
        None => Handle::stdout(),
    };
    let inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
    match inputs.iter().find(|(input, _)| handle.as_ref().is_ok_and(|output| output == input)) {
        Some((_, name)) => bail!("the output is the same file as the input, {name}"),
        None => Ok(()),
    }
}
