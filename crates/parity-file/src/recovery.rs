//! Reading a recovery file, which may be damaged or hostile.

use std::path::Path;

use crate::Error;
use crate::data::Data;
use crate::exclusions::Exclusions;
use crate::format::{
    Checksums, EXCLUDING_VERSION, Entry, HEADER_LEN, Header, Kind, MAGIC, RECORD_LEN, Rejection,
    VERSION, open_list, read_list, read_patterns, seal_list,
};
use crate::source::Source;

/// The bytes that are searched for a header in one go.
const WINDOW: usize = 64 << 10;

pub struct Recovery {
    pub source: Source,
    pub header: Header,
}

/// What a folder's recovery file records besides the parity.
pub struct List {
    pub entries: Vec<Entry>,
    pub exclusions: Exclusions,
    /// Whether all its records are as they were written.
    pub is_intact: bool,
}

impl List {
    /// Whether anything below a folder is protected.
    pub fn reaches_into(&self, folder: &Path) -> bool {
        self.entries.iter().any(|entry| entry.path.parent() == Some(folder))
    }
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
    match Recovery::open(path.as_ref(), None) {
        Ok(recovery) => Some(recovery.header.version),
        Err(Error::Version(version)) => Some(version),
        Err(_) => None,
    }
}

impl Recovery {
    /// Opens one for a file, one for a folder, or either.
    pub fn open(path: &Path, kind: Option<Kind>) -> Result<Self, Error> {
        let source = Source::open(path)?;
        let is_wanted =
            |version: u16| kind.is_none_or(|kind| (kind == Kind::File) == (version == VERSION));
        let found = header_candidates(&source).find_map(|offset| {
            match Header::from_bytes(offset, read_array(&source, offset)) {
                Ok(header) if is_wanted(header.version) => Some(Ok(header)),
                Ok(Header { version, .. }) | Err(Rejection::Version(version)) => Some(Err(version)),
                Err(Rejection::Invalid(version)) => {
                    version.filter(|&version| !is_wanted(version)).map(Err)
                }
            }
        });
        source.failure.check()?;
        match found {
            Some(Ok(header)) => Ok(Self { source, header }),
            Some(Err(version)) => Err(Error::Version(version)),
            None => Err(Error::NotRecovery(path.to_owned())),
        }
    }

    pub fn has_room_for_checksums(&self) -> bool {
        self.source.len() >= self.header.layout.stripes() * RECORD_LEN as u64
    }

    /// Whether the length and every copy of the header are as they were written.
    pub fn has_intact_frame(&self) -> bool {
        let is_intact = |offset: u64| {
            read_array::<HEADER_LEN>(&self.source, offset)[..] == self.header.to_bytes(offset)
        };
        let layout = &self.header.layout;
        self.source.len() == layout.recovery_len() && layout.header_offsets().all(is_intact)
    }

    fn bad_list(&self, cause: &'static str) -> Error {
        Error::BadList { path: self.source.path.clone(), cause }
    }

    /// A folder's list, as it was written.
    pub fn list_bytes(&self) -> Result<Vec<u8>, Error> {
        let layout = &self.header.layout;
        let could_fit = layout.list_len <= self.source.len();
        let list = could_fit.then(|| open_list(layout, |offset| read_array(&self.source, offset)));
        self.source.failure.check()?;
        list.flatten()
            .filter(|list| blake3::hash(list) == self.header.hash)
            .ok_or_else(|| self.bad_list("damaged beyond repair"))
    }

    pub fn list(&self) -> Result<List, Error> {
        let layout = &self.header.layout;
        let bytes = self.list_bytes()?;
        let mut exclusions = Exclusions::default();
        let mut tree = &bytes[..];
        if self.header.version == EXCLUDING_VERSION {
            let rest = read_patterns(tree)
                .and_then(|(patterns, rest)| exclusions.add(patterns).ok().and(Some(rest)));
            tree = rest.ok_or_else(|| self.bad_list("not headed by valid patterns"))?;
        }
        let entries = read_list(tree, layout.len)
            .ok_or_else(|| self.bad_list("not a tree of plain names with the right sizes"))?;
        let is_as_written = |(offset, record): (u64, Vec<u8>)| {
            record == read_array::<RECORD_LEN>(&self.source, offset)
        };
        let is_intact = seal_list(layout, &bytes).all(is_as_written);
        Ok(List { entries, exclusions, is_intact })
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
