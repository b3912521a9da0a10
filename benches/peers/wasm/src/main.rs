//! The comparison in WebAssembly. The clock and the output are those of `xtask/run-wasm.mjs`.

use std::hint::black_box;
use std::process::ExitCode;

use block_code::testing::Noise;
use reed_solomon::shards::{Construction, ShardCodec};
use reed_solomon::{Backend, ReedSolomon, prelude::*};

// SAFETY: the host reads no more than the text that it is given.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// In nanoseconds.
    safe fn now() -> f64;
    safe fn print(text: *const u8, len: usize);
}

const WORDS: usize = 256;
const PASSES: usize = 30;

/// The nanoseconds of the fastest pass, whose work must turn the input into what is expected.
fn fastest<T: Clone + PartialEq>(
    input: &[T],
    expected: &[T],
    mut work: impl FnMut(&mut [T]),
) -> f64 {
    let mut buffer = input.to_vec();
    let mut pass = || {
        buffer.clone_from_slice(input);
        let start = now();
        work(black_box(&mut buffer));
        let time = now() - start;
        assert!(buffer == expected, "a contestant gave a wrong result");
        time
    };
    (0..PASSES).map(|_| pass()).fold(f64::INFINITY, f64::min)
}

/// Prints a workload, and says whether it met its targets: so many times our portable code, and
/// ahead of every peer.
fn report(workload: &str, [ours, portable]: [f64; 2], target: f64, peers: &[(&str, f64)]) -> bool {
    let others = peers.iter().map(|&(peer, time)| (peer, time, 1.0));
    let mut are_all_met = true;
    for (peer, time, target) in [("our portable code", portable, target)].into_iter().chain(others)
    {
        let ratio = time / ours;
        let verdict = if ratio >= target { "met" } else { "MISSED" };
        let line = format!(
            "{workload:24}{ours:10.0} ns  {peer:22}{time:10.0} ns{ratio:8.2}{target:4}  {verdict}"
        );
        print(line.as_ptr(), line.len());
        are_all_met &= ratio >= target;
    }
    are_all_met
}

fn words(workload: &str, errors: usize) -> bool {
    let builder = ReedSolomon::new(255, 223).expect("it is a code").to_builder();
    let codes = [Backend::Simd128, Backend::Portable]
        .map(|backend| builder.clone().backend(backend).build().expect("the build has it"));
    let mut noise = Noise::new(255);
    let sent: Vec<u8> = (0..WORDS).flat_map(|_| noise.codeword(&codes[0])).collect();
    let mut received = sent.clone();
    for word in received.chunks_mut(255) {
        let positions = noise.positions(errors, 255);
        noise.damage(word, &positions, 256);
    }
    let each = |correct: &mut dyn FnMut(&mut [u8])| {
        fastest(&received, &sent, |words| words.chunks_mut(255).for_each(&mut *correct))
            / WORDS as f64
    };
    let ours = codes.map(|code| each(&mut |word| assert!(code.correct(word) == Ok(errors))));

    let decoder = reed_solomon_crate::Decoder::new(32);
    let of_crate =
        each(&mut |word| word.copy_from_slice(&decoder.correct(word, None).expect("it can")));
    let mut decoder = fec::reed_solomon::Decoder::new(0x11d, 0, 1, 32);
    let messages: Vec<u8> = sent.chunks(255).flat_map(|word| &word[..223]).copied().collect();
    let of_fec = fastest(&vec![0; messages.len()], &messages, |messages| {
        for (word, message) in received.chunks(255).zip(messages.chunks_mut(223)) {
            assert!(decoder.decode(word, message).is_ok());
        }
    });
    report(workload, ours, 4.0, &[("fec", of_fec / WORDS as f64), ("reed-solomon 0.2", of_crate)])
}

fn shards() -> Option<bool> {
    const LEN: usize = 64 << 10;
    let blank = ShardCodec::new(10, 4).ok()?.split(&Noise::new(14).symbols(10 * LEN, 256));
    let encoded = |construction| {
        let mut shards = blank.clone();
        ShardCodec::with_construction(10, 4, construction)
            .ok()?
            .encode(&mut shards)
            .ok()
            .map(|()| shards)
    };
    let sent = encoded(Construction::Vandermonde)?;
    let on = |backend| {
        let codec = ShardCodec::new(10, 4).ok()?.with_backend(backend).ok()?;
        Some(fastest(&blank, &sent, |shards| assert!(codec.encode(shards).is_ok())))
    };
    let ours = [on(Backend::Simd128)?, on(Backend::Portable)?];

    let codec = reed_solomon_erasure::galois_8::ReedSolomon::new(10, 4).ok()?;
    let erasure = fastest(&blank, &sent, |shards| assert!(codec.encode(shards).is_ok()));
    let codec = sia_reed_solomon::ReedSolomon::new(10, 4).ok()?;
    let sia = fastest(&blank, &sent, |shards| assert!(codec.encode(shards).is_ok()));
    let coder = rusty_erasure::coder(rusty_erasure::Matrix::cauchy(10, 4).ok()?).ok()?;
    let rusty = fastest(&blank, &encoded(Construction::Cauchy)?, |shards| {
        let (inputs, outputs) = shards.split_at_mut(10);
        let inputs: Vec<&[u8]> = inputs.iter().map(|row| &row[..]).collect();
        let mut outputs: Vec<&mut [u8]> = outputs.iter_mut().map(|row| &mut row[..]).collect();
        assert!(coder.encode(&inputs, &mut outputs).is_ok());
    });
    let mut encoder = reed_solomon_simd::ReedSolomonEncoder::new(10, 4, LEN).ok()?;
    let simd = fastest(&blank, &encoded(Construction::Wide)?, |shards| {
        shards[..10].iter().for_each(|shard| assert!(encoder.add_original_shard(shard).is_ok()));
        let result = encoder.encode().expect("it has every shard");
        shards[10..]
            .iter_mut()
            .zip(result.recovery_iter())
            .for_each(|(shard, parity)| shard.copy_from_slice(parity));
    });
    let peers = [
        ("rusty_erasure", rusty),
        ("sia_reed_solomon", sia),
        ("reed-solomon-erasure", erasure),
        ("reed-solomon-simd", simd),
    ];
    Some(report("wasm-shards-encode-64k", ours, 8.0, &peers))
}

fn main() -> ExitCode {
    let met = [
        words("wasm-rs255-clean", 0),
        words("wasm-rs255-16err", 16),
        shards().expect("every codec builds"),
    ];
    if met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
