//! Each cell of the table "Edit or rot" in docs/recovery.md.

use std::fs;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Contents {
    Same,
    Changed,
    TailLost,
    Longer,
    ShorterAndChanged,
}

fn change(contents: Contents, bytes: &mut Vec<u8>) {
    if let Contents::Changed | Contents::ShorterAndChanged = contents {
        bytes[5] ^= 1;
    }
    match contents {
        Contents::TailLost | Contents::ShorterAndChanged => bytes.truncate(bytes.len() - 5),
        Contents::Longer => bytes.extend(b"mine\n"),
        _ => {}
    }
}

const RECORDED: Duration = Duration::new(1_700_000_001, 123_456_789);

/// Each date, and whether it counts as the recorded one.
fn dates() -> [(SystemTime, bool); 8] {
    let seconds = Duration::from_secs;
    [
        (RECORDED, true),
        (seconds(1_700_000_000), true),
        (seconds(1_700_000_002), true),
        (seconds(1_700_000_004), false),
        (RECORDED + Duration::from_millis(4), false),
        (RECORDED - Duration::from_millis(4), false),
        (RECORDED + seconds(60), false),
        (seconds(1_577_836_800), false),
    ]
    .map(|(since, is_same)| (UNIX_EPOCH + since, is_same))
}

fn protected() -> Scene {
    let mut scene = Scene::new(20_000);
    scene.modified = UNIX_EPOCH + RECORDED;
    scene.set_modified(scene.modified);
    scene.ecc("protect data --force").ends(0);
    scene.recovery = scene.read("data.ecc");
    scene
}

fn check_cell(scene: &Scene, contents: Contents, date: SystemTime, has_same_date: bool) {
    let is_intact = contents == Contents::Same;
    let reset = || {
        scene.names().iter().for_each(|name| fs::remove_file(scene.path(name)).unwrap());
        scene.damage_recovery(|_| ());
        let found = scene.damage(|bytes| change(contents, bytes));
        scene.set_modified(date);
        found
    };
    let found = reset();
    scene.ecc("verify data").ends(if is_intact { 0 } else { 3 });
    let refusal = scene.ecc("protect data").ends(2);
    assert_eq!(refusal.messages.contains("--force"), is_intact || !has_same_date);
    assert!(scene.ecc("repair data -o -").ends(0).output == scene.original);
    assert!(scene.read("data") == found && scene.read("data.ecc") == scene.recovery);

    if is_intact || has_same_date {
        scene.ecc("repair data").ends(0);
        scene.assert_restored();
    } else {
        assert!(!scene.ecc("repair data").ends(2).messages.contains("protect --force"));
        assert!(scene.read("data") == found);
    }
    let keeps_copy =
        has_same_date && matches!(contents, Contents::Longer | Contents::ShorterAndChanged);
    assert!(fs::read(scene.path("data.before-repair")).ok() == keeps_copy.then(|| found.clone()));

    reset();
    scene.ecc("repair data --force").ends(0);
    scene.assert_restored();
    let may_be_an_edit = keeps_copy || !has_same_date && !is_intact;
    assert!(
        fs::read(scene.path("data.before-repair")).ok() == may_be_an_edit.then(|| found.clone())
    );

    reset();
    let renewal = scene.ecc("protect data --force").ends(0);
    scene.ecc("verify data").ends(0);
    assert!(scene.read("data") == found);
    let keeps_parity = has_same_date && !is_intact || contents == Contents::Changed;
    assert_eq!(renewal.messages.contains("WARNING"), keeps_parity);
    assert!(
        fs::read(scene.path("data.ecc.old")).ok() == keeps_parity.then(|| scene.recovery.clone())
    );
}

#[test]
fn every_pairing_of_hash_size_and_date_does_as_the_manual_says() {
    use Contents::*;
    let scene = protected();
    for contents in [Same, Changed, TailLost, Longer, ShorterAndChanged] {
        for (date, has_same_date) in dates() {
            println!("{contents:?} at {date:?}");
            check_cell(&scene, contents, date, has_same_date);
        }
    }
}

#[test]
fn a_missing_file_is_recreated_and_never_protected() {
    let scene = Scene::with_options(20_000, "-r 100");
    for repair in ["repair data", "repair data --force"] {
        fs::remove_file(scene.path("data")).unwrap();
        scene.ecc("verify data").ends(3);
        scene.ecc("protect data --force").ends(2);
        scene.ecc(repair).ends(0);
        scene.assert_restored();
    }
}

#[test]
fn kept_parity_is_never_replaced_and_still_undoes_the_rot() {
    let scene = protected();
    for (at, kept) in [(1, "data.ecc.old"), (2, "data.ecc.old.2")] {
        scene.damage(|bytes| bytes[at] ^= 1);
        let made = scene.ecc("protect data --force --json").ends(0).json();
        assert!(made["kept_recovery"].as_str().unwrap().ends_with(kept));
    }
    assert!(scene.ecc("repair data --recovery data.ecc.old -o -").ends(0).output == scene.original);
}

#[test]
fn the_recovery_file_of_another_file_is_kept() {
    let scene = protected();
    fs::write(scene.path("other"), "text").unwrap();
    scene.ecc("protect other -o data.ecc --force").ends(0).says("WARNING");
    assert!(scene.read("data.ecc.old") == scene.recovery);
}
