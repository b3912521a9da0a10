use anyhow::Result;
use block_code::testing::Noise;
use block_code::{BlockCode, Code, Symbol};
use gf_core::Backend;
use reed_solomon::{ReedSolomon, standards};

use super::POOL;
use crate::foreign::libfec::{self, Libfec};
use crate::race::{Pass, Peer, Race, Workload, pass};

#[derive(Clone, Copy, PartialEq)]
enum Job {
    Encode,
    Errors(usize),
    Erasures(usize),
}

/// Words laid end to end, before and after a job.
struct Pool<S> {
    job: Job,
    n: usize,
    k: usize,
    input: Vec<S>,
    sent: Vec<S>,
    erasures: Vec<Vec<usize>>,
}

impl<S: Symbol> Pool<S> {
    fn new(code: &impl BlockCode<Symbol = S>, job: Job) -> Self {
        let (n, k, mut noise) = (code.n(), code.k(), Noise::new(255));
        let sent: Vec<S> = (0..POOL).flat_map(|_| noise.codeword(code)).collect();
        let (mut input, mut erasures) = (sent.clone(), Vec::new());
        for word in input.chunks_exact_mut(n) {
            let positions = match job {
                Job::Encode => (k..n).collect(),
                Job::Errors(count) | Job::Erasures(count) => noise.positions(count, n),
            };
            noise.damage(word, &positions, code.q());
            erasures.push(if let Job::Erasures(_) = job { positions } else { Vec::new() });
        }
        Self { job, n, k, input, sent, erasures }
    }

    fn ours<'a>(&'a self, code: &'a impl BlockCode<Symbol = S>) -> Pass<'a> {
        pass(&self.input, &self.sent, move |words| {
            let words = words.chunks_exact_mut(self.n);
            match self.job {
                Job::Encode => words.for_each(|word| assert!(code.encode(word).is_ok())),
                Job::Errors(count) => {
                    words.for_each(|word| assert!(code.correct(word) == Ok(count)))
                }
                Job::Erasures(count) => words.zip(&self.erasures).for_each(|(word, erasures)| {
                    assert!(code.correct_with_erasures(word, erasures) == Ok(count));
                }),
            }
        })
    }

    fn libfec<T: libfec::Symbol + From<S> + PartialEq + 'static>(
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
                    _ => assert!(peer.correct(word, erasures)),
                }
            }
        };
        Peer::Foreign("libfec", pass(&widen(&self.input), &widen(&self.sent), work))
    }
}

impl Pool<u8> {
    fn rust_peer(&self) -> Peer<'_> {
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
                assert!(outcome.is_ok());
            }
        };
        Peer::Rust("fec", pass(&vec![0; expected.len()], &expected, work))
    }
}

/// Each workload's name, lengths, job and target; then its targets on AVX2 and on portable code.
type ByteWorkload = (&'static str, (usize, usize), Job, f64, Option<[f64; 2]>);

const BYTE_WORKLOADS: [ByteWorkload; 8] = [
    ("rs255-encode", (255, 223), Job::Encode, 75.0, Some([12.0, 4.0])),
    ("rs255-clean", (255, 223), Job::Errors(0), 75.0, Some([12.0, 4.0])),
    ("rs255-1err", (255, 223), Job::Errors(1), 40.0, None),
    ("rs255-8err", (255, 223), Job::Errors(8), 25.0, None),
    ("rs255-16err", (255, 223), Job::Errors(16), 30.0, Some([6.0, 1.5])),
    ("rs255-32eras", (255, 223), Job::Erasures(32), 25.0, None),
    ("rs204-encode", (204, 188), Job::Encode, 50.0, None),
    ("rs204-8err", (204, 188), Job::Errors(8), 20.0, None),
];

fn bytes(
    race: &mut Race<'_>,
    workload: &Workload<'_>,
    (n, k): (usize, usize),
    job: Job,
) -> Result<()> {
    if race.wants(workload.name) {
        let code = ReedSolomon::new(n, k)?.to_builder().backend(workload.backend).build()?;
        let pool = Pool::new(&code, job);
        race.run(workload, pool.ours(&code), vec![pool.rust_peer(), pool.libfec::<u8>(0x11d)]);
    }
    Ok(())
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    for (name, lengths, job, target, lesser_targets) in BYTE_WORKLOADS {
        let lesser = [Backend::Avx2, Backend::Portable]
            .into_iter()
            .zip(lesser_targets.into_iter().flatten());
        let mut workload = race.workload(name, POOL, Some(target));
        let own = lesser.clone().find(|&(backend, _)| backend == workload.backend);
        workload.target = workload.target.or(own.map(|(_, target)| target));
        bytes(race, &workload, lengths, job)?;
        for (backend, target) in lesser {
            if race.options.backend.is_none()
                && backend.is_available()
                && backend != workload.backend
            {
                let name = &format!("{name}-{backend}");
                bytes(
                    race,
                    &Workload { name, items: POOL, backend, target: Some(target) },
                    lengths,
                    job,
                )?;
            }
        }
    }
    let code = standards::KP4.backend(race.backend()).build()?;
    for (name, job, target) in [
        ("rs544-encode", Job::Encode, 40.0),
        ("rs544-clean", Job::Errors(0), 30.0),
        ("rs544-15err", Job::Errors(code.t()), 12.0),
    ] {
        let (pool, workload) = (Pool::new(&code, job), race.workload(name, POOL, Some(target)));
        race.run(&workload, pool.ours(&code), vec![pool.libfec::<u32>(0x409)]);
    }
    Ok(())
}
