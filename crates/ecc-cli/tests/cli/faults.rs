//! Bad sectors, full disks and sudden death, injected under the real command by `faults.c`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::folders::{rot, snapshot, tree};
use crate::scene::{Scene, spoil};
use crate::{Outcome, run};

/// Built with the C compiler that Rust links through.
pub static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("faults.so");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/faults.c");
    assert!(
        Command::new("cc")
            .args(["-shared", "-fPIC", source, "-o"])
            .arg(&library)
            .status()
            .unwrap()
            .success()
    );
    library
});

pub fn with_fault(scene: &Scene, arguments: &str, fault: &str) -> Outcome {
    run(scene.command(arguments).env("LD_PRELOAD", &*SHIM).env("FAULT", fault), b"")
}

#[test]
fn unreadable_sectors_are_erasures() {
    let scene = Scene::new(3_000_000);
    let sectors = "u 1000000 1250000";
    with_fault(&scene, "verify data", sectors).ends(3);
    assert!(with_fault(&scene, "repair data -o -", sectors).ends(0).output == scene.original);
    with_fault(&scene, "repair data -o -", "u 1000000 1500000").ends(1);
    with_fault(&scene, "protect data --force", sectors).ends(2).says("cannot read data");
    scene.assert_restored();
}

#[test]
fn scattered_sectors_are_repaired_whether_unreadable_or_silently_wrong() {
    for (len, per_thousand, seeds) in [(4 << 20, 40, 1..4), (64 << 20, 30, 1..2)] {
        let scene = Scene::new(len);
        for seed in seeds {
            let fault = format!("r {per_thousand} {seed}");
            with_fault(&scene, "verify data", &fault).ends(3);
            with_fault(&scene, "repair data", &fault).ends(0);
            scene.assert_restored();

            let mut noise = block_code::testing::Noise::new(seed);
            let sectors = noise.positions(len / 4096 * per_thousand / 1000, len / 4096);
            scene.damage(|bytes| sectors.iter().for_each(|at| bytes[at * 4096..][..4096].fill(0)));
            with_fault(&scene, "repair data", "u 0 0").ends(0);
            scene.assert_restored();
        }
    }
}

#[test]
fn a_bad_sector_is_rewritten_in_place_wherever_it_lies() {
    let scene = Scene::new(3_000_001);
    for page in [0, 1, 2, 3, 100, 365, 731, 3_000_000 / 4096] {
        scene.damage(|bytes| bytes.iter_mut().skip(page * 4096).take(4096).for_each(|b| *b = 0));
        with_fault(&scene, "repair data", &format!("u {} {}", page * 4096, page * 4096 + 1))
            .ends(0);
        scene.assert_restored();
    }
}

#[test]
fn a_failed_sync_or_close_is_an_error_and_replaces_nothing() {
    let scene = Scene::new(60_000);
    for (fault, cause) in [("q 0 0", "uota"), ("y 0 0", "Input/output")] {
        std::fs::write(scene.path("out"), "old").unwrap();
        for command in
            ["repair data -o out", "encode dvb-rs data -o out", "protect data -r 50 --force"]
        {
            with_fault(&scene, command, fault).ends(2).says(cause);
        }
        assert_eq!(scene.read("out"), b"old");
        assert_eq!(scene.names(), ["data", "data.ecc", "out"]);
        scene.assert_restored();
        scene.damage(|bytes| bytes[7] ^= 1);
        with_fault(&scene, "repair data", fault).ends(2).says(cause);
    }
}

#[test]
fn a_file_system_without_links_modes_or_holes_serves() {
    let scene = Scene::with_options(12 << 20, "-r 100");
    std::fs::remove_file(scene.path("data.ecc")).unwrap();
    with_fault(&scene, "protect data -r 100", "x 0 0").ends(0);
    scene.damage(|bytes| spoil(&mut bytes[5 << 20..11 << 20]));
    with_fault(&scene, "repair data", "x 0 0").ends(0);
    scene.assert_restored();
    scene.damage(|bytes| bytes[0] ^= 1);
    with_fault(&scene, "protect data --force", "x 0 0").ends(0);
    assert!(scene.read("data.ecc.old") == scene.recovery);
}

