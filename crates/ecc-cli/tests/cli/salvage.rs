//! Damage past the parity's reach.

use crate::scene::{Scene, flip_bits, spoil};

/// Checks that every wrong byte of the copy is listed, and returns how many there are.
fn salvage(scene: &Scene) -> usize {
    let before = scene.read("data");
    let report = scene.ecc("repair data --salvage -o out --json").ends(1).json();
    let copy = scene.read("out");
    assert!(scene.read("data") == before && copy.len() == scene.original.len());
    let ranges: Vec<[usize; 2]> = serde_json::from_value(report["lost_ranges"].clone()).unwrap();
    let mut expected = scene.original.clone();
    ranges.iter().for_each(|&[start, end]| expected[start..end].copy_from_slice(&copy[start..end]));
    assert!(copy == expected, "a wrong byte is not listed");
    copy.iter().zip(&scene.original).filter(|(copy, original)| copy != original).count()
}

#[test]
fn only_the_columns_past_capacity_are_lost() {
    let scene = Scene::new(32 << 20);
    scene.damage(|bytes| bytes[..3_326_700].fill(0));
    scene.ecc("repair data -o out").ends(1).says("--salvage");
    assert!(salvage(&scene) <= 164 * 24);
    scene.ecc("repair data --salvage -o out").ends(1).says("up to 196608 of");
    scene.damage(|bytes| spoil(&mut bytes[..3_326_700]));
    assert!(salvage(&scene) <= 8192 * 24);
}

#[test]
fn dense_errors_are_thinned_and_hopeless_ones_are_no_worse() {
    let scene = Scene::new(1 << 20);
    scene.damage(|bytes| flip_bits(bytes, 3e-3));
    assert!(salvage(&scene) < 25_000 / 10);
    scene.damage(|bytes| spoil(&mut bytes[300_000..700_000]));
    assert_eq!(salvage(&scene), 400_000);
    scene.damage(|bytes| bytes.truncate(700_000));
    assert!(salvage(&scene) <= (1 << 20) - 700_000);
    scene.damage(|bytes| drop(bytes.drain(1000..301_000)));
    assert!(salvage(&scene) < 310_000);
}

#[test]
fn damage_within_reach_gives_the_original() {
    let scene = Scene::new(100_000);
    scene.damage(|bytes| spoil(&mut bytes[..5000]));
    assert!(scene.ecc("repair data --salvage -o -").ends(0).output == scene.original);
    scene.ecc("repair data --salvage").ends(2).says("--output");
}
