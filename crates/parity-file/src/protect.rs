//! Writing a recovery file.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use staged_file::{Finished, StagedFile};

use crate::date::unix_time;
use crate::error::Attempt;
use crate::format::{Checksums, Header, Layout, name_digest};
use crate::positioned::write_at;
use crate::recovery::Recovery;
use crate::source::Source;
use crate::work::{Work, aligned};
use crate::{Error, ProtectedFile, Protection};

/// A sum over the data blocks that does not depend on their order. The parity and the hash come
/// from separate reads, and equal sums show that both saw the same bytes.
#[derive(Default)]
struct Fingerprint(u64);

impl Fingerprint {
    fn add(&mut self, offset: u64, checksum: u32) {
        self.0 = self.0.wrapping_add((2 * offset + 1).wrapping_mul(checksum.into()));
    }
}

pub fn ensure_distinct(file: &ProtectedFile) -> Result<(), Error> {
    let are_files = file.path.is_file() && file.recovery.is_file();
    match are_files && same_file::is_same_file(&file.path, &file.recovery).unwrap_or(false) {
        true => Err(Error::SameFile(file.path.clone())),
        false => Ok(()),
    }
}

fn read(data: &Source, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
    data.read(offset, bytes)
        .or_else(|error| data.ensure_unchanged().and(Err(error).to("read", &data.path)))
}

fn write_stripes(work: &Work<'_>, data: &Source, output: &File) -> Result<u64, Error> {
    let layout = &work.layout;
    let write = |offset: u64, bytes: &[u8]| {
        write_at(output, offset, bytes).to("write", &work.file.recovery)
    };
    let workers =
        work.each_stripe(|(buffer, fingerprint): &mut (Vec<u8>, Fingerprint), stripe| {
            let len = layout.block_len(stripe);
            let mut blocks: Vec<&mut [u8]> =
                aligned(buffer, layout.rows() * len).chunks_mut(len).collect();
            let ranges =
                (0..layout.data_rows).map(|row| layout.data_range(row, stripe..stripe + 1));
            for (block, range) in blocks.iter_mut().zip(ranges.clone()) {
                let (bytes, padding) = block.split_at_mut((range.end - range.start) as usize);
                read(data, range.start, bytes)?;
                padding.fill(0);
            }
            work.codec.encode(&mut blocks).expect("the blocks have the codec's shape");
            let checksums = Checksums::of(&blocks);
            for (row, range) in ranges.enumerate().filter(|(_, range)| !range.is_empty()) {
                let bytes = &blocks[row][..(range.end - range.start) as usize];
                fingerprint.add(
                    range.start,
                    if bytes.len() == len { checksums.get(row) } else { crc32fast::hash(bytes) },
                );
            }
            for (row, block) in blocks[layout.data_rows..].iter().enumerate() {
                write(layout.parity_offset(row, stripe), block)?;
            }
            layout
                .record_offsets(stripe)
                .into_iter()
                .try_for_each(|at| write(at, &checksums.to_record(at)))
        })?;
    Ok(workers.iter().fold(0, |sum, (_, fingerprint)| sum.wrapping_add(fingerprint.0)))
}

fn hash(work: &Work<'_>, data: &Source) -> Result<([u8; 32], u64), Error> {
    let mut fingerprint = Fingerprint::default();
    let mut block = crc32fast::Hasher::new();
    let hash = work.hash(|offset, bytes| {
        read(data, offset, bytes)?;
        for part in work.layout.block_parts(offset, bytes.len()) {
            block.update(&bytes[part.within]);
            if part.ends_block {
                fingerprint.add(part.block_start, std::mem::take(&mut block).finalize());
            }
        }
        Ok(())
    })?;
    Ok((hash, fingerprint.0))
}

/// Writes the recovery file under a temporary name. `header` makes the header from the file's hash,
/// or refuses that hash.
pub fn write_recovery(
    work: &Work<'_>,
    data: &Source,
    header: impl FnOnce([u8; 32]) -> Result<Header, Error>,
) -> Result<(Finished, Header), Error> {
    let path: &Path = &work.file.recovery;
    // Parity gives away the contents, so it is no more readable than they are.
    let staged: StagedFile = StagedFile::create(path, data.as_origin()).to("write", path)?;
    let output: &File = staged.as_file();
    work.plan(2);
    let (hashed, written) = rayon::join(|| hash(work, data), || write_stripes(work, data, output));
    let ((hash, fingerprint), written) = (hashed?, written?);
    data.ensure_unchanged()?;
    if fingerprint != written {
        return Err(Error::Changed(data.path.clone()));
    }
    let header = header(hash)?;
    for offset in work.layout.header_offsets() {
        write_at(output, offset, &header.to_bytes(offset)).to("write", path)?;
    }
    Ok((staged.finish().to("write", path)?, header))
}

/// Whether the recovery file that `new` replaces may hold the only parity that can undo some rot.
fn is_old_parity_needed(path: &Path, data: &Source, new: &Header) -> bool {
    match Recovery::open(path) {
        Ok(Recovery { header: old, .. }) => {
            let is_plain_edit: bool =
                old.name_digest == new.name_digest && data.is_redated(old.modified);
            old.hash != new.hash && !is_plain_edit
        }
        Err(Error::NotRecovery(_)) => false,
        // What cannot be read cannot be judged.
        Err(_) => path.exists(),
    }
}

pub fn protect(file: &ProtectedFile, percent: u32) -> Result<Protection, Error> {
    if !(1..=100).contains(&percent) {
        return Err(Error::Redundancy(percent));
    }
    let data = Source::open(&file.path)?;
    ensure_distinct(file)?;
    if file.recovery.exists() && !file.recovery.is_file() {
        return Err(Error::NotAFile(file.recovery.clone()));
    }
    if file.recovery.exists() && !file.force {
        return Err(Error::Exists(file.recovery.clone()));
    }
    let layout =
        Layout::for_percent(data.len(), percent as usize).ok_or(Error::TooLarge(data.len()))?;
    let (modified, name_digest) = (data.modified().map_or(0, unix_time), name_digest(&file.path));
    let header = |hash: [u8; 32]| Ok(Header { layout, modified, name_digest, hash });
    let (finished, header) = write_recovery(&Work::new(file, layout)?, &data, header)?;

    let path: &Path = &file.recovery;
    let mut kept_recovery: Option<PathBuf> = None;
    if !file.force {
        match finished.create_new() {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                return Err(Error::Exists(path.to_owned()));
            }
            outcome => outcome.to("write", path)?,
        }
    } else if is_old_parity_needed(path, &data, &header) {
        kept_recovery = Some(finished.replace_and_keep(".old").to("write", path)?);
    } else {
        finished.replace().to("write", path)?;
    }
    let recovery_len: u64 = layout.recovery_len();
    Ok(Protection { len: layout.len, recovery_len, hash: header.hash, kept_recovery })
}
