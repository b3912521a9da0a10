//! Syncing, closing and access rights on Unix.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::io::Errno;

use crate::{Origin, folder_of};

const OWNER: u32 = 0o700;
const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;
const READ: u32 = 0o444;
const READ_AND_WRITE: u32 = 0o666;

/// The unit in which the system reads and writes files.
pub fn page_len() -> usize {
    rustix::param::page_size()
}

/// Closes a file, and reports the errors that network file systems and quotas hold back until then.
pub fn close(file: File) -> io::Result<()> {
    Ok(nix::unistd::close(file)?)
}

fn is_unsupported(error: Errno) -> bool {
    [Errno::INVAL, Errno::NOTSUP, Errno::NOTTY, Errno::NOSYS].contains(&error)
}

/// Does the strongest sync that the file has. macOS refuses a full one on network shares, and
/// pipes have none.
pub fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if Errno::from_io_error(&error).is_some_and(is_unsupported) => {
            match rustix::fs::fsync(file) {
                Err(error) if !is_unsupported(error) => Err(error.into()),
                _ => Ok(()),
            }
        }
        outcome => outcome,
    }
}

pub fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder) {
        // A drop box takes files but cannot be opened.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        opened => sync(&opened?),
    }
}

/// Who may do what with a file.
#[derive(Clone, Copy)]
struct Access {
    owner: u32,
    group: u32,
    mode: u32,
}

#[cfg(target_os = "linux")]
fn has_access_list(file: &File) -> bool {
    rustix::fs::fgetxattr(file, "system.posix_acl_access", &mut [0u8; 0]).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn has_access_list(_: &File) -> bool {
    false
}

impl Access {
    fn from_metadata(metadata: &Metadata) -> Self {
        Self { owner: metadata.uid(), group: metadata.gid(), mode: metadata.mode() & 0o777 }
    }

    fn of(file: &File) -> io::Result<Self> {
        let access = Self::from_metadata(&file.metadata()?);
        // With an access list the mode does not tell who is kept out, so only the owner is sure.
        let known: u32 = if has_access_list(file) { OWNER } else { OWNER | GROUP | OTHERS };
        Ok(Self { mode: access.mode & known, ..access })
    }

    /// The bits that a file of `group` may have without letting in anyone whom this keeps out.
    fn widest_mode(&self, group: u32) -> u32 {
        let group_reads: bool = self.mode & READ & GROUP != 0;
        let others_read: bool = self.mode & READ & OTHERS != 0;
        match (group_reads, others_read) {
            (true, true) => OWNER | GROUP | OTHERS,
            (true, false) if group == self.group => OWNER | GROUP,
            (false, true) if group == self.group => OWNER | OTHERS,
            _ => OWNER,
        }
    }
}

/// The mode of an ordinary new file. Making one is the only way to ask that changes no umask.
fn usual_mode(folder: &Path) -> io::Result<u32> {
    let mut builder: tempfile::Builder<'_, '_> = tempfile::Builder::new();
    builder.prefix(".ecc-").permissions(Permissions::from_mode(READ_AND_WRITE));
    Ok(builder.tempfile_in(folder)?.as_file().metadata()?.mode() & READ_AND_WRITE)
}

/// Opens up a private, empty file that will become `target`.
pub fn grant_access(file: &File, target: &Path, origin: Origin<'_>) -> io::Result<()> {
    let source: Option<Access> = match origin {
        Origin::None => None,
        Origin::Input(source) | Origin::Companion(source) => Some(Access::of(source)?),
    };
    let replaced: Option<Access> = match File::open(target) {
        Ok(old) => Some(Access::of(&old)?),
        Err(_) => fs::metadata(target).ok().map(|old| Access::from_metadata(&old)),
    };
    let own: Access = Access::from_metadata(&file.metadata()?);
    let wanted: Access = match (replaced, source) {
        (Some(replaced), _) => replaced,
        (None, None) => Access { mode: usual_mode(folder_of(target))?, ..own },
        (None, Some(source)) => Access {
            owner: if let Origin::Companion(_) = origin { source.owner } else { own.owner },
            group: source.group,
            mode: usual_mode(folder_of(target))? & (source.mode | OWNER),
        },
    };

    // Only root gives files away, only members choose a group, and FAT has no modes. A refusal
    // leaves the file more private than was wanted, so none is an error.
    let _ = fchown(file, None, Some(wanted.group));
    let group: u32 = file.metadata()?.gid();
    let mut mode: u32 = wanted.mode;
    if group != wanted.group {
        mode &= wanted.widest_mode(group);
    }
    if let Some(source) = source {
        mode &= source.widest_mode(group);
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    let _ = fchown(file, Some(wanted.owner), None);
    Ok(())
}
