//! Packets of up to 1,200 bytes in groups of 10+4, sent and received with a tenth of the datagrams lost.

use anyhow::Result;
use block_code::testing::Noise;

use crate::race::{Peer, Race, Targets, Workload, pass};

const DATA: usize = 10;
const PARITY: usize = 4;
const MAX_LEN: usize = 1200;
const PACKETS: usize = 100 * DATA;
const HEADER_LEN: usize = 8;
const SHARD_LEN: usize = 2 + MAX_LEN;

/// The same steps as a careful user would write them, with every buffer reused. It needs the
/// datagrams of each group to come together.
struct ByHand {
    codec: reed_solomon_erasure::galois_8::ReedSolomon,
    sent: Vec<[u8; HEADER_LEN + SHARD_LEN]>,
    received: Vec<[u8; SHARD_LEN]>,
    lens: [Option<usize>; DATA + PARITY],
}

impl ByHand {
    fn send(&mut self, group: &[Vec<u8>], mut emit: impl FnMut(&[u8])) {
        let longest = 2 + group.iter().map(Vec::len).max().unwrap_or(0);
        for (index, (slot, packet)) in self.sent.iter_mut().zip(group).enumerate() {
            slot[0] = index as u8;
            slot[HEADER_LEN..][..2].copy_from_slice(&(packet.len() as u16).to_be_bytes());
            slot[HEADER_LEN + 2..][..packet.len()].copy_from_slice(packet);
            emit(&slot[..HEADER_LEN + 2 + packet.len()]);
            slot[HEADER_LEN..][2 + packet.len()..longest].fill(0);
        }
        let mut slots = self.sent.iter_mut().map(|slot| &mut slot[HEADER_LEN..][..longest]);
        let shards: [&mut [u8]; DATA + PARITY] =
            std::array::from_fn(|_| slots.next().expect("each has a slot"));
        self.codec.encode(shards).expect("the shards are alike");
        for (index, slot) in self.sent.iter_mut().enumerate().skip(DATA) {
            slot[0] = index as u8;
            emit(&slot[..HEADER_LEN + longest]);
        }
    }

    fn receive(&mut self, datagram: &[u8], mut deliver: impl FnMut(usize, &[u8])) {
        let (index, shard) = (usize::from(datagram[0]), &datagram[HEADER_LEN..]);
        if self.lens.iter().flatten().count() >= DATA {
            return;
        }
        self.received[index][..shard.len()].copy_from_slice(shard);
        self.lens[index] = Some(shard.len());
        if index < DATA {
            return deliver(index, &shard[2..]);
        } else if self.lens.iter().flatten().count() < DATA {
            return;
        }
        let mut slots = self.received.iter_mut().zip(self.lens).map(|(slot, len)| {
            slot[len.unwrap_or(shard.len())..shard.len()].fill(0);
            (&mut slot[..shard.len()], len.is_some())
        });
        let mut shards: [(&mut [u8], bool); DATA + PARITY] =
            std::array::from_fn(|_| slots.next().expect("each has a slot"));
        self.codec.reconstruct_data(&mut shards).expect("enough have come");
        for (index, slot) in self
            .received
            .iter()
            .enumerate()
            .filter(|&(index, _)| index < DATA && self.lens[index].is_none())
        {
            deliver(index, &slot[2..][..u16::from_be_bytes([slot[0], slot[1]]).into()]);
        }
    }
}

/// What a caller reads of a packet: enough to show that it is the right one.
fn digest(packet: &[u8]) -> [u8; 3] {
    [packet.len() as u8, packet.first().copied().unwrap_or(0), packet.last().copied().unwrap_or(0)]
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    let mut noise = Noise::new(race.options.seed);
    let lens: Vec<usize> = (0..PACKETS).map(|_| noise.up_to(MAX_LEN)).collect();
    let packets: Vec<Vec<u8>> = lens.into_iter().map(|len| noise.symbols(len, 256)).collect();
    let arrives: Vec<bool> =
        (0..PACKETS / DATA * (DATA + PARITY)).map(|_| noise.up_to(9) > 0).collect();
    let mut expected = vec![[0; 3]; PACKETS];
    for (number, packet) in packets.iter().enumerate() {
        let group = &arrives[number / DATA * (DATA + PARITY)..][..DATA + PARITY];
        if group[number % DATA] || group.iter().filter(|&&arrives| arrives).count() >= DATA {
            expected[number] = digest(packet);
        }
    }
    let blank = vec![[0; 3]; PACKETS];

    #[cfg(feature = "released")]
    let ours = pass(&blank, &[], |_| ());
    #[cfg(not(feature = "released"))]
    let ours = {
        use erasure_shards::packets::{Receiver, Sender};
        let (mut sender, mut receiver) = (Sender::new(DATA, PARITY)?, Receiver::new(MAX_LEN)?);
        let (packets, arrives) = (&packets, &arrives);
        pass(&blank, &expected, move |digests| {
            let mut fate = arrives.iter();
            let mut emit = |datagram: &[u8]| {
                if fate.next() == Some(&true) {
                    assert!(
                        receiver
                            .receive(datagram, |packet| digests[packet.number as usize % PACKETS] =
                                digest(packet.bytes))
                            .is_ok()
                    );
                }
            };
            packets.iter().for_each(|packet| assert!(sender.send(packet, &mut emit).is_ok()));
        })
    };

    let by_hand = || -> Result<ByHand> {
        let codec = reed_solomon_erasure::galois_8::ReedSolomon::new(DATA, PARITY)?;
        let (sent, received) =
            (vec![[0; HEADER_LEN + SHARD_LEN]; DATA + PARITY], vec![[0; SHARD_LEN]; DATA + PARITY]);
        Ok(ByHand { codec, sent, received, lens: [None; DATA + PARITY] })
    };
    let (mut sender, mut receiver) = (by_hand()?, by_hand()?);
    let theirs = pass(&blank, &expected, |digests| {
        let mut fate = arrives.iter();
        for (group, digests) in packets.chunks(DATA).zip(digests.chunks_mut(DATA)) {
            receiver.lens.fill(None);
            sender.send(group, |datagram| {
                if fate.next() == Some(&true) {
                    receiver.receive(datagram, |index, packet| digests[index] = digest(packet));
                }
            });
        }
    });
    // The sender and the receiver pick their own back end.
    if race.options.backend.is_none() {
        let workload = Workload {
            is_released: false,
            ..race.workload("packets-10+4", PACKETS, Targets::same(1.5))
        };
        race.run(&workload, ours, vec![Peer::Rust("reed-solomon-erasure", theirs)]);
    }
    Ok(())
}
