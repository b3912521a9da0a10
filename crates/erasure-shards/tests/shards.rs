//! Shards: every loss pattern, silent corruption, the kernels' tails, and the two matrices.

use block_code::testing::Noise;
use erasure_shards::Backend;
use erasure_shards::gf_core::{Field, Gf256, Matrix};
use erasure_shards::{Construction, ShardCodec, ShardError};

const CONSTRUCTIONS: [Construction; 2] = [Construction::Vandermonde, Construction::Cauchy];

fn stripe(codec: &ShardCodec, len: usize) -> Vec<Vec<u8>> {
    let mut shards = codec.split(&Noise::new(len as u64).symbols(len * codec.data_shards(), 256));
    codec.encode(&mut shards).unwrap();
    shards
}

#[test]
fn the_matrices_are_those_of_their_definitions() {
    let field = Gf256::new();
    for (data, parity) in [(1, 1), (4, 2), (17, 3), (200, 56)] {
        let powers = |rows: usize| {
            Matrix::from_fn(field, rows, data, |r, c| field.pow(r as u8, c as u32)).unwrap()
        };
        let vandermonde = powers(data + parity).mul(&powers(data).inverse().unwrap()).unwrap();
        let cauchy = Matrix::from_fn(field, data + parity, data, |r, c| {
            field.inv((r ^ c) as u8).filter(|_| r >= data).unwrap_or((r == c).into())
        })
        .unwrap();
        for (construction, matrix) in CONSTRUCTIONS.into_iter().zip([vandermonde, cauchy]) {
            let shards =
                stripe(&ShardCodec::with_construction(data, parity, construction).unwrap(), 70);
            let expected = matrix.mul(&Matrix::from_rows(field, &shards[..data]).unwrap());
            assert_eq!(Matrix::from_rows(field, &shards), expected);
        }
    }
}

#[test]
fn every_loss_pattern_is_rebuilt() {
    for (construction, (data, parity)) in
        CONSTRUCTIONS.into_iter().flat_map(|c| [(c, (1, 3)), (c, (5, 4)), (c, (9, 9))])
    {
        let codec = ShardCodec::with_construction(data, parity, construction).unwrap();
        let sent = stripe(&codec, 3);
        for pattern in
            (0..1u32 << (data + parity)).filter(|pattern| data < 9 || pattern.count_ones() == 9)
        {
            let missing: Vec<usize> =
                (0..data + parity).filter(|shard| pattern >> shard & 1 == 1).collect();
            let mut shards = sent.clone();
            missing.iter().for_each(|&shard| shards[shard].fill(0xee));
            match codec.rebuild(&mut shards, &missing) {
                Ok(()) => assert_eq!(shards, sent),
                Err(error) => {
                    assert!(missing.len() > parity && matches!(error, ShardError::TooFew { .. }))
                }
            }
        }
    }
}

#[test]
fn every_back_end_handles_every_tail_and_leaves_neighbours_alone() {
    for (len, (data, parity)) in (0..=200)
        .map(|len| (len, (4, 2)))
        .chain((1..20).map(|parity| (333, (11, parity))))
        .chain([(3000, (200, 56)), (256, (4, 2)), (511, (4, 2)), (8192, (4, 2)), (9001, (6, 5))])
    {
        let reference =
            ShardCodec::new(data, parity).unwrap().with_backend(Backend::Reference).unwrap();
        let sent = stripe(&reference, len);
        for backend in Backend::available() {
            let codec = reference.clone().with_backend(backend).unwrap();
            let pad = |shard: &Vec<u8>| [&[7; 3], &shard[..], &[7; 64]].concat();
            let mut padded: Vec<_> = sent.iter().map(pad).collect();
            let mut shards: Vec<_> =
                padded.iter_mut().map(|shard| &mut shard[3..3 + len]).collect();
            if let Some(last) = shards[data + parity - 1].last_mut() {
                *last ^= 1;
                assert_eq!(codec.verify(&shards), Ok(false));
            }
            shards[data..].iter_mut().for_each(|shard| shard.fill(0));
            codec.encode(&mut shards).unwrap();
            assert_eq!(codec.verify(&shards), Ok(true));
            assert!(padded.into_iter().eq(sent.iter().map(pad)), "{backend}, {len} bytes");
        }
    }
}

