//! What has the name of each entry now.

use std::collections::HashMap;
use std::path::Path;

use crate::disk::{Disk, Nature};
use crate::format::Entry;

/// Each number is a place in the walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    Free,
    /// By something of the entry's kind.
    Held(usize),
    /// Something of another kind has the name, or that of a folder above it.
    Displaced(usize),
    /// What has the name cannot be read, or a folder above it cannot.
    Unreadable(usize),
}

impl Name {
    pub fn holder(self) -> Option<usize> {
        if let Self::Held(holder) = self { Some(holder) } else { None }
    }
}

pub fn match_names(entries: &[Entry], disk: &Disk) -> Vec<Name> {
    let by_path: HashMap<&Path, u32> =
        disk.found.iter().map(|found| &*found.path).zip(0..).collect();
    let mut names = Vec::with_capacity(entries.len());
    // What stands in the way at a folder does so for its contents, which follow it in the list.
    let mut closed: Option<(&Path, Name)> = None;
    for entry in entries {
        let name = match (closed, by_path.get(&*entry.path).map(|&place| place as usize)) {
            (Some((folder, name)), None) if entry.path.starts_with(folder) => {
                names.push(name);
                continue;
            }
            (_, None) => Name::Free,
            (_, Some(place)) if disk.unreadable.contains_key(&place) => Name::Unreadable(place),
            (_, Some(place)) if disk.found[place].nature == Nature::Plain(entry.kind) => {
                Name::Held(place)
            }
            (_, Some(place)) => Name::Displaced(place),
        };
        if let Name::Displaced(_) | Name::Unreadable(_) = name {
            closed = Some((&entry.path, name));
        }
        names.push(name);
    }
    names
}

/// Takes in the files that turned out not to open.
pub fn mark_unreadable(names: &mut [Name], disk: &Disk) {
    for name in names {
        if let Some(holder) = name.holder().filter(|holder| disk.unreadable.contains_key(holder)) {
            *name = Name::Unreadable(holder);
        }
    }
}
