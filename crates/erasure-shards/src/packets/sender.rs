use alloc::vec::Vec;

use arrayvec::ArrayVec;
use gf_simd::memory::Table;

use super::cauchy::Cauchy;
use super::error::in_range;
use super::header::{Header, Kind, SHARD_START};
use super::{HEADER_LEN, MAX_DATA, MAX_PACKET_LEN, MAX_PARITY, MAX_SPAN, PacketError};

/// Room for the parity of a packet that fills an Ethernet frame.
const USUAL_SLOT_LEN: usize = 1536;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Shape {
    data: usize,
    parity: usize,
    depth: usize,
}

impl Shape {
    fn checked(self) -> Result<Self, PacketError> {
        in_range("the number of packets in a group", self.data, 1, MAX_DATA)?;
        in_range("the number of parity datagrams", self.parity, 0, MAX_PARITY)?;
        in_range("the depth", self.depth, 1, (MAX_SPAN / self.data).min(u8::MAX.into()))?;
        Ok(self)
    }
}

/// Turns packets into datagrams, and adds parity to each group of them.
///
/// It holds the open groups, and allocates only for a longer packet or a larger shape than before.
#[derive(Clone)]
pub struct Sender {
    session: u16,
    next_number: u32,
    shape: Shape,
    /// The one for the groups that open next.
    next_shape: Shape,
    code: Cauchy,
    /// The length of each shard since the open groups began. Packet i is in group i mod depth.
    lens: Vec<usize>,
    slot_len: usize,
    /// Their datagrams, a slot each. Shards start on cache lines, which takes 7% off the time of a packet.
    packets: Table,
    parity: Table,
}

impl core::fmt::Debug for Sender {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Sender")
            .field("session", &self.session)
            .field("shape", &self.shape)
            .finish_non_exhaustive()
    }
}

impl Sender {
    /// A sender with a random session, whose groups of `data` packets survive the loss of any `parity`
    /// of their datagrams.
    ///
    /// # Errors
    /// As [`set_counts`](Self::set_counts).
    #[cfg(feature = "std")]
    pub fn new(data: usize, parity: usize) -> Result<Self, PacketError> {
        use std::hash::{BuildHasher, RandomState};
        Self::with_session(data, parity, RandomState::new().hash_one(()) as u16)
    }

    /// The same with a given session. A receiver tells a restart by it, so it **must differ** from
    /// those of the last six senders to that receiver: count your starts, or draw it at random.
    ///
    /// # Errors
    /// As [`set_counts`](Self::set_counts).
    pub fn with_session(data: usize, parity: usize, session: u16) -> Result<Self, PacketError> {
        let shape = Shape { data, parity, depth: 1 }.checked()?;
        let (lens, packets, parity) =
            (Vec::with_capacity(MAX_SPAN), Table::default(), Table::default());
        Ok(Self {
            session,
            next_number: 0,
            shape,
            next_shape: shape,
            code: Cauchy::new(),
            lens,
            slot_len: USUAL_SLOT_LEN,
            packets,
            parity,
        })
    }

    /// Changes the counts, from the next groups on. Receivers follow by themselves.
    ///
    /// # Errors
    /// No data, or more than [`MAX_DATA`], [`MAX_PARITY`] or [`MAX_SPAN`].
    pub fn set_counts(&mut self, data: usize, parity: usize) -> Result<(), PacketError> {
        self.next_shape = Shape { data, parity, ..self.next_shape }.checked()?;
        Ok(())
    }

    /// Deals packets to `depth` groups in turn, from the next groups on. They then survive a burst of
    /// `depth` times as many losses, and parity comes so much later.
    ///
    /// # Errors
    /// A depth outside 1 to 255, or more than [`MAX_SPAN`] packets in those groups.
    pub fn set_depth(&mut self, depth: usize) -> Result<(), PacketError> {
        self.next_shape = Shape { depth, ..self.next_shape }.checked()?;
        Ok(())
    }

