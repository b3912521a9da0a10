//! Giving a new recovery file its name, which may be taken.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use staged_file::{Finished, resolved};

use crate::error::Attempt;
use crate::format::Kind;
use crate::recovery::Recovery;
use crate::writing::OLD_SUFFIX;
use crate::{Error, ProtectedFile};

pub fn checked_percent(percent: u32) -> Result<usize, Error> {
    (1..=100).contains(&percent).then_some(percent as usize).ok_or(Error::Redundancy(percent))
}

/// What has the name of the recovery file.
pub enum Predecessor {
    None,
    /// An empty file, which holds nothing to lose.
    Empty,
    /// A recovery file that can be read, for the same kind of thing.
    Sound(Recovery),
    /// What cannot be judged is kept.
    Unknown,
}

impl Predecessor {
    /// Refuses, before any work, a name that cannot be had.
    pub fn of(target: &ProtectedFile, kind: Kind) -> Result<Self, Error> {
        let path = &target.recovery;
        let Ok(metadata) = fs::metadata(path) else { return Ok(Self::None) };
        if !metadata.is_file() {
            return Err(Error::NotAFile(path.clone()));
        }
        if !target.force {
            return Err(Error::Exists(path.clone()));
        }
        let is_an_input = resolved(path).starts_with(resolved(&target.path));
        match Recovery::open(path, Some(kind)) {
            _ if metadata.len() == 0 && !is_an_input => Ok(Self::Empty),
            Ok(recovery) => Ok(Self::Sound(recovery)),
            Err(Error::NotRecovery(_) | Error::Version(_)) if is_an_input => {
                Err(Error::OtherData(path.clone()))
            }
            Err(Error::NotRecovery(_)) if path.extension() != Some("ecc".as_ref()) => {
                Err(Error::OtherData(path.clone()))
            }
            Err(error @ Error::Io { .. }) if is_an_input => Err(error),
            _ => Ok(Self::Unknown),
        }
    }
}

/// What becomes of the file that has the name.
#[derive(Clone, Copy, PartialEq)]
pub enum Succession {
    Create,
    Replace,
    Keep,
}

impl Predecessor {
    /// `is_needed` says whether a sound one guards something that the new one does not.
    pub fn succession(
        self,
        is_needed: impl FnOnce(Recovery) -> Result<bool, Error>,
    ) -> Result<Succession, Error> {
        Ok(match self {
            Self::None => Succession::Create,
            Self::Empty => Succession::Replace,
            Self::Unknown => Succession::Keep,
            Self::Sound(old) => {
                if is_needed(old)? {
                    Succession::Keep
                } else {
                    Succession::Replace
                }
            }
        })
    }
}

/// Returns the name of the old recovery file, if it is kept.
pub fn install(
    path: &Path,
    finished: Finished,
    succession: Succession,
) -> Result<Option<PathBuf>, Error> {
    match succession {
        Succession::Keep => finished.replace_and_keep(OLD_SUFFIX).map(Some).to("write", path),
        Succession::Replace => finished.replace().map(|()| None).to("write", path),
        Succession::Create => match finished.create_new() {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                Err(Error::Exists(path.to_owned()))
            }
            outcome => outcome.map(|()| None).to("write", path),
        },
    }
}
