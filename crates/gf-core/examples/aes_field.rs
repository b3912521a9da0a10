//! Checks the MixColumns matrix of AES against its published inverse.

use gf_core::{Gf, Matrix};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field: Gf<u8> = Gf::with_polynomial(256, 0x11b)?;
    let circulant =
        |first: [u8; 4]| Matrix::from_fn(field.clone(), 4, 4, |row, at| first[(4 + at - row) % 4]);
    let mix: Matrix<Gf<u8>> = circulant([2, 3, 1, 1])?;

    assert_eq!(mix.inverse()?, circulant([14, 11, 13, 9])?);
    println!("{:02x?}", mix.mul_vector(&[0xdb, 0x13, 0x53, 0x45])?);
    Ok(())
}
