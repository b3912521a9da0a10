//! Finding wrong shards: right within capacity, and beyond it either valid shards or no change.

#![no_main]

use block_code::testing::Noise;
use gf_core::Backend;
use reed_solomon::shards::{Construction, ShardCodec};

/// A shard, a first column, a length, and what to add there.
type Run = (u8, u16, u16, u8);

libfuzzer_sys::fuzz_target!(|input: (u8, u8, u16, u8, Vec<u8>, Vec<Run>)| {
    let (data, parity, len, choice, missing, runs) = input;
    let (data, parity, len) =
        (1 + usize::from(data % 24), 1 + usize::from(parity % 12), 1 + usize::from(len % 700));
    let constructions =
        [Construction::Vandermonde, Construction::Cauchy, Construction::Zfec, Construction::Wide];
    let construction = constructions[usize::from(choice % 4)];
    let symbol_len = if construction == Construction::Wide { 2 } else { 1 };
    let len = len.next_multiple_of(symbol_len);
    let codec = ShardCodec::with_construction(data, parity, construction).expect("a valid shape");
    let mut sent = codec.split(&Noise::new(1).symbols(data * len, 256));
    codec.encode(&mut sent).expect("equal shards");
    let mut received = sent.clone();
    for (shard, start, count, error) in runs {
        let bytes = &mut received[usize::from(shard) % (data + parity)][usize::from(start) % len..];
        bytes.iter_mut().take(count.into()).for_each(|byte| *byte ^= error);
    }
    let missing: Vec<usize> =
        missing.iter().map(|&shard| usize::from(shard) % (data + parity)).collect();
    // A wide symbol has its bytes apart, so there a shard counts as wrong in every column.
    let is_wrong = |shard: usize, column: usize| match symbol_len {
        1 => sent[shard][column] != received[shard][column],
        _ => sent[shard] != received[shard],
    };
    let cost = |shard: usize, column: usize| {
        if missing.contains(&shard) { 1 } else { 2 * usize::from(is_wrong(shard, column)) }
    };
    let is_within = (0..len)
        .all(|column| (0..data + parity).map(|shard| cost(shard, column)).sum::<usize>() <= parity);
    let mut shards = received.clone();
    match codec.correct_jointly(&mut shards, &missing) {
        Ok(_) => assert!(codec.verify(&shards) == Ok(true)),
        Err(_) => assert!(shards == received && !is_within),
    }
    for backend in Backend::available() {
        let mut shards = received.clone();
        match codec
            .clone()
            .with_backend(backend)
            .and_then(|codec| codec.correct(&mut shards, &missing))
        {
            Ok(_) => assert!(codec.verify(&shards) == Ok(true) && (shards == sent || !is_within)),
            Err(_) => assert!(shards == received && !is_within),
        }
    }
});
