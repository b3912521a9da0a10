//! Syncing, closing and access rights on Unix.

use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::io::Errno;

use crate::access::{EVERYONE, OWNER};
use crate::{Access, Origin, folder_of};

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

#[cfg(target_os = "linux")]
fn has_access_list(file: &File) -> bool {
    rustix::fs::fgetxattr(file, "system.posix_acl_access", &mut [0u8; 0]).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn has_access_list(_: &File) -> bool {
    false
}

/// Who may do what with an open file or folder.
pub fn access_of(file: &File) -> io::Result<Access> {
    let access = Access::from_metadata(&file.metadata()?);
    // With an access list the mode does not tell who is kept out, so only the owner is sure.
    let known: u32 = if has_access_list(file) { OWNER } else { EVERYONE };
    Ok(Access { mode: access.mode & known, ..access })
}

/// Who may do what with a folder.
pub fn folder_access(path: &Path) -> io::Result<Access> {
    access_of(&File::open(path)?)
}

impl Access {
    fn from_metadata(metadata: &Metadata) -> Self {
        Self { owner: metadata.uid(), group: metadata.gid(), mode: metadata.mode() & EVERYONE }
    }

    fn is_readable_by(&self, user: u32) -> bool {
        user == self.owner || self.mode & READ & !OWNER == READ & !OWNER
    }

    /// The bits that a file of `group` may have without letting in anyone whom this keeps out.
    fn widest_mode(&self, group: u32) -> u32 {
        let group_reads: bool = self.mode & READ & GROUP != 0;
        let others_read: bool = self.mode & READ & OTHERS != 0;
        match (group_reads, others_read) {
            (true, true) => EVERYONE,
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

/// Gives `wanted` to a private file, less any readers that one of `sources` does not have.
///
/// Only root gives files away, only members choose a group, and FAT has no modes. A refusal leaves
/// the file more private than was wanted, so none is an error.
fn open_up(file: &File, wanted: Access, sources: &[Access]) -> io::Result<()> {
    let _ = fchown(file, None, Some(wanted.group));
    let group: u32 = file.metadata()?.gid();
    let mut mode: u32 = wanted.mode;
    if group != wanted.group {
        mode &= wanted.widest_mode(group);
    }
    for source in sources {
        mode &= source.widest_mode(group);
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    let _ = fchown(file, Some(wanted.owner), None);
    Ok(())
}

/// Opens up a private, empty file that will become `target`.
pub fn grant_access(file: &File, target: &Path, origin: Origin<'_>) -> io::Result<()> {
    let sources: Vec<Access> = match origin {
        Origin::None | Origin::Former(_) => Vec::new(),
        Origin::Input(source) | Origin::Companion(source) => vec![access_of(source)?],
        Origin::Companions(sources) => sources.to_vec(),
    };
    let replaced: Option<Access> = match File::open(target) {
        Ok(old) => Some(access_of(&old)?),
        Err(_) => fs::metadata(target).ok().map(|old| Access::from_metadata(&old)),
    };
    let own: Access = Access::from_metadata(&file.metadata()?);
    let mut wanted: Access = match (replaced, origin, sources.first()) {
        (_, Origin::Former(former), _) => former,
        (Some(replaced), ..) => replaced,
        (None, _, None) => Access { mode: usual_mode(folder_of(target))?, ..own },
        (None, _, Some(source)) => Access {
            owner: if let Origin::Input(_) = origin { own.owner } else { source.owner },
            group: source.group,
            mode: usual_mode(folder_of(target))? & (source.mode | OWNER),
        },
    };
    let has_many_sources: bool = matches!(origin, Origin::Companions(_));
    if has_many_sources && !sources.iter().all(|source| source.is_readable_by(wanted.owner)) {
        wanted.owner = own.owner;
    }
    open_up(file, wanted, &sources)
}

/// Makes a folder that only its owner may open.
pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().mode(OWNER).create(path)
}

/// Gives a folder an owner, group and mode, as far as the user may.
pub fn set_folder_access(path: &Path, access: Access) -> io::Result<()> {
    open_up(&File::open(path)?, access, &[])
}
