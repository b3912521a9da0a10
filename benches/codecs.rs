//! Each codec on its own, to follow its speed over time. `cargo xtask compare` adds the peers.

use std::hint::black_box;

use binary_codes::secded::SECDED_64;
use block_code::testing::Noise;
use block_code::{BlockCode, Symbol};
use criterion::measurement::WallTime;
use criterion::{
    BatchSize, BenchmarkGroup, Criterion, Throughput, criterion_group, criterion_main,
};
use golay::standards::GOLAY24_C75;
use reed_solomon::shards::ShardCodec;
use reed_solomon::{Backend, ReedSolomon, standards};

const WORDS: usize = 1024;

/// Times `work` on each word of a fresh copy of `words`.
fn each_word<S: Clone>(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    words: &[S],
    len: usize,
    work: impl Fn(&mut [S]),
) {
    group.throughput(Throughput::Elements((words.len() / len) as u64)).bench_function(
        name,
        |bencher| {
            let all = |words: &mut Vec<S>| words.chunks_exact_mut(len).for_each(&work);
            bencher.iter_batched_ref(|| words.to_vec(), all, BatchSize::LargeInput);
        },
    );
}

fn block_code<S: Symbol>(
    criterion: &mut Criterion,
    name: &str,
    code: &impl BlockCode<Symbol = S>,
    count: usize,
) {
    let (mut group, mut noise, n) = (criterion.benchmark_group(name), Noise::new(1), code.n());
    let sent: Vec<S> = (0..count).flat_map(|_| noise.codeword(code)).collect();
    each_word(&mut group, "encode", &sent, n, |word| assert!(code.encode(word).is_ok()));
    for errors in [0, 1, code.t()] {
        let mut received = sent.clone();
        received
            .chunks_exact_mut(n)
            .for_each(|word| drop(noise.corrupt(word, code.q(), errors, 0)));
        each_word(&mut group, &format!("{errors} errors"), &received, n, |word| {
            assert!(code.correct(word) == Ok(errors))
        });
    }
}

fn reed_solomon(criterion: &mut Criterion) {
    let builder = ReedSolomon::new(255, 223).expect("a valid code").to_builder();
    for backend in Backend::available() {
        let code = builder.clone().backend(backend).build().expect("an available back end");
        block_code(criterion, &format!("rs255/{backend}"), &code, WORDS);
    }
    block_code(criterion, "rs204", &standards::dvb(), WORDS);
    block_code(criterion, "rs544", &standards::kp4(), WORDS);
    block_code(criterion, "dvd", &burst::standards::dvd(), 8);
}

fn bch(criterion: &mut Criterion) {
    for (m, t, len) in [(13, 8, 512), (14, 40, 1024)] {
        let code =
            bch::standards::linux(m, t).and_then(|builder| builder.build()).expect("a valid code");
        let (mut group, mut noise, n) = (
            criterion.benchmark_group(format!("bch{m}")),
            Noise::new(2),
            len + code.parity_bytes(),
        );
        let encode = |word: &mut [u8]| {
            let (data, parity) = word.split_at_mut(len);
            assert!(code.encode_bytes(data, parity).is_ok());
        };
        let mut words: Vec<u8> = noise.symbols(WORDS * n, 256);
        each_word(&mut group, "encode", &words, n, encode);
        for word in words.chunks_exact_mut(n) {
            encode(word);
            noise.positions(t, 8 * n).iter().for_each(|bit| word[bit / 8] ^= 1 << (bit % 8));
        }
        each_word(&mut group, &format!("{t} errors"), &words, n, |word| {
            let (data, parity) = word.split_at_mut(len);
            assert!(code.correct_bytes(data, parity, t) == Ok(t));
        });
    }
}

fn short_codes(criterion: &mut Criterion) {
    let received: Vec<u32> = Noise::new(3).symbols(WORDS, 1 << 24);
    criterion.bench_function("golay/decode 1024", |bencher| {
        bencher.iter(|| {
            black_box(&received)
                .iter()
                .filter_map(|&word| GOLAY24_C75.decode_word(word).ok())
                .fold(0, |sum, decoded| sum ^ decoded.message)
        });
    });
    let (data, mut checks): (Vec<u64>, _) =
        (received.iter().map(|&word| u64::from(word).pow(2)).collect(), [0; WORDS]);
    criterion.bench_function("secded/encode 1024", |bencher| {
        bencher.iter(|| SECDED_64.encode_slice(black_box(&data), &mut checks))
    });
}

fn shards(criterion: &mut Criterion) {
    let codec = ShardCodec::new(10, 4).expect("a valid shape");
    let mut shards = codec.split(&Noise::new(4).symbols(10 << 16, 256));
    let mut group = criterion.benchmark_group("shards");
    group.throughput(Throughput::Bytes(10 << 16));
    group.bench_function("encode", |bencher| bencher.iter(|| codec.encode(&mut shards)));
    group.bench_function("rebuild", |bencher| {
        bencher.iter(|| codec.rebuild(&mut shards, &[0, 1, 2, 3]))
    });
}

criterion_group!(codecs, reed_solomon, bch, short_codes, shards);
criterion_main!(codecs);
