//! The first eight bytes of a datagram.

use super::{HEADER_LEN, MAX_DATA, MAX_PARITY, MAX_SPAN, PacketError};

/// Where a packet's shard begins in its datagram: at its length.
pub const SHARD_START: usize = HEADER_LEN - 2;
pub const NUMBER_BITS: u32 = 24;
const PARITY: u8 = 0x80;

#[derive(Clone, Copy)]
pub enum Kind {
    Packet { len: u16 },
    Parity { index: u8, count: u8, step: u8 },
}

#[derive(Clone, Copy)]
pub struct Header {
    pub session: u16,
    /// Only its low [`NUMBER_BITS`] are sent.
    pub number: u32,
    pub kind: Kind,
}

impl Header {
    pub fn to_bytes(self) -> [u8; HEADER_LEN] {
        let (first, [sixth, seventh]) = match self.kind {
            Kind::Packet { len } => (0, len.to_be_bytes()),
            Kind::Parity { index, count, step } => (PARITY + index, [count, step]),
        };
        let ([high, low], [_, top, middle, bottom]) =
            (self.session.to_be_bytes(), self.number.to_be_bytes());
        [first, high, low, top, middle, bottom, sixth, seventh]
    }

    /// The header of a datagram, and its shard.
    pub fn read(datagram: &[u8]) -> Result<(Self, &[u8]), PacketError> {
        let check = |holds: bool, otherwise: &'static str| {
            holds.then_some(()).ok_or(PacketError::Malformed(otherwise))
        };
        let (&[first, high, low, top, middle, bottom, sixth, seventh], body) = datagram
            .split_first_chunk()
            .ok_or(PacketError::Malformed("it is shorter than a header"))?;
        let (kind, shard) = if first == 0 {
            let len = u16::from_be_bytes([sixth, seventh]);
            check(usize::from(len) == body.len(), "its length is not the one in its header")?;
            (Kind::Packet { len }, &datagram[SHARD_START..])
        } else {
            let (index, count, step) =
                (first.wrapping_sub(PARITY), usize::from(sixth), usize::from(seventh));
            check(usize::from(index) < MAX_PARITY, "its first byte is of no known kind")?;
            check(
                count <= MAX_DATA && (1..=MAX_SPAN).contains(&(count * step)),
                "no group has its shape",
            )?;
            check(body.len() >= 2, "its parity is shorter than a length")?;
            (Kind::Parity { index, count: sixth, step: seventh }, body)
        };
        let (session, number) =
            (u16::from_be_bytes([high, low]), u32::from_be_bytes([0, top, middle, bottom]));
        Ok((Self { session, number, kind }, shard))
    }
}
