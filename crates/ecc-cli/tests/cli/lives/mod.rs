//! Random lives of a folder, held to the promises of docs/recovery.md.
//!
//! `ECC_LIVES=0..20000` lives others than the usual ones. A failure names its seed.

mod events;
mod world;

use std::collections::BTreeMap;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::Value;

use crate::{Outcome, command, faults::SHIM, run};
use world::{Bytes, Known, World, is_leftover};

const ROUNDS: usize = 4;

/// Rare turns that every run lives through: rot at the edge of a copy, and hard links of many kinds.
const HARD_LIVES: [u64; 19] = [
    6808, 8697, 9440, 9783, 11176, 12001, 13003, 13171, 13663, 13777, 14399, 15467, 15536, 15540,
    15900, 16196, 16288, 17153, 19317,
];

/// What the model can tell without `ecc`.
impl World {
    /// Whether so many intact files changed their dates together that this one's date is explained.
    fn has_witnesses(&self) -> bool {
        let is_witness = |(name, known): &(&String, &Known)| {
            known.origin.as_ref() == Some(name)
                && known.date_is_plain
                && !known.is_rotten()
                && known.date != self.protected[*name].1
        };
        self.files.iter().filter(is_witness).count() >= 3
    }

    /// The damaged files that descend from a protected one, which is not back under its own name.
    fn rotten(&self) -> impl Iterator<Item = (&String, &Known)> {
        let is_guarded =
            |known: &Known| known.origin.as_ref().is_some_and(|origin| !self.is_at_home(origin));
        self.files.iter().filter(move |(name, known)| {
            known.is_rotten() && is_guarded(known) && !is_leftover(name)
        })
    }

    /// Those of them that nothing but rot explains.
    fn plain_rot(&self) -> Vec<String> {
        let is_plain = |(name, known): &(&String, &Known)| {
            let origin = known.origin.as_ref().unwrap();
            let is_light = known.is_recognisable() && !known.is_shifted();
            match known.date == self.protected[origin].1 {
                true => origin == *name || is_light && self.is_within_parity(),
                false => {
                    is_light
                        && known.date_is_plain
                        && self.has_witnesses()
                        && self.is_within_parity()
                }
            }
        };
        self.rotten().filter(is_plain).map(|(name, _)| name.clone()).collect()
    }

    /// Whether the rows that are damaged or gone are surely no more than those of parity. What is
    /// intact under any name costs nothing, and neither do the intact blocks of a moved file.
    fn is_within_parity(&self) -> bool {
        let data_rows = 25_600 / (100 + self.percent);
        let total: usize = self.protected.values().map(|(bytes, _)| bytes.len()).sum();
        let width = total.div_ceil(data_rows).max(1);
        let rows = |len: usize| len.div_ceil(width) + 1;
        let cost = |(name, (bytes, _)): (&String, &(Bytes, _))| {
            let is_findable = |known: &&Known| known.is_recognisable() && bytes.len() > 12 * width;
            match self
                .files
                .values()
                .find(|known| known.origin.as_ref() == Some(name))
                .filter(is_findable)
            {
                _ if bytes.is_empty() || self.has(bytes) => 0,
                Some(known) => 2 + known.wounds.iter().map(|&len| rows(len) + 1).sum::<usize>(),
                None => rows(bytes.len()),
            }
        };
        // The recovery file may have a bad block or two of its own.
        self.protected.iter().map(cost).sum::<usize>() + 2 <= (data_rows * self.percent + 50) / 100
    }
}

/// The commands, each with its checks.
impl World {
    fn ecc(&mut self, arguments: &str, fault: Option<String>) -> Outcome {
        let mut command = command(&format!("{arguments} --json --threads 1"));
        if let Some(fault) = &fault {
            command.env("LD_PRELOAD", &*SHIM).env("FAULT", fault);
        }
        let outcome = run(command.current_dir(&self.place), b"");
        let said = String::from_utf8_lossy(&outcome.output);
        self.history.push(format!("ecc {arguments}, fault {fault:?}: {:?} {said}", outcome.status));
        assert!(fault.is_some() || matches!(outcome.status, Some(0..=3)), "{}", outcome.messages);
        outcome
    }

