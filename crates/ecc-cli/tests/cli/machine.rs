//! What a repair keeps of a file, and the commands on a machine that has limits and other users.

use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::UNIX_EPOCH;

use serde_json::json;

use crate::content::{contents, flip, folder};
use crate::faults::with_fault;
use crate::folders::{rot, snapshot, write};
use crate::scene::Scene;
use crate::{Outcome, random};

const NOBODY: u32 = 65_534;

fn set_mode(scene: &Scene, name: &str, mode: u32) {
    fs::set_permissions(scene.path(name), Permissions::from_mode(mode)).unwrap();
}

/// Runs the command under `ulimit`, as an ordinary user who owns the scene. Root is bound by few limits.
fn as_user(scene: &Scene, limit: &str, arguments: &str) -> Outcome {
    let mut command = Command::new("bash");
    // The user may not be able to reach the program by its path.
    let script = format!("ulimit {limit} && exec /proc/self/fd/0 {arguments}");
    command
        .args(["-c", &script])
        .current_dir(scene.path(""))
        .stdin(File::open(env!("CARGO_BIN_EXE_ecc")).unwrap());
    if chown(scene.path(""), Some(NOBODY), Some(NOBODY)).is_ok() {
        for path in snapshot(&scene.path("")).into_keys().map(|path| scene.path("").join(path)) {
            let mode = fs::metadata(&path).unwrap().permissions();
            chown(&path, Some(NOBODY), Some(NOBODY))
                .and_then(|()| fs::set_permissions(&path, mode))
                .unwrap();
        }
        command.uid(NOBODY).gid(NOBODY);
    }
    let output = command.output().unwrap();
    Outcome {
        status: output.status.code(),
        output: output.stdout,
        messages: String::from_utf8(output.stderr).unwrap(),
    }
}

#[test]
fn a_repair_keeps_links_holes_attributes_and_modes() {
    let scene = folder(&[90_000; 4], "");
    let sparse = File::create(scene.path("p/sparse")).unwrap();
    sparse.write_all_at(&random(5000), 4 << 20).unwrap();
    for (from, to) in [("p/0", "p/link"), ("p/0", "outside"), ("p/2", "p/shifted")] {
        fs::hard_link(scene.path(from), scene.path(to)).unwrap();
    }
    let has_attributes = xattr::set(scene.path("p/1"), "user.note", b"mine").is_ok();
    fs::create_dir(scene.path("p/drop")).unwrap();
    set_mode(&scene, "p/drop", 0o1777);
    scene.ecc("protect p --force").ends(0);

    ["p/0", "p/1"].iter().for_each(|name| flip(&scene, name));
    rot(&scene.path("p/2"), |bytes| bytes.insert(9, 9));
    let date = sparse.metadata().unwrap().modified().unwrap();
    sparse.write_all_at(b"rot", 4 << 20).and_then(|()| sparse.set_modified(date)).unwrap();
    set_mode(&scene, "p/1", 0o2551);
    fs::remove_dir(scene.path("p/drop")).unwrap();
    for (arguments, root) in [("repair p -o copy", "copy"), ("repair p", "p")] {
        scene.ecc(arguments).ends(0);
        let path = |name: &str| scene.path(root).join(name);
        let found = |name: &str| fs::metadata(path(name)).unwrap();
        assert_eq!(
            [found("0").ino(), found("2").ino()],
            [found("link").ino(), found("shifted").ino()]
        );
        assert!(found("sparse").blocks() <= 2 * sparse.metadata().unwrap().blocks());
        assert_eq!([found("1").mode() & 0o7777, found("drop").mode() & 0o7777], [0o2551, 0o1777]);
        assert_eq!(
            xattr::get(path("1"), "user.note").ok().flatten(),
            has_attributes.then(|| b"mine".to_vec())
        );
        scene.ecc(&format!("verify {root} --recovery p.ecc")).ends(0).says("7 files intact");
    }
    assert!(scene.read("outside") == contents(0, 90_000));
}

#[test]
fn few_open_files_and_one_thread_are_enough() {
    let scene = folder(&[20_000; 70], "");
    let original = snapshot(&scene.path("p"));
    for (limit, threads) in [("-n 64", "--threads 64"), ("-u 1", ""), ("-u 1", "--threads 1")] {
        as_user(&scene, limit, &format!("protect p data --force {threads}")).ends(0);
        (0..70).for_each(|number| flip(&scene, &format!("p/{number}")));
        as_user(&scene, limit, &format!("verify p {threads}")).ends(3);
        as_user(&scene, limit, &format!("repair p {threads}")).ends(0);
        assert!(snapshot(&scene.path("p")) == original);
        as_user(&scene, limit, &format!("encode dvb-rs data -o coded {threads}")).ends(0);
        as_user(&scene, limit, &format!("simulate hamming:r=3 --p 0.1 {threads}")).ends(0);
    }
}

#[test]
fn what_cannot_be_read_is_named_and_the_rest_goes_on() {
    let scene = folder(&[9000; 30], "");
    fs::create_dir(scene.path("p/lost+found")).unwrap();
    set_mode(&scene, "p/lost+found", 0);
    as_user(&scene, "-n 64", "protect p --force").ends(0).says("lost+found: Permission denied");
    as_user(&scene, "-n 64", "verify p").ends(0).says("lost+found");

    set_mode(&scene, "p/1", 0);
    flip(&scene, "p/2");
    let report =
        as_user(&scene, "-n 64", "repair p --json").ends(2).says("p/1: Permission denied").json();
    assert_eq!([&report["unreadable"], &report["unrepairable"]], [&json!(["1"]), &json!([])]);
    assert!(scene.read("p/2") == contents(2, 9000));
    let made = as_user(&scene, "-n 64", "protect p --force --json").ends(2).json();
    assert!(made["files"] == 29 && made["kept_recovery"].is_string());
    set_mode(&scene, "p/lost+found", 0o700);
}

