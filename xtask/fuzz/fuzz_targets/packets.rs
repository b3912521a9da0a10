//! A receiver hands over only what was sent, and each packet once. With forged datagrams among
//! them, it still never panics.
#![no_main]

use std::collections::HashSet;

use erasure_shards::packets::{Receiver, Sender};

/// The counts, the depth and the window; the packets; which datagrams arrive, and a byte to forge in each.
type Input = ([u8; 4], Vec<Vec<u8>>, Vec<(u8, Option<(u8, u8)>)>);

libfuzzer_sys::fuzz_target!(|input: Input| {
    let (shape, packets, arrivals) = input;
    let [data, parity, depth, window] = shape.map(usize::from);
    let Ok(mut sender) = Sender::with_session(data % 16, parity % 8, 1) else { return };
    let Ok(mut receiver) = sender.set_depth(depth % 8).and(Receiver::with_window(64, window))
    else {
        return;
    };
    let mut wire = vec![Vec::new()];
    for packet in &packets {
        sender.send(packet, |datagram| wire.push(datagram.to_vec())).expect("the packet is short");
    }
    sender.flush(|datagram| wire.push(datagram.to_vec()));
    let (mut seen, mut is_honest) = (HashSet::new(), true);
    for (index, forgery) in arrivals {
        let mut datagram = wire[usize::from(index) % wire.len()].clone();
        if let Some((at, byte)) = forgery
            && let Some(slot) = datagram.get_mut(usize::from(at % 16))
        {
            (*slot, is_honest) = (byte, false);
        }
        let _ = receiver.receive(&datagram, |packet| {
            assert!(
                !is_honest
                    || seen.insert(packet.number)
                        && packet.bytes == packets[packet.number as usize]
            );
        });
    }
});
