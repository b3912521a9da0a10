//! The list of a folder's contents. An entry holds a depth and one name, so that no path that is
//! read from it can lead outside the folder.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use staged_file::Access;

use super::{MAX_ENTRIES, MAX_FILE_LEN, MAX_PATH_LEN};

/// The bytes of an entry before its name.
const FIELDS_LEN: usize = 50;
const FOLDER_BIT: u16 = 0x8000;
const MODE_BITS: u16 = 0o7777;

/// A date takes this many bytes, the low ones of its number.
const DATE_LEN: usize = 12;

/// The start of a file's BLAKE3 hash.
pub type Digest = [u8; 16];

pub fn digest(hash: [u8; 32]) -> Digest {
    std::array::from_fn(|at| hash[at])
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// From the protected folder, whose own is empty.
    pub path: PathBuf,
    pub kind: Kind,
    pub access: Access,
    /// Zero for a folder.
    pub len: u64,
    /// Nanoseconds since 1970.
    pub modified: i128,
    pub digest: Digest,
}

fn name_of(path: &Path) -> &[u8] {
    path.file_name().map_or(&[], |name| name.as_encoded_bytes())
}

pub fn entry_len(path: &Path) -> u64 {
    (FIELDS_LEN + name_of(path).len()) as u64
}

/// A folder comes right before its contents.
pub fn write_entry(list: &mut Vec<u8>, entry: &Entry) {
    let name = name_of(&entry.path);
    let folder_bit = if entry.kind == Kind::Folder { FOLDER_BIT } else { 0 };
    list.extend((entry.path.components().count() as u16).to_le_bytes());
    list.extend((name.len() as u16).to_le_bytes());
    list.extend((folder_bit | entry.access.mode as u16).to_le_bytes());
    list.extend(entry.access.owner.to_le_bytes());
    list.extend(entry.access.group.to_le_bytes());
    list.extend(entry.len.to_le_bytes());
    list.extend(&entry.modified.to_le_bytes()[..DATE_LEN]);
    list.extend(entry.digest);
    list.extend(name);
}

/// What a list with exclusions starts with. Without any, that is nothing.
pub fn write_patterns(patterns: &[String]) -> Vec<u8> {
    let ends = patterns.iter().map(|pattern| format!("{pattern}\0"));
    ends.chain(patterns.first().map(|_| "\0".to_owned())).collect::<String>().into_bytes()
}

/// The patterns at the start of a list, and the rest of it.
pub fn read_patterns(list: &[u8]) -> Option<(impl Iterator<Item = &str>, &[u8])> {
    let end = memchr::memmem::find(list, b"\0\0")?;
    Some((str::from_utf8(&list[..end]).ok()?.split('\0'), &list[end + 2..]))
}

#[cfg(unix)]
fn system_name(name: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(name.to_vec())
}

#[cfg(not(unix))]
fn system_name(name: &[u8]) -> OsString {
    windows_name(name).into()
}

/// A byte that Windows refuses in a name, gives a meaning to or drops becomes a character of the
/// private use area, as under Cygwin. So names that differ stay different.
#[cfg(any(test, not(unix)))]
fn windows_name(name: &[u8]) -> String {
    let private = |byte: u8| char::from_u32(0xf000 + u32::from(byte)).unwrap_or_default();
    let stem = name.split(|&byte| byte == b'.').next().unwrap_or(name).trim_ascii_end();
    let is_device = matches!(
        stem.to_ascii_uppercase()[..],
        [b'C', b'O', b'N']
            | [b'P', b'R', b'N']
            | [b'A', b'U', b'X']
            | [b'N', b'U', b'L']
            | [b'C', b'O', b'M', b'1'..=b'9']
            | [b'L', b'P', b'T', b'1'..=b'9']
    );
    let mut text = String::new();
    for chunk in name.utf8_chunks() {
        for letter in chunk.valid().chars() {
            let is_special =
                letter < ' ' || r#"\:*?"<>|"#.contains(letter) || is_device && text.is_empty();
            text.push(if is_special { private(letter as u8) } else { letter });
        }
        text.extend(chunk.invalid().iter().copied().map(private));
    }
    if let Some(&last @ (b'.' | b' ')) = name.last() {
        text.pop();
        text.push(private(last));
    }
    text
}

