//! Many shards, and losses that change at every call, so that planning is timed too.

use std::time::Duration;

use anyhow::Result;
use block_code::testing::Noise;
use reed_solomon::shards::{Construction, MAX_SHARDS, ShardCodec};
use reed_solomon_erasure::galois_8;
use reed_solomon_simd::{ReedSolomonDecoder, ReedSolomonEncoder};

use crate::race::{Pass, Peer, Race, Targets, Workload, timed};

/// From the data shards to the parity shards.
type Encode = Box<dyn Fn(&[Vec<u8>]) -> Vec<Vec<u8>>>;

const PEER: &str = "reed-solomon-simd";
const NO_TARGET: Targets = Targets { avx2: None, gfni: None };

/// Each workload's name, its data and parity shards, the data shards lost, and its targets. With
/// none lost it encodes.
const WORKLOADS: [(&str, usize, usize, usize, Targets); 12] = [
    ("encode-32+32", 32, 32, 0, Targets::both(1.8, 4.0)),
    ("encode-128+128", 128, 128, 0, Targets::both(1.5, 3.2)),
    ("encode-100+50", 100, 50, 0, Targets::both(1.2, 2.0)),
    ("rebuild-128+128", 128, 128, 128, Targets::both(2.0, 4.0)),
    ("encode-1000+200", 1000, 200, 0, Targets::both(1.1, 2.0)),
    ("encode-200+1000", 200, 1000, 0, NO_TARGET),
    ("encode-10000+2000", 10_000, 2000, 0, NO_TARGET),
    ("encode-32768+32768", 32_768, 32_768, 0, Targets::both(1.1, 1.5)),
    ("rebuild-1000+200", 1000, 200, 200, Targets::both(1.2, 2.0)),
    ("rebuild-200+1000", 200, 1000, 200, NO_TARGET),
    ("rebuild-10000+2000", 10_000, 2000, 2000, NO_TARGET),
    ("one-1000+200", 1000, 200, 1, Targets::same(10.0)),
];

/// Packets that end in part of a vector: each one's counts, its length and its targets.
const PACKETS: [(&str, usize, usize, usize, Targets); 2] = [
    ("encode-32+32", 32, 32, 986, Targets::both(1.7, 3.7)),
    ("encode-20+8", 20, 8, 1350, Targets::both(1.25, 3.2)),
];

const WIDE: Construction = Construction::Wide;

fn stripe(codec: &ShardCodec, len: usize) -> Result<Vec<Vec<u8>>> {
    let mut shards: Vec<Vec<u8>> =
        codec.split(&Noise::new(16).symbols(len * codec.data_shards(), 256));
    codec.encode(&mut shards)?;
    Ok(shards)
}

/// A pass loses each of the `patterns` in turn, and `work` must restore them.
fn restoring<'a>(
    sent: &'a [Vec<u8>],
    patterns: &'a [Vec<usize>],
    mut work: impl FnMut(&mut [Vec<u8>], &[usize]) + 'a,
) -> Pass<'a> {
    let mut shards: Vec<Vec<u8>> = sent.to_vec();
    Box::new(move || {
        let one = |lost: &Vec<usize>| {
            lost.iter().for_each(|&shard| shards[shard].fill(0));
            let time: Duration = timed(|| work(&mut shards, lost));
            assert!(lost.iter().all(|&shard| shards[shard] == sent[shard]), "wrong shards");
            time
        };
        patterns.iter().map(one).sum()
    })
}

/// The peer leaves its results in its own buffer, and is not charged for copying them out.
fn peer_encoding(sent: &[Vec<u8>], data: usize) -> Result<Pass<'_>> {
    let mut encoder = ReedSolomonEncoder::new(data, sent.len() - data, sent[0].len())?;
    Ok(Box::new(move || {
        let start = std::time::Instant::now();
        sent[..data].iter().for_each(|shard| assert!(encoder.add_original_shard(shard).is_ok()));
        let result = encoder.encode().expect("it has every shard");
        let time: Duration = start.elapsed();
        assert!(result.recovery_iter().eq(&sent[data..]), "the peer's parity is not ours");
        time
    }))
}

fn peer_rebuilding<'a>(
    sent: &'a [Vec<u8>],
    data: usize,
    patterns: &'a [Vec<usize>],
) -> Result<Pass<'a>> {
    let mut decoder = ReedSolomonDecoder::new(data, sent.len() - data, sent[0].len())?;
    let mut one = move |lost: &Vec<usize>| {
        let present: Vec<usize> =
            (0..data).filter(|shard| lost.binary_search(shard).is_err()).collect();
        let start = std::time::Instant::now();
        present
            .into_iter()
            .for_each(|at| assert!(decoder.add_original_shard(at, &sent[at]).is_ok()));
        (0..lost.len())
            .for_each(|at| assert!(decoder.add_recovery_shard(at, &sent[data + at]).is_ok()));
        let result = decoder.decode().expect("it has enough shards");
        let time: Duration = start.elapsed();
        assert!(lost.iter().all(|&at| result.restored_original(at) == Some(&sent[at][..])));
        time
    };
    Ok(Box::new(move || patterns.iter().map(&mut one).sum()))
}

