//! Writing a recovery file, for a file or a folder.

use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use staged_file::{Finished, Origin, StagedFile};

use crate::Error;
use crate::data::Data;
use crate::error::Attempt;
use crate::format::{Checksums, Header, Layout, seal_list};
use crate::positioned::write_at;
use crate::work::{Work, aligned};

/// Follows the name of a recovery file that is kept.
pub const OLD_SUFFIX: &str = ".old";

/// A prime, so that blocks at a regular distance seldom share a sum.
const SUMS: usize = 1021;

/// Sums of the checksums of data blocks. The parity and the hash come from separate reads, and both
/// add to these sums, which end at zero if both saw the same bytes.
struct Balance([AtomicU32; SUMS]);

impl Balance {
    fn add(&self, block_index: u64, checksum: u32) {
        self.0[(block_index % SUMS as u64) as usize].fetch_xor(checksum, Relaxed);
    }

    fn is_even(&self) -> bool {
        self.0.iter().all(|sum| sum.load(Relaxed) == 0)
    }
}

/// What `part` adds to the CRC of a block in which `following` bytes come after it.
fn share_of_checksum(part: &[u8], following: u64) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(part);
    hasher.combine(&crc32fast::Hasher::new_with_initial_len(0, following));
    hasher.finalize()
}

/// Data that adds whatever is read from it to a balance.
struct Counted<'a> {
    data: &'a dyn Data,
    layout: &'a Layout,
    balance: &'a Balance,
}

impl Data for Counted<'_> {
    fn len(&self) -> u64 {
        self.data.len()
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        self.data.read(offset, bytes)?;
        for (block, part) in self.layout.block_parts(offset, bytes.len()) {
            let following = block.bytes.end - (offset + part.end as u64);
            let share = share_of_checksum(&bytes[part], following);
            self.balance.add(self.layout.block_index(block.row, block.stripe), share);
        }
        Ok(())
    }
}

/// A recovery file that is being written under a temporary name.
pub struct Writer<'a> {
    work: &'a Work<'a>,
    staged: StagedFile,
    balance: Balance,
}

impl<'a> Writer<'a> {
    /// Parity gives away the contents, so it is no more readable than its `origin`.
    pub fn create(work: &'a Work<'a>, origin: Origin<'_>) -> Result<Self, Error> {
        let path: &Path = &work.file.recovery;
        let staged: StagedFile = StagedFile::create(path, origin).to("write", path)?;
        Ok(Self { work, staged, balance: Balance([const { AtomicU32::new(0) }; SUMS]) })
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), Error> {
        let output: &File = self.staged.as_file();
        write_at(output, offset, bytes).to("write", &self.work.file.recovery)
    }

    fn write_stripe(
        &self,
        data: &dyn Data,
        stripe: u64,
        buffer: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let layout: &Layout = &self.work.layout;
        let block_len: usize = layout.block_len(stripe);
        let stored = |row: usize| -> (u64, usize) {
            let range: Range<u64> = layout.data_range(row, stripe..stripe + 1);
            (range.start, (range.end - range.start) as usize)
        };
        let mut blocks: Vec<&mut [u8]> =
            aligned(buffer, layout.rows() * block_len).chunks_mut(block_len).collect();
        for (row, block) in blocks[..layout.data_rows].iter_mut().enumerate() {
            let (offset, len) = stored(row);
            data.read(offset, &mut block[..len])?;
            block[len..].fill(0);
        }
        self.work.codec.encode(&mut blocks).expect("the blocks have the codec's shape");
        let checksums = Checksums::of(&blocks);
        for (row, block) in blocks[..layout.data_rows].iter().enumerate() {
            let (_, len) = stored(row);
            let unpadded: u32 =
                if len == block_len { checksums.get(row) } else { crc32fast::hash(&block[..len]) };
            self.balance.add(layout.block_index(row, stripe), unpadded);
        }
        for (row, block) in blocks[layout.data_rows..].iter().enumerate() {
            self.write(layout.parity_offset(row, stripe), block)?;
        }
        for offset in layout.record_offsets(stripe) {
            self.write(offset, &checksums.to_record(offset))?;
        }
        Ok(())
    }

    /// Writes the parity and checksums of `data`, and then `hash` reads each of its bytes once.
    pub fn write_parity<T: Send>(
        &self,
        data: &dyn Data,
        hash: impl FnOnce(&dyn Data) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let counted = Counted { data, layout: &self.work.layout, balance: &self.balance };
        let visit = |buffer: &mut Vec<u8>, stripe: u64| self.write_stripe(data, stripe, buffer);
        self.work.plan(2);
        self.work.each_stripe(visit)?;
        // The disk takes the parity while the data is hashed, so that the sync at the end is short.
        let synced = staged_file::sync_during(self.staged.as_file(), || hash(&counted));
        let hashed = synced.to("write", &self.work.file.recovery)??;
        match self.balance.is_even() {
            true => Ok(hashed),
            false => Err(Error::Changed(self.work.file.path.clone())),
        }
    }

    pub fn write_list(&self, list: &[u8]) -> Result<(), Error> {
        seal_list(&self.work.layout, list)
            .try_for_each(|(offset, record)| self.write(offset, &record))
    }

    pub fn finish(self, header: Header) -> Result<Finished, Error> {
        for offset in self.work.layout.header_offsets() {
            self.write(offset, &header.to_bytes(offset))?;
        }
        self.staged.finish().to("write", &self.work.file.recovery)
    }
}
