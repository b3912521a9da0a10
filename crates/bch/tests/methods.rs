//! Each special method, forced on and off, against the plain decoder.

use algebraic_decoder::choice::{Method, force};
use bch::gf_core::Backend;
use block_code::testing::check_agreement;

#[test]
fn every_method_agrees_with_the_plain_one_wherever_it_is_accepted() {
    use Method::*;
    let shapes = [
        (5, 2, 2),
        (5, 5, 1),
        (8, 4, 9),
        (8, 9, 16),
        (10, 7, 63),
        (13, 8, 300),
        (13, 90, 40),
        (14, 24, 900),
    ];
    let methods = [
        Carryless,
        ByWords,
        ByteTables,
        FewErrors,
        Unrolled,
        Splitting,
        VectorSolver,
        DoubleSteps,
        Formulas,
        Traces,
    ];
    for (method, is_on) in methods.into_iter().flat_map(|method| [(method, true), (method, false)])
    {
        let mut was_chosen = false;
        for (m, t, bytes) in shapes {
            let builder =
                bch::standards::linux(m, t).unwrap().data_bits(8 * bytes).reflected(t % 2 == 1);
            let plain = builder.clone().build_inline().unwrap();
            for backend in [Backend::best(), Backend::Portable] {
                was_chosen |= force(method, is_on, || {
                    check_agreement(&plain, &builder.clone().backend(backend).build().unwrap(), 3);
                });
            }
        }
        assert!(was_chosen, "{method:?}");
    }
}
