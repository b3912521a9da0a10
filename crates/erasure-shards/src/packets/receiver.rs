use arrayvec::ArrayVec;
use gf_simd::memory::Table;

use super::cauchy::{Cauchy, LINE};
use super::error::in_range;
use super::header::{Header, Kind};
use super::window::{Group, Progress, Window, Workshop};
use super::{MAX_PACKET_LEN, MAX_PARITY, MAX_SPAN, PacketError};

/// The sessions without a window whose progress is remembered.
const REMEMBERED: usize = 4;

/// A packet that arrived or was rebuilt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet<'a> {
    /// That of its sender. A new one means a restart.
    pub session: u16,
    /// Its place among the packets of that session, from 0. It does not wrap; a receiver that joins
    /// after 2^24 packets counts from a multiple of that.
    pub number: u64,
    /// What was sent.
    pub bytes: &'a [u8],
    /// Whether it came from parity.
    pub is_rebuilt: bool,
}

/// What has become of the packets so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Those that arrived themselves.
    pub received: u64,
    /// Those that came from parity.
    pub rebuilt: u64,
    /// Those that are known to have been sent, and have done neither yet.
    pub lost: u64,
    /// Datagrams that were dropped: packets that were handed over before, and all that came too late.
    pub dropped: u64,
}

/// Takes datagrams in any order, and hands over each packet once.
///
/// It has a window of packets for each of the last two sessions. Its memory stays below
/// (4 window + 64) (`max_len` + 128) bytes and 16 KiB, whatever arrives, and it allocates only when it
/// first hears each of those two.
#[derive(Clone)]
pub struct Receiver {
    max_len: usize,
    window_len: usize,
    /// The one that was heard last comes first.
    windows: ArrayVec<Window, 2>,
    remembered: ArrayVec<Progress, REMEMBERED>,
    workshop: Workshop,
    counts: Counts,
}

impl core::fmt::Debug for Receiver {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Receiver")
            .field("max_len", &self.max_len)
            .field("counts", &self.counts)
            .finish_non_exhaustive()
    }
}

fn slot_len(max_len: usize) -> usize {
    (2 + max_len).next_multiple_of(LINE)
}

impl Receiver {
    /// For packets of up to `max_len` bytes, with a window of 1,024, which follows any sender.
    ///
    /// # Errors
    /// A length above [`MAX_PACKET_LEN`].
    pub fn new(max_len: usize) -> Result<Self, PacketError> {
        Self::with_window(max_len, 2 * MAX_SPAN)
    }

    /// With a window of so many packets, rounded up to a power of two. A datagram is too late once a
    /// packet that much newer is known of; for parity, its group's first packet counts.
    ///
    /// # Errors
    /// A length above [`MAX_PACKET_LEN`], or a window outside 1 to 16,384.
    pub fn with_window(max_len: usize, window: usize) -> Result<Self, PacketError> {
        in_range("the length of a packet", max_len, 0, MAX_PACKET_LEN)?;
        let window_len = in_range("the window", window, 1, 1 << 14)?.next_power_of_two();
        let workshop = Workshop {
            code: Cauchy::new(),
            shards: Table::sparse(MAX_PARITY.min(window_len) * slot_len(max_len), 0),
        };
        Ok(Self {
            max_len,
            window_len,
            windows: ArrayVec::new(),
            remembered: ArrayVec::new(),
            workshop,
            counts: Counts::default(),
        })
    }

    /// The counts over all sessions.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Gives a window to a session that has none.
    #[cold]
    fn open(&mut self, Header { session, number, .. }: Header) {
        let fresh = Progress { session, start: number.into(), end: number.into(), floor: 0 };
        let known = self.remembered.iter().position(|progress| progress.session == session);
        let progress = known.map_or(fresh, |index| self.remembered.remove(index));
        if !self.windows.is_full() {
            return self
                .windows
                .insert(0, Window::new(self.window_len, slot_len(self.max_len), progress));
        }
        // A stray datagram takes the place of another before that of a session.
        if self.windows[0].heard > 1 || self.windows[1].heard <= 1 {
            self.windows.swap(0, 1);
        }
        if self.remembered.is_full() {
            self.remembered.remove(0);
        }
        self.remembered.push(self.windows[0].reuse(progress));
    }

    /// Hands `deliver` the packet in a datagram, and any that it lets be rebuilt. Duplicates and
    /// latecomers are dropped.
    ///
    /// # Errors
    /// A datagram that is malformed, too long, or parity that does not fit its group or the window.
    pub fn receive(
        &mut self,
        datagram: &[u8],
        mut deliver: impl FnMut(Packet<'_>),
    ) -> Result<(), PacketError> {
        self.take(datagram, &mut deliver)
    }

    fn take(
        &mut self,
        datagram: &[u8],
        deliver: &mut dyn FnMut(Packet<'_>),
    ) -> Result<(), PacketError> {
        let (header, shard) = Header::read(datagram)?;
        in_range("the length of the packet", shard.len() - 2, 0, self.max_len)?;
        if let Kind::Parity { count, step, .. } = header.kind {
            in_range(
                "the span of the group",
                usize::from(count - 1) * usize::from(step) + 1,
                1,
                self.window_len,
            )?;
        }
        match self.windows.iter().position(|window| window.progress.session == header.session) {
            Some(0) => {}
            Some(_) => self.windows.swap(0, 1),
            None => self.open(header),
        }
        let (window, counts) = (&mut self.windows[0], &mut self.counts);
        window.heard = window.heard.saturating_add(1);
        let Some(number) =
            window.progress.widen(header.number).filter(|&number| number >= window.progress.floor)
        else {
            counts.dropped += 1;
            return Ok(());
        };
        let mut hand_over = |counts: &mut Counts, number: u64, bytes: &[u8], is_rebuilt: bool| {
            *if is_rebuilt { &mut counts.rebuilt } else { &mut counts.received } += 1;
            counts.lost -= 1;
            deliver(Packet { session: header.session, number, bytes, is_rebuilt });
        };
        let group = match header.kind {
            Kind::Packet { .. } => {
                let is_newest = number >= window.progress.end;
                counts.lost += window.cover(number, number + 1);
                if !window.hold(number, shard) {
                    counts.dropped += 1;
                    return Ok(());
                }
                hand_over(counts, number, &shard[2..], false);
                if is_newest { None } else { window.group_of(number) }
            }
            Kind::Parity { index, count, step } => {
                let group = Group { first: number, count, step, shard_len: shard.len() };
                counts.lost += window.cover(number, group.end());
                window.hold_parity(group, index, shard)?.then_some(group)
            }
        };
        group.map_or(Ok(()), |group| {
            window.rebuild(group, &mut self.workshop, |number, bytes| {
                hand_over(counts, number, bytes, true)
            })
        })
    }
}
