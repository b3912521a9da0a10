//! Any code name is built or refused, quickly and in bounded memory.

#![no_main]

const NAMES: [&str; 16] = [
    "rs",
    "bch",
    "cyclic",
    "hamming",
    "repetition",
    "fire",
    "ccsds-rs",
    "qr-rs",
    "aztec-rs",
    "pdf417-rs",
    "linux-bch",
    "dvbs2-bch",
    "secded",
    "dvd-rspc",
    "nand",
    "dmr-rs-12-9",
];
const KEYS: [&str; 34] = [
    "n",
    "k",
    "q",
    "m",
    "t",
    "d",
    "r",
    "g",
    "e",
    "poly",
    "generator",
    "first",
    "step",
    "length",
    "depth",
    "parity",
    "level",
    "burst",
    "bytes",
    "page",
    "spare",
    "offset",
    "stride",
    "mask",
    "swap",
    "xor",
    "parity-at",
    "inline",
    "meta",
    "user",
    "tail",
    "extra",
    "pad",
    "block",
];

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<(u8, u64, u8)>, &str)| {
    let (name, keys, text) = input;
    let pair = |&(key, value, shift): &(u8, u64, u8)| {
        format!("{}={}", KEYS[usize::from(key) % KEYS.len()], value >> (shift % 64))
    };
    let pairs: Vec<String> = keys.iter().map(pair).collect();
    fuzz::is_code(&format!("{}:{}{text}", NAMES[usize::from(name) % NAMES.len()], pairs.join(",")));
    // That one code opens a file, and the target `text` gives it files of its own.
    if !text.to_lowercase().contains("linear") {
        fuzz::is_code(text);
    }
});
