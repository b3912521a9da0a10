//! Maximum likelihood for the Golay codes, beside correlation with all their words.

use anyhow::Result;
use block_code::prelude::*;
use block_code::testing::{Noise, all_words};
use golay::Golay;
use golay::standards::{GOLAY23_C75, GOLAY24_C75};

use crate::race::{Peer, Race, Targets, pass};

const WORDS: usize = 256;

/// The signal over the noise's deviation. A fifth of the words then have more than three errors.
const AMPLITUDE: f32 = 1.26;

fn through_noise(word: &[u8], noise: &mut Noise) -> Vec<f32> {
    let mut gaussian =
        || (0..12).map(|_| noise.up_to(1 << 20) as f32 / 1_048_576.0).sum::<f32>() - 6.0;
    word.iter().map(|&bit| AMPLITUDE * (1.0 - 2.0 * f32::from(bit)) + gaussian()).collect()
}

/// The place of the codeword that correlates best. Each is a row of `signs`.
fn correlate<const N: usize>(signs: &[[f32; N]], samples: &[f32; N]) -> usize {
    let mut best: (usize, f32) = (0, f32::MIN);
    for (place, row) in signs.iter().enumerate() {
        let sum: f32 = row.iter().zip(samples).map(|(sign, sample)| sign * sample).sum();
        if sum > best.1 {
            best = (place, sum);
        }
    }
    best.0
}

fn golay<const N: usize>(race: &mut Race<'_>, code: Golay) -> Result<()> {
    use soft_decision::{MaximumLikelihood, SoftDecode, Threshold};

    let mut noise = Noise::new(24);
    let all: Vec<Vec<u8>> =
        all_words(12, 2).map(|message| code.encode_to_vec(&message)).collect::<Result<_, _>>()?;
    let signs: Vec<[f32; N]> =
        all.iter().map(|word| std::array::from_fn(|at| 1.0 - 2.0 * f32::from(word[at]))).collect();
    let samples: Vec<f32> =
        (0..WORDS).flat_map(|_| through_noise(&noise.codeword(&code), &mut noise)).collect();
    let received: &[[f32; N]] = samples.as_chunks().0;
    let expected: Vec<u8> =
        received.iter().flat_map(|samples| all[correlate(&signs, samples)].clone()).collect();

    // Correlation has no threshold, so for equal work ours is off.
    let decoder = MaximumLikelihood::new(&code)?.with_threshold(Threshold::OFF);
    let ours = pass(&vec![0; N * WORDS], &expected, |words| {
        for (word, samples) in words.chunks_mut(N).zip(received) {
            assert!(decoder.decode_soft(samples, word).is_ok());
        }
    });
    let peer = pass(&vec![0; N * WORDS], &expected, |words| {
        for (word, samples) in words.chunks_mut(N).zip(received) {
            word.copy_from_slice(&all[correlate(&signs, samples)]);
        }
    });
    let name: String = format!("soft-golay{N}");
    let workload = race.workload(&name, WORDS, Targets::same(50.0));
    race.run(&workload, ours, vec![Peer::Rust("plain correlation", peer)]);
    Ok(())
}

pub fn run(race: &mut Race<'_>) -> Result<()> {
    golay::<24>(race, GOLAY24_C75).and_then(|()| golay::<23>(race, GOLAY23_C75))?;
    Ok(())
}
