//! Builds the code of QR format information from its generator alone, and corrects three bits.

use cyclic::{CyclicCode, Order, prelude::*};
use gf_core::Gf2;
use gf_poly::Poly;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = CyclicCode::new(15, Poly::from_integer(Gf2::new(), 0x537))?;
    let codec = code.codec(Order::HighFirst)?;
    let printed: Vec<u8> = codec.encode_to_vec(&[0, 0, 1, 0, 1])?;

    let mut scanned: Vec<u8> = printed.clone();
    for module in [0, 7, 14] {
        scanned[module] ^= 1;
    }
    let mended: usize = codec.correct(&mut scanned)?;

    assert_eq!(scanned, printed);
    println!("{scanned:?}, after {mended} corrections");
    Ok(())
}
