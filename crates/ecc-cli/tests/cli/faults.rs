//! Bad sectors, full disks and sudden death, injected under the real command by `faults.c`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::scene::{Scene, spoil};
use crate::{Outcome, run};

/// Built with the C compiler that Rust links through.
static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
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

fn with_fault(scene: &Scene, arguments: &str, fault: &str) -> Outcome {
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
                assert!(write > 40, "the faults were not injected");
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
    for read in [1, 100, 300] {
        scene.damage(|_| ());
        with_fault(&scene, "protect data -o new.ecc", &format!("c {read} 0"))
            .ends(2)
            .says("changed while");
        assert_eq!(scene.names(), ["data", "data.ecc"]);
    }
}
