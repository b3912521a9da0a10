//! Bursts past half the distance.

use block_code::testing::{Noise, Reach, check_contract};
use burst::{Interleaved, Joint, prelude::*};
use reed_solomon::gf_core::Gf;
use reed_solomon::{Builder, Order, ReedSolomon, standards};

fn with_burst<C: BlockCode>(
    code: &C,
    sent: &[C::Symbol],
    len: usize,
    noise: &mut Noise,
) -> Vec<C::Symbol> {
    let (mut block, start) = (sent.to_vec(), noise.up_to(code.n() - len));
    noise.damage(&mut block, &Vec::from_iter(start..start + len), code.q());
    block
}

#[test]
fn ten_thousand_bursts_of_120_bytes_in_ccsds_frames_are_all_mended() {
    let (code, mut noise) = (Joint::new(standards::ccsds(), 5).unwrap(), Noise::new(1));
    assert_eq!(code.burst_len(), 126);
    for _ in 0..10_000 {
        let sent = noise.codeword(&code);
        let mut block = with_burst(&code, &sent, 120, &mut noise);
        assert_eq!(code.correct(&mut block), Ok(120));
        assert!(block == sent);
    }
}

#[test]
fn longer_bursts_and_noise_are_refused_and_left_alone() {
    let (code, mut noise) = (Joint::new(standards::ccsds(), 5).unwrap(), Noise::new(2));
    for trial in 0..2000 {
        let sent = noise.codeword(&code);
        let received = with_burst(&code, &sent, [135, 160, 400, 1275][trial % 4], &mut noise);
        let mut block = received.clone();
        assert!(code.correct(&mut block).is_err() && block == received);
    }
}

#[test]
fn small_codes_accept_noise_as_often_as_the_formula_says() {
    let code =
        Joint::new(Builder::new(Gf::<u8>::new(8).unwrap(), 7, 4).build().unwrap(), 2).unwrap();
    let mut noise = Noise::new(3);
    let accepted = (0..20_000).filter(|_| code.correct(&mut noise.symbols(14, 8)).is_ok()).count();
    let formula = 21.0 / 64.0 + 7.0 / 4096.0;
    assert!((0.5 * formula..formula).contains(&(accepted as f64 / 20_000.0)), "{accepted}");
}

#[test]
fn every_field_and_order_keeps_the_contract_and_gains() {
    for (q, order) in [(64, Order::LowFirst), (929, Order::HighFirst), (1024, Order::HighFirst)] {
        let inner = Builder::new(Gf::<u16>::new(q).unwrap(), 40, 28).first_root(3).order(order);
        let (code, mut noise) = (Joint::new(inner.build().unwrap(), 4).unwrap(), Noise::new(4));
        check_contract(&code, Reach::Extended, 200);
        let sent = noise.codeword(&code);
        let mut block = with_burst(&code, &sent, 29, &mut noise);
        assert!(code.correct_capped(&mut block, 7).is_err());
        assert_eq!((code.correct_capped(&mut block, 8), block), (Ok(29), sent));
    }
}

#[test]
fn erasures_and_scattered_errors_may_lie_beside_the_burst() {
    let inner = ReedSolomon::new(255, 223).unwrap();
    let (code, mut noise) = (Joint::new(inner.clone(), 5).unwrap(), Noise::new(5));
    let sent = noise.codeword(&code);
    let (mut block, erasures) = (sent.clone(), Vec::from_iter(1000..1040));
    noise.damage(&mut block, &Vec::from_iter((100..190).chain(1000..1040)), 256);
    assert!(
        Interleaved::new(inner, 5).unwrap().correct_with_erasures(&mut block, &erasures).is_err()
    );
    assert_eq!(code.correct_with_erasures(&mut block, &erasures), Ok(130));

    let in_four_words = (100..200).filter(|at| at % 5 != 0);
    noise.damage(&mut block, &Vec::from_iter(in_four_words.chain((500..1000).step_by(35))), 256);
    assert!(code.correct(&mut block).is_ok() && block == sent);
}
