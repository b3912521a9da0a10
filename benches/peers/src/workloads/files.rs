//! The `ecc` file commands beside par2cmdline-turbo, as whole processes on a warm cache.

use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};
use block_code::testing::Noise;
use tempfile::TempDir;

use crate::options::Side;
use crate::race::{Pass, Peer, Race, Targets, Workload, timed};

const FILE_BYTES: usize = 256 << 20;
const RUN_BYTES: usize = 10 << 20;
const FLIPS: usize = 5000;
const FOLDER_FILES: usize = 2000;
const ROUNDS: usize = 3;
const PAR2: &str = "par2cmdline-turbo";

/// A folder with the file `data`, and the bytes that it should hold.
struct Scene {
    folder: TempDir,
    original: Vec<u8>,
    ecc: PathBuf,
    has_par2: bool,
}

impl Scene {
    fn path(&self) -> PathBuf {
        self.folder.path().join("data")
    }

    fn execute(&self, program: &Path, arguments: &str) -> Duration {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(&self.folder);
        command.stdout(Stdio::null()).stderr(Stdio::null());
        timed(|| {
            assert!(command.status().is_ok_and(|status| status.success()), "{command:?} failed")
        })
    }

    fn remove(&self, suffix: &str) -> Result<()> {
        for entry in fs::read_dir(&self.folder)? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == suffix) {
                fs::remove_file(path)?;
            }
        }
        Ok(())
    }

    /// Overwrites parts of the file as rot would, leaving its modification time.
    fn damage(&self, patches: &[(usize, Vec<u8>)]) -> Result<()> {
        let mut file = File::options().write(true).open(self.path())?;
        let modified = file.metadata()?.modified()?;
        for (offset, bytes) in patches {
            file.seek(SeekFrom::Start(*offset as u64))?;
            file.write_all(bytes)?;
        }
        file.set_modified(modified)?;
        Ok(file.sync_all()?)
    }

    fn pass<'a>(
        &'a self,
        program: &'a Path,
        arguments: &'a str,
        prepare: impl Fn() -> Result<()> + 'a,
    ) -> Pass<'a> {
        Box::new(move || {
            prepare().expect("the folder is writable");
            let time = self.execute(program, arguments);
            assert!(fs::read(self.path()).is_ok_and(|bytes| bytes == self.original));
            time
        })
    }

    fn par2<'a>(
        &'a self,
        arguments: &'a str,
        prepare: impl Fn() -> Result<()> + 'a,
    ) -> Vec<Peer<'a>> {
        vec![match self.has_par2 {
            true => Peer::Foreign(PAR2, self.pass(Path::new("par2"), arguments, prepare)),
            false => Peer::Missing(PAR2, "pip install par2cmdline-turbo"),
        }]
    }
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    if race.options.serve == Some(Side::RustPeers) {
        return Ok(());
    }
    let version = Command::new("par2").arg("--version").output();
    let mut noise = Noise::new(256);
    let scene = Scene {
        folder: TempDir::new()?,
        original: noise.symbols(FILE_BYTES, 256),
        ecc: race.options.ecc.clone().context("the ecc command was not built")?,
        has_par2: race.options.serve.is_none()
            && version
                .is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains("turbo")),
    };
    fs::write(scene.path(), &scene.original)?;
    File::open(scene.path())?.sync_all()?;
    let backend = race.backend();
    let [protect, verify, repair] = ["protect", "verify", "repair"]
        .map(|verb| format!("{verb} data --threads 2 --backend {backend}"));
    // With as many blocks as we have rows, par2 does the same arithmetic; its default does nine times that.
    let create = "c -b232 -r10 -t2 -q data.par2 data";
    scene.execute(&scene.ecc, &protect);
    if scene.has_par2 {
        scene.execute(Path::new("par2"), create);
    }
    let mut contest = |name: &str, target: Targets, ours: Pass<'_>, peers: Vec<Peer<'_>>| {
        race.run(
            &Workload { has_threads: true, rounds: ROUNDS, ..race.workload(name, 1, target) },
            ours,
            peers,
        );
    };

    let ours = scene.pass(&scene.ecc, &protect, || scene.remove("ecc"));
    contest(
        "files-protect",
        Targets::both(3.0, 4.0),
        ours,
        scene.par2(create, || scene.remove("par2")),
    );
    let ours = scene.pass(&scene.ecc, &verify, || Ok(()));
    contest(
        "files-verify",
        Targets::both(4.0, 7.0),
        ours,
        scene.par2("v -t2 -q data.par2", || Ok(())),
    );

    let run = [(FILE_BYTES / 3, noise.symbols(RUN_BYTES, 256))];
    let repair_run = || scene.pass(&scene.ecc, &repair, || scene.damage(&run));
    // par2 keeps the damaged file as data.1, and gives the repaired one a new modification time.
    let modified = fs::metadata(scene.path())?.modified()?;
    let mut peers = scene.par2("r -t2 -q data.par2", || scene.damage(&run));
    if let Some(Peer::Foreign(name, mut pass)) =
        peers.pop_if(|peer| matches!(peer, Peer::Foreign(..)))
    {
        let scene = &scene;
        let tidy = move || -> Result<()> {
            let file = File::options().write(true).open(scene.path())?;
            file.set_modified(modified)?;
            file.sync_all()?;
            scene.remove("1")
        };
        let then_tidy = move || {
            let time = pass();
            tidy().expect("the folder is writable");
            time
        };
        peers.push(Peer::Foreign(name, Box::new(then_tidy)));
    }
    contest("files-repair-run", Targets::gfni(2.0), repair_run(), peers);

    // The allowance is 1.5 times our repair of the run, or one second.
    let flip = |offset: usize| (offset, vec![scene.original[offset] ^ 1 << (offset % 8)]);
    let flips: Vec<_> = (0..FLIPS).map(|_| flip(noise.up_to(FILE_BYTES - 1))).collect();
    let mut yardstick = repair_run();
    let allowance = Box::new(move || yardstick().mul_f64(1.5).max(Duration::from_secs(1)));
    let ours = scene.pass(&scene.ecc, &repair, || scene.damage(&flips));
    contest(
        "files-repair-flips",
        Targets::same(1.0),
        ours,
        vec![Peer::Foreign("the allowance", allowance)],
    );

    fs::create_dir(scene.folder.path().join("tree"))?;
    for number in 0..FOLDER_FILES {
        let len: usize = 2000 + noise.up_to(98_000);
        let mut file = File::create(scene.folder.path().join(format!("tree/{number}")))?;
        file.write_all(&noise.symbols(len, 256))?;
        file.sync_all()?;
    }
    let protect: String = protect.replace("data", "tree");
    let ours = scene.pass(&scene.ecc, &protect, || scene.remove("ecc"));
    let peers = scene.par2("c -b4000 -r10 -t2 -q -R tree.par2 tree", || scene.remove("par2"));
    let workload: Workload<'_> = race.workload("files-folder", 1, Targets::same(4.0));
    race.run(
        &Workload { has_threads: true, rounds: ROUNDS, is_released: false, ..workload },
        ours,
        peers,
    );
    Ok(())
}
