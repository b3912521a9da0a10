//! The damage that `repair` mends.

use serde_json::json;

use crate::scene::{Scene, flip_bits, spoil};

/// One stripe, and several with a narrow last one.
const LENS: [usize; 2] = [1 << 20, 5_000_003];

#[test]
fn the_recovery_file_has_the_size_asked_for_and_the_file_is_untouched() {
    for percent in [1, 10, 33, 100] {
        let scene = Scene::with_options(1 << 20, &format!("--redundancy {percent}"));
        assert!(
            (100.0 * scene.recovery.len() as f64 / f64::from(1 << 20) - f64::from(percent)).abs()
                < 1.0
        );
        scene.assert_restored();
        assert_eq!(scene.names(), ["data", "data.ecc"]);
    }
    for percent in ["0", "101", "-5", "ten"] {
        Scene::new(1)
            .ecc(&format!("protect data --force --redundancy {percent}"))
            .ends(2)
            .says("1 to 100");
    }
}

#[test]
fn a_run_of_nine_percent_is_mended_anywhere() {
    for len in [100, 70_000, LENS[0], LENS[1]] {
        let (scene, run) = (Scene::new(len), len * 9 / 100);
        for start in [0, 1, len / 232 - len / 2320, len / 3, len / 2 + 7, len - run] {
            scene.damage(|bytes| spoil(&mut bytes[start..start + run]));
            assert_eq!(scene.assert_repairs().json()["damaged_bytes"], run);
        }
    }
}

#[test]
fn a_lost_tail_returns_and_appended_junk_goes() {
    for scene in LENS.map(Scene::new) {
        scene.damage(|bytes| bytes.truncate(bytes.len() - bytes.len() * 9 / 100));
        scene.assert_repairs();
        scene.damage(|bytes| bytes.extend([7; 100_000]));
        scene.assert_repairs();
    }
}

#[test]
fn scattered_errors_are_mended_in_both_files_and_beside_a_run() {
    for scene in LENS.map(Scene::new) {
        scene.damage(|bytes| flip_bits(bytes, 1e-4));
        scene.damage_recovery(|bytes| flip_bits(bytes, 1e-4));
        scene.assert_repairs();
        let len = scene.original.len();
        for percent in [3, 6] {
            scene.damage(|bytes| {
                spoil(&mut bytes[len / 5..][..len * percent / 100]);
                flip_bits(bytes, if percent == 3 { 1e-5 } else { 2e-6 });
            });
            scene.assert_repairs();
        }
        scene.damage(|bytes| bytes.iter_mut().step_by(4096).for_each(|byte| *byte ^= 4));
        assert_eq!(scene.assert_repairs().json()["damaged_bytes"], len.div_ceil(4096));
    }
}

#[test]
fn a_damaged_recovery_file_still_works_is_reported_and_is_renewed() {
    let damages: [fn(&mut Vec<u8>); 5] = [
        |bytes| bytes[..512].fill(0),
        |bytes| bytes[..20_000].fill(0),
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.extend([1; 999]),
        |bytes| {
            bytes[..20_000].fill(0);
            bytes.truncate(bytes.len() - 5000);
        },
    ];
    for scene in LENS.map(Scene::new) {
        for damage in damages {
            scene.damage_recovery(damage);
            scene.ecc("verify data").ends(3).says("the recovery file is damaged");
            scene.assert_repairs();
            scene.damage_recovery(damage);
            scene.damage(|bytes| bytes[777_777] ^= 1);
            let report = scene.assert_repairs().json();
            assert_eq!(
                [&report["recovery_damaged"], &report["damaged_bytes"]],
                [&json!(true), &json!(1)]
            );
        }
    }
}

#[test]
fn an_intact_file_renews_a_recovery_file_that_has_only_its_header() {
    let scene = Scene::new(LENS[1]);
    scene.damage_recovery(|bytes| bytes.truncate(128));
    scene.assert_repairs();
}

#[test]
fn empty_and_tiny_files_are_recreated_if_deleted() {
    for scene in [Scene::new(0), Scene::new(5), Scene::with_options(300_000, "-r 100")] {
        scene.ecc("verify data").ends(0).says("intact");
        std::fs::remove_file(scene.path("data")).unwrap();
        scene.assert_repairs();
    }
    let scene = Scene::new(1);
    scene.damage(|bytes| spoil(bytes));
    scene.assert_repairs();
}

#[test]
fn the_summary_gives_damage_and_margin() {
    let scene = Scene::new(232 * 8192);
    scene.damage(|bytes| spoil(&mut bytes[8192..3 * 8192]));
    let report = scene.ecc("verify data --json").ends(3).json();
    assert_eq!(report["damaged_ranges"], json!([[8192, 24576]]));
    assert_eq!([&report["margin"], &report["parity_blocks"]], [21, 23]);
    scene.ecc("repair data").ends(0).says("16384 of 1900544 bytes").says("21 of 23");
}

#[test]
fn several_files_are_all_done_and_the_gravest_status_wins() {
    let scene = Scene::new(50_000);
    std::fs::write(scene.path("other"), "text").unwrap();
    scene.ecc("protect absent other").ends(2).says("absent");
    scene.damage(|bytes| bytes[9] ^= 1);
    assert_eq!(scene.ecc("verify other data --json").ends(3).text().lines().count(), 2);
    scene.ecc("repair absent other data").ends(2);
    scene.assert_restored();
    scene.ecc("protect data other -o both.ecc").ends(2).says("several");
}
