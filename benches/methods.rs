//! What each special method gains: a workload that it serves, timed with it and without.
//!
//! `cargo bench -p benches --features force --bench methods [FILTER]`

use std::hint::black_box;
use std::time::{Duration, Instant};

use algebraic_decoder::choice::Method::{self, *};
use algebraic_decoder::choice::force;
use block_code::internal::Locating as _;
use block_code::testing::Noise;
use block_code::{Code as _, Correct as _, CorrectErasures as _, Encode as _, Interleaved};
use reed_solomon::gf_core::{Element, Gf};
use reed_solomon::shards::{Construction, ShardCodec};
use reed_solomon::{Backend, Builder};

const WORDS: usize = 256;

#[derive(Clone, Copy, Debug)]
enum Job {
    Encode,
    EncodeMany,
    Errors(usize),
    ErrorsMany(usize),
    /// Errors whose positions are asked for, as the C library does.
    Located(usize),
    /// As many as there is parity.
    Erasures,
    /// Builds the code, and encodes one word.
    Once,
    /// A block of this depth.
    EncodeBlock(usize),
    ErasedRows(usize),
}

#[derive(Clone, Copy, Debug)]
enum Workload {
    /// The bits in a symbol, n and k.
    Rs(u32, usize, usize, Job),
    /// m, t, the bytes of data, and the errors.
    Bch(usize, usize, usize, usize),
    /// The same with no heap.
    InlineBch(usize, usize, usize, usize),
    /// The data and parity shards, their length, and the shards lost; with none it encodes.
    Shards(usize, usize, usize, usize),
    /// Encodes shards that start 16 bytes into a cache line.
    Unaligned(usize, usize, usize),
}

use {Backend::*, Job::*, Workload::*};

const BEST: Option<Backend> = None;

#[rustfmt::skip]
const CASES: &[(Method, Option<Backend>, Workload)] = &[
    (ShortParity, Some(Avx2), Rs(8, 26, 16, Encode)),
    (ShortParity, Some(Avx2), Rs(8, 26, 16, Errors(0))),
    (Halves, Some(Avx2), Rs(8, 255, 223, Encode)),
    (SyndromesByThirds, Some(Avx2), Rs(8, 255, 223, Errors(0))),
    (SyndromesByThirds, Some(Avx2), Rs(8, 255, 223, Errors(1))),
    (DoubleSteps, Some(Avx2), Rs(8, 255, 223, Errors(16))),
    (DoubleSteps, BEST, Rs(8, 255, 223, Errors(16))),
    (RootsByThirds, Some(Avx2), Rs(8, 255, 223, Errors(16))),
    (ConstantPowers, Some(Avx2), Rs(8, 26, 16, Once)),
    (OneError, Some(Avx2), Rs(8, 26, 16, Errors(1))),
    (Filling, BEST, Rs(8, 255, 223, Erasures)),
    (Places, Some(Avx2), Rs(8, 255, 223, Located(16))),
    (Lanes, Some(Avx2), Rs(8, 255, 223, ErrorsMany(0))),
    (Lanes, Some(Avx2), Rs(8, 72, 64, ErrorsMany(0))),
    (Lanes, BEST, Rs(8, 255, 223, ErrorsMany(0))),
    (Lanes, BEST, Rs(8, 72, 64, ErrorsMany(0))),
    (LaneSolver, Some(Avx2), Rs(8, 255, 223, ErrorsMany(16))),
    (LaneSolver, BEST, Rs(8, 255, 223, ErrorsMany(16))),
    (Rows, Some(Avx2), Rs(8, 204, 188, EncodeBlock(256))),
    (Rows, BEST, Rs(8, 204, 188, EncodeBlock(256))),
    (Gather, BEST, Rs(8, 255, 223, EncodeBlock(5))),
    (Method::ErasedRows, BEST, Rs(8, 208, 192, Job::ErasedRows(182))),
    (Slices, Some(Avx2), Rs(10, 544, 514, Encode)),
    (WideDigits, Some(Avx2), Rs(10, 544, 514, Encode)),
    (WideDigits, Some(Avx2), Rs(12, 2000, 1976, Encode)),
    (Pairs, Some(Avx2), Rs(10, 544, 514, EncodeMany)),
    (Matrix, BEST, Rs(15, 74, 64, Encode)),
    (Phases, BEST, Rs(10, 544, 514, Encode)),
    (SyndromeMatrix, BEST, Rs(10, 544, 514, Errors(1))),
    (SyndromeMatrix, Some(Avx2), Rs(10, 80, 64, Errors(1))),
    (Chirp, BEST, Rs(10, 1023, 823, Errors(4))),
    (Multiples, Some(Portable), Rs(8, 255, 223, Errors(16))),
    (VectorSolver, BEST, Rs(10, 544, 514, Errors(15))),
    (Formulas, BEST, Rs(10, 544, 514, Errors(3))),
    (Formulas, BEST, InlineBch(13, 4, 512, 4)),
    (Traces, BEST, Rs(10, 544, 514, Errors(15))),
    (VectorValues, BEST, Rs(10, 544, 514, Errors(15))),
    (VectorValues, BEST, Rs(10, 1023, 923, Errors(50))),
    (Carryless, BEST, Bch(13, 8, 512, 0)),
    (ByWords, BEST, Bch(8, 4, 16, 0)),
    (ByteTables, BEST, Bch(6, 2, 4, 0)),
    (FewErrors, BEST, Bch(13, 8, 512, 2)),
    (Unrolled, BEST, Bch(13, 8, 512, 8)),
    (Splitting, BEST, InlineBch(13, 8, 512, 8)),
    (Lists, Some(Avx2), Shards(10, 4, 1280, 0)),
    (Lists, BEST, Shards(10, 4, 1280, 0)),
    (Stagger, Some(Avx2), Shards(10, 4, 65536, 0)),
    (Alignment, BEST, Unaligned(10, 4, 65536)),
    (FewLosses, BEST, Shards(10, 4, 1280, 2)),
    (Transform, BEST, Shards(32, 32, 1024, 0)),
    (Fusion, BEST, Shards(32, 32, 1024, 0)),
];

