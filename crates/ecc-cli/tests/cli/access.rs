//! Who may read what `ecc` writes.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

use crate::scene::Scene;

fn set_mode(scene: &Scene, name: &str, mode: u32) {
    fs::set_permissions(scene.path(name), Permissions::from_mode(mode)).unwrap();
}

fn access(scene: &Scene, name: &str) -> (u32, u32, u32) {
    let metadata = fs::metadata(scene.path(name)).unwrap();
    (metadata.uid(), metadata.gid(), metadata.mode() & 0o777)
}

#[test]
fn what_comes_from_a_private_file_is_private() {
    let scene = Scene::with_options(9000, "-r 100");
    set_mode(&scene, "data", 0o600);
    fs::write(scene.path("public"), "old").unwrap();
    set_mode(&scene, "public", 0o644);
    for (command, written) in [
        ("protect data -r 100 --force", "data.ecc"),
        ("repair data -o copy", "copy"),
        ("repair data -o public", "public"),
        ("encode dvb-rs data -o coded", "coded"),
        ("decode dvb-rs coded -o decoded --report report", "decoded"),
    ] {
        scene.ecc(command).ends(0);
        assert_eq!(access(&scene, written).2, 0o600, "{command}");
    }
    fs::remove_file(scene.path("data")).unwrap();
    scene.ecc("repair data").ends(0);
    assert_eq!([access(&scene, "data").2, access(&scene, "report").2], [0o600; 2]);
}

#[test]
fn what_comes_from_an_ordinary_file_is_ordinary() {
    let scene = Scene::new(9000);
    scene.ecc("encode dvb-rs data -o coded").ends(0);
    scene.ecc("encode dvb-rs -o piped").ends(0);
    for name in ["data.ecc", "coded", "piped"] {
        assert_eq!(access(&scene, name), access(&scene, "data"), "{name}");
    }
}

#[test]
#[ignore = "only root can give files away"]
fn owners_and_groups_survive_work_by_root() {
    let scene = Scene::with_options(9000, "-r 100");
    chown(scene.path("data"), Some(1234), Some(5678)).expect("this test is run by root");
    set_mode(&scene, "data", 0o640);
    fs::remove_file(scene.path("data.ecc")).unwrap();
    scene.ecc("protect data -r 100").ends(0);
    let protected = access(&scene, "data.ecc");
    assert_eq!((protected.0, protected.1, protected.2 & !0o640), (1234, 5678, 0));
    scene.damage_recovery(|bytes| bytes[..9].fill(0));
    scene.ecc("repair data").ends(0);
    assert_eq!(access(&scene, "data.ecc"), protected);

    for (group, mode) in [(5678, 0o660), (42, 0o600)] {
        fs::write(scene.path("out"), "old").unwrap();
        chown(scene.path("out"), Some(77), Some(group)).unwrap();
        set_mode(&scene, "out", 0o664);
        scene.ecc("repair data -o out").ends(0);
        assert_eq!(access(&scene, "out"), (77, group, mode));
    }
    fs::remove_file(scene.path("data")).unwrap();
    scene.ecc("repair data").ends(0);
    assert_eq!(access(&scene, "data"), protected);
}
