//! Sealed records, and a folder's list spread over them.
//!
//! The list fills records of the first table. The second table holds as many records of parity,
//! which unlike a copy survive losses in both tables.

use std::sync::LazyLock;

use erasure_shards::{MAX_SHARDS, ShardCodec};

use super::Layout;
use super::seal::Seal;

pub const CONTENTS_LEN: usize = 1024;
pub const RECORD_LEN: usize = 1288;

pub static SEAL: LazyLock<Seal> = LazyLock::new(|| Seal::new(CONTENTS_LEN, RECORD_LEN, 8));

/// Records that guard one another.
struct Group {
    /// The places of its pieces in the list.
    pieces: Vec<usize>,
    /// The offsets of their records, and then those of their parity.
    offsets: Vec<u64>,
    codec: ShardCodec,
}

/// Neighbouring records are in different groups, so that a run of damage is shared out.
fn groups(layout: &Layout) -> impl Iterator<Item = Group> {
    let records: usize = layout.list_records() as usize;
    let count: usize = records.div_ceil(MAX_SHARDS / 2);
    (0..count).map(move |first| {
        let pieces: Vec<usize> = (first..records).step_by(count).collect();
        let in_table = |table: usize| {
            let offset = move |&piece: &usize| layout.list_offsets(piece as u64)[table];
            pieces.iter().map(offset)
        };
        let offsets: Vec<u64> = in_table(0).chain(in_table(1)).collect();
        let codec = ShardCodec::new(pieces.len(), pieces.len()).expect("at most 128 and 128");
        Group { pieces, offsets, codec }
    })
}

/// Every record that holds the list or its parity, with its offset.
pub fn seal_list(layout: &Layout, list: &[u8]) -> impl Iterator<Item = (u64, Vec<u8>)> {
    groups(layout).flat_map(|group| {
        let mut shards: Vec<[u8; CONTENTS_LEN]> = vec![[0; CONTENTS_LEN]; group.offsets.len()];
        for (shard, &piece) in shards.iter_mut().zip(&group.pieces) {
            let start: usize = piece * CONTENTS_LEN;
            let bytes: &[u8] = &list[start..list.len().min(start + CONTENTS_LEN)];
            shard[..bytes.len()].copy_from_slice(bytes);
        }
        group.codec.encode(&mut shards).expect("the shards have the codec's shape");
        let placed = group.offsets.into_iter().zip(shards);
        placed.map(|(offset, shard)| (offset, SEAL.close(offset, &shard)))
    })
}

/// The list, if enough of the records that `read` gives survive. It takes memory only for records
/// that are really there, whatever length the header claims.
pub fn open_list(layout: &Layout, read: impl Fn(u64) -> [u8; RECORD_LEN]) -> Option<Vec<u8>> {
    let mut pieces = Vec::new();
    for group in groups(layout) {
        let open = |&offset: &u64| SEAL.open(offset, &mut read(offset)).map(<[u8]>::to_vec);
        let mut shards: Vec<Option<Vec<u8>>> = group.offsets.iter().map(open).collect();
        group.codec.reconstruct_data(&mut shards).ok()?;
        pieces.extend(group.pieces.into_iter().zip(shards));
    }
    pieces.sort_unstable_by_key(|&(place, _)| place);
    let mut list = Vec::with_capacity(pieces.len() * CONTENTS_LEN);
    for (_, piece) in pieces {
        list.extend(piece?);
    }
    list.truncate(layout.list_len as usize);
    Some(list)
}
