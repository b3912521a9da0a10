//! Damaged and forged recovery files. A repair gives the original bytes or none.

#![no_main]

use fuzz::scratch;
use parity_file::ProtectedFile;

#[allow(dead_code, reason = "only closing is needed")]
#[path = "../../../crates/parity-file/src/format/seal.rs"]
mod seal;

const SAMPLE: &[u8] = include_bytes!("../../../crates/parity-file/tests/samples/version-1.ecc");

/// Bytes to write at offsets, and a length to cut to.
type Edits = (Vec<(u16, Vec<u8>)>, Option<u16>);

fn edit(bytes: &mut Vec<u8>, (writes, len): &Edits) {
    for (offset, new) in writes {
        let start = usize::from(*offset) % bytes.len();
        bytes[start..].iter_mut().zip(new).for_each(|(byte, new)| *byte = *new);
    }
    bytes.truncate(len.map_or(usize::MAX, usize::from));
}

type Input = (Vec<(u8, u8)>, Edits, Edits, Vec<(u16, Option<u8>)>);

libfuzzer_sys::fuzz_target!(|input: Input| {
    let (forged, recovery_edits, data_edits, shifts) = input;
    let original: Vec<u8> =
        (0..2000).flat_map(|line| format!("line {line}\n").into_bytes()).collect();
    let (mut data, mut recovery) = (original.clone(), SAMPLE.to_vec());
    // Any field but the hash is changed, and sealed again so that the parser believes it.
    forged.iter().for_each(|&(at, byte)| recovery[usize::from(at) % 48] = byte);
    let header = seal::Seal::new(80, 128, 1).close(0, &recovery[..80]);
    recovery[..128].copy_from_slice(&header);
    edit(&mut recovery, &recovery_edits);
    for (at, inserted) in shifts.into_iter().take(100) {
        let at = usize::from(at) % data.len();
        data.splice(at..at + usize::from(inserted.is_none()), inserted);
    }
    edit(&mut data, &data_edits);

    let file = ProtectedFile::new(scratch("sample.txt")).with_force(true);
    std::fs::write(file.path(), &data)
        .and(std::fs::write(file.recovery_path(), recovery))
        .expect("a writable folder");
    let _ = file.verify();
    let mut copy = Vec::new();
    if file.salvage_to(&mut copy).is_ok_and(|salvage| salvage.lost_ranges.is_empty()) {
        assert!(copy == original);
    }
    let expected = if file.repair().is_ok() { original } else { data };
    assert!(std::fs::read(file.path()).is_ok_and(|found| found == expected));
});
