//! A folder with a protected file, and ways to damage it as a disk would.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::SystemTime;

use crate::{Outcome, command, random, run};

pub struct Scene {
    folder: tempfile::TempDir,
    pub original: Vec<u8>,
    pub recovery: Vec<u8>,
    pub modified: SystemTime,
}

pub fn flip_bits(bytes: &mut [u8], rate: f64) {
    let mut rng = fastrand::Rng::with_seed(bytes.len() as u64);
    for _ in 0..(8.0 * bytes.len() as f64 * rate).ceil() as usize {
        bytes[rng.usize(..bytes.len())] ^= 1 << rng.u8(..8);
    }
}

pub fn spoil(bytes: &mut [u8]) {
    bytes.iter_mut().for_each(|byte| *byte = !*byte);
}

impl Scene {
    pub fn new(len: usize) -> Self {
        Self::with_options(len, "")
    }

    pub fn with_options(len: usize, options: &str) -> Self {
        Self::with_contents(random(len), options)
    }

    pub fn with_contents(original: Vec<u8>, options: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut scene =
            Self { folder, original, recovery: Vec::new(), modified: SystemTime::now() };
        fs::write(scene.path("data"), &scene.original).unwrap();
        scene.ecc(&format!("protect data {options}")).ends(0);
        scene.recovery = scene.read("data.ecc");
        scene.modified = fs::metadata(scene.path("data")).unwrap().modified().unwrap();
        scene
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = command(arguments);
        command.current_dir(&self.folder);
        command
    }

    pub fn ecc(&self, arguments: &str) -> Outcome {
        run(&mut self.command(arguments), b"")
    }

    pub fn set_modified(&self, time: SystemTime) {
        File::options().write(true).open(self.path("data")).unwrap().set_modified(time).unwrap();
    }

    /// Replaces the file by a damaged original with the old modification time, and returns that.
    pub fn damage(&self, damage: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
        let mut bytes = self.original.clone();
        damage(&mut bytes);
        fs::write(self.path("data"), &bytes).unwrap();
        self.set_modified(self.modified);
        bytes
    }

    pub fn damage_recovery(&self, damage: impl FnOnce(&mut Vec<u8>)) {
        let mut bytes = self.recovery.clone();
        damage(&mut bytes);
        fs::write(self.path("data.ecc"), bytes).unwrap();
    }

    #[track_caller]
    pub fn assert_restored(&self) {
        assert!(self.read("data") == self.original, "the file is not the original");
        assert!(self.read("data.ecc") == self.recovery, "the recovery file is not the original");
    }

    #[track_caller]
    pub fn assert_repairs(&self) -> Outcome {
        self.ecc("verify data").ends(3);
        let outcome = self.ecc("repair data --json").ends(0);
        self.assert_restored();
        self.ecc("verify data").ends(0);
        outcome
    }
}