/// The fastest of some passes. The input is restored outside the timing.
fn fastest<T: Clone>(input: &[T], mut work: impl FnMut(&mut [T])) -> Duration {
    let (started, mut best) = (Instant::now(), Duration::MAX);
    let mut buffer = input.to_vec();
    while started.elapsed() < Duration::from_millis(8) {
        buffer.clone_from_slice(input);
        let start = Instant::now();
        work(black_box(&mut buffer));
        best = best.min(start.elapsed());
    }
    best
}

fn reed_solomon<E: Element>(bits: u32, n: usize, k: usize, job: Job, backend: Backend) -> Duration {
    let builder = Builder::new(Gf::<E>::new(1 << bits).unwrap(), n, k).backend(backend);
    let (code, mut noise) = (builder.clone().build().unwrap(), Noise::new(1));
    let mut words: Vec<E> = (0..WORDS).flat_map(|_| noise.codeword(&code)).collect();
    if let Errors(count) | ErrorsMany(count) | Located(count) = job {
        for word in words.chunks_mut(n) {
            let positions = noise.positions(count, n);
            noise.damage(word, &positions, code.q());
        }
    }
    if let EncodeBlock(depth) | Job::ErasedRows(depth) = job {
        words.truncate(n * depth);
        Interleaved::new(&code, depth).unwrap().encode(&mut words).unwrap();
        words[..depth * (n - k)].fill(E::ZERO);
    }
    if let Erasures = job {
        words.chunks_mut(n).for_each(|word| word[..n - k].fill(E::ZERO));
    }
    let rows: Vec<usize> = (0..n - k).collect();
    fastest(&words, |words| match job {
        Encode => words.chunks_mut(n).for_each(|word| code.encode(word).unwrap()),
        EncodeMany => code.encode_many(words).unwrap(),
        Errors(count) => {
            words.chunks_mut(n).for_each(|word| assert_eq!(code.correct(word), Ok(count)))
        }
        Located(count) => words.chunks_mut(n).for_each(|word| {
            assert_eq!(code.correct_and_locate(word, &[], |at| _ = black_box(at)), Ok(count))
        }),
        Erasures => words
            .chunks_mut(n)
            .for_each(|word| assert!(code.correct_with_erasures(word, &rows).is_ok())),
        ErrorsMany(_) => assert_eq!(code.correct_many(words, &mut |_, _| ()), Ok(0)),
        Once => words
            .chunks_mut(n)
            .for_each(|word| builder.clone().build().unwrap().encode(word).unwrap()),
        EncodeBlock(depth) => code.encode_columns(words, depth).unwrap(),
        Job::ErasedRows(depth) => assert_eq!(code.correct_erased_rows(words, depth, &rows), Ok(0)),
    }) / WORDS as u32
}

