//! Datagrams that survive loss. Bytes go in and bytes come out: there is no socket, clock or thread.
//!
//! ```
//! use erasure_shards::packets::{Receiver, Sender};
//!
//! let (mut sender, mut receiver) = (Sender::with_session(2, 1, 7)?, Receiver::new(1200)?);
//! let mut wire = Vec::new();
//! sender.send(b"lost", |datagram| wire.push(datagram.to_vec()))?;
//! sender.send(b"and found", |datagram| wire.push(datagram.to_vec()))?;
//!
//! let mut packets = Vec::new();
//! for datagram in &wire[1..] {
//!     receiver.receive(datagram, |packet| packets.push((packet.number, packet.bytes.to_vec())))?;
//! }
//! assert_eq!(packets, [(1, b"and found".to_vec()), (0, b"lost".to_vec())]);
//! # Ok::<(), erasure_shards::packets::PacketError>(())
//! ```
//!
//! It mends loss only. For damaged or forged datagrams it relies on the transport's checksum or
//! authentication.
//!
//! # The wire format
//!
//! Numbers are big-endian. This format will not change.
//!
//! | Bytes | A packet | Parity |
//! | --- | --- | --- |
//! | 0 | 0 | 128 + j, for parity j from 0 to 63 |
//! | 1-2 | the session | the session |
//! | 3-5 | its number modulo 2^24, from 0 in each session | that of the group's first packet |
//! | 6 | its length, high byte | the packets in the group, 1 to 128 |
//! | 7 | its length, low byte | the step between their numbers, from 1 |
//! | 8 on | the packet | the parity |
//!
//! A packet's shard is its datagram from byte 6 on, filled with zeros to the longest of its group.
//! Parity j is the sum of each shard i times 1 / ((128 + j) XOR i), in GF(256) from 0x11d.

mod cauchy;
mod error;
mod header;
mod receiver;
mod sender;

mod window;

pub use error::PacketError;
pub use receiver::{Counts, Packet, Receiver};
pub use sender::Sender;

/// The bytes that a packet gains. Parity is two bytes longer than the longest datagram of its group.
pub const HEADER_LEN: usize = 8;
/// The longest packet. Its parity just fits a UDP datagram.
pub const MAX_PACKET_LEN: usize = 65_497;
/// The most packets in a group.
pub const MAX_DATA: usize = 128;
/// The most parity datagrams for a group.
pub const MAX_PARITY: usize = 64;
/// The most packets in all the groups that are interleaved.
pub const MAX_SPAN: usize = 512;
