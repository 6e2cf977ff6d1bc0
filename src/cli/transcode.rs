//! Turning one stream of bytes into another, a buffer at a time.

use std::io::{self, BufRead, Read};

use super::input::Input;

/// A machine that takes bytes and gives others, or says what is wrong with them.
pub(super) trait Transcoder {
    fn push(&mut self, byte: u8, out: &mut Vec<u8>) -> Result<(), String>;
    fn finish(&mut self) -> Result<(), String> {
        Ok(())
    }
}

pub(super) fn transcoded(input: Input, transcoder: impl Transcoder + 'static) -> Input {
    Box::new(Transcoded { input, transcoder, out: Vec::new(), taken: 0, end: None })
}

struct Transcoded<T> {
    input: Input,
    transcoder: T,
    out: Vec<u8>,
    taken: usize,
    /// How the input ended. A fault is held back until all before it has been taken.
    end: Option<Result<(), String>>,
}

impl<T: Transcoder> BufRead for Transcoded<T> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.taken == self.out.len() {
            match &self.end {
                Some(Ok(())) => break,
                Some(Err(fault)) => {
                    return Err(io::Error::new(io::ErrorKind::InvalidData, &**fault));
                }
                None => {}
            }
            self.out.clear();
            self.taken = 0;
            let bytes = self.input.fill_buf()?;
            let len = bytes.len();
            let pushed =
                bytes.iter().try_for_each(|&byte| self.transcoder.push(byte, &mut self.out));
            self.end =
                if len == 0 { Some(self.transcoder.finish()) } else { pushed.err().map(Err) };
            self.input.consume(len);
        }
        Ok(&self.out[self.taken..])
    }

    fn consume(&mut self, len: usize) {
        self.taken += len;
    }
}

impl<T: Transcoder> Read for Transcoded<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}
