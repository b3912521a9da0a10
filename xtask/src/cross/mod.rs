//! The libraries on other CPUs, on WebAssembly and on bare metal.

mod firmware;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{cargo, execute, has_program, root, wasm};

const LIBRARIES: &str = "--workspace --exclude ecc-cli --exclude parity-file --exclude staged-file --exclude xtask --exclude benches";

/// The tests that reach a vector kernel. The rest is the same machine code on every x86 CPU.
const KERNEL_TESTS: &str =
    "--test backends --test binary --test fields --test hamming --test shards";

/// The unit tests of the crates that call those kernels. They try every back end and method.
const KERNEL_CRATES: &str =
    "--lib --package gf-simd --package reed-solomon --package erasure-shards";

/// With SSE2 alone, with SSSE3, and with AVX2.
const X86_CPUS: [&str; 3] = ["qemu64", "Nehalem", "Haswell-v4,check=off"];

const DESKTOPS: [&str; 2] = ["x86_64-pc-windows-gnu", "x86_64-apple-darwin"];

/// It has no atomic read-modify-write, and so no `Arc`.
const CORTEX_M0: &str = "thumbv6m-none-eabi";

/// All that the libraries have without `std`.
const HEAP_FEATURES: &str = "--exclude ecc-c --exclude error-rates --no-default-features \
    --features alloc,burst/cdrom,burst/dmr,burst/dvd,burst/fire";

const CORTEX_M4: &str = "thumbv7em-none-eabihf";

/// The features of the firmware example, and the flash and RAM that each may take.
const FIRMWARES: [(&str, u64, u64); 5] = [
    ("reed-solomon", 10 << 10, 1 << 10),
    ("bch", 64 << 10, 4 << 10),
    ("golay", 16 << 10, 1 << 10),
    ("secded", 16 << 10, 1 << 10),
    ("reed-solomon,bch,golay,secded", 96 << 10, 4 << 10),
];

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    Aarch64,
    X86,
    Wasm,
    Firmware,
    /// Type-check the file code for Windows and macOS
    Desktop,
}

#[derive(clap::Args)]
pub struct Cross {
    /// What to check [default: everything]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// A compiler to use where `rustup target add` is not available. It needs the standard library
    /// for aarch64, and the library's source for the other targets
    #[arg(long, value_name = "PATH")]
    rustc: Option<PathBuf>,
    /// On aarch64, as on x86, run only the tests that reach a vector kernel; try fewer CPUs and
    /// firmwares; leave out macOS; and build for WebAssembly only with vectors
    #[arg(long)]
    quick: bool,
}

fn require(program: &str, package: &str) -> Result<()> {
    ensure!(has_program(program), "{program} is missing; on Debian, `apt-get install {package}`");
    Ok(())
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    return false;
}

fn folder() -> PathBuf {
    root().join("target/cross")
}

impl Cross {
    fn cargo(&self, arguments: &str, target: &str) -> Command {
        let mut command = cargo(arguments);
        // In a folder of their own, the desktops can be checked beside the other parts.
        let folder: PathBuf =
            if DESKTOPS.contains(&target) { folder().join("desktop") } else { folder() };
        command.args(["--target", target, "--target-dir"]).arg(folder);
        if let Some(rustc) = &self.rustc {
            command.env("RUSTC", rustc);
            if !target.contains("linux") {
                let crates: &str = if DESKTOPS.contains(&target) { "std" } else { "core,alloc" };
                command.env("RUSTC_BOOTSTRAP", "1").arg(format!("-Zbuild-std={crates}"));
            }
        }
        command
    }

    fn aarch64(&self) -> Result<()> {
        require("qemu-aarch64", "qemu-user")?;
        require("aarch64-linux-gnu-gcc", "gcc-aarch64-linux-gnu libc6-dev-arm64-cross")?;
        let tests = if self.quick { KERNEL_TESTS } else { "--tests" };
        let mut test =
            self.cargo(&format!("test --quiet {tests} {LIBRARIES}"), "aarch64-unknown-linux-gnu");
        test.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc");
        execute(test.env(
            "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
            "qemu-aarch64 -L /usr/aarch64-linux-gnu",
        ))
    }