#[test]
fn a_failure_of_the_system_is_no_verdict() {
    let scene = Scene::new(90_000);
    for verb in ["verify", "repair"] {
        with_fault(&scene, &format!("{verb} data"), "n 0 0")
            .ends(2)
            .says("cannot read data: Stale");
    }
}

#[test]
fn verify_promises_no_repair_that_the_user_may_not_make() {
    let scene = folder(&[9000; 30], "");
    flip(&scene, "p/1");
    set_mode(&scene, "p", 0o555);
    as_user(&scene, "-n 64", "verify p").ends(3);
    as_user(&scene, "-n 64", "repair p").ends(0);
    for name in ["p/1", "data"] {
        flip(&scene, name);
        set_mode(&scene, name, 0o444);
    }
    for arguments in ["verify p", "repair p --dry-run", "repair p", "verify data", "repair data"] {
        as_user(&scene, "-n 64", arguments).ends(2).says("Permission denied");
    }
    as_user(&scene, "-n 64", "repair p -o copy").ends(0);
    ["p", "copy"].iter().for_each(|name| set_mode(&scene, name, 0o755));
}

#[test]
fn a_file_with_a_long_name_is_kept_under_a_shorter_one() {
    let (scene, name) = (folder(&[90_000], ""), format!("p/{}", "é".repeat(125)));
    write(&scene.path(&name), b"short", UNIX_EPOCH);
    scene.ecc("protect p --force").ends(0);
    rot(&scene.path(&name), |bytes| bytes.extend(b" no more"));
    scene.ecc("repair p").ends(0);
    assert_eq!(scene.read(&format!("p/{}.before-repair", "é".repeat(120))), b"short no more");
}

#[test]
fn names_steer_no_terminal_and_stay_distinct_in_json() {
    let scene = folder(&[9000], "");
    for name in [&b"\xfe"[..], b"\xff", "\u{fffd}ff".as_bytes(), b"\x1b[2J"] {
        write(&scene.path("p").join(OsStr::from_bytes(name)), b"x", UNIX_EPOCH);
    }
    let new = scene.ecc("verify p --json").ends(0).json()["new"].clone();
    assert_eq!(
        new,
        json!(["\x1b[2J", "\u{fffd}ef\u{fffd}bf\u{fffd}bdff", "\u{fffd}fe", "\u{fffd}ff"])
    );
    scene.ecc("protect p --force").ends(0);
    flip(&scene, "p/\x1b[2J");
    for arguments in [
        "protect p --force",
        "verify p",
        "verify \x1b[2J",
        "encode dvb-rs \x1b[2J",
        "info linear:g=\x1b[2J",
    ] {
        let outcome = scene.ecc(arguments).says("\\u{1b}[2J");
        assert!(
            !outcome.messages.contains('\x1b') && !outcome.output.contains(&0x1b),
            "{arguments}"
        );
    }
}

#[test]
fn a_full_disk_or_a_limit_on_sizes_leaves_nothing_behind() {
    let scene = folder(&[90_000; 9], "");
    flip(&scene, "p/1");
    fs::create_dir(scene.path("empty")).unwrap();
    let before = snapshot(&scene.path(""));
    for output in ["copy", "empty"] {
        with_fault(&scene, &format!("repair p -o {output}"), "f 4 0").ends(2).says("No space");
    }
    for arguments in
        ["protect p -o other.ecc", "repair p", "repair p -o copy", "encode dvb-rs p/0 -o coded"]
    {
        as_user(&scene, "-f 20", arguments).ends(2).says("too large");
    }
    assert!(snapshot(&scene.path("")) == before);
    scene.ecc("repair p -o empty").ends(0);
    scene.ecc("verify empty --recovery p.ecc").ends(0).says("empty: intact");
}

#[test]
fn a_repair_and_a_renewal_at_once_never_bake_in_damage() {
    let scene = Scene::new(16 << 20);
    for _ in 0..6 {
        scene.damage_recovery(|_| ());
        let damaged = scene.damage(|bytes| bytes[..1 << 20].fill(0));
        let start =
            |arguments: &str| scene.command(arguments).stderr(Stdio::null()).spawn().unwrap();
        for mut command in ["repair data", "protect data --force"].map(start) {
            assert!(command.wait().unwrap().success());
        }
        scene.ecc("verify data").ends(0);
        let was_renewed_first =
            fs::rename(scene.path("data.ecc.old"), scene.path("data.ecc")).is_ok();
        assert!(&scene.read("data") == if was_renewed_first { &damaged } else { &scene.original });
        assert!(scene.read("data.ecc") == scene.recovery);
    }
}

#[test]
fn a_command_waits_for_one_on_its_folder_and_not_for_other_programs() {
    let scene = folder(&[9000; 3], "");
    let held = ["p", "p/0", ""].map(|name| File::open(scene.path(name)).unwrap());
    held.iter().for_each(|file| file.lock().unwrap());
    let lock = staged_file::Lock::wait_for(&[&scene.path("p")], staged_file::Use::Write);
    let mut waiting = scene.command("protect p/0").stderr(Stdio::null()).spawn().unwrap();
    for _ in 0..5 {
        scene.ecc("protect data --force").ends(0);
    }
    assert!(waiting.try_wait().unwrap().is_none());
    drop(lock);
    assert!(waiting.wait().unwrap().success());
}
