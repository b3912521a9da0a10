//! Any words are searched without a panic, and whatever is found is a code that `ecc` builds.

#![no_main]

use identify::Sample;

libfuzzer_sys::fuzz_target!(|input: (u8, Option<usize>, Vec<Vec<u8>>)| {
    let (kind, data_len, words) = input;
    let sample: Sample = match kind % 4 {
        0 => Sample::bytes(&words),
        1 => Sample::hex_digits(&words),
        2 => Sample::bits(&words),
        _ => Sample::symbols(
            &words
                .iter()
                .map(|word| word.iter().map(|&byte| u16::from(byte) << (kind / 32)).collect())
                .collect::<Vec<Vec<u16>>>(),
        ),
    };
    for found in
        data_len.into_iter().fold(sample, Sample::with_data_len).identify().into_iter().flatten()
    {
        assert!(fuzz::is_code(&found.code.to_string()), "{found:?}");
    }
});
