use erasure_shards::MAX_SHARDS;

use super::records::{RECORD_LEN, SEAL};

/// The CRC-32 of each block of a stripe, by row.
pub struct Checksums([u32; MAX_SHARDS]);

impl Checksums {
    pub fn of(blocks: &[&mut [u8]]) -> Self {
        Self(std::array::from_fn(|row| blocks.get(row).map_or(0, |block| crc32fast::hash(block))))
    }

    pub fn get(&self, row: usize) -> u32 {
        self.0[row]
    }

    pub fn matches(&self, row: usize, block: &[u8]) -> bool {
        self.0[row] == crc32fast::hash(block)
    }

    pub fn to_record(&self, offset: u64) -> Vec<u8> {
        SEAL.close(offset, self.0.map(u32::to_le_bytes).as_flattened())
    }

    pub fn from_record(offset: u64, mut record: [u8; RECORD_LEN]) -> Option<Self> {
        let words = SEAL.open(offset, &mut record)?.as_chunks().0;
        Some(Self(std::array::from_fn(|row| u32::from_le_bytes(words[row]))))
    }
}
