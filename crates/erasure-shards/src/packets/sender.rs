use alloc::vec::Vec;

use gf_simd::memory::Table;

use super::cauchy::{Cauchy, LINE, clear_padding, padded};
use super::error::in_range;
use super::header::{Header, Kind, SHARD_START};
use super::{HEADER_LEN, MAX_DATA, MAX_PACKET_LEN, MAX_PARITY, MAX_SPAN, PacketError};

/// A slot is a line that ends in a header, and then a shard in whole lines.
const SHARD_IN_SLOT: usize = LINE;

/// Room for the parity of a packet that fills an Ethernet frame.
const USUAL_SLOT_LEN: usize = SHARD_IN_SLOT + 1536;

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
/// It holds the parity of the open groups, and allocates only for a longer packet or a larger
/// shape than before.
#[derive(Clone)]
pub struct Sender {
    session: u16,
    next_number: u32,
    shape: Shape,
    /// The one for the groups that open next.
    next_shape: Shape,
    code: Cauchy,
    /// The packets since the open groups began. Packet i is in group i mod depth.
    sent: usize,
    /// The longest shard of each open group.
    lens: Vec<usize>,
    slot_len: usize,
    /// One slot.
    packet: Table,
    /// By group, and then by index. Each packet is added as it passes, and the sums are zero past `lens`.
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
        Ok(Self {
            session,
            next_number: 0,
            shape,
            next_shape: shape,
            code: Cauchy::new(),
            sent: 0,
            lens: Vec::new(),
            slot_len: USUAL_SLOT_LEN,
            packet: Table::zeroed(USUAL_SLOT_LEN),
            parity: Table::default(),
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

    fn open_groups(&mut self) {
        self.shape = self.next_shape;
        self.lens.clear();
        self.lens.resize(self.shape.depth, 0);
        let len = self.shape.parity * self.shape.depth * self.slot_len;
        if self.parity.len() < len {
            self.parity = Table::sparse(len, 0);
        }
    }

    #[cold]
    fn widen_slots(&mut self, shard_len: usize) {
        let slot_len = SHARD_IN_SLOT + shard_len.next_power_of_two();
        let mut wider = Table::sparse(self.shape.parity * self.shape.depth * slot_len, 0);
        for (new, old) in wider.chunks_mut(slot_len).zip(self.parity.chunks(self.slot_len)) {
            new[..old.len()].copy_from_slice(old);
        }
        (self.slot_len, self.packet, self.parity) = (slot_len, Table::zeroed(slot_len), wider);
    }

    /// Hands `emit` the packet's datagram, and then the parity if that filled the open groups.
    ///
    /// # Errors
    /// A packet longer than [`MAX_PACKET_LEN`]. Nothing is sent then.
    pub fn send(&mut self, packet: &[u8], mut emit: impl FnMut(&[u8])) -> Result<(), PacketError> {
        emit(self.admit(packet)?);
        if self.sent == self.shape.data * self.shape.depth {
            self.close(&mut emit);
        }
        Ok(())
    }

    fn admit(&mut self, packet: &[u8]) -> Result<&[u8], PacketError> {
        let len = in_range("the length of the packet", packet.len(), 0, MAX_PACKET_LEN)?;
        let shard_len = HEADER_LEN - SHARD_START + len;
        if self.sent == 0 {
            self.open_groups();
        }
        if SHARD_IN_SLOT + shard_len > self.slot_len {
            self.widen_slots(shard_len);
        }
        let header = Header {
            session: self.session,
            number: self.next_number,
            kind: Kind::Packet { len: len as u16 },
        };
        clear_padding(&mut self.packet[SHARD_IN_SLOT..], shard_len);
        let datagram = &mut self.packet[SHARD_IN_SLOT - SHARD_START..][..HEADER_LEN + len];
        datagram[..HEADER_LEN].copy_from_slice(&header.to_bytes());
        datagram[HEADER_LEN..].copy_from_slice(packet);

        self.add_to_group(shard_len);
        self.next_number = self.next_number.wrapping_add(1);
        Ok(&self.packet[SHARD_IN_SLOT - SHARD_START..][..HEADER_LEN + len])
    }

    /// Adds the shard in the packet's slot to the group whose turn it is.
    fn add_to_group(&mut self, shard_len: usize) {
        let Shape { parity, depth, .. } = self.shape;
        let (member, group) = (self.sent / depth, self.sent % depth);
        if parity > 0 {
            let sums = &mut self.parity[group * parity * self.slot_len + SHARD_IN_SLOT..];
            let shard = padded(&self.packet[SHARD_IN_SLOT..], shard_len);
            self.code.add(member, shard, sums, parity, self.slot_len);
        }
        self.lens[group] = self.lens[group].max(shard_len);
        self.sent += 1;
    }

    /// Closes the open groups, however short, and hands `emit` all their parity. Call it when no packet
    /// will follow soon.
    pub fn flush(&mut self, mut emit: impl FnMut(&[u8])) {
        self.close(&mut emit);
    }

    fn close(&mut self, emit: &mut dyn FnMut(&[u8])) {
        let Shape { parity, depth, .. } = self.shape;
        let groups = depth.min(self.sent);
        // The groups keep their turns, so that a burst of loss is shared among them.
        for index in 0..parity {
            for turn in self.sent..self.sent + groups {
                emit(self.parity_datagram(turn % groups, index));
            }
        }
        let slots = self.parity.chunks_mut(self.slot_len).take(groups * parity);
        for (at, slot) in slots.enumerate() {
            slot[SHARD_IN_SLOT..][..self.lens[at / parity]].fill(0);
        }
        self.sent = 0;
    }

    fn parity_datagram(&mut self, group: usize, index: usize) -> &[u8] {
        let Shape { parity, depth, .. } = self.shape;
        let since_first = self.sent - group;
        let (count, step) = (since_first.div_ceil(depth) as u8, depth as u8);
        let header = Header {
            session: self.session,
            number: self.next_number.wrapping_sub(since_first as u32),
            kind: Kind::Parity { index: index as u8, count, step },
        };
        let start = (group * parity + index) * self.slot_len + SHARD_IN_SLOT - HEADER_LEN;
        let datagram = &mut self.parity[start..][..HEADER_LEN + self.lens[group]];
        datagram[..HEADER_LEN].copy_from_slice(&header.to_bytes());
        datagram
    }
}
