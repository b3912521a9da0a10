//! The format as docs/file-format.md gives it, and recovery files that lie.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::time::{Duration, UNIX_EPOCH};

use erasure_shards::ShardCodec;
use parity_file::{Change, Condition, Error, ProtectedFile, ProtectedFolder};
use reed_solomon::{Interleaved, ReedSolomon, prelude::*};

const VERSION_1: &[u8] = include_bytes!("samples/version-1.ecc");
const VERSION_2: &[u8] = include_bytes!("samples/version-2.ecc");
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

fn push_header(file: &mut Vec<u8>, [version, k, m]: [u16; 3], len: u64, hash: &[u8], list: &[u8]) {
    let name = blake3::hash(if list.is_empty() { b"sample.txt" } else { b"sample" });
    let date = i128::from(NEW_YEAR_2026) * 1_000_000_000;
    let fields: [&[u8]; 6] = [
        b"\x89ECC\r\n\x1a\n",
        &[version, k, m, 0].map(u16::to_le_bytes).concat(),
        &len.to_le_bytes(),
        &if list.is_empty() { date } else { list.len() as i128 }.to_le_bytes(),
        &name.as_bytes()[..8],
        hash,
    ];
    seal(file, &fields.concat(), (128, 88, 1));
}

/// A second writer, straight from the specification.
fn by_specification(data: &[u8], shape: (usize, usize), hash: &[u8]) -> Vec<u8> {
    with_list(data, shape, hash, &[])
}

/// The pieces of a list, and their parity.
fn list_tables(list: &[u8]) -> [Vec<Vec<u8>>; 2] {
    let pad = |piece: &[u8]| [piece, &vec![0; 1024 - piece.len()]].concat();
    let pieces: Vec<Vec<u8>> = list.chunks(1024).map(pad).collect();
    let (mut parity, groups) = (pieces.clone(), pieces.len().div_ceil(128));
    for group in 0..groups {
        let mut shards: Vec<Vec<u8>> = pieces.iter().skip(group).step_by(groups).cloned().collect();
        let count = shards.len();
        shards.extend_from_within(..);
        ShardCodec::new(count, count).unwrap().encode(&mut shards).unwrap();
        (0..count).for_each(|at| parity[group + at * groups] = shards[count + at].clone());
    }
    [pieces, parity]
}

