use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use block_code::testing::Noise;
use block_code::{Symbol, prelude::*};
use gf_core::Backend;
use reed_solomon::{ReedSolomon, standards};

use super::POOL;
use crate::foreign::libfec::{self, Libfec};
use crate::race::{Pass, Peer, Race, Targets, Workload, pass, timed};

#[derive(Clone, Copy, PartialEq)]
pub enum Job {
    Encode,
    Errors(usize),
    Erasures(usize),
    /// Random symbols, which a decoder may refuse or miscorrect.
    Noise,
}

/// Words laid end to end, before and after a job.
pub struct Pool<S> {
    job: Job,
    pub n: usize,
    k: usize,
    pub input: Vec<S>,
    pub sent: Vec<S>,
    erasures: Vec<Vec<usize>>,
}

impl<S: Symbol> Pool<S> {
    pub fn new(code: &impl BlockCode<Symbol = S>, job: Job, words: usize) -> Self {
        let (n, k) = (code.n(), code.k());
        let mut noise = Noise::new(255);
        let sent: Vec<S> = (0..words).flat_map(|_| noise.codeword(code)).collect();
        let mut input: Vec<S> = sent.clone();
        let mut erasures: Vec<Vec<usize>> = Vec::new();
        for word in input.chunks_exact_mut(n) {
            let positions: Vec<usize> = match job {
                Job::Encode if !code.starts_with_message() => {
                    let received: Vec<S> = word.to_vec();
                    code.extract_message(&received, &mut word[..k]).expect("the lengths fit");
                    Vec::new()
                }
                Job::Encode => (k..n).collect(),
                Job::Errors(count) | Job::Erasures(count) => noise.positions(count, n),
                Job::Noise => (0..n).collect(),
            };
            noise.damage(word, &positions, code.q());
            erasures.push(if let Job::Erasures(_) = job { positions } else { Vec::new() });
        }
        Self { job, n, k, input, sent, erasures }
    }

    /// What a pass must give; for noise, anything.
    fn expected<'a, T>(&self, result: &'a [T]) -> &'a [T] {
        if self.job == Job::Noise { &[] } else { result }
    }

    pub fn ours<'a>(&'a self, code: &'a impl BlockCode<Symbol = S>) -> Pass<'a> {
        pass(&self.input, self.expected(&self.sent), move |words| {
            let words = words.chunks_exact_mut(self.n);
            match self.job {
                Job::Encode => words.for_each(|word| assert!(code.encode(word).is_ok())),
                Job::Errors(count) => {
                    words.for_each(|word| assert!(code.correct(word) == Ok(count)))
                }
                Job::Erasures(count) => words.zip(&self.erasures).for_each(|(word, erasures)| {
                    assert!(code.correct_with_erasures(word, erasures) == Ok(count));
                }),
                Job::Noise => words.for_each(|word| _ = black_box(code.correct(word))),
            }
        })
    }

    pub fn many<'a>(&'a self, code: &'a impl BlockCode<Symbol = S>) -> Pass<'a> {
        pass(&self.input, &self.sent, |words| {
            assert!(code.correct_many(words, &mut |_, _| ()) == Ok(0))
        })
    }

    pub fn libfec<T: libfec::Symbol + From<S> + PartialEq + 'static>(
        &self,
        polynomial: u32,
    ) -> Peer<'_> {
        let Some(mut peer) = Libfec::<T>::new(polynomial, self.n, self.k) else {
            return Peer::Missing("libfec", libfec::INSTALL);
        };
        let widen = |words: &[S]| words.iter().map(|&symbol| T::from(symbol)).collect::<Vec<T>>();
        let work = move |words: &mut [T]| {
            for (word, erasures) in words.chunks_exact_mut(self.n).zip(&self.erasures) {
                match self.job {
                    Job::Encode => peer.encode(word),
                    _ => assert!(peer.correct(word, erasures) || self.job == Job::Noise),
                }
            }
        };
        Peer::Foreign("libfec", pass(&widen(&self.input), self.expected(&widen(&self.sent)), work))
    }
}

impl Pool<u8> {
    pub fn rust_peer(&self) -> Peer<'_> {
        let (n, k) = (self.n, self.k);
        if self.job == Job::Encode {
            let encoder = reed_solomon_crate::Encoder::new(n - k);
            let work = move |words: &mut [u8]| {
                for (data, parity) in words.chunks_exact_mut(n).map(|word| word.split_at_mut(k)) {
                    parity.copy_from_slice(encoder.encode(data).ecc());
                }
            };
            return Peer::Rust("reed-solomon 0.2", pass(&self.input, &self.sent, work));
        }
        let mut decoder = fec::reed_solomon::Decoder::new(0x11d, 0, 1, n - k);
        let expected: Vec<u8> = self.sent.chunks(n).flat_map(|word| &word[..k]).copied().collect();
        let narrow = |list: &Vec<usize>| list.iter().map(|&position| position as u8).collect();
        let erasures: Vec<Vec<u8>> = self.erasures.iter().map(narrow).collect();
        let work = move |messages: &mut [u8]| {
            let words = self.input.chunks_exact(n).zip(&erasures);
            for ((word, erasures), message) in words.zip(messages.chunks_exact_mut(k)) {
                let outcome = match erasures.is_empty() {
                    true => decoder.decode(word, message),
                    false => decoder.decode_with_erasures(word, erasures, message),
                };
                assert!(outcome.is_ok() || self.job == Job::Noise);
            }
        };
        Peer::Rust("fec", pass(&vec![0; expected.len()], self.expected(&expected), work))
    }
}

