//! Building for WebAssembly with its vectors, and running the result in Node.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{cargo, has_program, root};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// The tests seed their own random numbers.
const FLAGS: &str = r#"-C target-feature=+simd128 --cfg getrandom_backend="unsupported""#;

/// A cargo command whose programs run in Node. `rustc` is a compiler that has only the source of
/// the standard library.
pub fn in_node(arguments: &str, rustc: Option<&Path>) -> Result<Command> {
    ensure!(has_program("node"), "node is missing; on Debian, `apt-get install nodejs`");
    let mut command = cargo(arguments);
    command.args(["--target", TARGET, "--target-dir"]).arg(root().join("target/simd128"));
    // Node's first compiler makes code that is many times slower.
    let runner =
        format!("['node', '--no-liftoff', '{}']", root().join("xtask/run-wasm.mjs").display());
    command.arg("--config").arg(format!("target.{TARGET}.runner = {runner}"));
    command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", FLAGS);
    if let Some(rustc) = rustc {
        command.env("RUSTC", rustc).env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std=std,panic_abort");
        if let Some(linker) = ["wasm-ld", "wasm-ld-22"].into_iter().find(|name| has_program(name)) {
            command.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
        }
    }
    Ok(command)
}