    /// A kill, a failure of one step, or a failure of every step from one on.
    fn any_fault(&mut self, most_steps: usize) -> Option<String> {
        let kind = ["K", "K", "E", "F"][self.rng.usize(..4)];
        (self.rng.usize(..3) == 0).then(|| format!("{kind} {} 0", self.rng.usize(..most_steps)))
    }

    fn assert_nothing_is_lost(&self, before: &BTreeMap<String, Known>) {
        let holds_anything = |known: &Known| known.bytes.iter().any(|&byte| byte != 0);
        for (name, old) in before.iter().filter(|(_, old)| holds_anything(old)) {
            let is_mended_in_part = self.files.get(name).is_some_and(|now| {
                let is_no_worse = |at: usize| {
                    [&old.bytes, &old.good].iter().any(|then| then.get(at) == Some(&now.bytes[at]))
                };
                now.bytes.len() >= old.bytes.len().min(old.good.len())
                    && (0..now.bytes.len()).all(is_no_worse)
            });
            let is_mended = old.is_rotten() && (self.has(&old.good) || is_mended_in_part);
            assert!(self.has(&old.bytes) || is_mended, "the contents of {name} are lost");
        }
    }

    fn verify(&mut self) -> Outcome {
        let (before, plain_rot) = (self.on_disk(), self.plain_rot());
        let outcome = self.ecc("verify p", None);
        assert!(self.on_disk() == before, "verify wrote");
        assert!(outcome.status != Some(2), "{}", outcome.messages);
        assert!(outcome.status != Some(0) || plain_rot.is_empty(), "status 0 hides {plain_rot:?}");
        assert!(
            outcome.status != Some(1) || !self.is_within_parity(),
            "given up within the parity"
        );
        outcome
    }

    fn repair(&mut self) {
        let options = ["", "", "", "", "--damaged-only", "--force"][self.rng.usize(..6)];
        let arguments = format!("repair p {options}");
        if let Some(fault) = self.any_fault(24) {
            self.ecc(&arguments, Some(fault));
            let before = self.catch_up();
            self.assert_nothing_is_lost(&before);
            if self.rng.bool() {
                return;
            }
        }
        let foresight = if options.is_empty() {
            self.verify()
        } else {
            self.ecc(&format!("{arguments} --dry-run"), None)
        };
        let (plain_rot, is_within_parity) = (self.plain_rot(), self.is_within_parity());
        let outcome = self.ecc(&arguments, None);
        let before = self.catch_up();
        self.assert_nothing_is_lost(&before);

        assert_eq!(
            outcome.status,
            Some(if foresight.status == Some(1) { 1 } else { 0 }),
            "not as foretold"
        );
        let lists = |report: Value| ["repairable", "unrepairable"].map(|key| report[key].clone());
        assert_eq!(lists(outcome.json()), lists(foresight.json()), "not as foretold");
        for (name, old) in
            before.iter().filter(|(_, old)| old.is_fresh_edit && options != "--force")
        {
            assert!(self.files[name].bytes == old.bytes, "the edit of {name} is undone");
        }
        if is_within_parity {
            assert_eq!(outcome.status, Some(0), "given up within the parity");
            for name in plain_rot {
                assert!(
                    self.has(&before[&name].good) && !self.files[&name].is_rotten(),
                    "{name} is not mended"
                );
            }
            let is_due = |name: &&String| {
                options == "--force" || options.is_empty() && !before.contains_key(*name)
            };
            let absent = self.protected.keys().filter(is_due).find(|name| !self.is_at_home(name));
            assert_eq!(absent, None, "not brought back");
        }

        let once = self.on_disk();
        let again = self.ecc(&arguments, None);
        assert!(self.on_disk() == once, "a second repair does more");
        assert_eq!(again.status, outcome.status);
        if outcome.status == Some(0) && options.is_empty() {
            assert_eq!(self.verify().status, Some(0), "repaired, and not intact");
        }
    }

