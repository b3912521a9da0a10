//! Any input to `ecc`, and any matrix file. What encodes must decode.

#![no_main]

use fuzz::{ecc, scratch};
use gf_core::Gf;
use gf_poly::Poly;

const CODES: [&str; 12] = [
    "rs:n=8,k=4",
    "rs:n=8,k=4,q=9",
    "rs:n=9,k=5,q=512",
    "rs:n=10,k=4,q=16,order=low-first,depth=2",
    "hamming:r=3",
    "golay:n=24",
    "pocsag",
    "linux-bch:m=6,t=2,swap=1",
    "teletext-8-4",
    "golay24-c75",
    "nand:page=8,spare=8,step=4,t=2",
    "cdrom-mode2:size=2336",
];

const OPTIONS: [&str; 8] = [
    "",
    " --keep-going",
    " --join-lines",
    " --skip-columns 1",
    " --read-as plain",
    " --read-as dump",
    " --read-as thousands",
    " --read-as decimals",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, option, ref bytes @ ..] = data else { return };
    let [input, encoded, decoded] = ["input", "encoded", "decoded"].map(scratch);
    std::fs::write(&input, bytes).expect("a writable folder");
    let format = ["raw", "hex", "dec", "bits"][usize::from(choice % 4)];
    let Some(code) = CODES.get(usize::from(choice / 4) % (CODES.len() + 1)) else {
        let _ = Poly::parse(Gf::<u8>::new(9).expect("a field"), &String::from_utf8_lossy(bytes));
        fuzz::is_code(&format!(
            "linear:{}={}",
            ["g", "h"][usize::from(choice % 2)],
            input.display()
        ));
        return;
    };
    let option: &str = OPTIONS[usize::from(option) % OPTIONS.len()];
    let reading: &str = &format!("{format}{option}");
    ecc("decode", code, reading, &input, &decoded);
    ecc("decode", code, &format!("llr{option}"), &input, &decoded);
    if ecc("encode", code, reading, &input, &encoded) == Some(true) {
        assert_eq!(ecc("decode", code, format, &encoded, &decoded), Some(true));
        assert!(format != "raw" || std::fs::read(&decoded).is_ok_and(|decoded| decoded == bytes));
    }
});
