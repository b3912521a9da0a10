//! Owners, modes and extended attributes.

use std::fs::{self, DirBuilder, File, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::io::Errno;
use xattr::FileExt;

use super::is_unsupported;
use crate::access::{EVERYONE, OWNER, SET_ID};
use crate::{Access, Origin, TEMPORARY_PREFIX};

const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;
const STICKY: u32 = 0o1000;
const ALL_BITS: u32 = 0o7777;
const READ: u32 = 0o444;
const READ_AND_WRITE: u32 = 0o666;

const ACCESS_LIST: &str = "system.posix_acl_access";

#[cfg(target_os = "linux")]
fn has_access_list(file: &File) -> bool {
    rustix::fs::fgetxattr(file, ACCESS_LIST, &mut [0u8; 0]).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn has_access_list(_: &File) -> bool {
    false
}

/// Who may do what with an open file or folder.
pub fn access_of(file: &File) -> io::Result<Access> {
    let access = Access::from_metadata(&file.metadata()?);
    // With an access list the mode does not tell who is kept out, so only the owner is sure.
    let known: u32 = if has_access_list(file) { !(GROUP | OTHERS) } else { ALL_BITS };
    Ok(Access { mode: access.mode & known, ..access })
}

/// Who may do what with a folder.
pub fn folder_access(path: &Path) -> io::Result<Access> {
    access_of(&File::open(path)?)
}

impl Access {
    fn from_metadata(metadata: &Metadata) -> Self {
        Self { owner: metadata.uid(), group: metadata.gid(), mode: metadata.mode() & ALL_BITS }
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
    builder.prefix(TEMPORARY_PREFIX).permissions(Permissions::from_mode(READ_AND_WRITE));
    Ok(builder.tempfile_in(folder)?.as_file().metadata()?.mode() & READ_AND_WRITE)
}

/// Gives `wanted` to a private file, less any readers that one of `sources` does not have.
///
/// Only root gives files away, only members choose a group, and FAT has no modes. A refusal leaves
/// the file more private than was wanted, so none is an error.
fn open_up(file: &File, wanted: Access, sources: &[Access]) -> io::Result<()> {
    if file.metadata()?.gid() != wanted.group {
        let _ = fchown(file, None, Some(wanted.group));
    }
    let group: u32 = file.metadata()?.gid();
    let mut mode: u32 = wanted.mode;
    if group != wanted.group {
        mode &= wanted.widest_mode(group) | STICKY;
    }
    for source in sources {
        mode &= source.widest_mode(group);
    }
    let _ = file.set_permissions(Permissions::from_mode(mode & !SET_ID));
    // A change of owner clears the set-ID bits, and under another owner they would mean other rights.
    let has_owner =
        file.metadata()?.uid() == wanted.owner || fchown(file, Some(wanted.owner), None).is_ok();
    if has_owner && mode & SET_ID != 0 {
        let _ = file.set_permissions(Permissions::from_mode(mode));
    }
    Ok(())
}

/// Copies those that the user may set and the file system can hold.
fn copy_extended_attributes(from: &File, to: &File) -> io::Result<()> {
    // An access list from the folder would let in people whom the old file kept out.
    let _ = to.remove_xattr(ACCESS_LIST);
    let mut names: Vec<_> = from.list_xattr().into_iter().flatten().collect();
    // The access list may take away the right to set the others.
    names.sort_by_key(|name| name == ACCESS_LIST);
    for name in names {
        let Ok(Some(value)) = from.get_xattr(&name) else { continue };
        match to.set_xattr(&name, &value) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
            Err(error) if Errno::from_io_error(&error).is_some_and(is_unsupported) => {}
            outcome => outcome?,
        }
    }
    Ok(())
}

fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
    let access = Access::from_metadata(&from.metadata()?);
    // The owner comes first, since a change of it drops a program's capabilities.
    open_up(to, Access { mode: OWNER, ..access }, &[])?;
    copy_extended_attributes(from, to)?;
    open_up(to, access, &[])
}

/// Opens up a private file in `folder` that will become `target`.
pub fn grant_access(
    file: &File,
    folder: &Path,
    target: &Path,
    origin: Origin<'_>,
) -> io::Result<()> {
    let sources: Vec<Access> = match origin {
        Origin::Former(former) => return open_up(file, former, &[]),
        Origin::Same(same) => return copy_attributes(same, file),
        Origin::None => Vec::new(),
        Origin::Input(source) | Origin::Companion(source) => vec![access_of(source)?],
        Origin::Companions(sources) => sources.to_vec(),
    };
    let replaced: Option<Access> = match File::open(target) {
        Ok(old) => Some(access_of(&old)?),
        Err(_) => fs::metadata(target).ok().map(|old| Access::from_metadata(&old)),
    };
    let own: Access = Access::from_metadata(&file.metadata()?);
    let mut wanted: Access = match (replaced, origin, sources.first()) {
        (Some(replaced), ..) => replaced.without_set_id(),
        (None, _, None) => Access { mode: usual_mode(folder)?, ..own },
        (None, _, Some(source)) => Access {
            owner: if let Origin::Input(_) = origin { own.owner } else { source.owner },
            group: source.group,
            mode: usual_mode(folder)? & (source.mode | OWNER),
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

/// Makes a file that only its owner may open.
pub fn create_private_file(path: &Path) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(OWNER & READ_AND_WRITE).open(path)
}

fn check_access(path: &Path, wanted: rustix::fs::Access) -> io::Result<()> {
    Ok(rustix::fs::accessat(rustix::fs::CWD, path, wanted, rustix::fs::AtFlags::EACCESS)?)
}

/// Whether the user may change a file.
pub fn may_write(path: &Path) -> io::Result<()> {
    check_access(path, rustix::fs::Access::WRITE_OK)
}

/// Whether the user may make files in a folder.
pub fn may_add_to(folder: &Path) -> io::Result<()> {
    check_access(folder, rustix::fs::Access::WRITE_OK | rustix::fs::Access::EXEC_OK)
}

/// Whether the user may put another file in the place of this one.
pub fn may_replace(path: &Path) -> io::Result<()> {
    let folder = crate::folder_of(path);
    may_add_to(folder)?;
    let is_reserved = folder.metadata()?.mode() & STICKY != 0 && !is_own(path) && !is_own(folder);
    let is_immutable = !path.is_symlink()
        && may_write(path).is_err_and(|error| Errno::from_io_error(&error) == Some(Errno::PERM));
    if is_reserved || is_immutable { Err(Errno::PERM.into()) } else { Ok(()) }
}

/// Whether a new file can be given this one's owner.
pub fn is_own(path: &Path) -> bool {
    let user = rustix::process::geteuid();
    user.is_root() || fs::symlink_metadata(path).is_ok_and(|found| found.uid() == user.as_raw())
}

/// Whether nobody but root and this user can have written a file.
pub fn is_trusted(file: &File) -> bool {
    let trusted = [0, rustix::process::geteuid().as_raw()];
    file.metadata().is_ok_and(|found| trusted.contains(&found.uid()) && found.mode() & 0o022 == 0)
}
