//! This program built for the native CPU, as a second process that times only the Rust peers.
//!
//! It takes its turns between ours, so that both sides meet the same load on the machine.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

use crate::Options;

pub struct NativeBuild {
    process: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl NativeBuild {
    pub fn start(options: &Options) -> Result<Option<Self>> {
        let Some(program) = &options.native else { return Ok(None) };
        let mut command = Command::new(program);
        command.args([&options.filter, "--rust-peers-only"]);
        command.args(options.backend.map(|backend| format!("--backend={backend}")));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (requests, answers) =
            process.stdin.take().zip(process.stdout.take()).context("no pipes")?;
        Ok(Some(Self { process, requests, answers: BufReader::new(answers) }))
    }

    pub fn turn(&mut self, workload: &str) -> Duration {
        let mut answer = String::new();
        writeln!(self.requests, "{workload}")
            .and_then(|()| self.answers.read_line(&mut answer))
            .expect("the native build runs");
        Duration::from_nanos(answer.trim().parse().expect("the native build answers"))
    }
}

impl Drop for NativeBuild {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// In the native build: waits to be asked for a turn, and answers with its time.
pub fn serve(workload: &str, turn: impl FnOnce() -> Duration) {
    let request = std::io::stdin().lines().next().and_then(Result::ok);
    assert_eq!(request.as_deref(), Some(workload), "the two builds are out of step");
    println!("{}", turn().as_nanos());
}
