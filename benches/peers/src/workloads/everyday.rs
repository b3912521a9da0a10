//! The calls that users make first: packets of changing length, a codec for one word, and no heap.

use std::hint::black_box;

use anyhow::Result;
use block_code::prelude::*;
use block_code::testing::Noise;
use gf_core::{Gf, Gf256};
use reed_solomon::{Builder, ReedSolomon};

use super::reed_solomon::{Job, Pool};
use super::{POOL, bch};
use crate::race::{Peer, Race, Targets, pass};

const CRATE: &str = "reed-solomon 0.2";

fn each_packet(mut bytes: &mut [u8], lens: &[usize], mut work: impl FnMut(&mut [u8])) {
    for &len in lens {
        work(bytes.split_off_mut(..len).expect("the lengths add up"));
    }
}

fn crate_encode(encoder: &reed_solomon_crate::Encoder, word: &mut [u8], parity_len: usize) {
    let (data, parity) = word.split_at_mut(word.len() - parity_len);
    parity.copy_from_slice(encoder.encode(data).ecc());
}

pub fn lengths(race: &mut Race<'_>) -> Result<()> {
    const PARITY: usize = 32;
    let code: ReedSolomon =
        ReedSolomon::new(255, 223)?.to_builder().backend(race.backend()).build()?;
    let sized = |packet: &[u8]| code.shortened(packet.len() - PARITY).expect("the packet fits");
    let mut noise = Noise::new(10);
    let lens: Vec<usize> = (0..POOL).map(|_| PARITY + 10 + noise.up_to(213)).collect();
    let blank: Vec<u8> = noise.symbols(lens.iter().sum(), 256);
    let mut sent: Vec<u8> = blank.clone();
    each_packet(&mut sent, &lens, |packet| {
        sized(packet).encode(packet).expect("bytes are symbols")
    });

    let encoder = reed_solomon_crate::Encoder::new(PARITY);
    let ours = pass(&blank, &sent, |bytes| {
        each_packet(bytes, &lens, |packet| assert!(sized(packet).encode(packet).is_ok()))
    });
    let theirs = pass(&blank, &sent, |bytes| {
        each_packet(bytes, &lens, |packet| crate_encode(&encoder, packet, PARITY))
    });
    race.run(
        &race.workload("lengths-encode", POOL, Targets::both(10.0, 15.0)),
        ours,
        vec![Peer::Rust(CRATE, theirs)],
    );

    let mut received: Vec<u8> = sent.clone();
    let mut messages: Vec<u8> = Vec::new();
    each_packet(&mut received, &lens, |packet| {
        messages.extend(&packet[..packet.len() - PARITY]);
        let positions: Vec<usize> = noise.positions(4, packet.len());
        noise.damage(packet, &positions, 256);
    });
    let ours = pass(&received, &sent, |bytes| {
        each_packet(bytes, &lens, |packet| assert!(sized(packet).correct(packet) == Ok(4)))
    });
    let mut decoder = fec::reed_solomon::Decoder::new(0x11d, 0, 1, PARITY);
    let message_lens: Vec<usize> = lens.iter().map(|len| len - PARITY).collect();
    let theirs = pass(&vec![0; messages.len()], &messages, |bytes| {
        let mut packets: &[u8] = &received;
        each_packet(bytes, &message_lens, |message| {
            let packet: &[u8] =
                packets.split_off(..message.len() + PARITY).expect("the lengths add up");
            assert!(decoder.decode(packet, message).is_ok());
        });
    });
    race.run(
        &race.workload("lengths-4err", POOL, Targets::both(8.0, 12.0)),
        ours,
        vec![Peer::Rust("fec", theirs)],
    );
    Ok(())
}

/// Each side builds a codec, uses it for one word, and drops it.
pub fn once(race: &mut Race<'_>) -> Result<()> {
    const WORDS: usize = 128;
    let backend = race.backend();
    for (name, (n, k), job, target) in [
        ("once-rs255-encode", (255, 223), Job::Encode, 2.0),
        ("once-rs255-2err", (255, 223), Job::Errors(2), 4.0),
        ("once-qr26-encode", (26, 16), Job::Encode, 1.0),
        ("once-qr26-2err", (26, 16), Job::Errors(2), 1.5),
    ] {
        let build = || {
            Builder::new(Gf::from(Gf256::new()), black_box(n), black_box(k))
                .backend(backend)
                .build()
        };
        let pool = Pool::new(&build()?, job, WORDS);
        let ours = pass(&pool.input, &pool.sent, |words| {
            for word in words.chunks_exact_mut(n) {
                let code: ReedSolomon = build().expect("it was built before");
                assert!(if job == Job::Encode {
                    code.encode(word).is_ok()
                } else {
                    code.correct(word).is_ok()
                });
            }
        });
        let theirs = pass(&pool.input, &pool.sent, |words| {
            for word in words.chunks_exact_mut(n) {
                if job == Job::Encode {
                    crate_encode(&reed_solomon_crate::Encoder::new(black_box(n - k)), word, n - k);
                } else {
                    let corrected =
                        reed_solomon_crate::Decoder::new(black_box(n - k)).correct(word, None);
                    word.copy_from_slice(&corrected.expect("two errors are within its reach"));
                }
            }
        });
        race.run(
            &race.workload(name, WORDS, Targets::same(target)),
            ours,
            vec![Peer::Rust(CRATE, theirs)],
        );
    }
    super::many_shards::once(race)
}

pub fn no_heap(race: &mut Race<'_>) -> Result<()> {
    let code = Builder::new(Gf256::new(), 255, 223).build_inline::<32>()?;
    for (name, job, target) in [
        ("noheap-rs255-encode", Job::Encode, 3.0),
        ("noheap-rs255-clean", Job::Errors(0), 3.0),
        ("noheap-rs255-16err", Job::Errors(16), 1.2),
    ] {
        let pool = Pool::new(&code, job, POOL);
        race.run(
            &race.workload(name, POOL, Targets::same(target)),
            pool.ours(&code),
            vec![pool.rust_peer()],
        );
    }
    let code = ::bch::standards::linux(13, 8)?.data_bits(8 * 512).build_inline()?;
    bch::family(
        race,
        "noheap-bch13",
        &code,
        &[(None, Targets::same(0.5)), (Some(8), Targets::same(0.5))],
        true,
    )?;
    static CODE: ::bch::BinaryBch =
        ::bch::standards::linux_const::<13>(8).data_bits(8 * 512).build_const();
    bch::family(race, "noheap-static-bch13", &CODE, &[(None, Targets::same(1.0))], true)
}
