//! One recovery file for a tree.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde_json::json;

use crate::random;
use crate::scene::{Scene, spoil};

/// The mode of everything in a tree, and the date and contents of each file.
type Snapshot = BTreeMap<PathBuf, (u32, Option<(SystemTime, Vec<u8>)>)>;

pub fn snapshot(root: &Path) -> Snapshot {
    let mut all = Snapshot::new();
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        let found = fs::symlink_metadata(&path).unwrap();
        if found.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        }
        let contents =
            found.is_file().then(|| (found.modified().unwrap(), fs::read(&path).unwrap()));
        all.insert(path.strip_prefix(root).unwrap().into(), (found.permissions().mode(), contents));
    }
    all
}

pub fn write(path: &Path, bytes: &[u8], date: SystemTime) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
    File::open(path).unwrap().set_modified(date).unwrap();
}

pub fn rot(path: &Path, damage: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(path).unwrap();
    damage(&mut bytes);
    write(path, &bytes, fs::metadata(path).unwrap().modified().unwrap());
}

/// A scene with the protected folder `tree`, whose files are `0/0` to `9/9` and some odd ones.
pub fn tree(options: &str) -> (Scene, Snapshot) {
    let scene = Scene::new(1);
    let root = scene.path("tree");
    let date = |days: usize| UNIX_EPOCH + Duration::new(86_400 * days as u64, 123_456_789);
    for number in 0..100 {
        let path = root.join(format!("{}/{}", number / 10, number % 10));
        write(&path, &random(9000 + 97 * number), date(number));
    }
    write(&root.join("odd/empty"), b"", date(1));
    write(&root.join("odd/deep/er/secret"), b"key", UNIX_EPOCH - Duration::from_secs(99));
    write(&root.join("odd/-a \"b\"\n\\c:\u{e9}"), b"name", date(2));
    if cfg!(target_os = "linux") {
        write(&root.join(OsStr::from_bytes(b"odd/\xff\xfe")), b"bytes", date(3));
    }
    fs::create_dir(root.join("odd/nothing")).unwrap();
    for (path, mode) in [("odd/deep/er/secret", 0o400), ("odd/deep", 0o750), ("3/3", 0o755)] {
        fs::set_permissions(root.join(path), Permissions::from_mode(mode)).unwrap();
    }
    scene.ecc(&format!("protect tree/ {options}")).ends(0);
    (scene, snapshot(&root))
}

#[track_caller]
fn assert_repairs(scene: &Scene, original: &Snapshot) {
    let damaged = snapshot(&scene.path("tree"));
    scene.ecc("verify tree").ends(3);
    scene.ecc("repair tree -o copy").ends(0);
    assert!(snapshot(&scene.path("copy")) == *original && snapshot(&scene.path("tree")) == damaged);
    fs::remove_dir_all(scene.path("copy")).unwrap();
    scene.ecc("repair tree").ends(0);
    assert!(snapshot(&scene.path("tree")) == *original);
    scene.ecc("verify tree").ends(0).says("tree: intact");
}

#[test]
fn lost_and_damaged_files_return_with_their_modes_and_dates() {
    let (scene, original) = tree("");
    fs::remove_dir_all(scene.path("tree/odd")).unwrap();
    fs::remove_file(scene.path("tree/3/3")).unwrap();
    rot(&scene.path("tree/5/5"), |bytes| spoil(&mut bytes[4096..8192]));
    rot(&scene.path("tree/7/7"), |bytes| bytes.truncate(100));
    assert_repairs(&scene, &original);
}

