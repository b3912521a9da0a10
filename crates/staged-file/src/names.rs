//! Making names, and showing them.

use std::ffi::OsString;
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// Starts the name of every unfinished file.
pub const TEMPORARY_PREFIX: &str = ".ecc-";

/// The most bytes in a name, on the common file systems.
const MAX_NAME_LEN: usize = 255;

/// The folder that holds a path.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// The path with `suffix` after its name, which is shortened if it would grow too long.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name: OsString = path.file_name().unwrap_or_default().into();
    if name.len() + suffix.len() > MAX_NAME_LEN {
        let mut text = name.to_string_lossy().into_owned();
        while text.len() + suffix.len() > MAX_NAME_LEN && text.pop().is_some() {}
        name = text.into();
    }
    name.push(suffix);
    path.with_file_name(name)
}

/// A path on one line, which cannot steer a terminal. Bytes that are no text appear as `\xfe`.
pub fn shown(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for letter in chunk.valid().chars() {
            match letter.is_control() {
                true => text.extend(letter.escape_default()),
                false => text.push(letter),
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02x}");
        }
    }
    if text.is_empty() { ".".to_owned() } else { text }
}
