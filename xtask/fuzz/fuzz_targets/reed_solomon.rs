//! Any Reed-Solomon code: the contract, and back end against back end and solver against solver.

#![no_main]

use block_code::testing::Reach;
use fuzz::{Damage, check_decoders};
use gf_core::{Backend, Element, Gf};
use reed_solomon::{Builder, Order, Solver};

/// n, parity, first root, root step, and whether the constant comes first.
type Shape = (u16, u8, u16, u8, bool);

fn check<E: Element>(q: u32, (n, parity, first, step, low_first): Shape, damage: &Damage) {
    let (n, parity) = (usize::from(n) % (q as usize).min(600), usize::from(parity));
    let builder = Builder::new(Gf::<E>::new(q).expect("a field"), n, n.saturating_sub(parity));
    let builder = builder.first_root(first.into()).root_step(step.into()).order(if low_first {
        Order::LowFirst
    } else {
        Order::HighFirst
    });
    let solvers = [Solver::Euclid, Solver::Peterson].into_iter().filter(|_| parity <= 16);
    let builders = Backend::available()
        .map(|backend| builder.clone().backend(backend))
        .chain(solvers.map(|solver| builder.clone().solver(solver)));
    let codes: Vec<_> = builders.filter_map(|builder| builder.build().ok()).collect();
    check_decoders(&codes, Reach::Bounded, damage);
}

libfuzzer_sys::fuzz_target!(|input: (u8, Shape, Damage)| {
    let (field, shape, damage) = input;
    match [8, 9, 11, 16, 64, 256, 256, 256, 512, 929, 1024][usize::from(field) % 11] {
        q @ ..=256 => check::<u8>(q, shape, &damage),
        q => check::<u16>(q, shape, &damage),
    }
});
