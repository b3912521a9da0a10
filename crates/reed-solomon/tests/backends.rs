//! Every back end that the CPU has, against the generic code. The names go to standard error.

use std::io::Write;

use block_code::BlockCode;
use block_code::testing::{Noise, Reach, check_agreement, check_contract, check_erased_rows};
use reed_solomon::gf_core::{Field, Gf};
use reed_solomon::{Backend, Builder, Interleaved, Order, prelude::*, standards};

fn check_backends<F: Field>(builder: Builder<F>, trials: usize) {
    let reference = builder.clone().backend(Backend::Reference).build().unwrap();
    for backend in Backend::available().filter(|&backend| backend != Backend::Reference) {
        let code = builder.clone().backend(backend).build().unwrap();
        assert_eq!(code.backend(), backend);
        check_agreement(&reference, &code, trials);
        check_contract(&code, Reach::Bounded, 4);
        check_many_words(&code);
    }
}

/// Clean, damaged and hopeless words in changing order, against one word at a time.
fn check_many_words(code: &impl BlockCode) {
    let (n, q) = (code.n(), code.q());
    let mut noise = Noise::new(n as u64 + u64::from(q));
    let count = 6 + noise.up_to(1);
    let mut words = noise.symbols(count * n, q);
    let mut singly = words.clone();
    code.encode_many(&mut words).unwrap();
    singly.chunks_mut(n).for_each(|word| code.encode(word).unwrap());
    assert!(words == singly);

    for word in words.chunks_mut(n) {
        let errors = [0, 1, code.t(), code.t() + 1][noise.up_to(3)];
        noise.corrupt(word, q, errors, 0);
    }
    let mut singly = words.clone();
    let expected: Vec<_> =
        singly.chunks_mut(n).map(|word| code.correct(word)).enumerate().collect();
    let mut reported = Vec::new();
    let failed = code.correct_many(&mut words, &mut |at, outcome| reported.push((at, outcome)));
    assert_eq!(reported, expected);
    assert_eq!(failed, Ok(expected.iter().filter(|(_, outcome)| outcome.is_err()).count()));
    assert!(words == singly);
}

#[test]
fn bytes_of_every_length() {
    // Written past the test harness's capture, so that a passing run shows it.
    writeln!(std::io::stderr(), "back ends tested: {:?}", Backend::available().collect::<Vec<_>>())
        .unwrap();
    let polynomials: Vec<_> =
        (256..512).filter_map(|poly| Gf::<u8>::with_polynomial(256, poly).ok()).collect();
    let mut noise = Noise::new(1);
    for n in 2..=255 {
        let parity = 1 + noise.up_to((n - 2).min(if n % 8 == 7 { 254 } else { 40 }));
        let builder = Builder::new(polynomials[n % 30].clone(), n, n - parity)
            .first_root(noise.up_to(300) as u32)
            .root_step([1, 2, 11, 254][n % 4])
            .order([Order::HighFirst, Order::LowFirst][n / 4 % 2]);
        check_backends(builder, 12);
    }
}

#[test]
fn bytes_at_the_edges_of_the_registers() {
    for parity in [1, 2, 15, 16, 17, 21, 22, 31, 32, 33, 42, 43, 48, 49, 63, 64, 65, 128, 254] {
        check_backends(standards::DVB.lengths(255, 255 - parity), 70);
    }
    check_backends(standards::CCSDS_E16, 100);
    // Around the lengths from which the syndromes go by thirds.
    for (n, parity) in [(169, 33), (170, 33), (171, 33), (182, 48), (216, 17), (217, 17), (232, 32)]
    {
        check_backends(standards::DVB.lengths(n, n - parity), 30);
    }
}

#[test]
fn narrow_symbols() {
    for m in 2..8 {
        let n = (1 << m) - 1;
        for parity in [1, 2, n / 2, n - 1] {
            check_backends(
                Builder::new(Gf::<u8>::new(1 << m).unwrap(), n, n - parity).first_root(m),
                100,
            );
        }
    }
}

#[test]
fn wide_symbols() {
    check_backends(Builder::new(Gf::<u16>::new(2048).unwrap(), 301, 268), 6);
    for m in 2..=16 {
        let (field, full) = (Gf::<u16>::new(1 << m).unwrap(), (1usize << m) - 1);
        for (n, parity, step) in
            [(full.min(40), 2, 1), (full.min(700), 33, 2), (full.min(2500), 7, 1)]
        {
            let builder =
                Builder::new(field.clone(), n, n - parity.min(n - 1)).first_root(m).root_step(step);
            check_backends(builder, 16);
        }
    }
    check_backends(standards::KP4, 100);
    check_backends(standards::AZTEC_12.lengths(1200, 600), 4);
    check_backends(standards::AZTEC_12.root_step(15).lengths(273, 250), 30);
}