    fn x86(&self) -> Result<()> {
        require("qemu-x86_64", "qemu-user")?;
        ensure!(cfg!(target_arch = "x86_64"), "the x86 part needs an x86-64 host");
        // The host itself has tested AVX2.
        let skipped: usize = usize::from(self.quick && has_avx2());
        X86_CPUS[..X86_CPUS.len() - skipped].iter().try_for_each(|cpu| {
            println!("x86 CPU {cpu}");
            let mut test = cargo(&format!("test --quiet --workspace {KERNEL_TESTS}"));
            execute(test.env(
                "CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER",
                format!("qemu-x86_64 -cpu {cpu}"),
            ))
        })
    }

    fn wasm(&self) -> Result<()> {
        if !self.quick {
            let mut build =
                self.cargo(&format!("build --quiet {LIBRARIES} {HEAP_FEATURES}"), wasm::TARGET);
            execute(build.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"))?;
        }
        let mut test =
            wasm::in_node(&format!("test --quiet {KERNEL_CRATES}"), self.rustc.as_deref())?;
        execute(test.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"))?;
        println!("The kernels pass their tests with simd128.");
        Ok(())
    }

    fn desktop(&self) -> Result<()> {
        // Without its assembly, BLAKE3 needs no C compiler for the target.
        let check: &str =
            "check --quiet --package parity-file --package ecc-cli --features blake3/pure";
        require("x86_64-w64-mingw32-dlltool", "binutils-mingw-w64-x86-64")?;
        // macOS has nearly the same code as Linux.
        let targets = if self.quick { &DESKTOPS[..1] } else { &DESKTOPS };
        targets.iter().try_for_each(|target| {
            execute(self.cargo(check, target).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"))
        })
    }

    fn build_firmware(&self, name: &str, features: &str) -> Result<PathBuf> {
        let build: String = format!(
            "build --quiet --release --bin {name} --no-default-features --features {features}"
        );
        execute(self.cargo(&build, CORTEX_M4).current_dir(root().join("xtask/firmware")))?;
        Ok(folder().join(CORTEX_M4).join("release").join(name))
    }

    fn firmware(&self) -> Result<()> {
        require("qemu-system-arm", "qemu-system-arm")?;
        let check: String = format!("check --quiet {LIBRARIES} {HEAP_FEATURES}");
        execute(self.cargo(&check, CORTEX_M0).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"))?;

        println!("{:30} {:>8} {:>8}", "Cortex-M4 firmware", "flash", "RAM");
        // The first has the tightest limits, and the last has every codec.
        let step: usize = if self.quick { FIRMWARES.len() - 1 } else { 1 };
        for (features, flash_limit, ram_limit) in FIRMWARES.into_iter().step_by(step) {
            let image: PathBuf = self.build_firmware("firmware", features)?;
            let (flash, statics) = firmware::sizes(&image)?;
            let ram: u64 = statics + firmware::deepest_stack(&image)?;
            println!("{features:30} {flash:8} {ram:8}");
            ensure!(
                flash < flash_limit && ram < ram_limit,
                "the limits are {flash_limit} and {ram_limit} bytes"
            );
        }

        if self.quick { Ok(()) } else { self.print_instruction_counts() }
    }

    fn print_instruction_counts(&self) -> Result<()> {
        println!("{:30} {:>8} {:>8}", "Instructions for RS(255,223)", "ours", "peer");
        for count in firmware::count_instructions(&self.build_firmware("count", "count")?)? {
            println!("{:30} {:8} {:8}", count.job, count.ours, count.peer);
        }
        Ok(())
    }

    pub fn run(&self) -> Result<()> {
        let all = [Part::Firmware, Part::Wasm, Part::Desktop, Part::Aarch64, Part::X86];
        for part in all.iter().filter(|part| self.parts.is_empty() || self.parts.contains(part)) {
            match part {
                Part::Aarch64 => self.aarch64()?,
                Part::X86 => self.x86()?,
                Part::Desktop => self.desktop()?,
                Part::Wasm => self.wasm()?,
                Part::Firmware => self.firmware()?,
            }
        }
        Ok(())
    }
}
