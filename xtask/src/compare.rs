//! Builds the comparison with the peers that this machine can serve, and runs it.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Result, bail};

use crate::released::RELEASES;
use crate::{cargo, delegate, execute, has_program, root, wasm};

#[derive(Clone, Copy)]
enum Build {
    Plain,
    /// For this CPU. Only peers are timed in it.
    Native,
    /// With the crates of release 1.1.0.
    Released,
}

impl Build {
    fn folder(self) -> PathBuf {
        root().join("target/peers").join(match self {
            Self::Plain => "plain",
            Self::Native => "native",
            Self::Released => "released",
        })
    }

    fn output(self, name: &str) -> PathBuf {
        self.folder().join("release").join(name)
    }

    fn command(self, package: &Path) -> Command {
        let mut command: Command = cargo("build --release --quiet --manifest-path");
        command.arg(package.join("Cargo.toml")).arg("--target-dir").arg(self.folder());
        if let Self::Native = self {
            command.env("RUSTFLAGS", "-C target-cpu=native").env("CFLAGS", "-march=native");
            // Only this lets a peer's small functions be inlined into the loop and vectorised.
            command.env("CARGO_PROFILE_RELEASE_LTO", "fat");
        }
        command
    }
}

/// Copies the files that differ, so that cargo rebuilds no more than it must.
fn update(from: &Path, to: &Path) -> Result<()> {
    if from.is_dir() {
        fs::create_dir_all(to)?;
        for entry in fs::read_dir(from)? {
            let name = entry?.file_name();
            update(&from.join(&name), &to.join(&name))?;
        }
    } else if fs::read(to).ok() != Some(fs::read(from)?) {
        fs::copy(from, to)?;
    }
    Ok(())
}

/// Builds today's workloads with the crates of a release, which is unpacked in `tree`.
fn add_released_codecs(program: &mut Command, tree: &Path) -> Result<()> {
    update(&root().join("benches/peers/src"), &tree.join("benches/peers/src"))?;
    let manifest: String = fs::read_to_string(root().join("benches/peers/Cargo.toml"))?;
    let released_lines = manifest.lines().filter(|line| !line.starts_with("erasure-shards"));
    fs::write(
        tree.join("benches/peers/Cargo.toml"),
        released_lines.collect::<Vec<&str>>().join("\n"),
    )?;
    execute(Build::Released.command(&tree.join("benches/peers")).args(["--features", "released"]))?;
    program.arg("--released").arg(Build::Released.output("peers"));
    Ok(())
}

/// These builds fail without libclang, and the comparison then says how to install it.
fn add_linux_bch(program: &mut Command, peers: &Path, build: Build) -> bool {
    let mut command: Command = build.command(&peers.join("linux-bch"));
    let is_built = command.stderr(Stdio::null()).status().is_ok_and(|status| status.success());
    if is_built {
        program.arg("--linux-bch").arg(build.output(&format!("{DLL_PREFIX}linux_bch{DLL_SUFFIX}")));
    }
    is_built
}

/// These workloads run in Node, and take only the option `--rustc PATH` of `cargo xtask cross`.
fn in_webassembly(options: &[String]) -> Result<ExitCode> {
    let rustc = match options {
        [] => None,
        [option, path] if option == "--rustc" => Some(Path::new(path)),
        _ => bail!("the only option of `compare wasm` is --rustc PATH"),
    };
    delegate(&mut wasm::in_node(
        "run --release --quiet --manifest-path benches/peers/wasm/Cargo.toml",
        rustc,
    )?)
}

pub fn run(arguments: &[String]) -> Result<ExitCode> {
    if let Some(("wasm", options)) =
        arguments.split_first().map(|(first, rest)| (first.as_str(), rest))
    {
        return in_webassembly(options);
    }
    let filter: &str =
        arguments.first().filter(|word| !word.starts_with('-')).map_or("", String::as_str);
    let wants = |family: &str| family.starts_with(filter) || filter.starts_with(family);
    // Recovery files are timed as commands, which saves building the codecs twice more.
    let times_codecs: bool = !filter.starts_with("files");
    let peers: PathBuf = root().join("benches/peers");
    let mut program = Command::new(Build::Plain.output("peers"));
    program.args(arguments);
    eprintln!("Building the peers. The first time takes some minutes.");

    let has_libclang: bool = add_linux_bch(&mut program, &peers, Build::Plain);
    let mut plain: Command = Build::Plain.command(&peers);
    plain.args(["--features", "commonware"]);
    if has_libclang
        && ["nasm", "autoconf", "automake", "libtoolize", "make"].into_iter().all(has_program)
    {
        plain.args(["--features", "isa-l"]);
    }
    execute(&mut plain)?;
    if times_codecs {
        add_linux_bch(&mut program, &peers, Build::Native);
        execute(&mut Build::Native.command(&peers))?;
        program.arg("--native").arg(Build::Native.output("peers"));
    }
    if wants("files") || wants("stream") {
        execute(
            cargo("build --release --quiet --package ecc-cli --target-dir")
                .arg(root().join("target")),
        )?;
        program.arg("--ecc").arg(root().join("target/release/ecc"));
    }
    if wants("c-") {
        execute(
            cargo("build --release --quiet --package ecc-c --target-dir")
                .arg(root().join("target")),
        )?;
        program
            .arg("--c-library")
            .arg(root().join(format!("target/release/{DLL_PREFIX}ecc_codes{DLL_SUFFIX}")));
    }
    let Ok(tree) = RELEASES[1].unpack() else {
        eprintln!("Release 1.1.0 is not in this clone's history, so it is not timed.");
        return delegate(&mut program);
    };
    if times_codecs {
        add_released_codecs(&mut program, &tree)?;
    } else {
        program.arg("--released").arg(Build::Plain.output("peers"));
    }
    if wants("files") {
        execute(&mut Build::Released.command(&tree.join("crates/ecc-cli")))?;
        program.arg("--released-ecc").arg(Build::Released.output("ecc"));
    }
    delegate(&mut program)
}
