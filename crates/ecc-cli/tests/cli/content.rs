//! Folders whose files were moved, copied or dated anew.

use std::fs::{self, File};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde_json::json;

use crate::folders::{rot, snapshot, write};
use crate::random;
use crate::scene::Scene;

pub const DATE: Duration = Duration::new(1_700_000_001, 123_456_789);

pub fn contents(number: usize, len: usize) -> Vec<u8> {
    random(len + number)[number..].to_vec()
}

/// A scene with the protected folder `p`, whose files `0`, `1` and so on have one date.
pub fn folder(lens: &[usize], options: &str) -> Scene {
    let scene = Scene::new(1);
    for (number, &len) in lens.iter().enumerate() {
        write(&scene.path(&format!("p/{number}")), &contents(number, len), UNIX_EPOCH + DATE);
    }
    scene.ecc(&format!("protect p {options}")).ends(0);
    scene
}

pub fn flip(scene: &Scene, name: &str) {
    rot(&scene.path(name), |bytes| *bytes.last_mut().unwrap() ^= 1);
}

fn rename(scene: &Scene, from: &str, to: &str) {
    fs::rename(scene.path(from), scene.path(to)).unwrap();
}

fn redate(scene: &Scene, name: &str, date: SystemTime) {
    File::open(scene.path(name)).unwrap().set_modified(date).unwrap();
}

fn exchange_neighbours(scene: &Scene, count: usize) {
    for number in (0..count).step_by(2) {
        let [one, other] = [number, number + 1].map(|number| format!("p/{number}"));
        rename(scene, &one, "between");
        rename(scene, &other, &one);
        rename(scene, "between", &other);
    }
}

#[test]
fn exchanged_names_cost_nothing_even_if_every_file_has_rotted() {
    let scene = folder(&[25_000; 130], "");
    let original = snapshot(&scene.path("p"));
    exchange_neighbours(&scene, 130);
    assert_eq!(scene.ecc("verify p --json").ends(3).json()["margin"], 1.0);
    scene.ecc("repair p").ends(0);
    assert!(snapshot(&scene.path("p")) == original);

    exchange_neighbours(&scene, 130);
    (0..130).for_each(|number| {
        rot(&scene.path(&format!("p/{number}")), |bytes| bytes[number * 191] ^= 1)
    });
    scene.ecc("repair p").ends(0);
    assert!(snapshot(&scene.path("p")) == original);
}

#[test]
fn rot_is_still_rot_after_a_copy_or_a_shift_of_all_dates() {
    let fat = UNIX_EPOCH + Duration::from_secs(1_700_003_602);
    let copied = |number: u64| UNIX_EPOCH + 2 * DATE + Duration::from_millis(700 * number);
    let dates: [&dyn Fn(u64) -> SystemTime; 2] = [&|_| fat, &copied];
    for (date, victim) in dates.into_iter().flat_map(|date| [(date, 0), (date, 7), (date, 19)]) {
        let (scene, name) = (folder(&[9000; 20], ""), format!("p/{victim}"));
        flip(&scene, &name);
        let found = scene.read(&name);
        (0..20).for_each(|number| redate(&scene, &format!("p/{number}"), date(number)));
        scene.ecc("verify p").ends(3);
        scene.ecc("protect p --force").ends(2).says(&name).says("touch");
        scene.ecc("repair p").ends(0);
        assert!(scene.read(&name) == contents(victim as usize, 9000));
        assert!(scene.read(&format!("{name}.before-repair")) == found);
        assert_eq!(fs::metadata(scene.path(&name)).unwrap().modified().unwrap(), date(victim));
        scene.ecc("verify p").ends(0);
    }
}

#[test]
fn a_small_change_with_a_date_of_its_own_is_an_edit_that_may_be_rot() {
    let scene = folder(&[9000; 20], "");
    let recovery = scene.read("p.ecc");
    flip(&scene, "p/3");
    redate(&scene, "p/3", SystemTime::now());
    assert_eq!(
        scene.ecc("verify p --json").ends(0).says("WARNING").json()["may_be_rot"],
        json!(["3"])
    );
    scene.ecc("verify p --strict").ends(3);
    scene.ecc("repair p").ends(0).says("left alone: 3");
    scene.ecc("protect p --force").ends(0);
    assert!(scene.read("p.ecc.old") == recovery);

    write(&scene.path("p/4"), &contents(99, 9000), SystemTime::now());
    scene.ecc("verify p --strict").ends(0);
    assert_eq!(scene.ecc("protect p --force --json").ends(0).json()["kept_recovery"], json!(null));
}

#[test]
fn rot_is_found_under_a_new_name_when_another_file_has_the_old_one() {
    let scene = folder(&[9000; 20], "");
    flip(&scene, "p/3");
    rename(&scene, "p/3", "p/renamed");
    write(&scene.path("p/3"), b"another", SystemTime::now());
    scene.ecc("protect p --force").ends(2).says("p/renamed");
    scene.ecc("repair p").ends(0);
    assert!(scene.read("p/renamed") == contents(3, 9000) && scene.read("p/3") == b"another");
    assert_eq!(fs::read_dir(scene.path("p")).unwrap().count(), 21);
}

#[test]
fn verify_warns_when_edits_have_used_up_the_margin() {
    let scene = folder(&[5000; 2], "");
    assert!(!scene.ecc("verify p").ends(0).says("23 of 23").messages.contains("WARNING"));
    write(&scene.path("p/0"), &contents(99, 5000), SystemTime::now());
    assert_eq!(scene.ecc("verify p --json").ends(0).says("little margin").json()["margin"], 0.0);
}