fn patterns(count: usize, lost: usize, among: usize) -> Vec<Vec<usize>> {
    let mut noise = Noise::new(49);
    let mut patterns: Vec<Vec<usize>> = (0..count).map(|_| noise.positions(lost, among)).collect();
    patterns.iter_mut().for_each(|pattern| pattern.sort_unstable());
    patterns
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    let listed = WORKLOADS.map(|row| (row, 1 << 10, String::new()));
    let packets = PACKETS.map(|(name, data, parity, len, targets)| {
        ((name, data, parity, 0, targets), len, format!("-{len}"))
    });
    let long = WORKLOADS.map(|(name, data, parity, lost, _)| {
        ((name, data, parity, lost, NO_TARGET), 64 << 10, "-64k".to_owned())
    });
    for ((name, data, parity, lost, targets), len, suffix) in
        listed.into_iter().chain(packets).chain(long)
    {
        let name = format!("many-{name}{suffix}");
        if !race.wants(&name) || (data + parity) * len > 80 << 20 {
            continue;
        }
        let build = |construction| {
            ShardCodec::with_construction(data, parity, construction)?.with_backend(race.backend())
        };
        // The peer always exchanges shards with the wide codec, though bytes serve small counts.
        let wide_sent: Vec<Vec<u8>> = stripe(&build(WIDE)?, len)?;
        let codec: ShardCodec =
            build(if data + parity > MAX_SHARDS { WIDE } else { Construction::default() })?;
        let sent: Vec<Vec<u8>> = stripe(&codec, len)?;
        let losses: Vec<Vec<usize>> = match lost {
            0 => vec![(data..data + parity).collect()],
            _ => patterns(if len > 1 << 10 { 1 } else { 4 }, lost, data),
        };
        let ours = restoring(&sent, &losses, |shards, missing| match lost {
            0 => assert!(codec.encode(shards).is_ok()),
            _ => assert!(codec.rebuild(shards, missing).is_ok()),
        });
        let peer: Pass<'_> = match lost {
            0 => peer_encoding(&wide_sent, data)?,
            _ => peer_rebuilding(&wide_sent, data, &losses)?,
        };
        let mut peers = vec![Peer::Rust(PEER, peer)];
        if lost == 0 && len < 2 << 10 && data + parity <= MAX_SHARDS {
            peers.extend(super::packet_peers::encoders(&sent, &wide_sent, data)?);
        }
        let workload = race.workload(&name, losses.len(), targets);
        race.run(&Workload { rounds: 8, ..workload }, ours, peers);
    }
    Ok(())
}

pub fn losses(race: &mut Race<'_>) -> Result<()> {
    let codec: ShardCodec = ShardCodec::new(10, 4)?.with_backend(race.backend())?;
    let sent: Vec<Vec<u8>> = stripe(&codec, 1280)?;
    let losses: Vec<Vec<usize>> = patterns(512, 2, 14);
    let ours =
        restoring(&sent, &losses, |shards, lost| assert!(codec.rebuild(shards, lost).is_ok()));
    let peer = galois_8::ReedSolomon::new(10, 4)?;
    let theirs = restoring(&sent, &losses, |shards, lost| {
        let mut rows =
            shards.iter_mut().enumerate().map(|(at, shard)| (&mut shard[..], !lost.contains(&at)));
        let mut flagged: [(&mut [u8], bool); 14] =
            std::array::from_fn(|_| rows.next().expect("14 shards"));
        assert!(peer.reconstruct(&mut flagged).is_ok());
    });
    let workload = race.workload("losses-10+4", losses.len(), Targets::both(2.0, 3.0));
    race.run(&workload, ours, vec![Peer::Rust("reed-solomon-erasure", theirs)]);
    Ok(())
}

/// Each side builds a wide codec, encodes one stripe, and drops the codec. The peer also allocates
/// its result, so ours does too.
pub fn once(race: &mut Race<'_>) -> Result<()> {
    for (data, parity, targets) in
        [(10, 4, Targets::same(1.0)), (1000, 200, Targets::both(1.1, 1.5))]
    {
        let name = format!("once-wide-{data}+{parity}");
        if !race.wants(&name) {
            continue;
        }
        let backend = race.backend();
        let build = || ShardCodec::with_construction(data, parity, WIDE)?.with_backend(backend);
        let sent = stripe(&build()?, 1 << 10)?;
        let checked = |encode: Encode| -> Pass<'_> {
            let (inputs, expected) = sent.split_at(data);
            Box::new(move || {
                let mut found = Vec::new();
                let time = timed(|| found = encode(inputs));
                assert!(found == expected, "wrong parity");
                time
            })
        };
        let ours = checked(Box::new(move |inputs| {
            let mut outputs = vec![vec![0; 1 << 10]; parity];
            let codec = ShardCodec::with_construction(data, parity, WIDE)
                .and_then(|codec| codec.with_backend(backend));
            assert!(codec.and_then(|codec| codec.encode_split(inputs, &mut outputs)).is_ok());
            outputs
        }));
        let theirs = checked(Box::new(move |inputs| {
            reed_solomon_simd::encode(data, parity, inputs).expect("the counts fit")
        }));
        let workload = race.workload(&name, 1, targets);
        race.run(&workload, ours, vec![Peer::Rust(PEER, theirs)]);
    }
    Ok(())
}
