//! Jobs whose cost grows with their size.

use std::time::Duration;

use binary_codes::bitvec::vec::BitVec;
use binary_codes::{BitMatrix, LinearCode};
use block_code::testing::Noise;
use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use reed_solomon::{Interleaved, ReedSolomon, prelude::*};

fn interleaving(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("interleaved");
    for depth in [1024, 10_240] {
        let code = Interleaved::new(ReedSolomon::new(255, 223).expect("a valid code"), depth)
            .expect("a valid depth");
        let mut block = Noise::new(5).codeword(&code);
        group.throughput(Throughput::Elements(depth as u64));
        group.bench_function(format!("encode {depth}"), |bencher| {
            bencher.iter(|| code.encode(&mut block))
        });
        block[..code.burst_len()].iter_mut().for_each(|byte| *byte = !*byte);
        group.bench_function(format!("burst {depth}"), |bencher| {
            let correct =
                |block: &mut Vec<u8>| assert!(code.correct(block) == Ok(code.burst_len()));
            bencher.iter_batched_ref(|| block.clone(), correct, BatchSize::LargeInput);
        });
    }
}

fn minimum_distance(criterion: &mut Criterion) {
    let mut noise = Noise::new(64);
    let rows = (0..28)
        .map(|_| noise.symbols::<u8>(64, 2).into_iter().map(|bit| bit == 1).collect::<BitVec>());
    let code =
        BitMatrix::from_rows(rows).and_then(LinearCode::from_generator).expect("independent rows");
    let mut group = criterion.benchmark_group("distance");
    group.sample_size(10).measurement_time(Duration::from_secs(10));
    group.bench_function("[64,28]", |bencher| {
        bencher.iter(|| code.minimum_distance().expect("within the limit"))
    });
}

criterion_group!(scaling, interleaving, minimum_distance);
criterion_main!(scaling);
