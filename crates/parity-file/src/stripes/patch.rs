//! Mended blocks, held until the hash has approved them.
//!
//! They lie end to end, since FAT and NTFS would fill the holes of a sparse file with zeros.

use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Error;
use crate::disk::patiently;
use crate::error::Attempt;
use crate::positioned::{read_at, write_at};

/// Up to this much stays in memory, so that a small repair needs no writable folder.
const MEMORY_LEN: usize = 4 << 20;

#[derive(Default)]
struct Store {
    /// Where the blocks of each damaged stripe start: first in `memory`, then on in `overflow`.
    starts: HashMap<u64, u64>,
    len: u64,
    memory: Vec<u8>,
    /// It has no name, so nothing is left behind.
    overflow: Option<File>,
}

pub struct Patch {
    folder: PathBuf,
    store: Mutex<Store>,
}

impl Patch {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, store: Mutex::default() }
    }

    fn lock(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn append(&self, store: &mut Store, block: &[u8]) -> io::Result<()> {
        if store.overflow.is_none() && store.memory.len() + block.len() > MEMORY_LEN {
            store.overflow = Some(patiently(|| tempfile::tempfile_in(&self.folder))?);
        }
        match &store.overflow {
            Some(file) => write_at(file, store.len - store.memory.len() as u64, block)?,
            None => store.memory.extend_from_slice(block),
        }
        store.len += block.len() as u64;
        Ok(())
    }

    /// Saves all mended blocks of a stripe.
    pub fn store(&self, stripe: u64, blocks: &[&[u8]]) -> Result<(), Error> {
        let store: &mut Store = &mut self.lock();
        store.starts.insert(stripe, store.len);
        let stored: io::Result<()> = blocks.iter().try_for_each(|block| self.append(store, block));
        stored.to("write a temporary file in", &self.folder)
    }

    /// Reads part of one block, which starts `offset` bytes into those of its stripe.
    pub fn read(&self, stripe: u64, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let store: &Store = &self.lock();
        let start: u64 = store.starts[&stripe] + offset;
        match (&store.overflow, start.checked_sub(store.memory.len() as u64)) {
            (Some(file), Some(start)) => {
                read_at(file, start, bytes).to("read a temporary file in", &self.folder)
            }
            _ => {
                bytes.copy_from_slice(&store.memory[start as usize..][..bytes.len()]);
                Ok(())
            }
        }
    }
}
