//! The `ecc` command, run as its users run it.

#[cfg(unix)]
mod access;
mod algebra;
mod captures;
#[cfg(unix)]
mod choices;
mod commands;
#[cfg(unix)]
mod content;
mod edits;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod faults;
mod files;
#[cfg(unix)]
mod folders;
mod identify;
mod layouts;
mod live;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod lives;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod machine;
mod notations;
mod pages;
mod pinned;
mod rates;
mod safety;
mod salvage;
mod scene;
mod shifts;
mod simulate;
mod soft;
mod streams;
mod text;

use std::io::Write;
use std::process::{Command, Stdio};

struct Outcome {
    status: Option<i32>,
    output: Vec<u8>,
    messages: String,
}

impl Outcome {
    fn text(&self) -> &str {
        std::str::from_utf8(&self.output).unwrap()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.output).unwrap()
    }

    #[track_caller]
    fn ends(self, status: i32) -> Self {
        assert_eq!(
            self.status,
            Some(status),
            "{}{}",
            self.messages,
            String::from_utf8_lossy(&self.output)
        );
        self
    }

    #[track_caller]
    fn says(self, phrase: &str) -> Self {
        let all = format!("{}{}", self.messages, String::from_utf8_lossy(&self.output));
        assert!(all.contains(phrase), "no '{phrase}' in: {all}");
        self
    }
}

/// The command with arguments that hold no spaces.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ecc"));
    command.args(arguments.split_whitespace());
    command
}

fn run(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that refuses its arguments reads nothing.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    Outcome {
        status: output.status.code(),
        output: output.stdout,
        messages: String::from_utf8(output.stderr).unwrap(),
    }
}

fn ecc(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    run(&mut command(arguments), input.as_ref())
}

fn random(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(len as u64).fill(&mut bytes);
    bytes
}
