//! The programs against the matrix, on every back end and on the models of GFNI.

use alloc::{vec, vec::Vec};

use algebraic_decoder::choice::{Method, force};
use block_code::testing::Noise;
use gf_core::{Backend, Field};
use gf_simd::arch::Backend as Kernels;
use gf_simd::fft::Transformer;
use gf_simd::field::ByteField;
use gf_simd::sink::Sink;

use super::planner::{Generator, Planner};
use super::points::Points;
use super::{Construction, ShardCodec};

#[test]
fn the_truncated_transform_equals_lagrange_at_every_count() {
    let kernel = Transformer::for_bytes(Kernels::best(), &ByteField::common(), true).unwrap();
    let mut noise = Noise::new(16);
    for data in 1..256 {
        for parity in [1, 1 + noise.up_to(255 - data), 256 - data] {
            let points = Points::of(
                [Construction::Vandermonde, Construction::Cauchy][parity % 2],
                data,
                parity,
            );
            let (shards, column) =
                ((0..data + parity).collect::<Vec<_>>(), noise.symbols::<u8>(data, 256));
            let program = points.encoding(&shards[..data], &shards[data..]).unwrap();
            let mut found = vec![0; parity];
            let inputs: Vec<_> = column.chunks(1).collect();
            kernel.run(
                &program,
                &inputs,
                Sink::Overwrite(&mut found.chunks_mut(1).collect::<Vec<_>>()),
            );
            let term = |i: usize, j| {
                points.field.mul(column[i].into(), points.parity_coefficient(i, j)) as u8
            };
            assert!(
                (0..parity).all(|j| found[j] == (0..data).fold(0, |sum, i| sum ^ term(i, j))),
                "{data}+{parity}"
            );
        }
    }
}

#[test]
fn every_back_end_encodes_and_rebuilds_as_the_reference_does() {
    use Construction::*;
    let mut noise = Noise::new(17);
    for (construction, data, parity) in [
        (Vandermonde, 32, 32),
        (Vandermonde, 100, 50),
        (Cauchy, 128, 128),
        (Zfec, 130, 120),
        (Wide, 300, 90),
        (Wide, 40, 300),
    ] {
        let codec = ShardCodec::with_construction(data, parity, construction).unwrap();
        let reference = codec.with_backend(Backend::Reference).unwrap();
        let mut sent = reference.split(&noise.symbols(data * 198, 256));
        reference.encode(&mut sent).unwrap();
        for kernels in Kernels::testable() {
            let planner = Planner::new(reference.planner.generator.clone(), Some(kernels));
            let codec = ShardCodec::planned(planner, Backend::Reference);
            assert_eq!(codec.verify(&sent), Ok(true), "{kernels:?} {data}+{parity}");
            for missing in [
                (data..data + parity).collect(),
                (0..parity).collect(),
                noise.positions(parity, data + parity),
                noise.positions(2, data),
            ] {
                let mut shards = sent.clone();
                missing.iter().for_each(|&shard: &usize| shards[shard].fill(9));
                codec.rebuild(&mut shards, &missing).unwrap();
                assert!(shards == sent, "{kernels:?} {data}+{parity}");
            }
        }
    }
}

#[test]
fn every_method_agrees_with_the_plain_one_wherever_it_is_accepted() {
    use {Construction::*, Method::*};
    let mut noise = Noise::new(26);
    let shapes = [
        (Cauchy, 1, 1),
        (Cauchy, 4, 2),
        (Vandermonde, 10, 9),
        (Zfec, 20, 8),
        (Wide, 1, 1),
        (Wide, 10, 4),
        (Wide, 5, 21),
    ];
    let mut check = |kernels: Kernels| {
        for ((construction, data, parity), len) in
            shapes.into_iter().flat_map(|shape| [2, 66, 450].map(|len| (shape, len)))
        {
            let codec = ShardCodec::with_construction(data, parity, construction).unwrap();
            let Generator::Points(points) = &*codec.planner.generator else { unreachable!() };
            let planner = Planner::new(codec.planner.generator.clone(), Some(kernels));
            let forced = ShardCodec::planned(planner, Backend::Reference);
            let mut sent = forced.split(&noise.symbols(data * len, 256));
            forced.encode(&mut sent).unwrap();
            // The last symbol of a wide shard is the last byte of each half of its last block.
            let low = if construction == Wide { len - 1 - len % 64 / 2 } else { len - 1 };
            let symbol = |shard: &[u8]| {
                u16::from(shard[low])
                    | if construction == Wide { u16::from(shard[len - 1]) << 8 } else { 0 }
            };
            for output in 0..parity {
                let term = |input: usize| {
                    points.field.mul(symbol(&sent[input]), points.parity_coefficient(input, output))
                };
                assert_eq!(
                    symbol(&sent[data + output]),
                    (0..data).fold(0, |sum, input| sum ^ term(input))
                );
            }
            for lost in [1, parity] {
                let (missing, mut shards) = (noise.positions(lost, data + parity), sent.clone());
                missing.iter().for_each(|&shard| shards[shard].fill(9));
                forced.rebuild(&mut shards, &missing).unwrap();
                assert!(
                    shards == sent && forced.verify(&shards) == Ok(true),
                    "{kernels:?} {data}+{parity} {len}"
                );
            }
        }
    };
    for method in [Lists, Stagger, Alignment, FewLosses, Transform, Fusion] {
        for is_on in [true, false] {
            assert!(
                force(method, is_on, || Kernels::testable().for_each(&mut check)),
                "{method:?}"
            );
        }
    }
}

/// The stack that the manual states. A thread that overflows it ends the test.
#[test]
#[cfg(not(target_family = "wasm"))]
fn every_call_fits_in_the_stated_stack() {
    let calls = |construction, data, parity| {
        let codec = ShardCodec::with_construction(data, parity, construction).unwrap();
        let mut shards = codec.split(&Noise::new(73).symbols(data * 2100, 256));
        codec.encode(&mut shards).unwrap();
        let sent = shards.clone();
        codec.rebuild(&mut shards, &(0..parity).collect::<Vec<_>>()).unwrap();
        shards[1].reverse();
        assert_eq!(codec.verify(&shards), Ok(false));
        codec.correct_jointly(&mut shards, &[0]).unwrap();
        codec.update(0, &sent[0], &sent[0], &mut shards[data..]).unwrap();
        assert!(shards == sent);
    };
    let all = move || {
        calls(Construction::Cauchy, 250, 4);
        calls(Construction::Vandermonde, 128, 128);
        calls(Construction::Wide, 300, 20);
    };
    std::thread::Builder::new().stack_size(112 << 10).spawn(all).unwrap().join().unwrap();
}
