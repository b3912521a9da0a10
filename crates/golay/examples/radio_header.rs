//! Reads the 12 bits of a radio header through three errors, and refuses four.

use golay::standards::GOLAY24_C75;

fn main() -> Result<(), golay::Error> {
    let sent = GOLAY24_C75.encode_word(0x5a3)?;

    let decoded = GOLAY24_C75.decode_word(sent ^ 0x80_0101)?;
    assert_eq!(decoded.message, 0x5a3);
    println!("header {:#05x}, after {} corrections", decoded.message, decoded.changed);

    assert!(GOLAY24_C75.decode_word(sent ^ 0x80_0111).is_err());
    Ok(())
}
