//! The last packets of one session, and the parity that waits for more of its group.

use alloc::{vec, vec::Vec};

use arrayvec::ArrayVec;
use gf_simd::memory::Table;

use super::cauchy::{Cauchy, clear_padding, padded, parity_point};
use super::header::NUMBER_BITS;
use super::{MAX_DATA, MAX_PARITY, PacketError};

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Missing,
    /// With the length of its shard.
    Held(u32),
    /// Handed over, and not kept: its group is whole.
    Rebuilt,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Group {
    pub first: u64,
    pub count: u8,
    pub step: u8,
    /// That of its parity.
    pub shard_len: usize,
}

impl Group {
    pub fn number(self, member: u8) -> u64 {
        self.first + u64::from(member) * u64::from(self.step)
    }

    pub fn end(self) -> u64 {
        self.number(self.count - 1) + 1
    }

    fn has(self, number: u64) -> bool {
        (self.first..self.end()).contains(&number)
            && (number - self.first).is_multiple_of(self.step.into())
    }
}

#[derive(Clone, Copy)]
struct Parity {
    group: Group,
    index: u8,
    slot: usize,
}

/// How far a session has come. This much is kept when its window goes to another.
#[derive(Clone, Copy)]
pub struct Progress {
    pub session: u16,
    /// The packets from `start` to `end` are known to have been sent.
    pub start: u64,
    pub end: u64,
    /// Those below this may have been handed over, and are no longer tracked.
    pub floor: u64,
}

impl Progress {
    /// The number with these low bits that is nearest to the newest. `None` if it is negative.
    pub fn widen(&self, low_bits: u32) -> Option<u64> {
        let unused = u32::BITS - NUMBER_BITS;
        let distance = (low_bits.wrapping_sub(self.end as u32) << unused) as i32 >> unused;
        self.end.checked_add_signed(distance.into())
    }
}

/// What rebuilding needs beside a window.
#[derive(Clone)]
pub struct Workshop {
    pub code: Cauchy,
    /// A slot for each shard that is rebuilt.
    pub shards: Table,
}

#[derive(Clone)]
pub struct Window {
    pub progress: Progress,
    /// The datagrams of its session, up to a few.
    pub heard: u8,
    slot_len: usize,
    slots: Vec<Slot>,
    shards: Table,
    waiting: Vec<Parity>,
    parity: Table,
    free: Vec<usize>,
}

impl Window {
    /// For a power of two of packets.
    pub fn new(packets: usize, slot_len: usize, progress: Progress) -> Self {
        Self {
            progress,
            heard: 0,
            slot_len,
            slots: vec![Slot::Missing; packets],
            shards: Table::sparse(packets * slot_len, 0),
            waiting: Vec::with_capacity(packets),
            parity: Table::sparse(packets * slot_len, 0),
            free: (0..packets).rev().collect(),
        }
    }

    /// Takes up another session, and returns how far the last had come.
    pub fn reuse(&mut self, progress: Progress) -> Progress {
        self.heard = 0;
        self.slots.fill(Slot::Missing);
        self.release(|_| true);
        let last = core::mem::replace(&mut self.progress, progress);
        Progress { floor: last.end, ..last }
    }

    fn place(&self, number: u64) -> usize {
        number as usize & (self.slots.len() - 1)
    }

    fn release(&mut self, is_done: impl Fn(&Group) -> bool) {
        self.free.extend(
            self.waiting.extract_if(.., |parity| is_done(&parity.group)).map(|parity| parity.slot),
        );
    }

    /// Notes that these packets were sent, moves the window past them, and returns how many were not
    /// known of before.
    pub fn cover(&mut self, first: u64, end: u64) -> u64 {
        let (old, size) = (self.progress, self.slots.len() as u64);
        let floor = old.floor.max(end.saturating_sub(size));
        for number in old.end.max(floor)..end {
            let place = self.place(number);
            self.slots[place] = Slot::Missing;
        }
        self.progress =
            Progress { start: old.start.min(first), end: old.end.max(end), floor, ..old };
        (self.progress.end - old.end) + (old.start - self.progress.start)
    }

    /// Keeps the shard of a packet in the window, unless it was handed over already.
    pub fn hold(&mut self, number: u64, shard: &[u8]) -> bool {
        let place = self.place(number);
        if self.slots[place] != Slot::Missing {
            return false;
        }
        self.slots[place] = Slot::Held(shard.len() as u32);
        keep(shard, &mut self.shards[place * self.slot_len..]);
        true
    }

    /// The group whose parity waits for this packet.
    pub fn group_of(&self, number: u64) -> Option<Group> {
        let groups = self.waiting.iter().map(|parity| parity.group);
        groups.into_iter().find(|group| group.first >= self.progress.floor && group.has(number))
    }