fn sectors(code: &bch::BinaryBch, errors: usize) -> Duration {
    let (len, mut noise) = (code.k() / 8, Noise::new(2));
    let n = len + code.parity_bytes();
    let mut words: Vec<u8> = noise.symbols(WORDS * n, 256);
    for (data, parity) in words.chunks_mut(n).map(|word| word.split_at_mut(len)) {
        code.encode_bytes(data, parity).unwrap();
        noise
            .positions(errors, 8 * len)
            .into_iter()
            .for_each(|bit| data[bit / 8] ^= 1 << (bit % 8));
    }
    fastest(&words, |words| {
        for (data, parity) in words.chunks_mut(n).map(|word| word.split_at_mut(len)) {
            assert_eq!(code.correct_bytes(data, parity, usize::MAX), Ok(errors));
        }
    }) / WORDS as u32
}

fn stripes(
    [data, parity, len]: [usize; 3],
    lost: usize,
    offset: usize,
    backend: Backend,
) -> Duration {
    let codec = ShardCodec::with_construction(data, parity, Construction::Vandermonde);
    let codec = codec.unwrap().with_backend(backend).unwrap();
    let mut noise = Noise::new(3);
    let losses: Vec<_> = (0..WORDS).map(|_| noise.positions(lost, data + parity)).collect();
    fastest(&noise.symbols((data + parity) * len + 64 + offset, 256), |bytes: &mut [u8]| {
        let start = bytes.as_ptr().align_offset(64) + offset;
        let mut shards: Vec<_> = bytes[start..].chunks_mut(len).take(data + parity).collect();
        for missing in &losses {
            if lost == 0 { codec.encode(&mut shards) } else { codec.rebuild(&mut shards, missing) }
                .unwrap();
        }
    }) / WORDS as u32
}

fn time(workload: Workload, backend: Backend) -> Duration {
    let bch = |m, t, bytes: usize| {
        bch::standards::linux(m, t).unwrap().data_bits(8 * bytes).backend(backend)
    };
    match workload {
        Rs(bits @ ..=8, n, k, job) => reed_solomon::<u8>(bits, n, k, job, backend),
        Rs(bits, n, k, job) => reed_solomon::<u16>(bits, n, k, job, backend),
        Bch(m, t, bytes, errors) => sectors(&bch(m, t, bytes).build().unwrap(), errors),
        InlineBch(m, t, bytes, errors) => {
            sectors(&bch(m, t, bytes).build_inline().unwrap(), errors)
        }
        Shards(data, parity, len, lost) => stripes([data, parity, len], lost, 0, backend),
        Unaligned(data, parity, len) => stripes([data, parity, len], 0, 16, backend),
    }
}

fn main() {
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    println!(
        "{:18}{:13}{:38}{:>10}{:>10}{:>7}",
        "method", "back end", "workload", "with", "without", "gain"
    );
    for &(method, backend, workload) in CASES {
        let (name, backend) = (format!("{method:?}"), backend.unwrap_or_else(Backend::best));
        if !name.contains(&filter) || !backend.is_available() {
            continue;
        }
        let mut times = [Duration::MAX; 2];
        for turn in 0..12 {
            let best = &mut times[turn % 2];
            force(method, turn % 2 == 0, || *best = time(workload, backend).min(*best));
        }
        let [with, without] = times;
        let (workload, gain) = (format!("{workload:?}"), without.div_duration_f64(with));
        println!("{name:18}{backend:13}{workload:38}{with:>10?}{without:>10?}{gain:>7.2}");
    }
}
