//! Reading a recovery file, which may be damaged or hostile.

use std::path::Path;

use crate::Error;
use crate::data::Data;
use crate::format::{
    Checksums, Entry, HEADER_LEN, Header, Layout, MAGIC, RECORD_LEN, Rejection, VERSION, open_list,
    read_list, seal_list,
};
use crate::source::Source;

/// The bytes that are searched for a header in one go.
const WINDOW: usize = 64 << 10;

pub struct Recovery {
    pub source: Source,
    pub header: Header,
}

fn read_array<const N: usize>(source: &Source, offset: u64) -> [u8; N] {
    let mut bytes = [0; N];
    source.read_around_losses(offset, &mut bytes);
    bytes
}

/// Both ends, where a header can be corrected even if its magic number is hit; then every place
/// that has the magic number.
fn header_candidates(source: &Source) -> impl Iterator<Item = u64> {
    let mut window = vec![0; WINDOW + MAGIC.len() - 1];
    let inner = (0..source.len()).step_by(WINDOW).flat_map(move |start| {
        source.read_around_losses(start, &mut window);
        memchr::memmem::find_iter(&window, &MAGIC).map(|at| start + at as u64).collect::<Vec<_>>()
    });
    [0, source.len().saturating_sub(HEADER_LEN as u64)].into_iter().chain(inner)
}

/// The format version of a recovery file, intact or not. `None` for anything else.
pub fn format_version(path: impl AsRef<Path>) -> Option<u16> {
    match Recovery::open(path.as_ref(), VERSION) {
        Ok(_) => Some(VERSION),
        Err(Error::Version(version)) => Some(version),
        Err(_) => None,
    }
}

impl Recovery {
    pub fn open(path: &Path, version: u16) -> Result<Self, Error> {
        let source = Source::open(path)?;
        let found = header_candidates(&source)
            .map(|offset| Header::from_bytes(offset, read_array(&source, offset), version))
            .find(|outcome| *outcome != Err(Rejection::Invalid));
        match found {
            Some(Ok(header)) => Ok(Self { source, header }),
            Some(Err(Rejection::Version(version))) => Err(Error::Version(version)),
            _ => Err(Error::NotRecovery(path.to_owned())),
        }
    }

    /// Whether the length and every copy of the header are as they were written.
    pub fn has_intact_frame(&self) -> bool {
        let is_intact = |offset: u64| {
            read_array::<HEADER_LEN>(&self.source, offset)[..] == self.header.to_bytes(offset)
        };
        let layout = &self.header.layout;
        self.source.len() == layout.recovery_len() && layout.header_offsets().all(is_intact)
    }

    /// A folder's entries, and whether all their records are as they were written.
    pub fn entries(&self) -> Result<(Vec<Entry>, bool), Error> {
        let layout: &Layout = &self.header.layout;
        let bad = |cause: &'static str| Error::BadList { path: self.source.path.clone(), cause };
        let read = |offset: u64| read_array::<RECORD_LEN>(&self.source, offset);
        let could_fit: bool = layout.list_len <= self.source.len();
        let list: Vec<u8> = could_fit
            .then(|| open_list(layout, read))
            .flatten()
            .filter(|list| blake3::hash(list) == self.header.hash)
            .ok_or_else(|| bad("damaged beyond repair"))?;
        let entries: Vec<Entry> = read_list(&list, layout.len)
            .ok_or_else(|| bad("not a tree of plain names with the right sizes"))?;
        let is_intact = |(offset, record): (u64, Vec<u8>)| record == read(offset);
        let are_intact: bool = seal_list(layout, &list).all(is_intact);
        Ok((entries, are_intact))
    }

    /// A stripe's checksums if either copy survives, and whether both are as they were written.
    pub fn checksums(&self, stripe: u64) -> (Option<Checksums>, bool) {
        let offsets = self.header.layout.record_offsets(stripe);
        let copies = offsets.map(|offset| (offset, read_array::<RECORD_LEN>(&self.source, offset)));
        let checksums =
            copies.iter().find_map(|&(offset, record)| Checksums::from_record(offset, record));
        let are_intact = checksums.as_ref().is_some_and(|checksums| {
            copies.iter().all(|(offset, record)| record[..] == checksums.to_record(*offset))
        });
        (checksums, are_intact)
    }
}
