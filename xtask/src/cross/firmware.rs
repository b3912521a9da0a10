//! Measures a firmware: its size from the file, its stack and its instructions under qemu.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSection, SectionKind};

const QEMU: &str = "qemu-system-arm";

/// The function that the counting firmware calls before and after each piece of work.
const BOUNDARY: &str = "piece_boundary";

/// The instructions that one job took.
pub struct Count {
    pub job: String,
    pub ours: u64,
    pub peer: u64,
}

/// The bytes of flash, and of RAM before any stack.
pub fn sizes(firmware: &Path) -> Result<(u64, u64)> {
    let bytes = fs::read(firmware)?;
    let file = object::File::parse(&*bytes)?;
    let sum = |kinds: &[SectionKind]| {
        file.sections()
            .filter(|section| kinds.contains(&section.kind()))
            .map(|section| section.size())
            .sum()
    };
    Ok((
        sum(&[SectionKind::Text, SectionKind::ReadOnlyData, SectionKind::Data]),
        sum(&[SectionKind::Data, SectionKind::UninitializedData]),
    ))
}

/// Runs the firmware, hands over each line of qemu's log, and returns what the firmware printed.
fn emulate(
    firmware: &Path,
    logging: &str,
    mut read: impl FnMut(&str) -> Result<()>,
) -> Result<String> {
    let mut qemu: Command = Command::new(QEMU);
    qemu.args("-machine mps2-an386 -display none -nic none -semihosting".split(' '));
    qemu.args(logging.split(' ')).arg("-kernel").arg(firmware);
    let mut child: Child = qemu.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    for line in BufReader::new(child.stderr.take().context("no log")?).lines() {
        read(&line?)?;
    }
    let output: Output = child.wait_with_output()?;
    ensure!(output.status.success(), "the firmware did not correct its words");
    Ok(String::from_utf8(output.stdout)?)
}

/// From qemu's log of the stack pointer.
pub fn deepest_stack(firmware: &Path) -> Result<u64> {
    let (mut lowest, mut highest) = (u64::MAX, 0);
    emulate(firmware, "-d cpu,nochain", |line| {
        if let Some((_, rest)) = line.split_once("R13=") {
            let pointer: u64 = u64::from_str_radix(&rest[..8], 16)?;
            (lowest, highest) = (lowest.min(pointer), highest.max(pointer));
        }
        Ok(())
    })?;
    highest.checked_sub(lowest).context("qemu logged no registers")
}

/// The option that makes qemu log each instruction alone. Version 8.1 renamed it.
fn single_steps() -> Result<&'static str> {
    let help: Vec<u8> = Command::new(QEMU).arg("-help").output()?.stdout;
    let is_renamed: bool = String::from_utf8_lossy(&help).contains("one-insn-per-tb");
    Ok(if is_renamed { "-accel tcg,one-insn-per-tb=on" } else { "-singlestep" })
}

/// From qemu's log of every instruction, each with the name of its function.
pub fn count_instructions(firmware: &Path) -> Result<Vec<Count>> {
    // The instructions before the first boundary, and after each.
    let mut stretches: Vec<u64> = Vec::new();
    let mut stretch: u64 = 0;
    let jobs: String =
        emulate(firmware, &format!("{} -d exec,nochain", single_steps()?), |line| {
            if !line.contains(BOUNDARY) {
                stretch += u64::from(line.starts_with("Trace"));
            } else if stretch > 0 {
                stretches.push(std::mem::take(&mut stretch));
            }
            Ok(())
        })?;
    ensure!(stretches.len() == 4 * jobs.lines().count(), "qemu's log lacks some boundaries");
    let counts = jobs.lines().zip(stretches.as_chunks().0);
    Ok(counts.map(|(job, &[_, ours, _, peer])| Count { job: job.into(), ours, peer }).collect())
}
