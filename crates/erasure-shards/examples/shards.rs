//! Splits text into shards, loses one, silently corrupts another, and gets the text back.

use erasure_shards::{ShardCodec, ShardError};

fn main() -> Result<(), ShardError> {
    let text = "Ten data shards and four of parity survive two losses and one silent fault.";
    let codec = ShardCodec::new(10, 4)?;
    let mut shards = codec.split(text.as_bytes());
    codec.encode(&mut shards)?;

    shards[3].fill(0);
    shards[7].reverse();
    let report = codec.correct(&mut shards, &[3])?;

    println!("corrupt shards: {:?}; parity to spare: {}", report.corrupt, report.margin);
    println!("{}", String::from_utf8_lossy(&codec.join(&shards, text.len())?));
    Ok(())
}
