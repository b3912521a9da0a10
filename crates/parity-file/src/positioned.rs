//! Reads and writes at an offset, which threads can make on one file at once.

use std::fs::File;
use std::io;

#[cfg(unix)]
pub fn read_at(file: &File, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, offset)
}

#[cfg(unix)]
pub fn write_at(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

/// Elsewhere a file has one cursor, so threads take turns.
#[cfg(not(unix))]
fn seek_then(
    mut file: &File,
    offset: u64,
    transfer: impl FnOnce(&mut &File) -> io::Result<()>,
) -> io::Result<()> {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock();
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    transfer(&mut file)
}

#[cfg(not(unix))]
pub fn read_at(file: &File, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
    seek_then(file, offset, |file| io::Read::read_exact(file, bytes))
}

#[cfg(not(unix))]
pub fn write_at(file: &File, offset: u64, bytes: &[u8]) -> io::Result<()> {
    seek_then(file, offset, |file| io::Write::write_all(file, bytes))
}
