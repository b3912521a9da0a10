//! Scrubs ECC memory: one flipped bit in a word is mended, and two are reported.

use binary_codes::secded::SECDED_64;

fn main() {
    let stored: u64 = 0x0123_4567_89ab_cdef;
    for upset in [0, 1 << 40, 0b101] {
        let mut word: u64 = stored ^ upset;
        let mut check: u8 = SECDED_64.check_bits(stored);
        match SECDED_64.correct_word(&mut word, &mut check) {
            Ok(changed) => println!("{word:#018x}: {changed} mended"),
            Err(error) => println!("{word:#018x}: {error}"),
        }
        assert_eq!(word == stored, upset.count_ones() < 2);
    }
}
