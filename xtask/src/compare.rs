//! Builds the comparison with the peers that this machine can serve, and runs it.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};

use anyhow::Result;

use crate::{cargo, delegate, execute, has_program, root};

#[derive(Clone, Copy)]
enum Build {
    Plain,
    /// For this CPU. Only peers are timed in it.
    Native,
}

impl Build {
    fn folder(self) -> PathBuf {
        root().join("target/peers").join(["plain", "native"][self as usize])
    }

    fn output(self, name: &str) -> PathBuf {
        self.folder().join("release").join(name)
    }

    fn command(self, package: &str) -> Command {
        let mut command = cargo(&format!("build --release --manifest-path {package}/Cargo.toml"));
        command.arg("--target-dir").arg(self.folder());
        if let Self::Native = self {
            command.env("RUSTFLAGS", "-C target-cpu=native").env("CFLAGS", "-march=native");
            // Only this lets a peer's small functions be inlined into the loop and vectorised.
            command.env("CARGO_PROFILE_RELEASE_LTO", "fat");
        }
        command
    }
}

pub fn run(arguments: &[String]) -> Result<ExitCode> {
    let mut program = Command::new(Build::Plain.output("peers"));
    program.args(arguments).arg("--native").arg(Build::Native.output("peers"));
    eprintln!("Building the peers. The first time takes some minutes.");

    // These builds fail without libclang, and the comparison then says how to install it.
    let succeeds = |command: &mut Command| {
        command.stderr(Stdio::null()).status().is_ok_and(|status| status.success())
    };
    let mut has_libclang = false;
    for build in [Build::Plain, Build::Native] {
        if succeeds(&mut build.command("benches/peers/linux-bch")) {
            program
                .arg("--linux-bch")
                .arg(build.output(&format!("{DLL_PREFIX}linux_bch{DLL_SUFFIX}")));
            has_libclang = true;
        }
    }
    let mut plain = Build::Plain.command("benches/peers");
    if has_libclang
        && ["nasm", "autoconf", "automake", "libtoolize", "make"].into_iter().all(has_program)
    {
        plain.args(["--features", "isa-l"]);
    }
    execute(plain.arg("--quiet"))?;
    execute(Build::Native.command("benches/peers").arg("--quiet"))?;

    let is_other_family = |word: &String| {
        ["rs", "golay", "secded", "bch", "interleaved", "dvd", "shards"]
            .iter()
            .any(|family| word.starts_with(family))
    };
    if !arguments.first().is_some_and(is_other_family) {
        execute(
            cargo("build --release --quiet --package ecc-cli --target-dir")
                .arg(root().join("target")),
        )?;
        program.arg("--ecc").arg(root().join("target/release/ecc"));
    }
    delegate(&mut program)
}
