//! Two packets from a radio whose manual only says "Reed-Solomon".

use identify::{Description, Sample};
use reed_solomon::{Builder, gf_core::Gf, prelude::*};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let secret =
        Builder::new(Gf::<u8>::with_polynomial(256, 0x171)?, 24, 16).first_root(5).build()?;
    let packets =
        [secret.encode_to_vec(b"temperature 21.5")?, secret.encode_to_vec(b"humidity 48.0 % ")?];

    let found = Sample::bytes(&packets).identify()?;
    println!("{}", found[0].code);
    assert!(matches!(&found[0].code, Description::ReedSolomon(code) if code.first_root == 5));
    Ok(())
}
