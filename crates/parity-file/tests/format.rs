//! The format as docs/file-format.md gives it, and recovery files that lie.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::time::{Duration, UNIX_EPOCH};

use parity_file::{Condition, Error, ProtectedFile};
use reed_solomon::shards::ShardCodec;
use reed_solomon::{Interleaved, ReedSolomon, prelude::*};

const VERSION_1: &[u8] = include_bytes!("samples/version-1.ecc");
const NEW_YEAR_2026: u64 = 1_767_225_600;

fn sample() -> Vec<u8> {
    (0..2000).flat_map(|line| format!("line {line}\n").into_bytes()).collect()
}

fn scene(data: &[u8], recovery: &[u8]) -> (tempfile::TempDir, ProtectedFile) {
    let folder = tempfile::tempdir().unwrap();
    let file = ProtectedFile::new(folder.path().join("sample.txt")).with_force(true);
    fs::write(file.path(), data).unwrap();
    fs::write(file.recovery_path(), recovery).unwrap();
    (folder, file)
}

/// Appends contents with their tag and parity.
fn seal(file: &mut Vec<u8>, contents: &[u8], (n, k, depth): (usize, usize, usize)) {
    let tag = blake3::hash(&[&(file.len() as u64).to_le_bytes(), contents].concat());
    let code = Interleaved::new(ReedSolomon::new(n, k).unwrap(), depth).unwrap();
    file.extend(code.encode_to_vec(&[contents, &tag.as_bytes()[..8]].concat()).unwrap());
}

fn push_header(file: &mut Vec<u8>, [version, k, m]: [u16; 3], len: u64, hash: &[u8]) {
    let name = blake3::hash(b"sample.txt");
    let fields: [&[u8]; 6] = [
        b"\x89ECC\r\n\x1a\n",
        &[version, k, m, 0].map(u16::to_le_bytes).concat(),
        &len.to_le_bytes(),
        &(i128::from(NEW_YEAR_2026) * 1_000_000_000).to_le_bytes(),
        &name.as_bytes()[..8],
        hash,
    ];
    seal(file, &fields.concat(), (128, 88, 1));
}

/// A second writer, straight from the specification.
fn by_specification(data: &[u8], (k, m): (usize, usize), hash: &[u8]) -> Vec<u8> {
    let codec = ShardCodec::new(k, m).unwrap();
    let (mut rows, mut file) = (codec.split(data), Vec::new());
    codec.encode(&mut rows).unwrap();
    let header =
        |file: &mut Vec<u8>| push_header(file, [1, k as u16, m as u16], data.len() as u64, hash);
    let table = |file: &mut Vec<u8>| {
        for stripe in 0..rows[0].len().div_ceil(8192) {
            let checksum = |row: &Vec<u8>| {
                crc32fast::hash(row.chunks(8192).nth(stripe).unwrap()).to_le_bytes()
            };
            let mut contents: Vec<u8> = rows.iter().flat_map(checksum).collect();
            contents.resize(1024, 0);
            seal(file, &contents, (161, 129, 8));
        }
    };
    header(&mut file);
    table(&mut file);
    for group in rows[k..].chunks(m.div_ceil(4)) {
        header(&mut file);
        file.extend(group.concat());
    }
    table(&mut file);
    header(&mut file);
    file
}

#[test]
fn the_version_1_sample_opens_and_repairs() {
    let mut damaged = sample();
    damaged[5000..6500].fill(0);
    let (_folder, file) = scene(&damaged, VERSION_1);
    assert_eq!(file.repair().unwrap().damaged_bytes, 1500);
    assert_eq!(fs::read(file.path()).unwrap(), sample());
    assert_eq!(file.verify().unwrap().condition, Condition::Intact);
}

#[test]
fn written_files_follow_the_specification() {
    assert!(
        by_specification(&sample(), (232, 23), blake3::hash(&sample()).as_bytes()) == VERSION_1
    );
    let data = sample().repeat(150);
    let (_folder, file) = scene(&data, b"");
    let time = UNIX_EPOCH + Duration::from_secs(NEW_YEAR_2026);
    File::options().write(true).open(file.path()).unwrap().set_modified(time).unwrap();
    file.protect(60).unwrap();
    assert!(
        fs::read(file.recovery_path()).unwrap()
            == by_specification(&data, (160, 96), blake3::hash(&data).as_bytes())
    );
}

#[test]
fn parity_that_disagrees_with_the_hash_changes_nothing() {
    let mut damaged = sample();
    damaged[7] ^= 1;
    for data in [damaged, sample()] {
        let (_folder, file) = scene(&data, &by_specification(&sample(), (232, 23), &[0; 32]));
        assert!(matches!(file.repair(), Err(Error::BeyondRepair(_))));
        assert_eq!(fs::read(file.path()).unwrap(), data);
    }
}

#[test]
fn absurd_headers_are_refused_at_once() {
    let verify = |numbers: [u16; 3], len: u64| {
        let mut recovery = Vec::new();
        push_header(&mut recovery, numbers, len, &[0; 32]);
        scene(b"x", &recovery).1.verify()
    };
    assert!(matches!(verify([2, 232, 23], 1), Err(Error::Version(2))));
    for (numbers, len) in
        [([1, 0, 0], 1), ([1, 250, 250], 1), ([1, 1, 1], 1), ([1, 232, 23], u64::MAX)]
    {
        assert!(matches!(verify(numbers, len), Err(Error::NotRecovery(_))));
    }
    assert_eq!(
        verify([1, 128, 128], parity_file::MAX_FILE_LEN).unwrap().condition,
        Condition::BeyondRepair
    );
}

#[test]
#[ignore = "reads 4 GiB several times"]
fn damage_past_four_gibibytes_is_mended() {
    let (_folder, file) = scene(b"", b"");
    let mut handle = File::options().read(true).write(true).open(file.path()).unwrap();
    let mut write = |bytes: &[u8]| {
        handle.seek(SeekFrom::Start((1 << 32) + 12_345)).and_then(|_| handle.write_all(bytes))
    };
    write(&sample()).unwrap();
    file.protect(1).unwrap();
    write(b"wrong").unwrap();
    assert!(file.repair().unwrap().damaged_ranges[0].end > 1 << 32);
    let mut tail = Vec::new();
    handle
        .seek(SeekFrom::Start((1 << 32) + 12_345))
        .and_then(|_| handle.read_to_end(&mut tail))
        .unwrap();
    assert_eq!(tail, sample());
}
