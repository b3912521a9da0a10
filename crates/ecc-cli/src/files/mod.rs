//! The commands that work on recovery files.

mod folder;
mod single;
mod summary;
mod targets;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use gf_core::Backend;
use parity_file::{Condition, ProtectedFile, ProtectedFolder};
use serde_json::{Value, json};
use staged_file::shown;

use crate::interrupt::clean_up_when_stopped;
use crate::io::print;
use crate::{Status, is_closed_pipe, note};
use summary::{Action, json_path};
use targets::{Target, without_recovery_files};

const DEFAULT_PERCENT: u32 = 10;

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
    /// The size of the recovery file, from 1 to 100 percent of the file's [default: that of the one it replaces, or 10]
    #[arg(long, short, value_name = "PERCENT", value_parser = percent, allow_hyphen_values = true)]
    redundancy: Option<u32>,
    /// The recovery file to write [default: FILE.ecc]
    #[arg(short, long, value_name = "RECOVERY")]
    output: Option<PathBuf>,
    /// Replace a recovery file that exists. If the file may have rotted, the old one is kept beside it
    #[arg(long)]
    force: bool,
    /// Leave out what matches in a folder, such as '*.tmp' or 'cache/'. It is recorded, and holds for verify and renewal too
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Drop the exclusions of the recovery file that is replaced
    #[arg(long, requires = "force")]
    forget_exclusions: bool,
}

#[derive(clap::Args)]
pub struct Verify {
    #[command(flatten)]
    files: Files,
    /// The recovery file [default: FILE.ecc]
    #[arg(long)]
    recovery: Option<PathBuf>,
    /// Also end with status 3 where an edit may be rot
    #[arg(long)]
    strict: bool,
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
    /// Undo edits too: repair files that have another date than when they were protected. Each is kept as NAME.before-repair
    #[arg(long)]
    force: bool,
    /// With too much damage, write all that can be mended, and list the rest
    #[arg(long, requires = "output")]
    salvage: bool,
    /// Mend this file or folder within the folder, and touch nothing else
    #[arg(long, value_name = "PATH")]
    only: Vec<PathBuf>,
    /// Mend what is there, wherever it has moved, and bring back no missing name
    #[arg(long)]
    damaged_only: bool,
    /// Print what would be done, and change nothing
    #[arg(long)]
    dry_run: bool,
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
    /// These go to standard error, with `--json` too.
    warnings: Vec<String>,
    error: Option<String>,
}

impl Outcome {
    fn new(status: Status, text: String, fields: Value) -> Self {
        Self { status, text, fields, warnings: Vec::new(), error: None }
    }

    /// An error of the system outranks any verdict on the data.
    fn with_error(mut self, error: Option<String>) -> Self {
        if let Some(error) = &error {
            self.status = Status::Failed;
            self.fields["status"] = json!("error");
            self.fields["error"] = json!(error);
        }
        Self { error, ..self }
    }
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
    run: &'a dyn Fn(Target) -> Result<Outcome>,
}

impl Job<'_> {
    /// Errors become outcomes, so that the other files still have their turn.
    fn outcome(&self, path: &Path) -> Result<Outcome> {
        let target = Target::new(path, self.recovery, self.backend, self.force);
        let mut outcome: Outcome = match (self.run)(target.clone()) {
            Ok(outcome) => outcome,
            Err(error) if is_closed_pipe(&error) => return Err(error),
            Err(error) => {
                let advice: &str = error.downcast_ref().map_or("", |error| target.advice(error));
                Outcome::new(Status::Failed, String::new(), json!({}))
                    .with_error(Some(format!("{error:#}{advice}")))
            }
        };
        let mut line: Value =
            json!({"file": json_path(path), "recovery": json_path(target.recovery_path())});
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
            _ if outcome.text.is_empty() => Ok(()),
            _ if prints_text => print(format!("{}: {}\n", shown(path), outcome.text)),
            _ => {
                note!("{}: {}", shown(path), outcome.text);
                Ok(())
            }
        };
        outcome
            .warnings
            .iter()
            .for_each(|warning| note!("ecc: WARNING: {}: {warning}", shown(path)));
        outcome.error.iter().for_each(|error| note!("ecc: {error}"));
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
    fn protect(&self, target: Target) -> Result<Outcome> {
        let percent =
            |old: &dyn Fn() -> Option<u32>| self.redundancy.or_else(old).unwrap_or(DEFAULT_PERCENT);
        match target {
            Target::File(file) => single::protect(&file, percent(&|| file.redundancy())),
            Target::Folder(folder) => {
                let folder = self
                    .exclude
                    .iter()
                    .fold(folder, |folder, pattern| folder.with_exclusion(pattern));
                let folder = folder.with_old_exclusions(!self.forget_exclusions);
                folder::protect(&folder, percent(&|| folder.redundancy()))
            }
        }
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        ensure!(
            self.exclude.is_empty() || !self.files.files.iter().all(|path| path.is_file()),
            "--exclude is for folders"
        );
        let run = &|target: Target| self.protect(target);
        let recovery: Option<&Path> = self.output.as_deref();
        self.files.each(&Job { recovery, backend, force: self.force, prints_text: false, run })
    }
}

impl Verify {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let run = &|target: Target| match target {
            Target::File(file) => single::judge(file.verify(), Action::Verify),
            Target::Folder(folder) => folder::judge(folder.verify(), Action::Verify, self.strict),
        };
        let recovery: Option<&Path> = self.recovery.as_deref();
        self.files.each(&Job { recovery, backend, force: false, prints_text: true, run })
    }
}

impl Repair {
    fn action(&self) -> Action {
        match self.output {
            _ if self.dry_run => Action::DryRun,
            Some(_) => Action::Copy,
            None => Action::Repair,
        }
    }

    fn repair_file(&self, file: &ProtectedFile) -> Result<Outcome> {
        ensure!(self.only.is_empty(), "--only is for folders, and {} is none", shown(file.path()));
        match self.output.as_deref() {
            _ if self.damaged_only && !file.path().exists() => single::left_missing(file),
            None => single::judge(file.repair(), self.action()),
            Some(path) if self.salvage => single::salvage(file, path, self.action()),
            Some(path) => single::copy(file, path, self.action()),
        }
    }

    fn repair_folder(&self, folder: ProtectedFolder) -> Result<Outcome> {
        let folder = self.only.iter().fold(folder, |folder, path| folder.with_only(path));
        let folder = folder.with_damaged_only(self.damaged_only);
        let report = match self.output.as_deref() {
            None => folder.repair(),
            Some(path) if path == Path::new("-") => {
                bail!("a folder cannot be written to standard output")
            }
            Some(path) if self.salvage => folder.salvage_to(path),
            Some(path) => folder.repair_to(path),
        };
        folder::judge(report, self.action(), false)
    }

    pub fn run(&self, backend: Backend) -> Result<Status> {
        let output = self.output.as_deref();
        ensure!(output.is_none() || self.files.files.len() == 1, "-o takes a single FILE");
        ensure!(
            !self.files.json || output != Some(Path::new("-")),
            "--json and -o - would both write to standard output"
        );
        let run = &|target: Target| match target {
            Target::File(file) => self.repair_file(&file.with_dry_run(self.dry_run)),
            Target::Folder(folder) => self.repair_folder(folder.with_dry_run(self.dry_run)),
        };
        let recovery: Option<&Path> = self.recovery.as_deref();
        self.files.each(&Job {
            recovery,
            backend,
            force: self.force,
            prints_text: self.dry_run,
            run,
        })
    }
}
