//! Wide shards, zfec's, the caller's own points and matrices, and shards that are wholly wrong.

use block_code::testing::Noise;
use erasure_shards::gf_core::{Field, Gf, Gf256, Matrix};
use erasure_shards::{Construction, ShardCodec, ShardError};

fn stripe(codec: &ShardCodec, len: usize) -> Vec<Vec<u8>> {
    let mut shards = codec.split(&Noise::new(len as u64).symbols(len * codec.data_shards(), 256));
    codec.encode(&mut shards).unwrap();
    shards
}

fn wide(data: usize, parity: usize) -> ShardCodec {
    ShardCodec::with_construction(data, parity, Construction::Wide).unwrap()
}

#[test]
fn zfec_shares_are_those_of_zfec() {
    // The last two shares that zfec gives.
    for (data, parity, last) in [(3, 2, "c110cd40"), (10, 4, "9525d65f"), (100, 156, "1fcd5985")] {
        let mut shards: Vec<_> =
            (0..data + parity).map(|i: usize| [(37 * i + 5) as u8, (i * i) as u8]).collect();
        ShardCodec::with_construction(data, parity, Construction::Zfec)
            .unwrap()
            .encode(&mut shards)
            .unwrap();
        assert_eq!(hex::encode(shards[data + parity - 2..].as_flattened()), last);
    }
    let mut shards = [[0x41], [0x42], [0x43], [0], [0]];
    ShardCodec::with_points(3, &[0, 1, 2, 4, 8]).unwrap().encode(&mut shards).unwrap();
    assert_eq!(shards[3..], [[0x55], [0x29]]);
    assert!(matches!(
        ShardCodec::with_points(1, &[5, 6, 5]),
        Err(ShardError::RepeatedPoint { shard: 2, .. })
    ));
}

#[test]
fn wide_parity_is_that_of_plain_interpolation() {
    let field = Gf::<u16>::with_polynomial(1 << 16, 0x1002d).unwrap();
    let basis = [
        0x0001, 0xacca, 0x3c0e, 0x163e, 0xc582, 0xed2e, 0x914c, 0x4012, 0x6c98, 0x10d8, 0x6a72,
        0xb900, 0xfdb8, 0xfb34, 0xff38, 0x991e,
    ];
    let element =
        |symbol: usize| (0..16).fold(0, |sum, bit| sum ^ (basis[bit] * (symbol >> bit & 1) as u16));
    // The points that are known, starting with the data, and the first point of the parity.
    for (data, parity, known, first) in [
        (5, 3, 4..16, 0),
        (3, 4, 4..8, 0),
        (4, 3, 0..4, 4),
        (3, 9, 0..4, 4),
        (300, 20, 32..512, 0),
        (20, 300, 0..32, 32),
    ] {
        let shards = stripe(&wide(data, parity), 70);
        let symbol = |shard: usize| {
            element(usize::from(shards[shard][65]) | usize::from(shards[shard][68]) << 8)
        };
        let product = |x: usize, own: usize| {
            known.clone().filter(|&s| s != own).fold(1, |all, s| field.mul(all, element(x ^ s)))
        };
        for target in [0, parity - 1] {
            let term = |(shard, own)| {
                field.mul(
                    symbol(shard),
                    field.div(product(first + target, own), product(own, own)).unwrap(),
                )
            };
            let plain = (0..data).zip(known.clone()).map(term).fold(0, |sum, term| sum ^ term);
            assert_eq!(symbol(data + target), plain, "{data}+{parity}");
        }
    }
}

#[test]
fn every_loss_of_small_shapes_is_reconstructed() {
    for codec in [
        wide(1, 1),
        wide(5, 3),
        wide(3, 6),
        wide(4, 3),
        ShardCodec::with_construction(5, 4, Construction::Zfec).unwrap(),
    ] {
        let sent: Vec<_> = stripe(&codec, 6).into_iter().map(Some).collect();
        for pattern in 0..1u32 << sent.len() {
            let left: Vec<_> = (0..sent.len())
                .map(|at| sent[at].clone().filter(|_| pattern >> at & 1 == 0))
                .collect();
            let (mut all, mut data, k) = (left.clone(), left.clone(), codec.data_shards());
            let fits = pattern.count_ones() as usize <= codec.parity_shards();
            assert_eq!(
                [codec.reconstruct(&mut all).is_ok(), codec.reconstruct_data(&mut data).is_ok()],
                [fits; 2]
            );
            assert_eq!(&all, if fits { &sent } else { &left });
            assert_eq!(data, [&all[..k], &left[k..]].concat());
        }
    }
}

#[test]
fn the_largest_stripes_work_and_larger_ones_are_refused() {
    for (data, parity) in [(32_768, 32_768), (65_535, 1), (2, 65_534), (61_440, 4000)] {
        let codec = wide(data, parity);
        let sent = stripe(&codec, 2);
        let (mut shards, missing): (_, Vec<usize>) = (sent.clone(), (0..parity).collect());
        missing.iter().for_each(|&shard| shards[shard].fill(0));
        codec.rebuild(&mut shards, &missing).unwrap();
        assert!(shards == sent, "{data}+{parity}");
    }
    for (data, parity) in [(32_769, 32_767), (65_533, 3), (0, 1), (usize::MAX, usize::MAX)] {
        assert!(matches!(
            ShardCodec::with_construction(data, parity, Construction::Wide),
            Err(ShardError::WideShape { .. })
        ));
    }
    assert!(matches!(
        wide(2, 1).encode(&mut [[0; 3]; 3]),
        Err(ShardError::OddLength { len: 3, .. })
    ));
}

