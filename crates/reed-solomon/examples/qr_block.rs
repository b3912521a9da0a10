//! Reads the one block of a version 1-M QR code, in which a thumb hides six bytes and dirt spoils two.

use reed_solomon::{prelude::*, standards};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The digits 01234567 in numeric mode, and then padding.
    let mut data: Vec<u8> = vec![0x10, 0x20, 0x0c, 0x56, 0x61, 0x80];
    data.extend([0xec, 0x11].repeat(5));
    let code = standards::qr(data.len(), 10)?;
    let mut block: Vec<u8> = code.encode_to_vec(&data)?;

    let hidden: Vec<usize> = (2..8).collect();
    block[2..8].fill(0);
    block[12] ^= 0x40;
    block[20] ^= 0x03;
    let mended: usize = code.correct_with_erasures(&mut block, &hidden)?;

    assert!(block.starts_with(&data));
    println!("mended {mended} of {} bytes", block.len());
    Ok(())
}
