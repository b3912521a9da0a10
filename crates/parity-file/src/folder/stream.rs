//! The files of a folder, end to end.

use std::fs::File;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;

use super::walk::Found;
use crate::Error;
use crate::data::{Data, from_start};
use crate::error::Attempt;
use crate::format::{Digest, digest};
use crate::positioned::read_at;
use crate::work::Work;

/// Files that hold at least one part in this many of all bytes stay open. macOS allows 256.
const MAX_OPEN: u64 = 128;

/// One file that was found, or none. It is opened for each read, unless it is to stay open.
pub struct Member<'a> {
    root: &'a Path,
    found: Option<&'a Found>,
    kept_open: Option<OnceLock<File>>,
}

impl<'a> Member<'a> {
    /// Fails if the file cannot be opened, which unlike a failed read is no sign of damage.
    pub fn open(root: &'a Path, found: &'a Found) -> Result<Self, Error> {
        Ok(Self { root, found: Some(found), kept_open: Some(found.open(root)?.into()) })
    }
}

impl Data for Member<'_> {
    fn len(&self) -> u64 {
        self.found.map_or(0, |found| found.len)
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        let Some(found) = self.found else {
            return Err(ErrorKind::NotFound.into()).to("read a file of", self.root);
        };
        let outcome = match self.kept_open.as_ref().and_then(OnceLock::get) {
            Some(file) => read_at(file, offset, bytes),
            None => {
                let file: File = found.open(self.root)?;
                let outcome = read_at(&file, offset, bytes);
                if let Some(place) = &self.kept_open {
                    let _ = place.set(file);
                }
                outcome
            }
        };
        let path = || -> PathBuf { self.root.join(&found.path) };
        outcome.map_err(|source| Error::Io { action: "read", path: path(), source })
    }
}

pub struct Stream<'a> {
    members: Vec<Member<'a>>,
    /// Where each member starts. The last has no file, and stands for all that is past the end.
    starts: Vec<u64>,
}

impl<'a> Stream<'a> {
    /// Each place has its length, whatever the length of the file that fills it.
    pub fn new(
        root: &'a Path,
        total_len: u64,
        places: impl Iterator<Item = (u64, Option<&'a Found>)>,
    ) -> Self {
        let mut stream = Self { members: Vec::new(), starts: vec![0] };
        for (len, found) in places {
            let kept_open = (len * MAX_OPEN >= total_len).then(OnceLock::new);
            stream.members.push(Member { root, found, kept_open });
            stream.starts.push(stream.len() + len);
        }
        stream.members.push(Member { root, found: None, kept_open: None });
        stream
    }

    pub fn range(&self, place: usize) -> Range<u64> {
        self.starts[place]..self.starts[place + 1]
    }

    /// The digest of every place, with the bytes read through `data`.
    pub fn digests(&self, work: &Work<'_>, data: &dyn Data) -> Result<Vec<Digest>, Error> {
        let of_place = |place: usize| work.hash(data, self.range(place)).map(digest);
        (0..self.members.len() - 1).into_par_iter().map(of_place).collect()
    }

    /// Cuts a read where one member meets the next. Each part comes with its offset in the member.
    fn parts(
        &self,
        offset: u64,
        len: usize,
    ) -> impl Iterator<Item = (Range<usize>, &dyn Data, u64)> {
        let mut done: usize = 0;
        std::iter::from_fn(move || {
            let at: u64 = (done < len).then_some(offset + done as u64)?;
            let place: usize = self.starts.partition_point(|&start| start <= at) - 1;
            let end: u64 = self.starts.get(place + 1).copied().unwrap_or(u64::MAX);
            let part: Range<usize> = done..(end - offset).min(len as u64) as usize;
            done = part.end;
            Some((part, &self.members[place] as &dyn Data, at - self.starts[place]))
        })
    }
}

impl Data for Stream<'_> {
    fn len(&self) -> u64 {
        self.starts[self.starts.len() - 1]
    }

    fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<(), Error> {
        for (part, member, within) in self.parts(offset, bytes.len()) {
            member.read(within, &mut bytes[part])?;
        }
        Ok(())
    }

    fn read_around_losses(&self, offset: u64, bytes: &mut [u8]) -> Vec<Range<usize>> {
        let mut lost: Vec<Range<usize>> = Vec::new();
        for (part, member, within) in self.parts(offset, bytes.len()) {
            let start: usize = part.start;
            lost.extend(from_start(member.read_around_losses(within, &mut bytes[part]), start));
        }
        lost
    }
}