/// Each workload's name, lengths, job and targets, and its target on portable code if it is run there.
type ByteWorkload = (&'static str, (usize, usize), Job, Targets, Option<f64>);

const BYTE_WORKLOADS: [ByteWorkload; 8] = [
    ("rs255-encode", (255, 223), Job::Encode, Targets::both(40.0, 95.0), Some(4.0)),
    ("rs255-clean", (255, 223), Job::Errors(0), Targets::both(45.0, 110.0), Some(4.0)),
    ("rs255-1err", (255, 223), Job::Errors(1), Targets::gfni(40.0), None),
    ("rs255-8err", (255, 223), Job::Errors(8), Targets::gfni(25.0), None),
    ("rs255-16err", (255, 223), Job::Errors(16), Targets::both(25.0, 40.0), Some(1.5)),
    ("rs255-32eras", (255, 223), Job::Erasures(32), Targets::both(20.0, 40.0), None),
    ("rs204-encode", (204, 188), Job::Encode, Targets::both(29.0, 85.0), None),
    ("rs204-8err", (204, 188), Job::Errors(8), Targets::gfni(20.0), None),
];

pub fn code_on(backend: Backend, (n, k): (usize, usize)) -> Result<ReedSolomon> {
    Ok(ReedSolomon::new(n, k)?.to_builder().backend(backend).build()?)
}

fn bytes(
    race: &mut Race<'_>,
    workload: &Workload<'_>,
    lengths: (usize, usize),
    job: Job,
) -> Result<()> {
    if race.wants(workload.name) {
        let code: ReedSolomon = code_on(workload.backend, lengths)?;
        let pool = Pool::new(&code, job, POOL);
        race.run(workload, pool.ours(&code), vec![pool.rust_peer(), pool.libfec::<u8>(0x11d)]);
    }
    Ok(())
}

fn many(race: &mut Race<'_>) -> Result<()> {
    let code: ReedSolomon = code_on(race.backend(), (255, 223))?;
    let pool = Pool::new(&code, Job::Errors(16), POOL);
    let ours = pool.many(&code);
    let workload = race.workload("rs255-many-16err", POOL, Targets::both(38.0, 65.0));
    race.run(&Workload { work: "rs255-16err", ..workload }, ours, vec![pool.rust_peer()]);
    Ok(())
}

/// A receiver that decodes a frame now and then: between words, other work fills the core's caches.
fn cold(race: &mut Race<'_>) -> Result<()> {
    const WORDS: usize = 32;
    fn coldly<'a>(
        pool: &'a Pool<u8>,
        mut decode: impl FnMut(&mut [u8], &mut [u8]) + 'a,
    ) -> Pass<'a> {
        let mut other_work: Vec<u8> = vec![0; 8 << 20];
        Box::new(move || {
            let words = pool.input.chunks(pool.n).zip(pool.sent.chunks(pool.n));
            let one = |(received, sent): (&[u8], &[u8])| {
                other_work
                    .iter_mut()
                    .step_by(64)
                    .for_each(|byte| *byte = black_box(byte.wrapping_add(1)));
                let (mut word, mut message) = (received.to_vec(), vec![0; pool.k]);
                let time: Duration = timed(|| decode(&mut word, &mut message));
                assert!(message == sent[..pool.k]);
                time
            };
            words.map(one).sum()
        })
    }
    let code: ReedSolomon = code_on(race.backend(), (255, 223))?;
    let pool = Pool::new(&code, Job::Errors(8), WORDS);
    let mut peer = fec::reed_solomon::Decoder::new(0x11d, 0, 1, 32);
    let ours = coldly(&pool, |word, message| {
        assert!(code.correct(word).and(code.extract_message(word, message)).is_ok())
    });
    let theirs = coldly(&pool, move |word, message| assert!(peer.decode(word, message).is_ok()));
    let workload = race.workload("rs255-cold-8err", WORDS, Targets { avx2: None, gfni: None });
    race.run(&workload, ours, vec![Peer::Rust("fec", theirs)]);
    Ok(())
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    for (name, lengths, job, targets, portable_target) in BYTE_WORKLOADS {
        let mut workload: Workload<'_> = race.workload(name, POOL, targets);
        if workload.backend == Backend::Portable {
            workload.target = portable_target;
        }
        bytes(race, &workload, lengths, job)?;
        for (backend, target) in
            [(Backend::Avx2, targets.avx2), (Backend::Portable, portable_target)]
        {
            let is_lesser: bool = race.options.backend.is_none() && backend != workload.backend;
            if portable_target.is_some() && is_lesser && backend.is_available() {
                let name: &str = &format!("{name}-{backend}");
                bytes(race, &Workload { name, backend, target, ..workload }, lengths, job)?;
            }
        }
    }
    many(race)?;
    cold(race)?;
    let code = standards::KP4.backend(race.backend()).build()?;
    for (name, job, targets) in [
        ("rs544-encode", Job::Encode, Targets::both(25.0, 60.0)),
        ("rs544-clean", Job::Errors(0), Targets::gfni(30.0)),
        ("rs544-15err", Job::Errors(code.t()), Targets::both(17.0, 32.0)),
        ("rs544-30eras", Job::Erasures(code.parity_len()), Targets { avx2: None, gfni: None }),
    ] {
        if race.wants(name) {
            let pool = Pool::new(&code, job, POOL);
            race.run(
                &race.workload(name, POOL, targets),
                pool.ours(&code),
                vec![pool.libfec::<u32>(0x409)],
            );
        }
    }
    Ok(())
}
