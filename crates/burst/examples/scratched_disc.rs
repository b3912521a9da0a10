//! Reads a DVD block through a scratch of 2,700 bytes.

use burst::{prelude::*, standards};

fn main() -> Result<(), burst::Error> {
    let code = standards::dvd();
    let sectors: Vec<u8> = (0..code.k()).map(|at| (at % 251) as u8).collect();
    let pressed: Vec<u8> = code.encode_to_vec(&sectors)?;

    let mut read: Vec<u8> = pressed.clone();
    read[5000..7700].fill(0xff);
    let mended: usize = code.correct(&mut read)?;

    assert_eq!(read, pressed);
    println!("mended {mended} bytes");
    Ok(())
}
