//! Intel's ISA-L.

use erasure_isa_l_sys as sys;

/// A matrix, expanded into the tables that ISA-L multiplies by.
pub struct Tables {
    inputs: usize,
    outputs: usize,
    tables: Vec<u8>,
    pointers: Vec<*mut u8>,
}

/// The Cauchy matrix of all `data + parity` shards, row after row.
fn cauchy(data: usize, parity: usize) -> Vec<u8> {
    let mut matrix = vec![0; (data + parity) * data];
    // SAFETY: the matrix has the stated size.
    unsafe { sys::gf_gen_cauchy1_matrix(matrix.as_mut_ptr(), (data + parity) as i32, data as i32) };
    matrix
}

impl Tables {
    /// From a matrix with a row for each output.
    pub fn new(inputs: usize, mut matrix: Vec<u8>) -> Self {
        let (outputs, mut tables) = (matrix.len() / inputs, vec![0; 32 * matrix.len()]);
        // SAFETY: there are 32 bytes of table for each entry.
        unsafe {
            sys::ec_init_tables(
                inputs as i32,
                outputs as i32,
                matrix.as_mut_ptr(),
                tables.as_mut_ptr(),
            );
        }
        Self { inputs, outputs, tables, pointers: Vec::with_capacity(inputs + outputs) }
    }

    pub fn encoder(data: usize, parity: usize) -> Self {
        Self::new(data, cauchy(data, parity).split_off(data * data))
    }

    /// Rebuilds the first `parity` data shards from all the others.
    pub fn rebuilder(data: usize, parity: usize) -> Self {
        let mut survivors = cauchy(data, parity).split_off(parity * data);
        let mut inverse = vec![0; data * data];
        // SAFETY: both matrices are square, of the stated order.
        let status = unsafe {
            sys::gf_invert_matrix(survivors.as_mut_ptr(), inverse.as_mut_ptr(), data as i32)
        };
        assert_eq!(status, 0);
        inverse.truncate(parity * data);
        Self::new(data, inverse)
    }

    #[inline]
    pub fn multiply(&mut self, inputs: &[&mut [u8]], outputs: &mut [&mut [u8]]) {
        let len = inputs[0].len();
        assert!(inputs.len() == self.inputs && outputs.len() == self.outputs);
        self.pointers.clear();
        self.pointers.extend(inputs.iter().map(|row| row[..len].as_ptr().cast_mut()));
        self.pointers.extend(outputs.iter_mut().map(|row| row[..len].as_mut_ptr()));
        let (sources, targets) = self.pointers.split_at_mut(self.inputs);
        // SAFETY: there is a pointer to `len` bytes for each row, and the sources are only read.
        unsafe {
            sys::ec_encode_data(
                len as i32,
                self.inputs as i32,
                self.outputs as i32,
                self.tables.as_mut_ptr(),
                sources.as_mut_ptr(),
                targets.as_mut_ptr(),
            );
        }
    }
}
