//! The sender and the receiver, against every loss on small groups and a model of a bad link.

use std::collections::{BTreeMap, HashSet};

use block_code::testing::Noise;
use erasure_shards::gf_core::{Field, Gf256};
use erasure_shards::packets::{MAX_PACKET_LEN, PacketError, Receiver, Sender};

/// What a session sends under a number, of up to 22 bytes.
fn content(session: u16, number: u64) -> Vec<u8> {
    let seed = (number + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ u64::from(session);
    seed.to_le_bytes().repeat(3)[..(seed >> 40) as usize % 23].to_vec()
}

fn sent(sender: &mut Sender, session: u16, numbers: std::ops::Range<u64>) -> Vec<Vec<u8>> {
    let mut wire = Vec::new();
    numbers.for_each(|number| {
        sender.send(&content(session, number), |datagram| wire.push(datagram.to_vec())).unwrap()
    });
    sender.flush(|datagram| wire.push(datagram.to_vec()));
    wire
}

/// The numbers that come out, each checked for its content.
fn received<'a>(receiver: &mut Receiver, wire: impl IntoIterator<Item = &'a Vec<u8>>) -> Vec<u64> {
    let mut numbers = Vec::new();
    for datagram in wire {
        let outcome = receiver.receive(datagram, |packet| {
            assert_eq!(packet.bytes, content(packet.session, packet.number));
            numbers.push(packet.number);
        });
        outcome.unwrap();
    }
    numbers.sort_unstable();
    numbers
}

#[test]
fn the_wire_format_never_changes() {
    let mut wire = Vec::new();
    let mut sender = Sender::with_session(2, 2, 0xabcd).unwrap();
    for packet in [&b"hi"[..], b"", b"!"] {
        sender.send(packet, |datagram| wire.push(hex::encode(datagram))).unwrap();
    }
    sender.flush(|datagram| wire.push(hex::encode(datagram)));
    // The empty packet adds nothing, so each parity is one shard over 128 + j.
    let over = |shard: &[u8], point: u8| {
        hex::encode(Vec::from_iter(
            shard.iter().map(|&byte| Gf256::new().div(byte, point).unwrap()),
        ))
    };
    let expected = [
        "00abcd00000000026869".to_owned(),
        "00abcd0000010000".to_owned(),
        format!("80abcd0000000201{}", over(b"\0\x02hi", 128)),
        format!("81abcd0000000201{}", over(b"\0\x02hi", 129)),
        "00abcd000002000121".to_owned(),
        format!("80abcd0000020101{}", over(b"\0\x01!", 128)),
        format!("81abcd0000020101{}", over(b"\0\x01!", 129)),
    ];
    assert_eq!(wire, expected);

    let mut sender = Sender::with_session(3, 2, 1).unwrap();
    sender.set_depth(2).unwrap();
    let wire = sent(&mut sender, 1, 0..6);
    let byte =
        |shard: u8, at: usize| wire[1 + 2 * usize::from(shard)].get(6 + at).copied().unwrap_or(0);
    let sum = |at: usize| {
        (0..3).fold(0, |sum, shard| sum ^ Gf256::new().div(byte(shard, at), 129 ^ shard).unwrap())
    };
    let longest = [1, 3, 5].map(|at| wire[at].len() - 6).into_iter().max().unwrap();
    assert_eq!(
        wire[9],
        [&[0x81, 0, 1, 0, 0, 1, 3, 2][..], &Vec::from_iter((0..longest).map(sum))].concat()
    );
}

