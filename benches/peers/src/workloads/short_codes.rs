use anyhow::Result;
use binary_codes::secded::SECDED_64;
use block_code::testing::Noise;
use cai_golay::extended as cai;
use golay::standards::GOLAY24_C75;
use secded::secded7264;

use super::POOL;
use crate::race::{Pass, Peer, Race, Targets, pass, timed};

/// These codes are so quick that the usual pool would time the clock.
const WORDS: usize = 4 * POOL;

fn map_words<'a>(input: &[u32], expected: &[u32], map: impl Fn(u32) -> u32 + 'a) -> Pass<'a> {
    // A loop of one word takes two cycles, and a tenth more or less with where the linker puts it.
    pass(input, expected, move |words| {
        for group in words.as_chunks_mut::<4>().0 {
            group.iter_mut().for_each(|word| *word = map(*word));
        }
    })
}

/// The peer gets the better of that loop and a plain one.
fn cai_golay<'a>(
    input: &[u32],
    expected: &[u32],
    map: impl Fn(u32) -> u32 + Copy + 'a,
) -> Vec<Peer<'a>> {
    let plain: Pass<'a> =
        pass(input, expected, move |words| words.iter_mut().for_each(|word| *word = map(*word)));
    [plain, map_words(input, expected, map)].map(|pass| Peer::Rust("cai_golay", pass)).into()
}

pub fn golay(race: &mut Race<'_>) -> Result<()> {
    let mut noise = Noise::new(24);
    let messages: Vec<u32> = noise.symbols(WORDS, 1 << 12);
    let encode = |message: u32| GOLAY24_C75.encode_word(message as u16).expect("twelve bits");
    let sent: Vec<u32> = messages.iter().map(|&message| encode(message)).collect();
    let peers = cai_golay(&messages, &sent, |message| cai::encode(message as u16));
    let workload = race.workload("golay-encode", WORDS, Targets::gfni(3.0));
    race.run(&workload, map_words(&messages, &sent, encode), peers);

    let damage =
        |&word: &u32| noise.positions(3, 24).iter().fold(word, |word, bit| word ^ 1 << bit);
    let received: Vec<u32> = sent.iter().map(damage).collect();
    let ours = |word: u32| GOLAY24_C75.decode_word(word).expect("three errors").message.into();
    let peers =
        cai_golay(&received, &messages, |word| cai::decode(word).expect("three errors").0.into());
    let workload = race.workload("golay-3err", WORDS, Targets::gfni(8.0));
    race.run(&workload, map_words(&received, &messages, ours), peers);
    Ok(())
}

/// The two codes have different matrices, so each side has check bytes of its own.
pub fn secded(race: &mut Race<'_>) -> Result<()> {
    let mut noise = Noise::new(72);
    let bytes: Vec<[u8; 8]> = noise.symbols::<u8>(8 * WORDS, 256).as_chunks().0.to_vec();
    let words: Vec<u64> = bytes.iter().copied().map(u64::from_le_bytes).collect();
    let mut our_checks: Vec<u8> = words.iter().map(|&word| SECDED_64.check_bits(word)).collect();
    let their_checks: Vec<u8> = bytes.iter().copied().map(secded7264::encode).collect();

    let ours = pass(&[0; WORDS], &our_checks, |checks| {
        assert!(SECDED_64.encode_slice(&words, checks).is_ok());
    });
    let peer = pass(&[0; WORDS], &their_checks, |checks| {
        checks.iter_mut().zip(&bytes).for_each(|(check, &word)| *check = secded7264::encode(word));
    });
    let workload = race.workload("secded-encode", WORDS, Targets::gfni(1.0));
    race.run(&workload, ours, vec![Peer::Rust("secded", peer)]);

    let received: Vec<u64> = words.iter().map(|word| word ^ 1 << noise.up_to(63)).collect();
    let received_bytes: Vec<[u8; 8]> = received.iter().map(|word| word.to_le_bytes()).collect();
    let mut buffer = received.clone();
    let ours = Box::new(|| {
        buffer.copy_from_slice(&received);
        let time = timed(|| {
            let tally = SECDED_64.correct_slice(&mut buffer, &mut our_checks, |_| ());
            assert!(tally.is_ok_and(|tally| tally.corrected == WORDS));
        });
        assert!(buffer == words);
        time
    });
    let peer = pass(&received_bytes, &bytes, |words| {
        let pairs = words.iter_mut().zip(&their_checks);
        let failed =
            pairs.map(|(word, &check)| usize::from(secded7264::decode(word, check).is_err()));
        assert!(failed.sum::<usize>() == 0);
    });
    let workload = race.workload("secded-1err", WORDS, Targets::gfni(1.0));
    race.run(&workload, ours, vec![Peer::Rust("secded", peer)]);
    Ok(())
}