    fn recovery_files(&self) -> Vec<Vec<u8>> {
        let paths = fs::read_dir(&self.place).unwrap().map(|entry| entry.unwrap().path());
        let names =
            paths.filter(|path| path.file_name().unwrap().to_str().unwrap().starts_with("p.ecc"));
        names.map(|path| fs::read(path).unwrap()).collect()
    }

    fn renew(&mut self) {
        let current = |world: &Self| fs::read(world.place.path().join("p.ecc")).unwrap();
        let (old, before, plain_rot) = (current(self), self.on_disk(), self.plain_rot());
        let may_be_rot = |known: &Known| {
            known.is_recognisable() && !known.is_shifted() && self.is_within_parity()
        };
        let is_rot_at_stake =
            self.rotten().any(|(_, known)| !self.has(&known.good) && may_be_rot(known));
        let is_any_gone = self.protected.iter().any(|(name, (bytes, _))| {
            !bytes.is_empty() && !self.has(bytes) && !self.files.contains_key(name)
        });

        let fault = self.any_fault(60);
        let outcome = self.ecc("protect p --force", fault.clone());
        assert!(self.on_disk() == before, "protect wrote in the folder");
        if outcome.status != Some(0) && current(self) == old {
            let has_rot = self
                .files
                .values()
                .any(|known| known.is_rotten() || !known.is_fresh_edit && known.origin.is_none());
            // An empty file that took the name cannot be told from one that lost its bytes.
            let is_emptied = self.protected.iter().any(|(name, (bytes, _))| {
                let then = self.protected.values().filter(|(other, _)| other == bytes).count();
                let now = self.files.values().filter(|known| known.bytes == *bytes).count();
                now < then && self.files.get(name).is_some_and(|known| known.bytes.is_empty())
            });
            return assert!(fault.is_some() || has_rot || is_emptied, "refused for nothing");
        }
        assert!(plain_rot.is_empty(), "{plain_rot:?} are taken in");
        assert!(
            !(is_rot_at_stake || is_any_gone) || self.recovery_files().contains(&old),
            "the old parity is dropped"
        );
        self.take_as_protected();
        let report = self.verify().ends(0).json();
        assert_eq!(report["margin"], 1.0);
    }

    fn live(&mut self) {
        self.populate();
        self.ecc(&format!("protect p -r {}", self.percent), None).ends(0);
        self.take_as_protected();
        for _ in 0..ROUNDS {
            (0..self.rng.usize(1..5)).for_each(|_| self.happen());
            match self.rng.usize(..6) {
                0 => drop(self.verify()),
                1 | 2 => self.renew(),
                _ => self.repair(),
            }
        }
    }
}

/// Every second life, so that two tests share the work.
fn live_half(half: u64) {
    let wanted = std::env::var("ECC_LIVES").unwrap_or_else(|_| "0..300".to_owned());
    let (first, end) = wanted.split_once("..").expect("a range of seeds");
    let seeds = (first.parse().unwrap()..end.parse().unwrap()).chain(HARD_LIVES);
    let mut failed = Vec::new();
    for seed in seeds.filter(|seed| seed % 2 == half) {
        let mut world = World::new(seed);
        if catch_unwind(AssertUnwindSafe(|| world.live())).is_err() {
            println!("life {seed}, at {}%:\n  {}", world.percent, world.history.join("\n  "));
            failed.push(seed);
        }
    }
    assert_eq!(failed, [0; 0], "these lives broke a promise");
}

#[test]
fn even_lives_keep_the_promises() {
    live_half(0);
}

#[test]
fn odd_lives_keep_the_promises() {
    live_half(1);
}
