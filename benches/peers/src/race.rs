//! Timing: contestants take turns, and each keeps its fastest pass.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use gf_core::Backend;

use crate::Options;
use crate::native::{self, NativeBuild};
use crate::report::{self, Row};

const ROUNDS: usize = 24;
/// A turn repeats its pass for this long, so that short passes meet warm caches too.
const TURN: Duration = Duration::from_millis(8);

/// Restores its input, does the work, checks the result, and returns the time of the work alone.
pub type Pass<'a> = Box<dyn FnMut() -> Duration + 'a>;

pub fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// A pass whose work must turn `input` into `expected`.
pub fn pass<'a, T: Copy + PartialEq + 'a>(
    input: &[T],
    expected: &[T],
    mut work: impl FnMut(&mut [T]) + 'a,
) -> Pass<'a> {
    let (input, expected, mut buffer) = (input.to_vec(), expected.to_vec(), input.to_vec());
    Box::new(move || {
        buffer.copy_from_slice(&input);
        let time = timed(|| work(black_box(&mut buffer)));
        assert!(buffer == expected, "a contestant gave a wrong result");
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

pub struct Workload<'a> {
    pub name: &'a str,
    /// The words, blocks or stripes in one pass.
    pub items: usize,
    pub backend: Backend,
    /// The ratio to reach against the first peer.
    pub target: Option<f64>,
}

pub struct Race<'a> {
    pub options: &'a Options,
    native: Option<NativeBuild>,
    rows: Vec<Row>,
}

/// The fastest pass of one turn.
fn turn(pass: &mut Pass<'_>) -> Duration {
    let (start, mut best) = (Instant::now(), pass());
    while start.elapsed() < TURN {
        best = best.min(pass());
    }
    best
}

impl<'a> Race<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        Ok(Self { options, native: NativeBuild::start(options)?, rows: Vec::new() })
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

    /// A workload on the chosen back end. Its target is one for CPUs with GFNI, running their best.
    pub fn workload<'n>(&self, name: &'n str, items: usize, target: Option<f64>) -> Workload<'n> {
        let backend = self.backend();
        let applies = backend == Backend::best()
            && matches!(backend, Backend::Avx512Gfni | Backend::Avx2Gfni);
        Workload { name, items, backend, target: target.filter(|_| applies) }
    }

    pub fn run(&mut self, workload: &Workload<'_>, ours: Pass<'_>, peers: Vec<Peer<'_>>) {
        self.run_rounds(workload, ROUNDS, ours, peers);
    }

    pub fn run_rounds(
        &mut self,
        workload: &Workload<'_>,
        rounds: usize,
        mut ours: Pass<'_>,
        mut peers: Vec<Peer<'_>>,
    ) {
        if !self.wants(workload.name) {
            return;
        }
        if self.options.rust_peers_only {
            for _ in 0..rounds {
                for peer in &mut peers {
                    if let Peer::Rust(_, pass) = peer {
                        native::serve(workload.name, || turn(pass));
                    }
                }
            }
            return;
        }
        let per_item = |time: Duration| time.as_nanos() as f64 / workload.items as f64;
        let mut row = Row::new(workload);
        for _ in 0..rounds {
            row.ours = row.ours.min(per_item(turn(&mut ours)));
            for (index, peer) in peers.iter_mut().enumerate() {
                match peer {
                    Peer::Rust(name, pass) => {
                        let native = self.native.as_mut().map(|native| native.turn(workload.name));
                        row.enter(name, per_item(turn(pass).min(native.unwrap_or(Duration::MAX))));
                    }
                    Peer::Foreign(name, pass) => row.enter(name, per_item(turn(pass))),
                    Peer::Missing(name, install) => {
                        row.missing.push((name, install));
                        row.target = row.target.filter(|_| index > 0);
                    }
                }
            }
        }
        self.record(row);
    }

    fn record(&mut self, row: Row) {
        match self.options.json {
            true => println!("{}", row.json()),
            false => row.print(self.rows.is_empty()),
        }
        self.rows.push(row);
    }

    pub fn finish(self) -> Result<()> {
        if self.options.rust_peers_only {
            return Ok(());
        }
        ensure!(!self.rows.is_empty(), "no workload starts with '{}'", self.options.filter);
        report::summarize(&self.rows);
        self.options.chart.as_deref().map_or(Ok(()), |path| report::chart(&self.rows, path))
    }
}