#[test]
fn every_pattern_of_loss_gives_what_it_can_in_any_order() {
    let mut noise = Noise::new(1);
    for (data, parity) in (1..=5).flat_map(|data| (0..=4).map(move |parity| (data, parity))) {
        let wire = sent(&mut Sender::with_session(data, parity, 3).unwrap(), 3, 0..data as u64);
        for arrived in 0..1u32 << wire.len() {
            let order = noise.positions(wire.len(), wire.len());
            let twice = order.iter().chain(&order).filter(|&at| arrived >> at & 1 == 1);
            let numbers =
                received(&mut Receiver::with_window(22, 8).unwrap(), twice.map(|&at| &wire[at]));
            let is_enough = arrived.count_ones() as usize >= data;
            assert!(
                numbers
                    .into_iter()
                    .eq((0..data as u64).filter(|at| is_enough || arrived >> at & 1 == 1))
            );
        }
    }
}

#[test]
fn the_largest_groups_and_interleaved_ones_survive_their_bursts() {
    for (data, parity, depth) in [(128, 64, 4), (10, 2, 5), (2, 1, 255)] {
        let mut sender = Sender::with_session(data, parity, 1).unwrap();
        sender.set_depth(depth).unwrap();
        let count = (2 * data * depth - 1) as u64;
        let wire = sent(&mut sender, 1, 0..count);
        for start in (0..wire.len() - parity * depth).step_by(wire.len() / 40) {
            let kept = wire[..start].iter().chain(&wire[start + parity * depth..]);
            assert!(received(&mut Receiver::new(22).unwrap(), kept).into_iter().eq(0..count));
        }
    }
}

/// The share of packets that come out if each datagram is lost with probability `p`.
fn formula(data: i32, parity: i32, p: f64) -> f64 {
    let others = data + parity - 1;
    let choices =
        |lost: i32| (0..lost).map(|at| f64::from(others - at) / f64::from(at + 1)).product::<f64>();
    1.0 - p
        * (parity..=others)
            .map(|lost| choices(lost) * p.powi(lost) * (1.0 - p).powi(others - lost))
            .sum::<f64>()
}

#[test]
fn a_million_packets_cross_a_bad_link_with_none_wrong_or_doubled() {
    let (mut noise, mut receiver) = (Noise::new(2), Receiver::new(22).unwrap());
    let (mut in_flight, mut seen) = (BTreeMap::new(), HashSet::new());
    let (mut now, mut expected) = (0, 0.0);
    for session in 0..200 {
        let (data, parity, depth) =
            [(10, 4, 1), (5, 1, 4), (20, 5, 10), (25, 8, 8)][usize::from(session) % 4];
        let mut sender = Sender::with_session(1, 0, session).unwrap();
        sender.set_counts(data, parity).and(sender.set_depth(depth)).unwrap();
        expected += 5000.0 * formula(data as i32, parity as i32, 0.2);
        // A burst no longer than the depth takes at most one datagram of each group.
        let (burst, mut is_lost) = (1 + noise.up_to(depth - 1), false);
        for (index, datagram) in sent(&mut sender, session, 0..5000).into_iter().enumerate() {
            is_lost = if index % burst == 0 { noise.up_to(4) == 0 } else { is_lost };
            now += 1;
            for copy in 0..usize::from(!is_lost) * (1 + usize::from(noise.up_to(9) == 0)) {
                in_flight.insert((now + noise.up_to(100), now, copy), datagram.clone());
            }
            while let Some(next) = in_flight.first_entry().filter(|next| next.key().0 <= now) {
                let outcome = receiver.receive(&next.remove(), |packet| {
                    assert_eq!(packet.bytes, content(packet.session, packet.number));
                    assert!(seen.insert((packet.session, packet.number)));
                });
                outcome.unwrap();
            }
        }
    }
    let counts = receiver.counts();
    assert_eq!(counts.received + counts.rebuilt, seen.len() as u64);
    assert!((seen.len() as f64 / expected - 1.0).abs() < 0.003, "{} for {expected}", seen.len());
    assert!((999_500..=1_000_000).contains(&(seen.len() as u64 + counts.lost)), "{counts:?}");
}