#[test]
fn an_interrupted_command_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;
    const SIGTERM: i32 = 15;
    let scene = Scene::new(60_000);
    let mut command = scene.command("protect data --force -r 50");
    command.env("LD_PRELOAD", &*SHIM).env("FAULT", format!("s 3 {SIGTERM}"));
    assert_eq!(command.status().unwrap().signal(), Some(SIGTERM));
    assert_eq!(scene.names(), ["data", "data.ecc"]);
    scene.assert_restored();
}

#[test]
fn a_repair_that_stops_at_any_write_leaves_things_no_worse() {
    let scene = Scene::new(60_000);
    for kind in ["k", "f"] {
        for write in 0.. {
            let damaged = scene.damage(|bytes| {
                spoil(&mut bytes[1000..2000]);
                bytes.truncate(59_500);
            });
            scene.damage_recovery(|bytes| bytes[..512].fill(0));
            let recovery = scene.read("data.ecc");
            let outcome = with_fault(&scene, "repair data", &format!("{kind} {write} 0"));
            if outcome.status == Some(0) {
                assert!(write > 30, "the faults were not injected");
                scene.assert_restored();
                break;
            }
            assert_eq!(outcome.status, (kind == "f").then_some(2));
            let now = scene.read("data");
            let is_no_worse =
                |at: usize| now[at] == scene.original[at] || damaged.get(at) == Some(&now[at]);
            assert!(now.len() >= damaged.len() && (0..now.len()).all(is_no_worse));
            assert!(scene.read("data.ecc") == recovery);
            // A killed repair cannot put the modification time back.
            scene.ecc(if kind == "k" { "repair data --force" } else { "repair data" }).ends(0);
            scene.assert_restored();
        }
    }
}

#[test]
fn a_protect_that_stops_at_any_write_keeps_the_old_recovery_file() {
    let scene = Scene::with_options(60_000, "-r 50");
    for write in 0..31 {
        with_fault(&scene, "protect data --force", &format!("f {write} 0"))
            .ends(2)
            .says("No space");
        assert_eq!(scene.names(), ["data", "data.ecc"]);
    }
    for write in 0..31 {
        assert_eq!(
            with_fault(&scene, "protect data --force", &format!("k {write} 0")).status,
            None
        );
    }
    scene.assert_restored();
}

#[test]
fn a_file_that_changes_while_being_protected_is_an_error() {
    let scene = Scene::new(1 << 20);
    for read in [1, 100, 200] {
        scene.damage(|_| ());
        with_fault(&scene, "protect data -o new.ecc", &format!("c {read} 0"))
            .ends(2)
            .says("changed while");
        assert_eq!(scene.names(), ["data", "data.ecc"]);
    }
}

#[test]
fn a_tree_repair_that_stops_at_any_write_leaves_each_file_old_or_whole() {
    let (scene, original) = tree("");
    let root = scene.path("tree");
    for kind in ["k", "f"] {
        for write in 0..4 {
            rot(&root.join("1/1"), |bytes| bytes[0] ^= 1);
            rot(&root.join("2/2"), |bytes| bytes.truncate(9));
            std::fs::remove_dir_all(root.join("odd/deep")).unwrap();
            std::fs::remove_file(root.join("3/3")).unwrap();
            let damaged = snapshot(&root);
            let outcome = with_fault(&scene, "repair tree", &format!("{kind} {write} 0"));
            assert_eq!(outcome.status, (kind == "f").then_some(2));
            for (path, now) in snapshot(&root) {
                if kind == "k" && path.to_string_lossy().contains(".ecc-") {
                    std::fs::remove_file(root.join(path)).unwrap();
                } else {
                    assert!(now == original[&path] || Some(&now) == damaged.get(&path));
                }
            }
            scene.ecc("repair tree").ends(0);
            assert!(snapshot(&root) == original);
        }
    }
}
