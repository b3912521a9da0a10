//! Other builds of this program, as processes that each time one side of the same workloads.
//!
//! They take their turns between ours, so that all sides meet the same load on the machine.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::options::{Options, Side};

pub struct Sibling {
    process: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Sibling {
    pub fn start(program: &Path, side: Side, options: &Options) -> Result<Self> {
        let mut command = Command::new(program);
        command.args([
            options.filter.as_str(),
            "--serve",
            if side == Side::Ours { "ours" } else { "rust-peers" },
        ]);
        command.args([format!("--seed={}", options.seed), format!("--shapes={}", options.shapes)]);
        command.args(options.backend.map(|backend| format!("--backend={backend}")));
        if let Some(ecc) = &options.released_ecc {
            command.arg("--ecc").arg(ecc);
        }
        let mut process: Child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (requests, answers) =
            process.stdin.take().zip(process.stdout.take()).context("no pipes")?;
        Ok(Self { process, requests, answers: BufReader::new(answers) })
    }

    pub fn turn(&mut self, workload: &str) -> Duration {
        let mut answer = String::new();
        writeln!(self.requests, "{workload}")
            .and_then(|()| self.answers.read_line(&mut answer))
            .expect("the other build runs");
        Duration::from_nanos(answer.trim().parse().expect("the other build answers"))
    }
}

impl Drop for Sibling {
    fn drop(&mut self) {
        // An empty request lets it finish, and remove its files.
        let _ = writeln!(self.requests).and_then(|()| self.process.wait());
    }
}

/// In the other build: waits to be asked for a turn, and answers with its time.
pub fn serve(workload: &str, turn: impl FnOnce() -> Duration) {
    let request: Option<String> = std::io::stdin().lines().next().and_then(Result::ok);
    assert_eq!(request.as_deref(), Some(workload), "the two builds are out of step");
    println!("{}", turn().as_nanos());
}
