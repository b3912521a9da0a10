//! More peers for many shards of a packet's size. `additive-fft-reed-solomon` is left out, since it
//! takes over 15 CPU minutes to compile.

use anyhow::Result;

use crate::race::{Pass, Peer, timed};

fn sia(sent: &[Vec<u8>], data: usize) -> Result<Pass<'_>> {
    let codec = sia_reed_solomon::ReedSolomon::new(data, sent.len() - data)?;
    let mut shards = sent.to_vec();
    Ok(Box::new(move || {
        shards[data..].iter_mut().for_each(|shard| shard.fill(0));
        let time = timed(|| assert!(codec.encode(&mut shards).is_ok()));
        assert!(shards == sent, "the peer's parity is not ours");
        time
    }))
}

/// It leaves its results in its own buffer, and is not charged for copying them out.
#[cfg(feature = "commonware")]
fn commonware(sent: &[Vec<u8>], data: usize) -> Result<Pass<'_>> {
    let mut encoder = commonware_cryptography::reed_solomon::Encoder::new(
        data,
        sent.len() - data,
        sent[0].len(),
    )?;
    Ok(Box::new(move || {
        let start = std::time::Instant::now();
        sent[..data].iter().for_each(|shard| assert!(encoder.add_original_shard(shard).is_ok()));
        let result = encoder.encode().expect("it has every shard");
        let time = start.elapsed();
        assert!(result.recovery_iter().eq(&sent[data..]), "the peer's parity is not ours");
        time
    }))
}

/// Those that take these counts. The stripes are of the default construction, and of the wide one.
pub fn encoders<'a>(
    sent: &'a [Vec<u8>],
    _wide_sent: &'a [Vec<u8>],
    data: usize,
) -> Result<Vec<Peer<'a>>> {
    Ok(vec![
        Peer::Rust("sia_reed_solomon", sia(sent, data)?),
        #[cfg(feature = "commonware")]
        Peer::Foreign("commonware", commonware(_wide_sent, data)?),
    ])
}
