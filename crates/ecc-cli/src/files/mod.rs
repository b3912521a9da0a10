//! The commands that work on recovery files.

mod folder;
mod single;
mod summary;
mod targets;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use gf_core::Backend;
use parity_file::Condition;
use serde_json::{Value, json};

use crate::interrupt::clean_up_when_stopped;
use crate::io::print;
use crate::{Status, is_closed_pipe, note};
use summary::Action;
use targets::{Target, without_recovery_files};

#[derive(clap::Args)]
pub struct Files {
    /// Files, or folders with all that they hold
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print a JSON line per file
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct Protect {
    #[command(flatten)]
    files: Files,
    /// The size of the recovery file, from 1 to 100 percent of the file's
    #[arg(long, short, value_name = "PERCENT", default_value = "10", value_parser = percent, allow_hyphen_values = true)]
    redundancy: u32,
    /// The recovery file to write [default: FILE.ecc]
    #[arg(short, long, value_name = "RECOVERY")]
    output: Option<PathBuf>,
    /// Replace a recovery file that exists. If the file may have rotted, the old one is kept beside it
    #[arg(long)]
    force: bool,
}

#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    files: Files,
    /// The recovery file [default: FILE.ecc]
    #[arg(long)]
    recovery: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Repair {
    #[command(flatten)]
    files: Files,
    /// The recovery file [default: FILE.ecc]
    #[arg(long)]
    recovery: Option<PathBuf>,
    /// Write the repaired file or folder here, or a file to standard output for -, and change nothing else
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Undo edits too: repair files that have another date than when they were protected. Only in a folder is a copy kept
    #[arg(long)]
    force: bool,
    /// With too much damage, write all that can be mended, and list the rest
    #[arg(long, requires = "output")]
    salvage: bool,
}

fn percent(text: &str) -> Result<u32, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|number| (1..=100).contains(number))
        .ok_or("expected a whole number from 1 to 100")
}

/// What one file or folder came to.
pub struct Outcome {
    status: Status,
    /// For people.
    text: String,
    /// For programs.
    fields: Value,
}

fn status_of(condition: Condition, action: Action) -> Status {
    match condition {
        Condition::BeyondRepair => Status::Uncorrected,
        Condition::Repairable if action == Action::Verify => Status::Repairable,
        _ => Status::Fine,
    }
}

/// What a command does with every name that it is given.
struct Job<'a> {
    recovery: Option<&'a Path>,
    backend: Backend,
    force: bool,
    /// Texts go to standard output only when they are the command's result.
    prints_text: bool,
    run: &'a dyn Fn(&Target) -> Result<Outcome>,
}

impl Job<'_> {
    /// Errors become outcomes, so that the other files still have their turn.
    fn outcome(&self, path: &Path) -> Result<Outcome> {
        let target = Target::new(path, self.recovery, self.backend, self.force);
        let mut outcome: Outcome = match (self.run)(&target) {
            Ok(outcome) => outcome,
            Err(error) if is_closed_pipe(&error) => return Err(error),
            Err(error) => {
                let advice: &str = error.downcast_ref().map_or("", |error| target.advice(error));
                let text: String = format!("{error:#}{advice}");
                let fields: Value = json!({"status": "error", "error": text});
                Outcome { status: Status::Failed, text, fields }
            }
        };
        let recovery = target.recovery_path().to_string_lossy();
        let mut line: Value = json!({"file": path.to_string_lossy(), "recovery": recovery});
        for (key, value) in outcome.fields.as_object_mut().into_iter().flatten() {
            line[key] = value.take();
        }
        Ok(Outcome { fields: line, ..outcome })
    }
}

impl Files {
    fn tell(&self, path: &Path, outcome: &Outcome, prints_text: bool) -> Result<()> {
        let printed: Result<()> = match outcome.status {
            _ if self.json => print(format!("{}\n", outcome.fields)),
            Status::Failed => Ok(()),
            _ if prints_text => print(format!("{}: {}\n", path.display(), outcome.text)),
            _ => {
                note!("{}: {}", path.display(), outcome.text);
                Ok(())
            }
        };
        if outcome.status == Status::Failed {
            note!("ecc: {}", outcome.text);
        }
        // A reader that has left must not turn damage into success, nor stop the other files.
        printed.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
    }

    /// Returns the gravest status.
    fn each(&self, job: &Job<'_>) -> Result<Status> {
        ensure!(
            job.recovery.is_none() || self.files.len() == 1,
            "one recovery file cannot serve several files"
        );
        let is_stream = |path: &Path| path == Path::new("-");
        ensure!(
            !self.files.iter().map(PathBuf::as_path).chain(job.recovery).any(is_stream),
            "a file and its recovery file must be real files, not standard input or output"
        );
        clean_up_when_stopped();
        let mut gravest = Status::Fine;
        let mut totals = summary::Totals::default();
        for path in without_recovery_files(&self.files) {
            let outcome: Outcome = job.outcome(path)?;
            self.tell(path, &outcome, job.prints_text)?;
            gravest = gravest.max(outcome.status);
            totals.add(&outcome.fields["status"]);
        }
        if self.files.len() > 1 {
            note!("{}", totals.line(self.files.len()));
        }
        Ok(gravest)
    }
}

impl Protect {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let run = &|target: &Target| match target {
            Target::File(file) => single::protect(file, self.redundancy),
            Target::Folder(folder) => folder::protect(folder, self.redundancy),
        };
        let recovery: Option<&Path> = self.output.as_deref();
        self.files.each(&Job { recovery, backend, force: self.force, prints_text: false, run })
    }
}

impl Verify {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let run = &|target: &Target| match target {
            Target::File(file) => single::judge(file.verify(), Action::Verify),
            Target::Folder(folder) => Ok(folder::judge(&folder.verify()?, Action::Verify)),
        };
        let recovery: Option<&Path> = self.recovery.as_deref();
        self.files.each(&Job { recovery, backend, force: false, prints_text: true, run })
    }
}

impl Repair {
    fn repair(&self, target: &Target) -> Result<Outcome> {
        match (target, self.output.as_deref()) {
            (Target::File(file), None) => single::judge(file.repair(), Action::Repair),
            (Target::File(file), Some(path)) if self.salvage => single::salvage(file, path),
            (Target::File(file), Some(path)) => single::copy(file, path),
            (Target::Folder(folder), None) => Ok(folder::judge(&folder.repair()?, Action::Repair)),
            (Target::Folder(folder), Some(path)) => {
                ensure!(path != Path::new("-"), "a folder cannot be written to standard output");
                let report =
                    if self.salvage { folder.salvage_to(path) } else { folder.repair_to(path) };
                Ok(folder::judge(&report?, Action::Copy))
            }
        }
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        let output = self.output.as_deref();
        ensure!(output.is_none() || self.files.files.len() == 1, "-o takes a single FILE");
        ensure!(
            !self.files.json || output != Some(Path::new("-")),
            "--json and -o - would both write to standard output"
        );
        let run = &|target: &Target| self.repair(target);
        let recovery: Option<&Path> = self.recovery.as_deref();
        self.files.each(&Job { recovery, backend, force: self.force, prints_text: false, run })
    }
}