#[test]
fn wrong_shards_are_named_and_mended_in_runs_and_scattered() {
    let mut noise = Noise::new(1);
    for trial in 0..120 {
        let (data, parity) = [(4, 2), (10, 4), (3, 9), (240, 16)][trial % 4];
        let codec =
            ShardCodec::with_construction(data, parity, CONSTRUCTIONS[trial / 4 % 2]).unwrap();
        let (count, sent) = (data + parity, stripe(&codec, if trial == 1 { 40_000 } else { 600 }));
        let lost = noise.up_to(parity - 2);
        let (missing, mut shards, mut start) = (noise.positions(lost, count), sent.clone(), 0);
        while start < sent[0].len() {
            let (len, errors) =
                (1 + noise.up_to([0, 400][start % 2]), noise.up_to((parity - lost) / 2));
            let columns: Vec<usize> = (start..sent[0].len().min(start + len)).collect();
            noise
                .positions(errors, count)
                .into_iter()
                .for_each(|shard| noise.damage(&mut shards[shard], &columns, 256));
            start += len;
        }
        let corrupt: Vec<usize> = (0..count)
            .filter(|&shard| shards[shard] != sent[shard] && !missing.contains(&shard))
            .collect();
        missing.iter().for_each(|&shard| shards[shard].fill(1));
        assert_eq!(
            codec.correct(&mut shards, &missing).map(|report| (report.corrupt, report.checked)),
            Ok((corrupt, true))
        );
        assert!(shards == sent, "trial {trial}");
    }
}

#[test]
fn beyond_capacity_nothing_changes_and_no_check_is_claimed() {
    let codec = ShardCodec::new(8, 6).unwrap();
    let mut shards = stripe(&codec, 50);
    shards[13][20] ^= 1;
    let report = codec.correct(&mut shards.clone(), &[0, 1, 2, 3, 4, 5]).unwrap();
    assert_eq!((report.checked, report.corrupt, report.margin), (false, vec![], 0));
    shards[0].fill(0);
    let before = shards.clone();
    assert_eq!(
        codec.correct(&mut shards, &[0, 1, 2, 3, 4]),
        Err(ShardError::Uncorrectable { offset: 20 })
    );
    assert_eq!(shards, before);
    assert_eq!(
        codec.correct(&mut shards, &[0]).map(|report| (report.corrupt, report.margin)),
        Ok((vec![13], 3))
    );
}

#[test]
fn split_join_update_and_partial_rebuilds() {
    let codec = ShardCodec::new(6, 1).unwrap();
    assert_eq!(codec.split(b"seven b")[3..5], [[b'b', 0], [0, 0]]);
    assert_eq!(codec.join(&codec.split(b"seven b"), 7).unwrap(), b"seven b");

    let codec = ShardCodec::new(5, 3).unwrap();
    let mut shards = stripe(&codec, 9000);
    let old = std::mem::replace(&mut shards[2], vec![5; 9000]);
    codec.update(2, &old, &[5; 9000], &mut shards[5..]).unwrap();
    assert_eq!(codec.verify(&shards), Ok(true));
    let sent = shards.clone();
    shards[1].fill(0);
    shards[6].fill(0);
    codec.rebuild_data(&mut shards, &[1, 6]).unwrap();
    assert!(shards[1] == sent[1] && shards[6] == [0; 9000]);
}

#[test]
fn bad_input_is_refused_with_the_numbers() {
    let codec = ShardCodec::new(2, 1).unwrap();
    assert_eq!(ShardCodec::new(200, 57).err(), Some(ShardError::Shape { data: 200, parity: 57 }));
    assert_eq!(codec.encode(&mut [[0; 4]; 2]), Err(ShardError::Count { expected: 3, actual: 2 }));
    assert_eq!(
        codec.encode_split(&[[0; 4]; 2], &mut [[0; 5]]),
        Err(ShardError::Length { shard: 2, expected: 4, actual: 5 })
    );
    assert_eq!(
        codec.rebuild(&mut [[0; 4]; 3], &[3]),
        Err(ShardError::Index { shard: 3, count: 3 })
    );
    assert_eq!(codec.join(&[[0; 4]; 3], 9), Err(ShardError::TooShort { wanted: 9, available: 8 }));
}

#[test]
fn a_few_losses_in_a_small_stripe_are_rebuilt_with_no_heap() {
    let mut noise = Noise::new(32);
    let constructions = [Construction::Vandermonde, Construction::Cauchy, Construction::Zfec];
    for (data, parity) in [(1, 31), (10, 4), (28, 4), (31, 1), (29, 4)] {
        for construction in constructions {
            let codec = ShardCodec::with_construction(data, parity, construction).unwrap();
            let sent = stripe(&codec, 70);
            for trial in 0..60 {
                let lost = noise.positions(trial % (parity.min(4) + 1), data + parity);
                let mut shards = sent.clone();
                lost.iter().for_each(|&shard| shards[shard].fill(0xee));
                let mut expected = shards.clone();
                expected[..data].clone_from_slice(&sent[..data]);
                codec.rebuild_data(&mut shards, &lost).unwrap();
                assert_eq!(shards, expected);
                let heap =
                    allocation_counter::measure(|| codec.rebuild(&mut shards, &lost).unwrap());
                assert_eq!(shards, sent);
                assert!(heap.count_total == 0 || data + parity > 32);
            }
        }
    }
}