#[test]
fn renewal_keeps_the_redundancy() {
    for percent in [1, 37, 50, 99] {
        let scene = folder(&[90_000], &format!("-r {percent}"));
        scene.ecc(&format!("protect data -r {percent} --force")).ends(0);
        let before = ["p.ecc", "data.ecc"].map(|name| scene.read(name));
        scene.ecc("protect p data --force").ends(0);
        assert!(["p.ecc", "data.ecc"].map(|name| scene.read(name)) == before);
    }
}

#[test]
fn what_is_found_anywhere_uses_no_parity() {
    let margin =
        |scene: &Scene| scene.ecc("verify p --json").ends(3).json()["margin"].as_f64().unwrap();
    let scene = folder(&[50_000], "");
    flip(&scene, "p/0");
    rename(&scene, "p/0", "p/renamed");
    assert!(margin(&scene) > 0.9);
    scene.ecc("repair p").ends(0);
    assert!(["p/0", "p/renamed"].iter().all(|name| scene.read(name) == contents(0, 50_000)));

    let scene = folder(&[3000, 50_000, 3000], "");
    rot(&scene.path("p/1"), |bytes| drop(bytes.splice(..0, random(20_000))));
    assert!(margin(&scene) > 0.9);
    scene.ecc("repair p").ends(0);
    assert!(scene.read("p/1") == contents(1, 50_000));

    (1..4).for_each(|copy| {
        write(&scene.path(&format!("p/copy{copy}")), &scene.read("p/1"), UNIX_EPOCH)
    });
    scene.ecc("protect p --force").ends(0);
    (1..4).for_each(|copy| fs::remove_file(scene.path(&format!("p/copy{copy}"))).unwrap());
    assert_eq!(margin(&scene), 1.0);
    flip(&scene, "p/1");
    scene.ecc("repair p").ends(0);
    assert!(scene.read("p/copy3") == contents(1, 50_000));
}

#[test]
fn a_file_returns_from_within_another_that_is_new_or_intact() {
    let scene = folder(&[3000, 200_000], "");
    let archive = [random(777), scene.read("p/1"), random(999)].concat();
    write(&scene.path("p/archive"), &archive, SystemTime::now());
    for _ in 0..2 {
        fs::remove_file(scene.path("p/1")).unwrap();
        scene.ecc("repair p").ends(0);
        assert!(scene.read("p/1") == contents(1, 200_000) && scene.read("p/archive") == archive);
        scene.ecc("protect p --force").ends(0);
    }
}

#[test]
fn insertions_in_one_repeated_line_are_undone() {
    for line_len in [7, 45, 233, 4999] {
        let scene = Scene::with_contents(random(line_len).repeat(300_000 / line_len), "");
        scene.damage(|bytes| {
            [200_000, 70_000].into_iter().for_each(|at| drop(bytes.splice(at..at, *b"new")))
        });
        scene.assert_repairs();
    }
}

#[test]
fn a_move_is_named_and_rot_is_mended_without_bringing_back_names() {
    let scene = folder(&[9000; 30], "");
    fs::create_dir(scene.path("p/new")).unwrap();
    (0..20).for_each(|number| rename(&scene, &format!("p/{number}"), &format!("p/new/{number}")));
    fs::remove_file(scene.path("p/29")).unwrap();
    let tidied = snapshot(&scene.path("p"));
    flip(&scene, "p/new/5");
    flip(&scene, "p/25");
    scene.ecc("verify p").ends(3).says("moved: 0 -> new/0").says("20 moved");
    let report = scene.ecc("repair p --damaged-only --json").ends(0).json();
    assert_eq!(report["moved"][0], json!({"from": "0", "to": "new/0"}));
    assert!(snapshot(&scene.path("p")) == tidied);
}

#[test]
fn one_repair_undoes_a_move_over_another_file() {
    for len in [0, 100] {
        let scene = folder(&[30_000, len], "");
        let original = snapshot(&scene.path("p"));
        rename(&scene, "p/0", "p/1");
        scene.ecc("repair p").ends(0);
        assert!(snapshot(&scene.path("p")) == original);
    }
}

#[test]
fn other_bytes_with_the_same_name_length_and_date_are_kept() {
    let scene = folder(&[9000; 20], "");
    rot(&scene.path("p/3"), |bytes| *bytes = contents(99, 9000));
    scene.ecc("repair p").ends(0);
    assert!(scene.read("p/3.before-repair") == contents(99, 9000));
}

#[test]
fn force_restores_where_a_file_has_taken_the_name_of_a_folder_or_a_folder_that_of_a_file() {
    let scene = folder(&[9000; 20], "-r 50");
    write(&scene.path("p/sub/inner"), b"inner", UNIX_EPOCH);
    scene.ecc("protect p --force").ends(0);
    let original = snapshot(&scene.path("p"));
    fs::remove_dir_all(scene.path("p/sub")).unwrap();
    rename(&scene, "p/1", "p/sub");
    write(&scene.path("p/1/mine"), b"mine", UNIX_EPOCH);
    scene.ecc("repair p --force -o copy").ends(0);
    assert!(snapshot(&scene.path("copy")) == original);
    scene.ecc("repair p --force").ends(0);
    let repaired = snapshot(&scene.path("p"));
    assert!(original.iter().all(|(path, was)| repaired[path] == *was));
    assert_eq!(scene.read("p/1.before-repair/mine"), b"mine");
}

#[test]
fn a_folder_of_dangling_links_is_not_fine() {
    for (percent, status) in [(10, 1), (100, 3)] {
        let scene = folder(&[9000; 3], &format!("-r {percent}"));
        for path in (0..3).map(|number| scene.path(&format!("p/{number}"))) {
            fs::remove_file(&path)
                .and_then(|()| std::os::unix::fs::symlink("gone", &path))
                .unwrap();
        }
        scene.ecc("verify p").ends(status);
    }
}