#[test]
fn the_five_states_are_told_apart_and_only_two_are_repaired() {
    let (scene, original) = tree("");
    rot(&scene.path("tree/1/1"), |bytes| bytes[5] ^= 1);
    fs::remove_file(scene.path("tree/2/2")).unwrap();
    write(&scene.path("tree/4/4"), b"my edit", UNIX_EPOCH);
    fs::write(scene.path("tree/4/fresh"), "mine").unwrap();
    File::open(scene.path("tree/6/6")).unwrap().set_modified(SystemTime::now()).unwrap();
    let report = scene.ecc("verify tree --json").ends(3).json();
    let lists = ["damaged", "missing", "edited", "new"].map(|key| report[key].clone());
    assert_eq!(json!(lists), json!([["1/1"], ["2/2"], ["4/4"], ["4/fresh"]]));

    scene.ecc("repair tree -o copy").ends(0);
    scene.ecc("repair tree -o copy").ends(2).says("new or empty");
    scene.ecc("repair tree").ends(0).says("edited, and left alone: 4/4");
    let repaired = snapshot(&scene.path("tree"));
    assert!(snapshot(&scene.path("copy")) == repaired);
    assert!(["1/1", "2/2"].map(Path::new).iter().all(|&path| repaired[path] == original[path]));
    assert_eq!([scene.read("tree/4/4"), scene.read("tree/4/fresh")], [&b"my edit"[..], b"mine"]);
    scene.ecc("verify tree").ends(0).says("1 edited, 1 new");

    scene.ecc("repair tree --force").ends(0);
    assert!(snapshot(&scene.path("tree"))[Path::new("4/4")] == original[Path::new("4/4")]);
    assert_eq!(scene.read("tree/4/4.before-repair"), b"my edit");
}

#[test]
fn a_longer_file_with_the_old_date_is_kept_beside_the_restored_one() {
    let (scene, _) = tree("");
    rot(&scene.path("tree/1/1"), |bytes| bytes.extend(b"mine"));
    scene.ecc("repair tree").ends(0).says("1.before-repair");
    assert!(scene.read("tree/1/1.before-repair").ends_with(b"mine"));
}

#[test]
fn protecting_again_takes_in_edits_but_never_rot() {
    let (scene, _) = tree("");
    let recovery = scene.read("tree.ecc");
    scene.ecc("protect tree").ends(2).says("--force");
    write(&scene.path("tree/4/4"), b"my edit", SystemTime::now());
    rot(&scene.path("tree/1/1"), |bytes| bytes[5] ^= 1);
    scene.ecc("protect tree --force").ends(2).says("tree/1/1").says("rot");
    assert!(scene.read("tree.ecc") == recovery);
    scene.ecc("repair tree").ends(0);
    fs::rename(scene.path("tree/8"), scene.path("tree/moved")).unwrap();
    scene.ecc("protect tree --force").ends(0);
    assert_eq!(scene.names(), ["data", "data.ecc", "tree", "tree.ecc"]);

    fs::remove_file(scene.path("tree/2/2")).unwrap();
    scene.ecc("protect tree --force").ends(0).says("WARNING");
    scene.ecc("verify tree").ends(0).says("tree: intact");
    scene.ecc("repair tree --recovery tree.ecc.old").ends(0).says("restored: 2/2");
}

#[test]
fn moved_files_cost_no_parity() {
    let (scene, original) = tree("");
    for folder in 0..6 {
        fs::rename(scene.path(&format!("tree/{folder}")), scene.path(&format!("tree/x{folder}")))
            .unwrap();
    }
    rot(&scene.path("tree/9/9"), |bytes| spoil(bytes));
    scene.ecc("repair tree").ends(0);
    let repaired = snapshot(&scene.path("tree"));
    assert!(original.iter().all(|(path, was)| repaired[path] == *was));
}

#[test]
fn past_capacity_the_rest_is_still_restored_and_nothing_is_made_worse() {
    let (scene, _) = tree("");
    fs::remove_file(scene.path("tree/odd/empty")).unwrap();
    for number in 0..20 {
        rot(&scene.path(&format!("tree/{}/{}", 8 + number / 10, number % 10)), |bytes| {
            spoil(bytes)
        });
    }
    let damaged = scene.read("tree/9/9");
    scene.ecc("verify tree").ends(1).says("damaged, and beyond repair: 9/9");
    scene.ecc("repair tree -o copy").ends(1);
    scene.ecc("repair tree -o all --salvage").ends(1);
    assert!(!scene.path("copy/9/9").exists() && scene.path("all/9/9").exists());
    scene.ecc("repair tree").ends(1).says("restored: odd/empty");
    assert!(scene.read("tree/9/9") == damaged);
}

#[test]
fn a_damaged_recovery_file_is_renewed_as_it_was_despite_edits() {
    let (scene, _) = tree("");
    let recovery = scene.read("tree.ecc");
    write(&scene.path("tree/4/4"), b"my edit", SystemTime::now());
    let damages: [fn(&mut Vec<u8>); 3] = [
        |bytes| bytes[..20_000].fill(0),
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| {
            let len = bytes.len();
            bytes[..4096].fill(0);
            bytes[len - 9000..len - 5000].fill(0);
        },
    ];
    for damage in damages {
        rot(&scene.path("tree.ecc"), damage);
        rot(&scene.path("tree/1/1"), |bytes| bytes[5] ^= 1);
        scene.ecc("repair tree").ends(0).says("renewed");
        assert!(scene.read("tree.ecc") == recovery);
    }
    rot(&scene.path("tree.ecc"), |bytes| bytes.truncate(2000));
    scene.ecc("verify tree").ends(2).says("list of files in tree.ecc is damaged");
}

