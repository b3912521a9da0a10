//! Protects a file, lets a sector of it rot, and repairs it in place.

use std::fs::{self, File};
use std::io::Write;

use parity_file::{Condition, ProtectedFile};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("photo.raw");
    let photo: Vec<u8> = (0..1_000_000u32).map(|at| (at % 251) as u8).collect();
    fs::write(&path, &photo)?;
    let file: ProtectedFile = ProtectedFile::new(&path);
    file.protect(10)?;

    // Rot leaves the date alone, which is how it is told from an edit.
    let mut disk: File = File::options().write(true).open(&path)?;
    let date = disk.metadata()?.modified()?;
    disk.write_all(&[0; 4096])?;
    disk.set_modified(date)?;
    drop(disk);

    assert_eq!(file.verify()?.condition, Condition::Repairable);
    file.repair()?;
    assert_eq!(fs::read(&path)?, photo);
    println!("repaired {}", path.display());
    Ok(())
}