#[test]
fn numbers_go_on_when_the_counter_wraps() {
    let first = (1 << 24) - 25;
    let mut wire = sent(&mut Sender::with_session(10, 2, 9).unwrap(), 9, first..first + 50);
    for datagram in &mut wire {
        let number = u32::from_be_bytes([0, datagram[3], datagram[4], datagram[5]]) + first as u32;
        datagram[3..6].copy_from_slice(&number.to_be_bytes()[1..]);
    }
    wire.drain(28..30);
    assert!(received(&mut Receiver::new(22).unwrap(), &wire).into_iter().eq(first..first + 50));
}

#[test]
fn bad_datagrams_are_errors_and_cost_no_packet() {
    let wire = sent(&mut Sender::with_session(4, 2, 1).unwrap(), 1, 0..4);
    let mut receiver = Receiver::new(22).unwrap();
    assert_eq!(received(&mut receiver, [&wire[0], &wire[1], &wire[4]]), [0, 1]);
    let changed = |from: usize, at: usize, byte: u8| {
        let mut datagram = wire[from].clone();
        datagram[at] = byte;
        datagram
    };
    for datagram in [
        vec![0; 7],
        changed(2, 0, 1),
        changed(2, 7, 99),
        changed(5, 6, 0),
        changed(5, 6, 200),
        changed(5, 7, 0),
    ] {
        assert!(matches!(
            receiver.receive(&datagram, |_| panic!()),
            Err(PacketError::Malformed(_))
        ));
    }
    assert_eq!(receiver.receive(&changed(5, 6, 3), |_| panic!()), Err(PacketError::Inconsistent));
    assert!(receiver.receive(&[&wire[5][..], &[0; 30]].concat(), |_| panic!()).is_err());
    for stray in 2..20 {
        receiver.receive(&changed(5, 2, stray), |_| panic!()).unwrap();
    }
    assert_eq!(received(&mut receiver, &wire[5..]), [2, 3]);
    assert!(
        Sender::with_session(1, 1, 0)
            .unwrap()
            .send(&vec![0; MAX_PACKET_LEN + 1], |_| panic!())
            .is_err()
    );
}

#[test]
fn packets_may_grow_within_a_group() {
    let (mut sender, mut receiver) =
        (Sender::with_session(3, 3, 1).unwrap(), Receiver::with_window(MAX_PACKET_LEN, 4).unwrap());
    let packets = [1000, 0, MAX_PACKET_LEN].map(|len| Noise::new(1).symbols::<u8>(len, 256));
    let mut rebuilt = Vec::new();
    for packet in &packets {
        let outcome = sender.send(packet, |datagram| {
            if datagram[0] != 0 {
                receiver.receive(datagram, |packet| rebuilt.push(packet.bytes.to_vec())).unwrap();
            }
        });
        outcome.unwrap();
    }
    assert!(rebuilt == packets);
}

#[test]
fn memory_is_bounded_and_the_steady_state_allocates_nothing() {
    let (mut sender, mut receiver) = (Sender::with_session(20, 8, 1).unwrap(), None);
    let mut noise = Noise::new(3);
    let mut run = |receiver: &mut Receiver, packets: usize| {
        for _ in 0..packets {
            let outcome = sender.send(&[7; 1200][..noise.up_to(1200)], |datagram| {
                if noise.up_to(3) > 0 {
                    receiver.receive(datagram, |_| ()).unwrap();
                }
            });
            outcome.unwrap();
        }
    };
    let at_first = allocation_counter::measure(|| {
        let receiver = receiver.insert(Receiver::with_window(1200, 64).unwrap());
        (2..9)
            .for_each(|session| receiver.receive(&[0, 0, session, 0, 0, 0, 0, 0], |_| ()).unwrap());
    });
    assert!(at_first.bytes_max <= (4 * 64 + 64) * (1200 + 128) + (16 << 10));
    let mut receiver = receiver.unwrap();
    run(&mut receiver, 1);
    assert_eq!(allocation_counter::measure(|| run(&mut receiver, 5000)).count_total, 0);
    assert!(receiver.counts().rebuilt > 500);
}