fn with_list(data: &[u8], (k, m): (usize, usize), hash: &[u8], list: &[u8]) -> Vec<u8> {
    // A tree starts with a depth of zero, and a pattern does not.
    let version = list.first().map_or(1, |&first| if first == 0 { 2 } else { 3 });
    let [pieces, list_parity] = list_tables(list);
    let codec = ShardCodec::new(k, m).unwrap();
    let (mut rows, mut file) = (codec.split(data), Vec::new());
    codec.encode(&mut rows).unwrap();
    let header = |file: &mut Vec<u8>| {
        push_header(file, [version, k as u16, m as u16], data.len() as u64, hash, list)
    };
    let table = |file: &mut Vec<u8>, of_list: &[Vec<u8>]| {
        for stripe in 0..rows[0].len().div_ceil(8192) {
            let checksum = |row: &Vec<u8>| {
                crc32fast::hash(row.chunks(8192).nth(stripe).unwrap()).to_le_bytes()
            };
            let mut contents: Vec<u8> = rows.iter().flat_map(checksum).collect();
            contents.resize(1024, 0);
            seal(file, &contents, (161, 129, 8));
        }
        of_list.iter().for_each(|piece| seal(file, piece, (161, 129, 8)));
    };
    header(&mut file);
    table(&mut file, &pieces);
    for group in rows[k..].chunks(m.div_ceil(4)) {
        header(&mut file);
        file.extend(group.concat());
    }
    table(&mut file, &list_parity);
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
        push_header(&mut recovery, numbers, len, &[0; 32], &[]);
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

/// A depth, a name, and the contents of a file or none for a folder.
type Listed<'a> = (u16, &'a [u8], Option<&'a [u8]>);

fn folder_by_specification(entries: &[Listed], shape: (usize, usize), ids: [u32; 2]) -> Vec<u8> {
    folder_after(b"", entries, shape, ids)
}

fn folder_after(
    patterns: &[u8],
    entries: &[Listed],
    shape: (usize, usize),
    ids: [u32; 2],
) -> Vec<u8> {
    let (mut list, mut data) = (patterns.to_vec(), Vec::new());
    for &(depth, name, contents) in entries {
        let mode: u16 = if contents.is_some() { 0o640 } else { 0x8000 | 0o750 };
        let bytes = contents.unwrap_or(&[]);
        list.extend([depth, name.len() as u16, mode].map(u16::to_le_bytes).concat());
        list.extend(ids.map(u32::to_le_bytes).concat());
        list.extend((bytes.len() as u64).to_le_bytes());
        list.extend(&(i128::from(NEW_YEAR_2026) * 1_000_000_000).to_le_bytes()[..12]);
        list.extend(&blake3::hash(bytes).as_bytes()[..16]);
        list.extend(name);
        data.extend(bytes);
    }
    with_list(&data, shape, blake3::hash(&list).as_bytes(), &list)
}

fn folder_scene(recovery: &[u8]) -> (tempfile::TempDir, ProtectedFolder) {
    let place = tempfile::tempdir().unwrap();
    let folder = ProtectedFolder::new(place.path().join("sample"));
    fs::write(folder.recovery_path(), recovery).unwrap();
    (place, folder)
}

#[test]
fn the_version_2_sample_opens_and_repairs() {
    let text = sample();
    let entries: [Listed; 4] = [
        (0, b"", None),
        (1, b"a", None),
        (2, b"note", Some(b"a note\n")),
        (1, b"text", Some(&text)),
    ];
    let specified = folder_by_specification(&entries, (232, 23), [1000, 1000]);
    assert!(specified == VERSION_2);
    let (_place, folder) = folder_scene(VERSION_2);
    fs::create_dir(folder.path()).unwrap();
    fs::write(folder.path().join("text"), &text).unwrap();
    let changes: Vec<Change> =
        folder.repair().unwrap().findings.iter().map(|found| found.change).collect();
    assert_eq!(changes, [Change::Missing; 2]);
    assert_eq!(fs::read(folder.path().join("a/note")).unwrap(), b"a note\n");
}

#[cfg(unix)]
#[test]
fn written_folders_follow_the_specification_and_long_lists_survive_lost_sectors() {
    use std::os::unix::fs::MetadataExt;
    let names: Vec<String> =
        (1000..1700).map(|number| format!("{number}{}", "x".repeat(200))).collect();
    let mut entries: Vec<Listed> = vec![(0, b"", None), (1, b"1", Some(b"contents"))];
    entries.extend(names.iter().map(|name| (1, name.as_bytes(), None)));
    let own = tempfile::tempfile().unwrap().metadata().unwrap();
    let specified = folder_by_specification(&entries, (128, 128), [own.uid(), own.gid()]);
    let mut damaged = specified.clone();
    damaged.chunks_mut(4096).skip(1).step_by(5).for_each(|sector| sector.fill(0));
    let (_place, folder) = folder_scene(&damaged);
    assert_eq!(folder.verify().unwrap().findings.len(), entries.len());

    fs::write(folder.recovery_path(), &specified).unwrap();
    folder.repair().unwrap();
    folder.clone().with_force(true).protect(100).unwrap();
    assert!(fs::read(folder.recovery_path()).unwrap() == specified);
}

#[test]
fn no_list_leads_outside_the_folder() {
    let (root, file): (Listed, _) = ((0, b"", None), Some(&b"x"[..]));
    let lists: [&[Listed]; 11] = [
        &[root, (1, b"..", None), (2, b"escaped", file)],
        &[root, (1, b"../escaped", file)],
        &[root, (1, b"/escaped", file)],
        &[root, (1, b".", None), (2, b"x", file)],
        &[root, (1, b"", file)],
        &[root, (1, b"a\0b", file)],
        &[root, (0, b"escaped", file)],
        &[root, (2, b"too deep", file)],
        &[root, (1, b"a", file), (2, b"in a file", file)],
        &[root, (1, b"twice", file), (1, b"twice", None)],
        &[(0, b"..", None), (1, b"escaped", file)],
    ];
    for list in lists {
        let (place, folder) = folder_scene(&folder_by_specification(list, (128, 128), [0, 0]));
        assert!(matches!(folder.repair(), Err(Error::BadList { .. })), "{list:?}");
        assert_eq!(fs::read_dir(&place).unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn exclusions_follow_the_specification() {
    use std::os::unix::fs::MetadataExt;
    let own = tempfile::tempfile().unwrap().metadata().unwrap();
    let entries: [Listed; 2] = [(0, b"", None), (1, b"note", Some(b"a note\n"))];
    let specified =
        folder_after(b"*.tmp\0cache/\0\0", &entries, (128, 128), [own.uid(), own.gid()]);
    let (_place, folder) = folder_scene(&specified);
    folder.repair().unwrap();
    fs::write(folder.path().join("a.tmp"), "left out").unwrap();
    assert_eq!(folder.verify().unwrap().findings, []);
    fs::remove_file(folder.recovery_path()).unwrap();
    let date = UNIX_EPOCH + Duration::from_secs(NEW_YEAR_2026);
    File::open(folder.path()).unwrap().set_modified(date).unwrap();
    folder.clone().with_exclusion("*.tmp").with_exclusion("cache/").protect(100).unwrap();
    assert!(fs::read(folder.recovery_path()).unwrap() == specified);
}

#[cfg(unix)]
#[test]
fn a_forged_list_of_a_tebibyte_takes_no_memory() {
    let mut recovery = Vec::new();
    push_header(&mut recovery, [2, 232, 23], 0, &[0; 32], b"x");
    let mut contents = recovery[..80].to_vec();
    contents[24..32].copy_from_slice(&(1u64 << 40).to_le_bytes());
    recovery.clear();
    seal(&mut recovery, &contents, (128, 88, 1));
    let (_place, folder) = folder_scene(&recovery);
    File::options().write(true).open(folder.recovery_path()).unwrap().set_len(1 << 40).unwrap();
    assert!(matches!(folder.verify(), Err(Error::BadList { .. })));
}