fn is_plain(name: &[u8]) -> bool {
    !matches!(name, b"" | b"." | b"..") && !name.contains(&b'/') && !name.contains(&0)
}

struct Reader<'a> {
    rest: &'a [u8],
    /// The folders that hold the next entry, or may, from the outermost on.
    open_folders: Vec<PathBuf>,
}

impl Reader<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.rest.split_off(..N)?.try_into().ok()
    }

    fn date(&mut self) -> Option<i128> {
        let mut high: [u8; 16] = [0; 16];
        high[16 - DATE_LEN..].copy_from_slice(&self.take::<DATE_LEN>()?);
        // The shift extends the sign.
        Some(i128::from_le_bytes(high) >> (8 * (16 - DATE_LEN)))
    }

    fn path(&mut self, depth: usize, name: &[u8]) -> Option<PathBuf> {
        if self.open_folders.is_empty() {
            return (depth == 0 && name.is_empty()).then(PathBuf::new);
        }
        let path: PathBuf = self.open_folders.get(depth.checked_sub(1)?)?.join(system_name(name));
        self.open_folders.truncate(depth);
        (is_plain(name) && path.as_os_str().len() <= MAX_PATH_LEN).then_some(path)
    }

    fn entry(&mut self) -> Option<Entry> {
        let depth: usize = u16::from_le_bytes(self.take()?).into();
        let name_len: usize = u16::from_le_bytes(self.take()?).into();
        let bits: u16 = u16::from_le_bytes(self.take()?);
        let owner: u32 = u32::from_le_bytes(self.take()?);
        let group: u32 = u32::from_le_bytes(self.take()?);
        let len: u64 = u64::from_le_bytes(self.take()?);
        let modified: i128 = self.date()?;
        let digest: Digest = self.take()?;
        let name: &[u8] = self.rest.split_off(..name_len)?;
        let path: PathBuf = self.path(depth, name)?;

        let kind: Kind = if bits & FOLDER_BIT == 0 { Kind::File } else { Kind::Folder };
        let is_possible: bool = match kind {
            Kind::File => depth > 0 && len <= MAX_FILE_LEN,
            Kind::Folder => len == 0,
        };
        if kind == Kind::Folder {
            self.open_folders.push(path.clone());
        }
        let access = Access { owner, group, mode: (bits & MODE_BITS).into() };
        is_possible.then_some(Entry { path, kind, access, len, modified, digest })
    }
}

/// The entries, if they make a tree of distinct names whose files hold `total_len` bytes.
pub fn read_list(list: &[u8], total_len: u64) -> Option<Vec<Entry>> {
    let mut reader = Reader { rest: list, open_folders: Vec::new() };
    let mut entries: Vec<Entry> = vec![reader.entry()?];
    let mut unclaimed: u64 = total_len;
    while !reader.rest.is_empty() && entries.len() <= MAX_ENTRIES {
        let entry: Entry = reader.entry()?;
        unclaimed = unclaimed.checked_sub(entry.len)?;
        entries.push(entry);
    }
    let paths: HashSet<&Path> = entries.iter().map(|entry| entry.path.as_path()).collect();
    let is_valid: bool = reader.rest.is_empty() && unclaimed == 0 && paths.len() == entries.len();
    is_valid.then_some(entries)
}

#[cfg(test)]
#[test]
fn names_that_windows_refuses_stay_distinct_there() {
    let names: [&[u8]; 9] =
        [b"a:b", b"a\\b", b"a\xfe", b"a\xff", b"a.", b"a ", b"nul.txt", b"COM1", b"console"];
    let expected = [
        "a\u{f03a}b",
        "a\u{f05c}b",
        "a\u{f0fe}",
        "a\u{f0ff}",
        "a\u{f02e}",
        "a\u{f020}",
        "\u{f06e}ul.txt",
        "\u{f043}OM1",
        "console",
    ];
    assert_eq!(names.map(windows_name), expected);
}
