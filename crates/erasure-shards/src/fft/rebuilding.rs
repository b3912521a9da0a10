//! From any shards to any others: at each output's point t, the sum over the inputs of y / (t + s).

use gf_core::internal::Binary;
use gf_core::{Field, Gf};
use gf_simd::fft::{Program, Step};

use super::{Basis, Block, Port, Writer};

/// The polynomial that has the inputs' values, and zero at the other points below `len`, has those
/// sums as the values of its derivative.
pub fn by_derivative(basis: &Basis, len: u32, inputs: &[Port], outputs: &[Port]) -> Program {
    let block = Block { row: 0, point: 0, len };
    let mut writer = Writer::new(basis);
    writer.interpolate(block, inputs);
    // This adds the derivative to the polynomial, which is zero wherever it is wanted. The basis
    // polynomials from `wanted` on vanish at every output.
    let wanted = outputs.last().map_or(0, |port| port.point + 1).next_power_of_two();
    for row in 1..len {
        let count = 1 << row.trailing_zeros();
        if row - count < wanted {
            writer.add_scaled(row - count, row, count.min(wanted), basis.slope(count));
        }
    }
    writer.evaluate(Block { len: wanted, ..block }, outputs);
    writer.program
}

/// Term by term, which is faster for few outputs.
pub fn by_terms(field: &Gf<u16>, inputs: &[Port], outputs: &[Port]) -> Program {
    let field = Binary(field.borrowed());
    let mut program = Program::with_capacity((inputs.len() + 1) * (outputs.len() + 1));
    program.push(Step::Clear { row: 1, count: outputs.len() as u32 });
    for input in inputs {
        program.push(Step::Load { row: 0, input: input.index, factor: 1 });
        for (target, output) in (1..).zip(outputs) {
            let difference: u16 = (input.point ^ output.point) as u16;
            let factor: u16 = field.div(input.factor, difference).expect("no input is an output");
            program.push(Step::AddScaled { target, source: 0, count: 1, factor });
        }
    }
    for (row, output) in (1..).zip(outputs) {
        program.push(Step::Store { row, output: output.index, factor: output.factor });
    }
    program
}