#[test]
fn a_whole_folder_returns_from_full_redundancy() {
    let (scene, original) = tree("-r 100");
    fs::remove_dir_all(scene.path("tree")).unwrap();
    scene.ecc("repair tree").ends(0);
    assert!(snapshot(&scene.path("tree")) == original);
}

#[test]
fn links_are_never_followed() {
    let (scene, _) = tree("-r 50");
    fs::create_dir(scene.path("outside")).unwrap();
    fs::remove_dir_all(scene.path("tree/1")).unwrap();
    fs::remove_file(scene.path("tree/2/2")).unwrap();
    symlink("../outside", scene.path("tree/1")).unwrap();
    symlink("../../outside/file", scene.path("tree/2/2")).unwrap();
    symlink(".", scene.path("tree/loop")).unwrap();
    scene.ecc("repair tree").ends(0).says("edited, and left alone: 2/2");
    scene.ecc("repair tree --force").ends(0).says("edited, and restored: 2/2");
    assert_eq!(fs::read_dir(scene.path("outside")).unwrap().count(), 0);
    let report = scene.ecc("protect tree --force --json").ends(0).json();
    assert_eq!(report["skipped"], json!(["1.before-repair", "2/2.before-repair", "loop"]));
}

#[test]
fn the_recovery_file_is_as_private_as_the_most_private_file() {
    let (scene, _) = tree("");
    let mode = |name: &str| fs::metadata(scene.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!(mode("tree.ecc"), 0o600);
    scene.ecc("protect tree/0").ends(0);
    assert_eq!(mode("tree/0.ecc"), mode("data.ecc"));
}

#[test]
fn the_recovery_file_may_lie_inside_and_must_be_the_right_one() {
    let (scene, _) = tree("-o tree/parity");
    scene.ecc("protect tree -o tree/parity --force").ends(0);
    scene.ecc("verify tree --recovery tree/parity").ends(0).says("tree: intact");
    fs::create_dir(scene.path("other")).unwrap();
    fs::write(scene.path("other/file"), "text").unwrap();
    scene.ecc("repair other --recovery tree/parity").ends(2).says("made for another");
    scene.ecc("verify data --recovery tree/parity").ends(2).says("2 for a folder");
    scene.ecc("verify other --recovery data.ecc").ends(2).says("1 for a file");
}

#[test]
fn a_star_skips_recovery_files() {
    let (scene, _) = tree("");
    let names = scene.names();
    let star = names.join(" ");
    scene
        .ecc(&format!("verify {star}"))
        .ends(0)
        .says("2 in all: 2 intact; 2 recovery files skipped");
    scene.ecc(&format!("protect {star} --force")).ends(0);
    assert_eq!(scene.names(), names);
    fs::remove_file(scene.path("data")).unwrap();
    scene.ecc("verify data.ecc tree tree.ecc").ends(0).says("data is missing");
    scene.ecc("protect data.ecc").ends(0);
    assert!(scene.path("data.ecc.ecc").exists());
}

#[test]
fn small_files_cost_no_more_than_large_ones() {
    let scene = Scene::new(1);
    let mut rng = fastrand::Rng::with_seed(1);
    for number in 0..500 {
        write(
            &scene.path(&format!("tree/photo-{number}.jpg")),
            &random(rng.usize(2000..100_000)),
            UNIX_EPOCH,
        );
    }
    let made = scene.ecc("protect tree --json").ends(0).json();
    assert!(made["recovery_bytes"].as_f64().unwrap() < 0.105 * made["bytes"].as_f64().unwrap());
    let original = snapshot(&scene.path("tree"));
    for number in (0..500).step_by(25) {
        fs::remove_file(scene.path(&format!("tree/photo-{number}.jpg"))).unwrap();
        rot(&scene.path(&format!("tree/photo-{}.jpg", number + 9)), |bytes| bytes[..2000].fill(0));
    }
    assert_repairs(&scene, &original);
}
