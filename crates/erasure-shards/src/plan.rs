use alloc::vec::Vec;

use gf_core::Field;
use gf_simd::fft::{Program, Transformer};
use gf_simd::linear::rows::{MAX_ROWS, RowMatrix};
use gf_simd::memory::Scratch;
use gf_simd::sink::Sink;

use super::lengths::{check_count, common_len};
use super::planner::Planner;
use super::{FIELD, ShardError};

/// A list of shards, which is on the stack unless they are wide.
type Rows<T> = Scratch<T, MAX_ROWS>;

#[derive(Clone)]
pub(super) enum Method {
    Matrix(RowMatrix),
    /// On the reference back end: the coefficients by source, and then by target.
    Plain(Vec<u8>),
    Program {
        program: Program,
        kernel: Transformer,
    },
}

/// A prepared way to compute some shards from k others, for use on any number of stripes.
/// From [`ShardCodec::plan`](super::ShardCodec::plan).
///
/// ```
/// let plan = erasure_shards::ShardCodec::new(2, 2)?.plan(&[0, 2], &[0])?;
/// assert_eq!((plan.sources(), plan.targets()), (&[1, 3][..], &[0][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Plan {
    count: usize,
    /// Both rise.
    sources: Vec<usize>,
    targets: Vec<usize>,
    is_wide: bool,
    method: Method,
}

impl core::fmt::Debug for Plan {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("Plan");
        fields
            .field("sources", &self.sources)
            .field("targets", &self.targets)
            .finish_non_exhaustive()
    }
}

impl Plan {
    pub(super) fn new(
        planner: &Planner,
        sources: Vec<usize>,
        targets: Vec<usize>,
        method: Method,
    ) -> Self {
        Self { count: planner.count, sources, targets, is_wide: planner.is_wide, method }
    }

    /// Spends a little more on a plan that will be applied often.
    pub(super) fn for_keeping(mut self) -> Self {
        if let Method::Matrix(matrix) = &mut self.method {
            matrix.keep_factors();
        }
        self
    }

    /// The shards that are read.
    pub fn sources(&self) -> &[usize] {
        &self.sources
    }

    /// The shards that are overwritten.
    pub fn targets(&self) -> &[usize] {
        &self.targets
    }

    /// Overwrites the targets. The sources are trusted and not checked. Only wide shards
    /// make it allocate.
    ///
    /// # Errors
    /// A wrong number of shards, or unequal lengths.
    pub fn apply<T: AsMut<[u8]>>(&self, shards: &mut [T]) -> Result<(), ShardError> {
        self.check(shards.iter_mut().map(|shard| shard.as_mut().len()))?;
        self.apply_to(shards.iter_mut().map(AsMut::as_mut));
        Ok(())
    }

    /// The length that all shards of a stripe have.
    #[inline]
    pub(super) fn check(
        &self,
        lens: impl ExactSizeIterator<Item = usize>,
    ) -> Result<usize, ShardError> {
        check_count(lens.len(), self.count)?;
        common_len(lens.enumerate(), self.is_wide)
    }

    pub(super) fn apply_to<'a>(&self, shards: impl ExactSizeIterator<Item = &'a mut [u8]>) {
        let (mut room, mut input_room, mut output_room) = (Rows::new(), Rows::new(), Rows::new());
        let shards = room.listing(shards);
        let outputs = output_room
            .listing(self.targets.iter().map(|&shard| core::mem::take(&mut shards[shard])));
        let inputs = input_room.listing(self.sources.iter().map(|&shard| &*shards[shard]));
        self.run(inputs, Sink::Overwrite(outputs));
    }

    /// For the encoder, whose inputs and then outputs are all the shards.
    #[inline]
    pub(super) fn multiply<'i, 'o>(
        &self,
        inputs: impl ExactSizeIterator<Item = &'i [u8]>,
        outputs: impl ExactSizeIterator<Item = &'o mut [u8]>,
    ) -> Result<(), ShardError> {
        let (mut input_room, mut output_room) = (Rows::new(), Rows::new());
        // The lengths are equal if every bit that one has is in all.
        let (mut in_any, mut in_all) = (0, usize::MAX);
        let mut note = |len: usize| (in_any, in_all) = (in_any | len, in_all & len);
        let inputs = &*input_room.listing(inputs.inspect(|row| note(row.len())));
        let outputs = output_room.listing(outputs.inspect(|row| note(row.len())));
        if in_any != in_all || self.is_wide {
            let lens =
                inputs.iter().map(|row| row.len()).chain(outputs.iter().map(|row| row.len()));
            common_len(lens.enumerate(), self.is_wide)?;
        }
        self.run(inputs, Sink::Overwrite(outputs));
        Ok(())
    }

    #[inline]
    pub(super) fn run<'s>(&self, inputs: &'s [&'s [u8]], sink: Sink<'s, '_>) {
        match &self.method {
            Method::Plain(coefficients) => multiply_plainly(coefficients, inputs, sink),
            Method::Matrix(matrix) => matrix.run(inputs, sink),
            Method::Program { program, kernel } => kernel.run(program, inputs, sink),
        }
    }

    /// Makes `differences` non-zero at just the bytes where a target is not what the sources give,
    /// and says whether there is one.
    pub(super) fn differs<'a>(
        &self,
        shard: impl Fn(usize) -> &'a [u8],
        differences: &mut [u8],
    ) -> bool {
        let len: usize = differences.len();
        let (mut input_room, mut expected_room) = (Rows::new(), Rows::new());
        let inputs = &*input_room.listing(self.sources.iter().map(|&index| &shard(index)[..len]));
        let expected =
            &*expected_room.listing(self.targets.iter().map(|&index| &shard(index)[..len]));
        differences.fill(0);
        self.run(inputs, Sink::Compare { expected, differences });
        differences.iter().fold(0, |any, difference| any | difference) != 0
    }
}

fn multiply_plainly(coefficients: &[u8], inputs: &[&[u8]], mut sink: Sink<'_, '_>) {
    let targets = coefficients.len() / inputs.len();
    for target in 0..targets {
        for column in 0..inputs[0].len() {
            let terms = coefficients[target..].iter().step_by(targets).zip(inputs);
            let sum = terms.fold(0, |sum, (&factor, input)| sum ^ FIELD.mul(factor, input[column]));
            match &mut sink {
                Sink::Overwrite(outputs) => outputs[target][column] = sum,
                Sink::Compare { expected, differences } => {
                    differences[column] |= expected[target][column] ^ sum;
                }
            }
        }
    }
}
