//! What `protect` and `repair` refuse, and what they leave alone.

use std::fs;
use std::time::Duration;

use crate::random;
use crate::scene::{Scene, spoil};

#[test]
fn beyond_repair_the_file_stays_and_the_ranges_are_named() {
    let scene = Scene::new(232 * 8192);
    let damaged = scene.damage(|bytes| spoil(&mut bytes[81_920..819_200]));
    scene.ecc("verify data").ends(1);
    scene.ecc("repair data --force").ends(1).says("81920-819199");
    assert!(scene.ecc("repair data -o -").ends(1).output.is_empty());
    scene.ecc("repair data -o copy").ends(1);
    assert!(scene.read("data") == damaged && scene.read("data.ecc") == scene.recovery);
    assert_eq!(scene.names(), ["data", "data.ecc"]);
}

#[test]
fn the_wrong_recovery_file_is_refused_even_if_it_could_rebuild_everything() {
    for (scene, len) in [
        (Scene::new(300_000), 300_001),
        (Scene::with_options(9000, "-r 100"), 8999),
        (Scene::new(10), 11),
    ] {
        fs::write(scene.path("other"), random(len)).unwrap();
        for verb in ["verify", "repair --force"] {
            scene.ecc(&format!("{verb} other --recovery data.ecc")).ends(2).says("another file");
        }
        assert!(scene.read("other") == random(len));
        scene.ecc("verify data --recovery other").ends(2).says("not a recovery file");
    }
}

#[test]
fn a_renamed_file_is_still_repaired() {
    let scene = Scene::new(300_000);
    scene.damage(|bytes| spoil(&mut bytes[..9000]));
    fs::rename(scene.path("data"), scene.path("renamed")).unwrap();
    scene.ecc("repair renamed --recovery data.ecc").ends(0);
    assert!(scene.read("renamed") == scene.original);
}

#[test]
fn an_edited_file_is_repaired_in_place_only_by_force() {
    let scene = Scene::new(300_000);
    let edited = scene.damage(|bytes| bytes[5] ^= 1);
    scene.set_modified(scene.modified + Duration::from_secs(60));
    scene.ecc("verify data").ends(3).says("newer");
    scene.ecc("repair data").ends(2).says("--force");
    assert!(scene.ecc("repair data -o -").ends(0).output == scene.original);
    assert!(scene.read("data") == edited);
    scene.ecc("repair data --force").ends(0);
    scene.assert_restored();
    assert_eq!(fs::metadata(scene.path("data")).unwrap().modified().unwrap(), scene.modified);
}

#[test]
fn nothing_is_overwritten_by_mistake() {
    let scene = Scene::new(1000);
    scene.ecc("protect data -r 50").ends(2).says("--force");
    scene.ecc("protect data -o ./data --force").ends(2).says("its own recovery file");
    scene.ecc("repair data -o data").ends(2).says("same file");
    scene.ecc("repair data -o data.ecc").ends(2).says("same file");
    scene.assert_restored();
    scene.ecc("protect data -r 50 --force").ends(0);
    assert!(scene.read("data.ecc").len() > scene.recovery.len());
}

#[test]
fn repairing_elsewhere_changes_neither_file() {
    let scene = Scene::new(1 << 20);
    let damaged = scene.damage(|bytes| spoil(&mut bytes[1000..50_000]));
    scene.damage_recovery(|bytes| bytes[..512].fill(0));
    let recovery = scene.read("data.ecc");
    for name in ["data", "data.ecc"] {
        let mut permissions = fs::metadata(scene.path(name)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(scene.path(name), permissions).unwrap();
    }
    assert!(scene.ecc("repair data -o -").ends(0).says("repaired").output == scene.original);
    scene.ecc("repair data -o copy").ends(0);
    assert!(scene.read("copy") == scene.original);
    assert!(scene.read("data") == damaged && scene.read("data.ecc") == recovery);
}

#[test]
fn verify_promises_only_what_repair_does() {
    let scene = Scene::with_options(40_000, "-r 1");
    let mut rng = fastrand::Rng::with_seed(1);
    let mut statuses = std::collections::BTreeSet::new();
    for trial in 0..60 {
        // Without its checksums, a stripe with two errors in a column is often miscorrected.
        scene.damage_recovery(|bytes| {
            let len = bytes.len();
            bytes[128..1416].fill(0);
            bytes[len - 1416..len - 128].fill(0);
        });
        let column = rng.usize(..159);
        scene.damage(|bytes| {
            (0..trial % 4).for_each(|_| bytes[159 * rng.usize(..250) + column] ^= rng.u8(1..))
        });
        let promised = scene.ecc("verify data").status;
        scene.ecc("repair data -o -").ends(if promised == Some(1) { 1 } else { 0 });
        statuses.insert(promised);
    }
    assert_eq!(statuses, [Some(1), Some(3)].into());
}

#[test]
fn verify_needs_no_temporary_folder_while_the_checksums_last() {
    let scene = Scene::with_options(12 << 20, "-r 100");
    scene.damage(|bytes| spoil(&mut bytes[..6 << 20]));
    crate::run(scene.command("verify data").env("TMPDIR", "absent"), b"").ends(3);
}