#[test]
fn interleaved_blocks_of_many_depths() {
    for (builder, depth) in
        [standards::CCSDS_E8, standards::P25_24_12, standards::QR.lengths(20, 13)]
            .into_iter()
            .flat_map(|builder| {
                [2, 8, 31, 32, 63, 64, 65, 129, 200].map(|depth| (builder.clone(), depth))
            })
    {
        let code = |backend| {
            Interleaved::new(builder.clone().backend(backend).build().unwrap(), depth).unwrap()
        };
        for backend in Backend::available() {
            check_agreement(&code(Backend::Reference), &code(backend), 2);
            check_erased_rows(code(backend).inner(), depth, 6);
        }
        check_contract(&code(Backend::best()), Reach::Extended, 4);
    }
}

#[test]
fn every_column_of_a_block_is_the_word_of_its_data() {
    let lengths = [(255, 223), (128, 64), (65, 47), (48, 32), (17, 9), (7, 3)];
    for ((n, k), depth) in lengths.into_iter().flat_map(|nk| (1..=21).map(move |depth| (nk, depth)))
    {
        let code = Interleaved::new(standards::QR.lengths(n, k).build().unwrap(), depth).unwrap();
        let block = Noise::new(7).codeword(&code);
        for index in 0..depth {
            let column: Vec<u8> = block[index..].iter().step_by(depth).copied().collect();
            assert_eq!(code.inner().encode_to_vec(&column[..k]).unwrap(), column);
        }
        assert_eq!(code.is_codeword(&block), Ok(true));
    }
}

#[test]
fn no_word_allocates() {
    fn check<C: BlockCode>(code: C) {
        let mut noise = Noise::new(2);
        let mut words = [noise.codeword(&code), noise.codeword(&code)];
        let erasures = noise.corrupt(&mut words[0], code.q(), 1, code.d() - 3);
        noise.corrupt(&mut words[1], code.q(), code.n(), 0);
        let allocations = allocation_counter::measure(|| {
            assert!(code.correct_with_erasures(&mut words[0], &erasures).is_ok());
            assert_eq!(
                code.correct_capped(&mut words[1], 1),
                Err(reed_solomon::Error::Uncorrectable)
            );
            assert_eq!(
                (code.encode(&mut words[1]), code.is_codeword(&words[1])),
                (Ok(()), Ok(true))
            );
        });
        assert_eq!(allocations.count_total, 0);
    }
    for backend in Backend::available() {
        check(standards::CCSDS_E16.backend(backend).build().unwrap());
        check(standards::KP4.backend(backend).build().unwrap());
    }
    check(standards::pdf417(400, 8).unwrap());
    check(standards::g709());
    check(standards::DVB.build_inline::<16>().unwrap());
}

#[test]
fn errors_in_256_symbols_at_a_stride_of_eight_are_corrected() {
    for backend in Backend::available() {
        let field = Gf::<u16>::new(1 << 16).unwrap();
        let code = Builder::new(field, 4000, 3488).backend(backend).build().unwrap();
        let mut word = vec![0; 4000];
        word[1952..].iter_mut().step_by(8).for_each(|symbol| *symbol = 1);
        assert_eq!(code.correct(&mut word), Ok(256), "{backend}");
        assert_eq!(word, [0; 4000]);
    }
}

/// The stack that the README states. The tests are built optimised.
#[test]
fn many_words_and_blocks_fit_the_stated_stack() {
    let calls = || {
        for (backend, parity) in Backend::available().flat_map(|b| [(b, 32), (b, 64)]) {
            let builder = reed_solomon::ReedSolomon::new(255, 255 - parity).unwrap().to_builder();
            let code = Interleaved::new(builder.backend(backend).build().unwrap(), 100).unwrap();
            let mut noise = Noise::new(64);
            let sent = noise.codeword(&code);
            let mut block = sent.clone();
            block[..100 * 9].iter_mut().for_each(|byte| *byte ^= 0x35);
            assert_eq!(code.correct(&mut block), Ok(900));
            assert!(block == sent);
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(calls).unwrap().join().unwrap();
}
