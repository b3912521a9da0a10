//! Sends a CCSDS telemetry frame through a fade that wipes out 80 bytes in a row.

use reed_solomon::{Error, prelude::*, standards};

fn main() -> Result<(), Error> {
    let code = standards::ccsds_interleaved(standards::CCSDS_E16, 5)?;
    let frame: Vec<u8> = b"battery 7.9 V; ".iter().copied().cycle().take(code.k()).collect();
    let mut block: Vec<u8> = code.encode_to_vec(&frame)?;

    block[300..380].fill(0);
    let mended: usize = code.correct(&mut block)?;

    assert!(block.starts_with(&frame));
    println!("mended {mended} of {} bytes", block.len());
    Ok(())
}
