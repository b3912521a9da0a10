//! Encodes one large stripe on several threads. Columns are independent, so each takes a range.

use erasure_shards::{ShardCodec, ShardError};

/// A multiple of 64, which wide shards need.
const COLUMNS_PER_THREAD: usize = 256 << 10;

fn main() -> Result<(), ShardError> {
    let codec: ShardCodec = ShardCodec::new(10, 4)?;
    let bytes: Vec<u8> = (0..10u32 << 20).map(|at| (at % 251) as u8).collect();
    let mut shards: Vec<Vec<u8>> = codec.split(&bytes);

    let mut ranges: Vec<Vec<&mut [u8]>> = Vec::new();
    ranges.resize_with(shards[0].len().div_ceil(COLUMNS_PER_THREAD), Vec::new);
    for shard in &mut shards {
        for (range, part) in ranges.iter_mut().zip(shard.chunks_mut(COLUMNS_PER_THREAD)) {
            range.push(part);
        }
    }
    std::thread::scope(|scope| {
        let threads: Vec<_> =
            ranges.iter_mut().map(|range| scope.spawn(|| codec.encode(range))).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("encoding never panics"))
    })?;

    assert!(codec.verify(&shards)?);
    println!("encoded {} bytes", bytes.len());
    Ok(())
}
