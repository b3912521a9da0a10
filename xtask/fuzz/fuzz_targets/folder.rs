//! Damaged and forged recovery files for a folder. A repair writes nothing outside the folder, and
//! harms no file that is there.

#![no_main]

use std::fs;

use fuzz::scratch;
use parity_file::ProtectedFolder;

#[allow(dead_code, reason = "only closing is needed")]
#[path = "../../../crates/parity-file/src/format/seal.rs"]
mod seal;

const SAMPLE: &[u8] = include_bytes!("../../../crates/parity-file/tests/samples/version-2.ecc");

/// Where the sample has the one record of its list.
const LIST: usize = 128 + 1288;

/// Changes to the list, more of it, changes to the header, and damage anywhere.
type Input = (Vec<(u8, u8)>, Vec<u8>, Vec<(u8, u8)>, Vec<(u16, u8)>);

libfuzzer_sys::fuzz_target!(|input: Input| {
    let (changes, more, forged, damage) = input;
    let mut recovery: Vec<u8> = SAMPLE.to_vec();
    let mut list: Vec<u8> = SAMPLE[LIST..][..SAMPLE[24].into()].to_vec();
    let len: usize = list.len();
    changes.iter().for_each(|&(at, byte)| list[usize::from(at) % len] = byte);
    list.extend(more.iter().take(1024 - len));
    recovery[24..32].copy_from_slice(&(list.len() as u64).to_le_bytes());
    recovery[48..80].copy_from_slice(blake3::hash(&list).as_bytes());
    forged.iter().for_each(|&(at, byte)| recovery[usize::from(at) % 48] = byte);
    list.resize(1024, 0);
    let header = seal::Seal::new(80, 128, 1).close(0, &recovery[..80]);
    recovery[..128].copy_from_slice(&header);
    recovery[LIST..][..1288]
        .copy_from_slice(&seal::Seal::new(1024, 1288, 8).close(LIST as u64, &list));
    damage.iter().for_each(|&(at, byte)| recovery[usize::from(at) % SAMPLE.len()] = byte);

    let place = scratch("place");
    let _ = fs::remove_dir_all(&place);
    let folder = ProtectedFolder::new(place.join("sample"));
    let text: Vec<u8> = (0..2000).flat_map(|line| format!("line {line}\n").into_bytes()).collect();
    fs::create_dir_all(folder.path())
        .and(fs::write(folder.path().join("text"), &text))
        .and(fs::write(folder.recovery_path(), recovery))
        .expect("a writable folder");
    let _ = folder.repair();
    assert!(fs::read(folder.path().join("text")).is_ok_and(|found| found == text));
    assert!(fs::read_dir(&place).is_ok_and(|names| names.count() == 2));
});
