//! The choice between a matrix and a program of butterflies.

use alloc::vec::Vec;

use algebraic_decoder::choice::shards as choice;
use gf_simd::arch::Backend;
use gf_simd::fft::{Program, Transformer};
use gf_simd::field::ByteField;
use gf_simd::linear::rows::{RowKernel, RowMatrix};
use gf_simd::memory::Shared;

use super::few::FewLosses;
use super::fft::{Port, rebuilding};
use super::matrix::ParityMatrix;
use super::plan::Method;
use super::points::Points;
use super::{Plan, ShardError, wide_field};

/// What defines the parity.
pub enum Generator {
    Points(Points),
    Matrix(ParityMatrix),
}

#[derive(Clone)]
pub struct Planner {
    pub data: usize,
    pub count: usize,
    pub generator: Shared<Generator>,
    pub is_wide: bool,
    backend: Backend,
    /// `None` on the reference back end.
    rows: Option<RowKernel>,
    pub few_losses: Option<Shared<FewLosses>>,
    pub transformer: Option<Transformer>,
}

impl Planner {
    /// The CPU has the back end.
    pub fn new(generator: Shared<Generator>, backend: Option<Backend>) -> Self {
        let (data, count, is_wide) = match &*generator {
            Generator::Points(points) => (points.data, points.points.len(), points.is_wide()),
            Generator::Matrix(matrix) => {
                (matrix.data, matrix.data + matrix.entries.len() / matrix.data, false)
            }
        };
        let rows = backend.map(|backend| {
            RowKernel::new(backend, &ByteField::common(), choice::row_methods(backend))
        });
        let few_losses = match (&*generator, &rows) {
            (Generator::Points(points), Some(rows)) if choice::few_losses() => {
                FewLosses::shared(points, rows)
            }
            _ => None,
        };
        let backend = backend.unwrap_or(Backend::Portable);
        let transformer = if is_wide {
            Some(wide_field::transformer(backend))
        } else if rows.is_none() || cfg!(target_os = "none") {
            // The working rows would take too much of a microcontroller's stack.
            None
        } else {
            Transformer::for_bytes(backend, &ByteField::common(), choice::fusion())
        };
        Self { data, count, is_wide, backend, rows, few_losses, transformer, generator }
    }

    /// The targets rise, and are among the absent shards.
    pub fn plan(&self, is_absent: &[bool], targets: Vec<usize>) -> Result<Plan, ShardError> {
        match &*self.generator {
            Generator::Points(points) => {
                let mut sources: Vec<usize> = Vec::with_capacity(self.data);
                sources.extend((0..self.count).filter(|&shard| !is_absent[shard]).take(self.data));
                if sources.len() < self.data {
                    return Err(ShardError::TooFew { present: sources.len(), needed: self.data });
                }
                Ok(self.interpolation(points, sources, targets))
            }
            Generator::Matrix(matrix) => {
                let (sources, coefficients) = matrix.solve(is_absent, &targets)?;
                let method: Method = self.by_matrix(coefficients, targets.len());
                Ok(Plan::new(self, sources, targets, method))
            }
        }
    }

    /// The plan from all the data to all the parity.
    pub fn encoder(&self) -> Plan {
        let (sources, targets): (Vec<_>, Vec<_>) =
            ((0..self.data).collect(), (self.data..self.count).collect());
        match &*self.generator {
            Generator::Points(points) => self.interpolation(points, sources, targets),
            Generator::Matrix(matrix) => {
                let column =
                    |source: usize| matrix.entries[source..].iter().step_by(self.data).copied();
                let coefficients: Vec<u8> = (0..self.data).flat_map(column).collect();
                let method: Method = self.by_matrix(coefficients, targets.len());
                Plan::new(self, sources, targets, method)
            }
        }
    }

    fn by_matrix(&self, coefficients: Vec<u8>, targets: usize) -> Method {
        match self.rows.clone() {
            Some(kernel) => Method::Matrix(RowMatrix::new(kernel, coefficients, targets)),
            None => Method::Plain(coefficients),
        }
    }

    /// From k sources to some other shards. Both lists rise.
    pub fn interpolation(&self, points: &Points, sources: Vec<usize>, targets: Vec<usize>) -> Plan {
        let weights = points.weights(&sources);
        let by_program = |kernel: &Transformer| {
            let program: Program = self.program(points, &weights, &sources, &targets)?;
            Some(Method::Program { program, kernel: kernel.clone() })
        };
        let method: Method = self.transformer.as_ref().and_then(by_program).unwrap_or_else(|| {
            self.by_matrix(points.byte_coefficients(&weights, &sources, &targets), targets.len())
        });
        Plan::new(self, sources, targets, method)
    }

    /// `None` where a matrix of bytes is faster.
    fn program(
        &self,
        points: &Points,
        weights: &[u32],
        sources: &[usize],
        targets: &[usize],
    ) -> Option<Program> {
        if !choice::tries_transform(targets.len(), self.is_wide) {
            return None;
        }
        let pays = |cost: usize| {
            choice::transform(cost, sources.len() * targets.len(), self.is_wide, self.backend)
        };
        let ports = || -> [Vec<Port>; 2] {
            [
                points.ports(sources, |shard| points.order() - weights[shard]),
                points.ports(targets, |shard| weights[shard]),
            ]
        };
        let encoding = || -> Option<Program> {
            let has_all_data: bool = sources.last() == Some(&(self.data - 1));
            has_all_data.then(|| points.encoding(sources, targets))?
        };
        let by_derivative = || -> Option<Program> {
            let least_cost: usize = 6 * points.span as usize * points.span.ilog2() as usize;
            let [inputs, outputs] = pays(least_cost).then(ports)?;
            Some(rebuilding::by_derivative(&points.basis, points.span, &inputs, &outputs))
        };
        let by_terms = || -> Option<Program> {
            let [inputs, outputs] = self.is_wide.then(ports)?;
            Some(rebuilding::by_terms(&points.field, &inputs, &outputs))
        };
        let transform: Option<Program> = encoding().or_else(by_derivative);
        transform.filter(|program| pays(program.cost())).or_else(by_terms)
    }
}