    fn make_room(&mut self, datagram_len: usize) {
        if self.lens.is_empty() {
            self.shape = self.next_shape;
        }
        let Shape { data, parity, depth } = self.shape;
        if datagram_len > self.slot_len {
            let slot_len = datagram_len.next_power_of_two();
            let mut wider = Table::sparse(data * depth * slot_len, SHARD_START);
            for (new, old) in wider.chunks_mut(slot_len).zip(self.packets.chunks(self.slot_len)) {
                new[..old.len()].copy_from_slice(old);
            }
            (self.slot_len, self.packets) = (slot_len, wider);
        }
        // Packets need more slots only when a shape begins, and parity is written when it ends.
        let wanted =
            [(&mut self.packets, data, SHARD_START), (&mut self.parity, parity, HEADER_LEN)];
        for (slots, count, shard_start) in wanted {
            let len = count * depth * self.slot_len;
            if slots.len() < len {
                *slots = Table::sparse(len, shard_start);
            }
        }
    }

    /// Hands `emit` the packet's datagram, and then the parity if that filled the open groups.
    ///
    /// # Errors
    /// A packet longer than [`MAX_PACKET_LEN`]. Nothing is sent then.
    pub fn send(&mut self, packet: &[u8], mut emit: impl FnMut(&[u8])) -> Result<(), PacketError> {
        emit(self.admit(packet)?);
        if self.lens.len() == self.shape.data * self.shape.depth {
            self.close(&mut emit);
        }
        Ok(())
    }

    fn admit(&mut self, packet: &[u8]) -> Result<&[u8], PacketError> {
        let len = in_range("the length of the packet", packet.len(), 0, MAX_PACKET_LEN)?;
        self.make_room(HEADER_LEN + 2 + len);
        let header = Header {
            session: self.session,
            number: self.next_number,
            kind: Kind::Packet { len: len as u16 },
        };
        let datagram = &mut self.packets[self.lens.len() * self.slot_len..][..HEADER_LEN + len];
        datagram[..HEADER_LEN].copy_from_slice(&header.to_bytes());
        datagram[HEADER_LEN..].copy_from_slice(packet);
        self.lens.push(2 + len);
        self.next_number = self.next_number.wrapping_add(1);
        Ok(datagram)
    }

    /// Closes the open groups, however short, and hands `emit` all their parity. Call it when no packet
    /// will follow soon.
    pub fn flush(&mut self, mut emit: impl FnMut(&[u8])) {
        self.close(&mut emit);
    }

    /// Writes the parity datagrams of a group, and returns their length.
    fn encode(&mut self, group: usize) -> usize {
        let (Shape { parity, depth, .. }, slot_len) = (self.shape, self.slot_len);
        let lens = self.lens[group..].iter().step_by(depth);
        let longest = lens.clone().copied().max().unwrap_or(0);
        let mut shards: ArrayVec<&[u8], MAX_DATA> = ArrayVec::new();
        for (slot, &len) in self.packets.chunks_mut(slot_len).skip(group).step_by(depth).zip(lens) {
            let shard = &mut slot[SHARD_START..][..longest];
            shard[len..].fill(0);
            shards.push(shard);
        }
        let (session, number) =
            (self.session, self.next_number.wrapping_sub((self.lens.len() - group) as u32));
        let slots = self.parity.chunks_mut(slot_len).skip(group * parity).take(parity);
        let bodies = slots.zip(0..).map(|(slot, index)| {
            let kind = Kind::Parity { index, count: shards.len() as u8, step: depth as u8 };
            slot[..HEADER_LEN].copy_from_slice(&Header { session, number, kind }.to_bytes());
            &mut slot[HEADER_LEN..][..longest]
        });
        self.code.apply(&shards, bodies);
        HEADER_LEN + longest
    }

    fn close(&mut self, emit: &mut dyn FnMut(&[u8])) {
        let Shape { parity, depth, .. } = self.shape;
        let groups = if parity > 0 { depth.min(self.lens.len()) } else { 0 };
        let lens: ArrayVec<usize, 255> = (0..groups).map(|group| self.encode(group)).collect();
        // The groups keep their turns, so that a burst of loss is shared among them.
        for index in 0..parity {
            for group in (0..groups).map(|turn| (self.lens.len() + turn) % groups) {
                emit(&self.parity[(group * parity + index) * self.slot_len..][..lens[group]]);
            }
        }
        self.lens.clear();
    }
}
