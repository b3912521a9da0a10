//! A folder, and what the model knows of each file in it without asking `ecc`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use fastrand::Rng;

use crate::folders::snapshot;

pub type Bytes = Rc<Vec<u8>>;

#[derive(Clone)]
pub struct Known {
    pub bytes: Bytes,
    pub date: SystemTime,
    /// What its owner put there, before any damage.
    pub good: Bytes,
    /// The protected name that it descends from by renames alone.
    pub origin: Option<String>,
    /// The lengths of the stretches that were damaged.
    pub wounds: Vec<usize>,
    /// Whether its date is the recorded one, or changed along with those of all others.
    pub date_is_plain: bool,
    /// Whether it was edited, and still has the date of that edit.
    pub is_fresh_edit: bool,
}

impl Known {
    pub fn new(bytes: Bytes, date: SystemTime) -> Self {
        Self {
            good: bytes.clone(),
            bytes,
            date,
            origin: None,
            wounds: Vec::new(),
            date_is_plain: false,
            is_fresh_edit: false,
        }
    }

    pub fn is_rotten(&self) -> bool {
        self.bytes != self.good
    }

    /// Whether nobody could take it for another file, or for a rewrite.
    pub fn is_recognisable(&self) -> bool {
        5 * self.wounds.iter().sum::<usize>() < self.good.len() && self.wounds.len() < 4
    }

    pub fn is_shifted(&self) -> bool {
        let differing =
            self.bytes.iter().zip(&*self.good).filter(|(now, then)| now != then).count();
        self.bytes.len() != self.good.len() || differing > self.wounds.iter().sum()
    }
}

pub struct World {
    pub place: tempfile::TempDir,
    pub rng: Rng,
    pub files: BTreeMap<String, Known>,
    /// As of the last renewal.
    pub protected: BTreeMap<String, (Bytes, SystemTime)>,
    pub percent: usize,
    /// What happened, for the message of a failure.
    pub history: Vec<String>,
    clock: SystemTime,
    names_made: usize,
}

impl World {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Self {
            place: tempfile::tempdir().unwrap(),
            percent: [10, 10, 30, 100][rng.usize(..4)],
            rng,
            files: BTreeMap::new(),
            protected: BTreeMap::new(),
            history: Vec::new(),
            clock: UNIX_EPOCH + Duration::new(1_700_000_000, 123_456_789),
            names_made: 0,
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.place.path().join("p").join(name)
    }

    pub fn later(&mut self) -> SystemTime {
        self.clock += Duration::new(self.rng.u64(100..100_000), self.rng.u32(..1_000_000_000));
        self.clock
    }

    pub fn fresh_name(&mut self) -> String {
        self.names_made += 1;
        format!("{}f{}", ["", "", "a/", "a/b/", "c/"][self.rng.usize(..5)], self.names_made)
    }

    pub fn random(&mut self, len: usize) -> Vec<u8> {
        let mut bytes = vec![0; len];
        self.rng.fill(&mut bytes);
        bytes
    }

    /// One of the user's files.
    pub fn any_name(&mut self) -> Option<String> {
        let names: Vec<&String> = self.files.keys().filter(|name| !is_leftover(name)).collect();
        self.rng.choice(names).cloned()
    }

    pub fn create(&mut self, name: &str, known: Known) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let _ = fs::remove_file(&path);
        fs::write(&path, &*known.bytes).unwrap();
        File::open(&path).unwrap().set_modified(known.date).unwrap();
        self.files.insert(name.to_owned(), known);
    }

    /// Changes a file where it lies, and so under all its names.
    pub fn change(&mut self, name: &str, change: impl Fn(&mut Known)) {
        let inode = |name: &str| fs::metadata(self.path(name)).unwrap().ino();
        let links: Vec<String> =
            self.files.keys().filter(|other| inode(other) == inode(name)).cloned().collect();
        links.iter().for_each(|link| change(self.files.get_mut(link).unwrap()));
        fs::write(self.path(name), &*self.files[name].bytes).unwrap();
        File::open(self.path(name)).unwrap().set_modified(self.files[name].date).unwrap();
    }

    pub fn rename(&mut self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to).parent().unwrap()).unwrap();
        // A rename between two links to one file would leave both.
        let _ = fs::remove_file(self.path(to));
        fs::rename(self.path(from), self.path(to)).unwrap();
        let known = self.files.remove(from).unwrap();
        self.files.insert(to.to_owned(), known);
    }

    pub fn on_disk(&self) -> BTreeMap<String, (Bytes, SystemTime)> {
        let all = snapshot(&self.path("")).into_iter();
        let files = all.filter_map(|(path, (_, file))| Some((path.to_str()?.to_owned(), file?)));
        files.map(|(name, (date, bytes))| (name, (Rc::new(bytes), date))).collect()
    }

    pub fn has(&self, content: &Bytes) -> bool {
        self.files.values().any(|known| known.bytes == *content)
    }

    pub fn is_at_home(&self, name: &str) -> bool {
        self.files.get(name).is_some_and(|known| known.bytes == self.protected[name].0)
    }

    /// Takes in what a command did, and returns the files as they were.
    pub fn catch_up(&mut self) -> BTreeMap<String, Known> {
        let before = std::mem::take(&mut self.files);
        for (name, (bytes, date)) in self.on_disk() {
            let is_original = self.protected.values().any(|(original, _)| *original == bytes);
            let mut known = match before.get(&name) {
                Some(old) if old.bytes == bytes => old.clone(),
                // Mended in part.
                Some(old) if !is_original => Known { bytes, ..old.clone() },
                _ => Known::new(bytes, date),
            };
            if let Some((_, recorded)) =
                self.protected.get(&name).filter(|(original, _)| *original == known.bytes)
            {
                known.origin = Some(name.clone());
                known.date_is_plain = date == *recorded;
            } else if known.date != date {
                known.date_is_plain = false;
            }
            self.files.insert(name, Known { date, ..known });
        }
        before
    }

    pub fn take_as_protected(&mut self) {
        self.protected = self.on_disk();
        for (name, (bytes, date)) in &self.protected {
            let known = Known {
                origin: Some(name.clone()),
                date_is_plain: true,
                ..Known::new(bytes.clone(), *date)
            };
            self.files.insert(name.clone(), known);
        }
    }
}

pub fn is_leftover(name: &str) -> bool {
    name.contains(".before-repair") || name.contains(".ecc-")
}
