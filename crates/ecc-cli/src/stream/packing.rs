//! Symbols of any width, packed end to end in bytes with the highest bit first.

use std::io::{self, ErrorKind, Read, Write};

use gf_core::Element;

const CHUNK: usize = 128 << 10;

pub struct Unpacker<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// The unread bits of the buffer lie between these.
    start: usize,
    end: usize,
}

impl<'a> Unpacker<'a> {
    /// `lookahead` is the most bits that are left unread before a refill.
    pub fn new(source: &'a mut dyn Read, lookahead: usize) -> Self {
        Self { source, buffer: vec![0; CHUNK + lookahead / 8 + 2], start: 0, end: 0 }
    }

    pub fn bits(&self) -> usize {
        self.end - self.start
    }

    /// Reads what has arrived. False at the end of the stream.
    pub fn refill(&mut self) -> io::Result<bool> {
        let used = self.start / 8;
        self.buffer.copy_within(used..self.end / 8, 0);
        (self.start, self.end) = (self.start - 8 * used, self.end - 8 * used);
        loop {
            match self.source.read(&mut self.buffer[self.end / 8..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome.inspect(|len| self.end += 8 * len).map(|len| len > 0),
            }
        }
    }

    /// Appends `count` symbols of `width` bits.
    pub fn take<S: Element>(&mut self, count: usize, width: usize, symbols: &mut Vec<S>) {
        let (bytes, skipped) = (&self.buffer[self.start / 8..], self.start % 8);
        self.start += count * width;
        let kept = symbols.len();
        symbols.resize(kept + count, S::ZERO);
        let taken = &mut symbols[kept..];
        if let (8, 0, Some(taken)) = (width, skipped, S::as_u8_mut(taken)) {
            return taken.copy_from_slice(&bytes[..count]);
        }
        let (mut bytes, mut window, mut held) = (bytes.iter(), 0u32, -(skipped as i32));
        taken.fill_with(|| {
            while held < width as i32 {
                (window, held) = (window << 8 | u32::from(*bytes.next().unwrap_or(&0)), held + 8);
            }
            held -= width as i32;
            S::truncate(window >> held & ((1 << width) - 1))
        });
    }
}

pub struct Packer<'a> {
    sink: &'a mut dyn Write,
    bytes: Vec<u8>,
    window: u32,
    held: usize,
}

impl<'a> Packer<'a> {
    pub fn new(sink: &'a mut dyn Write) -> Self {
        Self { sink, bytes: vec![], window: 0, held: 0 }
    }

    pub fn put<S: Element>(&mut self, symbols: &[S], width: usize) -> io::Result<()> {
        if let (8, 0, Some(bytes)) = (width, self.held, S::as_u8(symbols)) {
            self.bytes.extend_from_slice(bytes);
        } else {
            let (mut window, mut held) = (self.window, self.held);
            for &symbol in symbols {
                (window, held) = (window << width | Into::<u32>::into(symbol), held + width);
                while held >= 8 {
                    held -= 8;
                    self.bytes.push((window >> held) as u8);
                }
            }
            (self.window, self.held) = (window, held);
        }
        if self.bytes.len() > 2 * CHUNK { self.flush() } else { Ok(()) }
    }

    /// Sends the whole bytes on.
    pub fn flush(&mut self) -> io::Result<()> {
        self.sink.write_all(&self.bytes)?;
        self.bytes.clear();
        self.sink.flush()
    }

    /// Fills the last byte with zeros.
    pub fn finish(mut self) -> io::Result<()> {
        self.put(&[0u8], (8 - self.held) % 8)?;
        self.flush()
    }
}
