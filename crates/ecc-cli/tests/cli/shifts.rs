//! Inserted and removed bytes.

use std::fs;

use crate::random;
use crate::scene::{Scene, flip_bits, spoil};

#[test]
fn a_dropped_or_added_byte_is_undone_anywhere_at_any_size() {
    for len in [50, 2000, 70_000, 1 << 20, 5_000_003] {
        let scene = Scene::new(len);
        for at in [0, 1, len / 3, len - 2] {
            scene.damage(|bytes| drop(bytes.drain(at..=at)));
            scene.assert_repairs();
            scene.damage(|bytes| bytes.insert(at, 0x55));
            scene.assert_repairs();
        }
    }
}

#[test]
fn a_shift_is_named_and_the_file_is_kept_as_it_was_found() {
    let scene = Scene::new(1 << 20);
    let shifted = scene.damage(|bytes| drop(bytes.drain(..1)));
    let verdict = scene.ecc("verify data").ends(3).says("inserted or removed in 1 place,");
    assert!(!verdict.text().contains("cut off"));
    assert!(scene.ecc("repair data -o -").ends(0).output == scene.original);
    scene.ecc("repair data").ends(0).says("data.before-repair");
    assert!(scene.read("data.before-repair") == shifted);
    assert_eq!(fs::metadata(scene.path("data")).unwrap().modified().unwrap(), scene.modified);
    scene.assert_restored();
}

#[test]
fn many_shifts_are_undone_beside_other_damage() {
    let damages: [fn(&mut Vec<u8>); 5] = [
        |bytes| (1..40).for_each(|step| drop(bytes.drain(step * 190_001..step * 190_002))),
        |bytes| drop(bytes.splice(999..999, random(3_000_000))),
        |bytes| bytes[1_000_000..7_000_000].rotate_left(1_234_567),
        |bytes| drop(bytes.drain(2_000_000..2_600_000)),
        |bytes| {
            bytes[100..6_000_000].rotate_left(1);
            spoil(&mut bytes[3_000_000..3_200_000]);
            flip_bits(bytes, 3e-6);
        },
    ];
    let scene = Scene::new(8_000_000);
    for damage in damages {
        scene.damage(damage);
        assert!(scene.assert_repairs().json()["shifts"].as_u64() > Some(0));
    }
}

#[test]
fn repeated_contents_do_not_hide_a_shift() {
    let texts = [b"abcdefg".repeat(400_000), [vec![0; 2 << 20], random(1 << 20)].concat()];
    for text in texts {
        let scene = Scene::with_contents(text, "");
        for at in [5, 1_000_001, 2_500_000] {
            scene.damage(|bytes| drop(bytes.drain(at..at + 3)));
            scene.assert_repairs();
        }
    }
}

#[test]
fn too_much_removed_changes_nothing() {
    let scene = Scene::new(1 << 20);
    let damaged = scene.damage(|bytes| drop(bytes.drain(1000..200_000)));
    scene.ecc("repair data").ends(1).says("inserted or removed");
    assert!(scene.read("data") == damaged);
}
