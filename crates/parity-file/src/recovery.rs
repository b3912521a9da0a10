//! Reading a recovery file, which may be damaged or hostile.

use std::path::Path;

use crate::Error;
use crate::format::{Checksums, HEADER_LEN, Header, MAGIC, RECORD_LEN, Rejection};
use crate::source::Source;

/// The bytes that are searched for a header in one go.
const WINDOW: usize = 64 << 10;

pub struct Recovery {
    pub source: Source,
    pub header: Header,
}

fn read_array<const N: usize>(source: &Source, offset: u64) -> [u8; N] {
    let mut bytes = [0; N];
    source.salvage(offset, &mut bytes);
    bytes
}

/// Both ends, where a header can be corrected even if its magic number is hit; then every place
/// that has the magic number.
fn header_candidates(source: &Source) -> impl Iterator<Item = u64> {
    let mut window = vec![0; WINDOW + MAGIC.len() - 1];
    let inner = (0..source.len()).step_by(WINDOW).flat_map(move |start| {
        source.salvage(start, &mut window);
        memchr::memmem::find_iter(&window, &MAGIC).map(|at| start + at as u64).collect::<Vec<_>>()
    });
    [0, source.len().saturating_sub(HEADER_LEN as u64)].into_iter().chain(inner)
}

impl Recovery {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let source = Source::open(path)?;
        let found = header_candidates(&source)
            .map(|offset| Header::from_bytes(offset, read_array(&source, offset)))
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
