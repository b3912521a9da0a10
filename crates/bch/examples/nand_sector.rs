//! Reads a flash sector with four flipped bits, as Linux's NAND layer stores it.

fn main() -> Result<(), bch::Error> {
    let code: bch::BinaryBch = bch::standards::linux_nand(512, 4)?.build()?;
    let written: [u8; 512] = std::array::from_fn(|at| at as u8);
    let mut ecc: [u8; 7] = [0; 7];
    code.encode_bytes(&written, &mut ecc)?;

    let mut read: [u8; 512] = written;
    for byte in [3, 200, 201, 511] {
        read[byte] ^= 0x20;
    }
    let mut print = |byte: usize, mask: u8| println!("byte {byte}: flipped {mask:#04x}");
    code.correct_bytes_and_report(&mut read, &mut ecc, 4, &mut print)?;

    assert_eq!(read, written);
    Ok(())
}