    /// The members of a group that have not come, or `None` if it needs no more parity.
    fn lost(&self, group: Group) -> Result<Option<ArrayVec<u8, MAX_DATA>>, PacketError> {
        let mut lost = ArrayVec::new();
        for member in 0..group.count {
            match self.slots[self.place(group.number(member))] {
                Slot::Missing => lost.push(member),
                Slot::Held(len) if len as usize > group.shard_len => {
                    return Err(PacketError::Inconsistent);
                }
                Slot::Held(_) => {}
                Slot::Rebuilt => return Ok(None),
            }
        }
        Ok((!lost.is_empty()).then_some(lost))
    }

    /// Keeps parity for a group in the window, and returns whether that is of any use.
    pub fn hold_parity(
        &mut self,
        group: Group,
        index: u8,
        shard: &[u8],
    ) -> Result<bool, PacketError> {
        if self.lost(group)?.is_none() {
            return Ok(false);
        }
        let floor = self.progress.floor;
        self.release(|group| group.first < floor);
        let mut others = self.waiting.iter().filter(|parity| parity.group.first == group.first);
        if others.clone().any(|parity| parity.group != group) {
            return Err(PacketError::Inconsistent);
        } else if others.any(|parity| parity.index == index) {
            return Ok(false);
        }
        // A sender's groups do not overlap, and each has less waiting than it has lost. So one is free.
        let slot = self.free.pop().ok_or(PacketError::Inconsistent)?;
        keep(shard, &mut self.parity[slot * self.slot_len..]);
        self.waiting.push(Parity { group, index, slot });
        Ok(true)
    }

    /// Computes the lost shards into the workshop. Returns whether there was enough parity.
    fn solve(&self, group: Group, lost: &[u8], workshop: &mut Workshop) -> bool {
        let (slot_len, len) = (self.slot_len, group.shard_len);
        let parity = self.waiting.iter().filter(|parity| parity.group == group).take(lost.len());
        if parity.clone().count() < lost.len() {
            return false;
        }
        let mut points: ArrayVec<u8, MAX_DATA> = ArrayVec::new();
        let mut sources: ArrayVec<&[u8], MAX_DATA> = ArrayVec::new();
        for member in 0..group.count {
            let place = self.place(group.number(member));
            if let Slot::Held(held) = self.slots[place] {
                points.push(member);
                sources.push(padded(&self.shards[place * slot_len..], held as usize));
            }
        }
        for parity in parity {
            points.push(parity_point(parity.index));
            sources.push(padded(&self.parity[parity.slot * slot_len..], len));
        }
        workshop.code.solve(&points, lost, &points[points.len() - lost.len()..]);
        for slot in workshop.shards.chunks_mut(slot_len).take(lost.len()) {
            slot[..len].fill(0);
        }
        for (source, shard) in sources.iter().enumerate() {
            workshop.code.add(source, shard, &mut workshop.shards, lost.len(), slot_len);
        }
        true
    }

    /// Hands over the lost packets of a group, if enough of it has come.
    pub fn rebuild(
        &mut self,
        group: Group,
        workshop: &mut Workshop,
        mut deliver: impl FnMut(u64, &[u8]),
    ) -> Result<(), PacketError> {
        let lost = self.lost(group);
        if let Ok(Some(lost)) = &lost
            && !self.solve(group, lost, workshop)
        {
            return Ok(());
        }
        self.release(|other| *other == group);
        let Some(lost) = lost? else { return Ok(()) };
        let shards = workshop.shards.chunks(self.slot_len).take(lost.len());
        let packets: Option<ArrayVec<&[u8], MAX_PARITY>> =
            shards.map(|slot| packet_in(&slot[..group.shard_len])).collect();
        for (member, packet) in lost.into_iter().zip(packets.ok_or(PacketError::Inconsistent)?) {
            let place = self.place(group.number(member));
            self.slots[place] = Slot::Rebuilt;
            deliver(group.number(member), packet);
        }
        Ok(())
    }
}

#[inline]
fn keep(shard: &[u8], slot: &mut [u8]) {
    clear_padding(slot, shard.len());
    slot[..shard.len()].copy_from_slice(shard);
}

/// `None` unless the shard is a length, that many bytes, and zeros.
fn packet_in(shard: &[u8]) -> Option<&[u8]> {
    let (&len, rest) = shard.split_first_chunk()?;
    let (packet, filling) = rest.split_at_checked(u16::from_be_bytes(len).into())?;
    (filling.iter().fold(0, |any, byte| any | byte) == 0).then_some(packet)
}