#[test]
fn wide_shards_are_updated_and_corrected() {
    let codec = wide(300, 9);
    let mut sent = stripe(&codec, 1000);
    let old = std::mem::replace(&mut sent[7], vec![5; 1000]);
    assert_eq!(codec.verify(&sent), Ok(false));
    codec.update(7, &old, &[5; 1000], &mut sent[300..]).unwrap();
    assert_eq!(codec.verify(&sent), Ok(true));

    let mut shards = sent.clone();
    shards[1].fill(0);
    shards[300][100..].reverse();
    (0..100).for_each(|at| shards[20 + at][10 * at + 9] ^= 1);
    let report = codec.correct(&mut shards, &[1]).unwrap();
    assert!(shards == sent && report.corrupt.into_iter().eq((20..120).chain([300])));
}

#[test]
fn a_matrix_recovers_just_what_its_rank_allows() {
    let rows = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 2, 3, 4], [2, 2, 3, 3]];
    let (codec, field) = (ShardCodec::with_matrix(&rows).unwrap(), Gf256::new());
    let sent = stripe(&codec, 5);
    assert_eq!(sent[6][0], field.dot(&rows[2], &[sent[0][0], sent[1][0], sent[2][0], sent[3][0]]));
    let row = |&shard: &usize| {
        if shard < 4 { std::array::from_fn(|at| u8::from(at == shard)) } else { rows[shard - 4] }
    };
    let rank = |shards: &[usize]| {
        Matrix::from_rows(field, shards.iter().map(row).collect::<Vec<_>>()).unwrap().rank()
    };
    for pattern in 1..255 {
        let (missing, present): (Vec<usize>, Vec<usize>) =
            (0..8).partition(|at| pattern >> at & 1 == 1);
        for &wanted in &missing {
            let plan = codec.plan(&missing, &[wanted]);
            assert_eq!(plan.is_ok(), rank(&present) == rank(&[&present[..], &[wanted]].concat()));
            let mut shards = sent.clone();
            missing.iter().for_each(|&shard| shards[shard].fill(0xee));
            assert!(
                plan.is_err()
                    || plan.unwrap().apply(&mut shards).is_ok() && shards[wanted] == sent[wanted]
            );
        }
    }
    assert_eq!(codec.correct(&mut sent.clone(), &[]), Err(ShardError::NoPoints));
}

#[test]
fn all_but_one_of_the_parity_finds_wrong_shards_and_one_more_is_refused() {
    let mut noise = Noise::new(4);
    let bytes = |data, parity| ShardCodec::new(data, parity).unwrap();
    for codec in [bytes(10, 4), bytes(3, 9), bytes(232, 23), wide(300, 12)] {
        let (sent, parity) = (stripe(&codec, 700), codec.parity_shards());
        for trial in 0..40 {
            let lost = noise.up_to(parity - 2);
            let errors = [parity - lost - 1, noise.up_to(parity - lost)][trial % 2];
            let chosen = noise.positions(lost + errors, sent.len());
            let (missing, mut wrong, mut shards) =
                (&chosen[..lost], chosen[lost..].to_vec(), sent.clone());
            for &shard in &chosen {
                let columns: Vec<usize> = (noise.up_to(trial % 3 * 300)..700).collect();
                noise.damage(&mut shards[shard], &columns, 256);
            }
            let received = shards.clone();
            let outcome = codec.correct_jointly(&mut shards, missing);
            wrong.sort();
            match errors + lost < parity {
                true => assert!(outcome.unwrap().corrupt == wrong && shards == sent),
                false => assert!(outcome.is_err() && shards == received),
            }
        }
    }
}

#[test]
fn errors_that_are_too_alike_are_refused() {
    let codec = ShardCodec::new(10, 6).unwrap();
    let (mut shards, mut noise) = (stripe(&codec, 300), Noise::new(5));
    let [first, second] = [(); 2].map(|()| noise.symbols::<u8>(300, 256));
    for (shard, error) in [(0, &first), (3, &first), (4, &second), (11, &second)] {
        Gf256::new().add_scaled(&mut shards[shard], 1, error);
    }
    assert_eq!(codec.correct_jointly(&mut shards.clone(), &[]), Err(ShardError::Ambiguous));
    shards[0][299] ^= 1;
    assert_eq!(
        codec.correct_jointly(&mut shards, &[]).map(|report| (report.corrupt, report.margin)),
        Ok((vec![0, 3, 4, 11], 0))
    );
}

#[test]
fn the_shard_with_the_odd_length_is_blamed() {
    let codec = ShardCodec::new(2, 1).unwrap();
    let blamed = |shard| Err(ShardError::Length { shard, expected: 4, actual: 0 });
    assert_eq!(codec.encode(&mut [vec![], vec![0; 4], vec![0; 4]]), blamed(0));
    assert_eq!(codec.encode(&mut [vec![0; 4], vec![], vec![0; 4]]), blamed(1));
    assert_eq!(codec.reconstruct(&mut [None, Some(vec![]), Some(vec![0; 4])]), blamed(1));
}
