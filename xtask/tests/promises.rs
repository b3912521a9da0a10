//! The programs of every release. `cargo xtask promises` takes them from git, and runs this.

/// Today's `ecc`, which cargo puts beside this package's programs.
fn command_path() -> std::path::PathBuf {
    let name = format!("ecc{}", std::env::consts::EXE_SUFFIX);
    std::path::Path::new(env!("CARGO_BIN_EXE_verify")).with_file_name(name)
}

include!("../../target/promises/programs.rs");
