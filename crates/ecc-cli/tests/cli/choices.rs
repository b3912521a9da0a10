//! The options that choose what is protected or mended, and the names that outputs may take.

use std::fs;
use std::time::UNIX_EPOCH;

use serde_json::json;

use crate::content::{contents, flip, folder};
use crate::folders::{snapshot, write};
use crate::scene::Scene;

#[test]
fn exclusions_are_recorded_and_hold_until_they_are_forgotten() {
    let scene = folder(&[9000; 3], "");
    let version = || parity_file::format_version(scene.path("p.ecc"));
    assert_eq!(version(), Some(2));
    let left_out = ["a.tmp", "sub/.b.tmp", "cache/x", "sub/cache/x", "top/y", "logs/2026/z.log"];
    let kept = ["cache.txt", "other/cache", "sub/top/y", "z.log"];
    left_out
        .iter()
        .chain(&kept)
        .for_each(|name| write(&scene.path("p").join(name), b"x", UNIX_EPOCH));
    let made =
        scene.ecc("protect p --force --json --exclude *.tmp --exclude cache/ --exclude /top");
    assert_eq!(made.ends(0).json()["files"], 8);
    assert_eq!(
        scene.ecc("protect p --force --json --exclude logs/**/*.log").ends(0).json()["files"],
        7
    );
    assert_eq!(version(), Some(3));

    left_out.iter().for_each(|name| fs::write(scene.path("p").join(name), "changed").unwrap());
    fs::write(scene.path("p/new.tmp"), "new").unwrap();
    scene.ecc("verify p").ends(0).says("p: intact");
    let recovery = scene.read("p.ecc");
    flip(&scene, "p/1");
    flip(&scene, "p.ecc");
    scene.ecc("repair p").ends(0);
    assert!(scene.read("p.ecc") == recovery && scene.read("p/1") == contents(1, 9000));
    assert_eq!(
        scene.ecc("protect p --force --forget-exclusions --json").ends(0).json()["files"],
        14
    );
    assert_eq!(version(), Some(2));

    scene.ecc("protect p --force --exclude [a").ends(2).says("cannot exclude \"[a\"");
    scene.ecc("protect data --force --exclude a").ends(2).says("for folders");
}

#[test]
fn only_what_is_chosen_is_mended() {
    let scene = folder(&[9000; 30], "-r 30");
    ["p/sub/a", "p/sub/b"]
        .iter()
        .for_each(|name| write(&scene.path(name), name.as_bytes(), UNIX_EPOCH));
    scene.ecc("protect p --force").ends(0);
    fs::remove_dir_all(scene.path("p/sub")).unwrap();
    ["p/1", "p/2", "p/10", "p.ecc"].iter().for_each(|name| flip(&scene, name));
    let recovery = scene.read("p.ecc");

    scene.ecc("repair p --only 1 --only sub/a -o copy").ends(0);
    let names: Vec<_> = snapshot(&scene.path("copy")).into_keys().collect();
    assert_eq!(json!(names), json!(["", "1", "sub", "sub/a"]));
    scene.ecc("repair p --only ./1 --only p/sub/a").ends(0);
    let report = scene.ecc("verify p --json").ends(3).json();
    assert_eq!([&report["damaged"], &report["missing"]], [&json!(["10", "2"]), &json!(["sub/b"])]);
    assert!(scene.read("p.ecc") == recovery);
    scene.ecc("repair p --only absent").ends(2).says("absent is not in the folder");
    scene.ecc("repair data --only x").ends(2).says("for folders");
}

#[test]
fn a_dry_run_says_what_would_be_done_and_writes_nothing() {
    let scene = folder(&[9000; 30], "");
    flip(&scene, "p/1");
    flip(&scene, "data");
    fs::remove_file(scene.path("p/2")).unwrap();
    fs::write(scene.path("p/3"), "edit").unwrap();
    let before = snapshot(&scene.path(""));
    let text =
        scene.ecc("repair p --dry-run").ends(0).says("would be restored: 1").says("left alone: 3");
    assert!(text.text().contains("missing, and would be restored: 2"));
    scene.ecc("repair p --dry-run --force").ends(0).says("3.before-repair");
    for arguments in ["data", "data -o copy", "p -o copy", "data --salvage -o copy"] {
        scene.ecc(&format!("repair {arguments} --dry-run")).ends(0).says("would be repaired");
    }
    assert!(snapshot(&scene.path("")) == before);
}

#[test]
fn no_output_replaces_an_input_or_other_data() {
    let scene = folder(&[9000; 9], "");
    fs::write(scene.path("g"), "110\n011\n").unwrap();
    fs::hard_link(scene.path("g"), scene.path("link")).unwrap();
    scene.ecc("protect p/0").ends(0);
    let before = snapshot(&scene.path(""));
    for arguments in ["p -o p/7", "p -o p/0.ecc", "p -o g", "data -o g"] {
        scene.ecc(&format!("protect {arguments} --force")).ends(2).says("holds other data");
    }
    for arguments in [
        "encode linear:g=g data -o g",
        "encode linear:h=g data -o link",
        "decode linear:g=g data --report g",
        "simulate linear:g=g --p 0.1 --csv g",
        "simulate hamming:r=3 linear:g=g --p 0.1 --plot g",
    ] {
        scene.ecc(arguments).ends(2).says("same file as the input, g");
    }
    assert!(snapshot(&scene.path("")) == before);
}

#[test]
fn a_recovery_file_that_cannot_be_read_is_kept() {
    let scene = folder(&[9000], "");
    for name in ["data", "p"] {
        fs::write(scene.path(&format!("{name}.ecc")), "beyond use").unwrap();
        scene.ecc(&format!("protect {name} --force")).ends(0).says("WARNING");
        assert_eq!(scene.read(&format!("{name}.ecc.old")), b"beyond use");
    }
}

#[test]
fn a_file_returns_with_its_date_as_a_copy_or_without_its_folders() {
    let scene = Scene::new(1);
    write(&scene.path("a/b/file"), b"contents", UNIX_EPOCH);
    scene.ecc("protect a/b/file -r 100 -o parity").ends(0);
    fs::remove_dir_all(scene.path("a")).unwrap();
    scene.ecc("repair a/b/file --recovery parity --damaged-only").ends(0).says("left alone");
    scene.ecc("repair a/b/file --recovery parity -o copy").ends(0);
    assert!(!scene.path("a").exists());
    scene.ecc("repair a/b/file --recovery parity").ends(0);
    for name in ["copy", "a/b/file"] {
        assert_eq!(scene.read(name), b"contents");
        assert_eq!(fs::metadata(scene.path(name)).unwrap().modified().unwrap(), UNIX_EPOCH);
    }
}
