//! Sends packets over UDP on loopback, through a relay that loses every seventh datagram.

use std::io;
use std::net::UdpSocket;
use std::time::Duration;

use erasure_shards::packets::{Receiver, Sender};

const PACKETS: u64 = 1000;

fn socket() -> io::Result<UdpSocket> {
    let socket = UdpSocket::bind("127.0.0.1:0")?;
    socket.set_read_timeout(Some(Duration::from_secs(2)))?;
    Ok(socket)
}

fn main() -> io::Result<()> {
    let (source, relay, sink) = (socket()?, socket()?, socket()?);
    let (mut sender, mut receiver) = (Sender::new(10, 4)?, Receiver::new(1200)?);
    let (mut outgoing, mut buffer, mut relayed) = (Vec::new(), [0; 1500], 0);
    for number in 0..PACKETS {
        sender.send(format!("packet {number}").as_bytes(), |datagram| {
            outgoing.push(datagram.to_vec())
        })?;
        for datagram in outgoing.drain(..) {
            source.send_to(&datagram, relay.local_addr()?)?;

            let len = relay.recv(&mut buffer)?;
            relayed += 1;
            if relayed % 7 == 0 {
                continue;
            }
            relay.send_to(&buffer[..len], sink.local_addr()?)?;

            let len = sink.recv(&mut buffer)?;
            receiver.receive(&buffer[..len], |packet| {
                assert_eq!(packet.bytes, format!("packet {}", packet.number).as_bytes())
            })?;
        }
    }
    let counts = receiver.counts();
    println!("{} packets arrived, and {} were rebuilt", counts.received, counts.rebuilt);
    assert_eq!(counts.received + counts.rebuilt, PACKETS);
    Ok(())
}
