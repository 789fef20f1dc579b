//! Collects a text that may turn out to be larger than memory.

use std::io::{self, Write};

pub struct Capped {
    bytes: Vec<u8>,
    cap: usize,
}

impl Capped {
    /// `None` as soon as `write` has more than `cap` bytes.
    pub fn collect(cap: usize, write: impl FnOnce(&mut Capped) -> io::Result<()>) -> Option<String> {
        let mut out = Capped { bytes: Vec::new(), cap };
        write(&mut out).ok()?;
        String::from_utf8(out.bytes).ok()
    }
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.bytes.len() + bytes.len() > self.cap {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_ends_at_the_cap() {
        assert_eq!(Capped::collect(4, |out| out.write_all(b"skip")).unwrap(), "skip");
        let endless = |out: &mut Capped| loop {
            out.write_all(b"skip")?;
        };
        assert_eq!(Capped::collect(99, endless), None);
    }
}
