use std::path::Path;
use std::sync::LazyLock;

use super::seal::Seal;
use super::{EXCLUDING_VERSION, Layout, VERSION};

pub const MAGIC: [u8; 8] = *b"\x89ECC\r\n\x1a\n";
pub const HEADER_LEN: usize = 128;

static SEAL: LazyLock<Seal> = LazyLock::new(|| Seal::new(80, HEADER_LEN, 1));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub version: u16,
    pub layout: Layout,
    /// Nanoseconds since 1970. A folder has its dates in its list.
    pub modified: i128,
    pub name_digest: [u8; 8],
    /// Of the file, or of a folder's list.
    pub hash: [u8; 32],
}

#[derive(Debug, PartialEq, Eq)]
pub enum Rejection {
    /// With the version, if the seal is good.
    Invalid(Option<u16>),
    Version(u16),
}

/// Enough of a file's name to recognise it, and too little to write anywhere.
pub fn name_digest(path: &Path) -> [u8; 8] {
    let name: &[u8] = path.file_name().map_or(&[], |name| name.as_encoded_bytes());
    let hash = blake3::hash(name);
    std::array::from_fn(|at| hash.as_bytes()[at])
}

fn field<const N: usize>(contents: &[u8], start: usize) -> [u8; N] {
    std::array::from_fn(|at| contents[start + at])
}

impl Header {
    pub fn to_bytes(self, offset: u64) -> Vec<u8> {
        let date_or_list_len =
            if self.version == VERSION { self.modified } else { self.layout.list_len.into() };
        let numbers =
            [self.version, self.layout.data_rows as u16, self.layout.parity_rows as u16, 0];
        let fields: [&[u8]; 6] = [
            &MAGIC,
            &numbers.map(u16::to_le_bytes).concat(),
            &self.layout.len.to_le_bytes(),
            &date_or_list_len.to_le_bytes(),
            &self.name_digest,
            &self.hash,
        ];
        SEAL.close(offset, &fields.concat())
    }

    pub fn from_bytes(offset: u64, mut bytes: [u8; HEADER_LEN]) -> Result<Self, Rejection> {
        let contents =
            SEAL.open(offset, &mut bytes).filter(|contents| contents.starts_with(&MAGIC));
        let contents = contents.ok_or(Rejection::Invalid(None))?;
        let [version, data_rows, parity_rows] =
            [8, 10, 12].map(|at| u16::from_le_bytes(field(contents, at)));
        if !(VERSION..=EXCLUDING_VERSION).contains(&version) {
            return Err(Rejection::Version(version));
        }
        let len = u64::from_le_bytes(field(contents, 16));
        let mut layout: Option<Layout> = Layout::new(len, data_rows.into(), parity_rows.into());
        let mut modified: i128 = i128::from_le_bytes(field(contents, 24));
        if version != VERSION {
            let list_len = u64::from_le_bytes(field(contents, 24));
            layout = layout.and_then(|layout| layout.with_list(list_len));
            modified = 0;
        }
        Ok(Self {
            version,
            layout: layout.ok_or(Rejection::Invalid(Some(version)))?,
            modified,
            name_digest: field(contents, 40),
            hash: field(contents, 48),
        })
    }
}
