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

#[test]
fn true_zeros_are_not_taken_for_lost_sectors() {
    let mut noise = block_code::testing::Noise::new(62);
    let mut original = crate::random(1 << 20);
    noise.positions(26, 256).iter().for_each(|piece| original[piece * 4096..][..4096].fill(0));
    let (scene, width) = (Scene::with_contents(original, ""), 4520);
    for (columns, errors) in [(140, 15), (1500, 13), (width, 12), (width, 22)] {
        let in_column = |noise: &mut block_code::testing::Noise, column: usize| {
            noise.positions(errors, 231).into_iter().map(move |row| row * width + column)
        };
        let wrong: Vec<usize> = noise
            .positions(columns, width)
            .into_iter()
            .flat_map(|column| in_column(&mut noise, column))
            .collect();
        scene.damage(|bytes| noise.damage(bytes, &wrong, 256));
        assert!(salvage(&scene) <= wrong.len(), "{errors} errors in {columns} columns");
    }
}
