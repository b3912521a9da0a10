//! Timing: contestants take turns, and each keeps its fastest pass.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use gf_core::Backend;

use crate::core_pin::on_core;
use crate::options::{Options, Side};
use crate::row::{RELEASE, Row};
use crate::sibling::{self, Sibling};

/// Restores its input, does the work, checks the result, and returns the time of the work alone.
pub type Pass<'a> = Box<dyn FnMut() -> Duration + 'a>;

pub fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// A pass whose work must turn `input` into `expected`, unless that is empty.
pub fn pass<'a, T: Copy + PartialEq + 'a>(
    input: &[T],
    expected: &[T],
    mut work: impl FnMut(&mut [T]) + 'a,
) -> Pass<'a> {
    let (input, expected, mut buffer) = (input.to_vec(), expected.to_vec(), input.to_vec());
    Box::new(move || {
        buffer.copy_from_slice(&input);
        let time = timed(|| work(black_box(&mut buffer)));
        assert!(buffer == expected || expected.is_empty(), "a contestant gave a wrong result");
        time
    })
}

pub enum Peer<'a> {
    /// A crate, which is timed in the native build too.
    Rust(&'static str, Pass<'a>),
    /// A library or program that is the same in both builds.
    Foreign(&'static str, Pass<'a>),
    /// A name, and the command that installs it.
    Missing(&'static str, &'static str),
}

/// The ratios to reach against the first peer, on back ends without GFNI and with it.
#[derive(Clone, Copy)]
pub struct Targets {
    pub avx2: Option<f64>,
    pub gfni: Option<f64>,
}

impl Targets {
    pub const fn both(avx2: f64, gfni: f64) -> Self {
        Self { avx2: Some(avx2), gfni: Some(gfni) }
    }

    pub const fn same(target: f64) -> Self {
        Self::both(target, target)
    }

    pub const fn gfni(target: f64) -> Self {
        Self { avx2: None, gfni: Some(target) }
    }
}

#[derive(Clone, Copy)]
pub struct Workload<'a> {
    pub name: &'a str,
    /// The name of the workload whose peers do the same work, if that is another.
    pub work: &'a str,
    /// The words, blocks or stripes in one pass.
    pub items: usize,
    pub backend: Backend,
    pub target: Option<f64>,
    pub rounds: usize,
    /// A turn repeats its pass for this long, so that short passes meet warm caches too.
    pub turn: Duration,
    /// Whether release 1.0.0 is timed too. With no peer, the target is against that.
    pub is_released: bool,
    /// Whether the sides use several cores.
    pub has_threads: bool,
}

pub struct Race<'a> {
    pub options: &'a Options,
    native: Option<Sibling>,
    released: Option<Sibling>,
    rows: Vec<Row>,
}

impl Workload<'_> {
    /// The fastest pass of one turn.
    fn take_turn(&self, round: usize, pass: &mut Pass<'_>) -> Duration {
        let mut passes = || {
            let start = Instant::now();
            let mut best: Duration = pass();
            while start.elapsed() < self.turn {
                best = best.min(pass());
            }
            best
        };
        if self.has_threads { passes() } else { on_core(round, passes) }
    }
}

