//! The commands that work on recovery files.

mod summary;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use gf_core::Backend;
use parity_file::{Condition, Error, ProtectedFile, Report};
use serde_json::{Value, json};

use crate::display::progress_bar;
use crate::interrupt::clean_up_when_stopped;
use crate::io::{Input, Output, print};
use crate::{Status, is_closed_pipe, note};
use summary::Action;

#[derive(clap::Args)]
pub struct Files {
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
    /// Write the repaired file here, or to standard output for -, and change nothing else
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Repair in place even if the file has another date than when it was protected, and keep no copy
    #[arg(long)]
    force: bool,
}

fn percent(text: &str) -> Result<u32, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|number| (1..=100).contains(number))
        .ok_or("expected a whole number from 1 to 100")
}

/// What one file came to: an exit status, a text for people, and fields for programs.
type Outcome = (Status, String, Value);

/// Up to this size, a file is checked so that the advice about its recovery file can be exact.
const QUICKLY_CHECKED: u64 = 256 << 20;

/// New parity would make rot permanent, so it is advised only where there is none.
fn advice_on_existing(file: &ProtectedFile) -> &'static str {
    let is_small: bool = file.path().metadata().is_ok_and(|found| found.len() <= QUICKLY_CHECKED);
    match is_small.then(|| file.verify()) {
        Some(Ok(report)) if !report.is_file_damaged() => {
            ", and the file matches it; --force replaces it"
        }
        Some(Ok(report)) if !report.modified => {
            ", and the file differs from it but has the same date: that looks like rot, so run `ecc repair`"
        }
        Some(Ok(_)) => {
            ", and the file's contents and date both differ from it; if you edited the file, \
             --force replaces it, and if not, run `ecc verify`"
        }
        Some(Err(Error::NotRecovery(_))) => ", and is no recovery file; --force replaces it",
        _ => "; `ecc verify` checks the file against it",
    }
}

fn advice(error: &anyhow::Error, file: &ProtectedFile) -> &'static str {
    match error.downcast_ref() {
        Some(Error::Exists(_)) => advice_on_existing(file),
        Some(Error::Modified(_)) => {
            "; -o writes the old contents elsewhere, to compare, and --force undoes the changes"
        }
        _ => "",
    }
}

impl Files {
    /// Goes on after a file fails, and returns the gravest status. Texts go to standard output
    /// only when they are the command's result.
    fn each(
        &self,
        recovery: Option<&Path>,
        backend: Backend,
        prints_text: bool,
        run: impl Fn(ProtectedFile) -> Result<Outcome>,
    ) -> Result<Status> {
        ensure!(
            recovery.is_none() || self.files.len() == 1,
            "one recovery file cannot serve several files"
        );
        let is_stream = |path: &Path| path == Path::new("-");
        ensure!(
            !self.files.iter().map(PathBuf::as_path).chain(recovery).any(is_stream),
            "a file and its recovery file must be real files, not standard input or output"
        );
        clean_up_when_stopped();
        let mut gravest = Status::Fine;
        for path in &self.files {
            let bar = progress_bar(1).with_message(path.display().to_string());
            let mut file = ProtectedFile::new(path).with_backend(backend).with_progress(
                move |done, planned| {
                    bar.set_length(planned);
                    bar.set_position(done);
                },
            );
            if let Some(recovery) = recovery {
                file = file.with_recovery(recovery);
            }
            let mut line = json!({"file": path.to_string_lossy(), "recovery": file.recovery_path().to_string_lossy()});
            let (status, text, fields) = match run(file.clone()) {
                Ok(outcome) => outcome,
                Err(error) if is_closed_pipe(&error) => return Err(error),
                Err(error) => {
                    let text = format!("{error:#}{}", advice(&error, &file));
                    (Status::Failed, text.clone(), json!({"status": "error", "error": text}))
                }
            };
            gravest = gravest.max(status);
            fields
                .as_object()
                .into_iter()
                .flatten()
                .for_each(|(key, value)| line[key] = value.clone());
            let printed = match status {
                _ if self.json => print(format!("{line}\n")),
                Status::Failed => Ok(()),
                _ if prints_text => print(format!("{}: {text}\n", path.display())),
                _ => {
                    note!("{}: {text}", path.display());
                    Ok(())
                }
            };
            if status == Status::Failed {
                note!("ecc: {text}");
            }
            // A reader that has left must not turn damage into success, nor stop the other files.
            printed.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })?;
        }
        Ok(gravest)
    }
}

fn judge(outcome: Result<Report, Error>, action: Action) -> Result<Outcome> {
    let report = match outcome {
        Err(Error::BeyondRepair(report)) => *report,
        outcome => outcome?,
    };
    let status = match report.condition {
        Condition::BeyondRepair => Status::Uncorrected,
        Condition::Repairable if action == Action::Verify => Status::Repairable,
        _ => Status::Fine,
    };
    Ok((status, summary::text(&report, action), summary::json(&report, action)))
}

fn warn_of_rot(file: &ProtectedFile, kept: &Path) {
    let (path, kept) = (file.path().display(), kept.display());
    note!(
        "ecc: WARNING: {path} does not match its old recovery file, and its date shows no edit, so \
         it may have rotted.\n  The old recovery file is kept as {kept}.\n  To get the old \
         contents, run `ecc repair` on the file with `--recovery {kept} -o OUT`."
    );
}

impl Protect {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        self.files.each(self.output.as_deref(), backend, false, |file| {
            let file = file.with_force(self.force);
            let made = file.protect(self.redundancy)?;
            let hash: String = made.hash.iter().map(|byte| format!("{byte:02x}")).collect();
            let share = match made.len {
                0 => String::new(),
                len => format!(", {:.1}% of the file", 100.0 * made.recovery_len as f64 / len as f64),
            };
            if let Some(kept) = &made.kept_recovery {
                warn_of_rot(&file, kept);
            }
            let kept = made.kept_recovery.as_deref().map(Path::to_string_lossy);
            Ok((
                Status::Fine,
                format!("protected by {} ({}{share})", file.recovery_path().display(), summary::size(made.recovery_len)),
                json!({"status": "protected", "bytes": made.len, "recovery_bytes": made.recovery_len, "blake3": hash, "kept_recovery": kept}),
            ))
        })
    }
}

impl Verify {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        self.files.each(self.recovery.as_deref(), backend, true, |file| {
            judge(file.verify(), Action::Verify)
        })
    }
}

fn repair_elsewhere(file: &ProtectedFile, path: &Path) -> Result<Outcome> {
    let sources = [file.path(), file.recovery_path()].into_iter().filter(|source| source.is_file());
    let sources: Vec<Input> =
        sources.map(|source| Input::open(Some(source))).collect::<Result<_>>()?;
    sources.iter().try_for_each(|source| source.ensure_is_not(Some(path)))?;
    let mut output = Output::create(Some(path), sources.first())?;
    let outcome = file.repair_to(&mut output);
    if outcome.is_ok() {
        output.finish()?;
    }
    judge(outcome, Action::Copy)
}

impl Repair {
    pub fn run(&self, backend: Backend) -> Result<Status> {
        let output = self.output.as_deref();
        ensure!(output.is_none() || self.files.files.len() == 1, "-o takes a single FILE");
        ensure!(
            !self.files.json || output != Some(Path::new("-")),
            "--json and -o - would both write to standard output"
        );
        self.files.each(self.recovery.as_deref(), backend, false, |file| match output {
            Some(path) => repair_elsewhere(&file, path),
            None => judge(file.with_force(self.force).repair(), Action::Repair),
        })
    }
}
