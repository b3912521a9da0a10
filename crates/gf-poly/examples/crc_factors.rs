//! Factors the polynomial of CRC-16. Its factor 1 + x is why it notices every odd number of errors.

use gf_core::Gf2;
use gf_poly::{Poly, PolyError};

fn main() -> Result<(), PolyError> {
    let crc: Poly<Gf2> = Poly::parse(Gf2::new(), "1 + x^2 + x^15 + x^16")?;
    let factors: Vec<String> = crc.factor()?.iter().map(|(factor, _)| factor.to_string()).collect();

    assert_eq!(factors, ["1 + x", "1 + x + x^15"]);
    println!("{crc} = ({})", factors.join(")("));
    Ok(())
}