impl<'a> Race<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        let start = |program: &Option<std::path::PathBuf>, side: Side| {
            program.as_deref().map(|program| Sibling::start(program, side, options)).transpose()
        };
        let native: Option<Sibling> = start(&options.native, Side::RustPeers)?;
        Ok(Self {
            options,
            native,
            released: start(&options.released, Side::Ours)?,
            rows: Vec::new(),
        })
    }

    pub fn backend(&self) -> Backend {
        self.options.backend.unwrap_or_else(Backend::best)
    }

    pub fn wants(&self, workload: &str) -> bool {
        workload.starts_with(&self.options.filter)
    }

    /// Whether any workload with this prefix may be wanted.
    pub fn wants_family(&self, prefix: &str) -> bool {
        self.wants(prefix) || self.options.filter.starts_with(prefix)
    }

    /// A workload on the chosen back end.
    pub fn workload<'n>(&self, name: &'n str, items: usize, targets: Targets) -> Workload<'n> {
        let backend: Backend = self.backend();
        let target: Option<f64> = match backend {
            Backend::Avx512Gfni => targets.gfni,
            Backend::Avx2Gfni | Backend::Avx2 => targets.avx2,
            _ => None,
        };
        let turn = Duration::from_millis(6);
        Workload {
            name,
            work: name,
            items,
            backend,
            target,
            rounds: 16,
            turn,
            is_released: true,
            has_threads: false,
        }
    }

    /// In another build: takes the turns of one side.
    fn serve(side: Side, workload: &Workload<'_>, ours: &mut Pass<'_>, peers: &mut [Peer<'_>]) {
        for round in 0..workload.rounds {
            if side == Side::Ours && workload.is_released {
                sibling::serve(workload.name, || workload.take_turn(round, ours));
            }
            for peer in peers.iter_mut() {
                if let (Side::RustPeers, Peer::Rust(_, pass)) = (side, peer) {
                    sibling::serve(workload.name, || workload.take_turn(round, pass));
                }
            }
        }
    }

    pub fn run(&mut self, workload: &Workload<'_>, mut ours: Pass<'_>, mut peers: Vec<Peer<'_>>) {
        if !self.wants(workload.name) {
            return;
        }
        if let Some(side) = self.options.serve {
            return Self::serve(side, workload, &mut ours, &mut peers);
        }
        let per_item = |time: Duration| time.as_nanos() as f64 / workload.items as f64;
        let mut row = Row {
            workload: workload.name.to_owned(),
            work: workload.work.to_owned(),
            backend: workload.backend,
            target: workload.target,
            ours: f64::INFINITY,
            released: None,
            peers: Vec::new(),
            missing: Vec::new(),
        };
        for round in 0..workload.rounds {
            row.ours = row.ours.min(per_item(workload.take_turn(round, &mut ours)));
            if let Some(released) = self.released.as_mut().filter(|_| workload.is_released) {
                let time: f64 = per_item(released.turn(workload.name));
                row.released = Some(row.released.map_or(time, |best| best.min(time)));
            }
            for (index, peer) in peers.iter_mut().enumerate() {
                match peer {
                    Peer::Rust(name, pass) => {
                        let native: Option<Duration> =
                            self.native.as_mut().map(|native| native.turn(workload.name));
                        row.enter(
                            name,
                            per_item(
                                workload
                                    .take_turn(round, pass)
                                    .min(native.unwrap_or(Duration::MAX)),
                            ),
                        );
                    }
                    Peer::Foreign(name, pass) => {
                        row.enter(name, per_item(workload.take_turn(round, pass)))
                    }
                    Peer::Missing(name, install) => {
                        row.missing.push((name, install));
                        row.target = row.target.filter(|_| index > 0);
                    }
                }
            }
        }
        if peers.is_empty() {
            row.peers.extend(row.released.map(|time| (RELEASE, time)));
        }
        if row.is_from_sweep() {
            row.peers.sort_by(|a, b| a.1.total_cmp(&b.1));
        }
        self.rows.push(row);
    }

    /// The rows so far. A peer has its best time for its work in any of them, so that a slow spell
    /// of the machine cannot flatter us.
    pub fn take_rows(&mut self) -> Vec<Row> {
        let mut rows: Vec<Row> = std::mem::take(&mut self.rows);
        let times: Vec<(String, Vec<(&'static str, f64)>)> =
            rows.iter().map(|row| (row.work.clone(), row.peers.clone())).collect();
        for (work, peers) in times {
            for row in rows.iter_mut().filter(|row| row.work == work) {
                peers.iter().for_each(|&(peer, time)| row.enter(peer, time));
            }
        }
        rows
    }
}
