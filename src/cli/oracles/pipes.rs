//! Lines to and from a command that keeps running.
//!
//! We wait on both pipes at once, so neither a full one nor a silent command blocks us unnoticed. Threads
//! would do that too, but waking them takes longer than a quick oracle needs for its answer.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::process::{ChildStdin, ChildStdout};
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Of each line that comes back, only so many bytes are kept.
pub(super) const LINE_BYTES: usize = 1 << 16;

pub(super) enum Received {
    Line(Vec<u8>),
    Nothing,
    End,
}

pub(super) struct Pipes {
    input: Option<ChildStdin>,
    unsent: VecDeque<u8>,
    output: Option<ChildStdout>,
    lines: VecDeque<Vec<u8>>,
    /// The line that has begun, unless it was too long and is among the `lines` already.
    begun: Option<Vec<u8>>,
}

impl Pipes {
    pub fn new(input: ChildStdin, output: ChildStdout) -> io::Result<Self> {
        rustix::io::ioctl_fionbio(&input, true)?;
        let input = Some(input);
        let output = Some(output);
        let begun = Some(Vec::new());
        Ok(Self { input, unsent: VecDeque::new(), output, lines: VecDeque::new(), begun })
    }

    /// What does not fit into the pipe follows while we wait for lines.
    pub fn send(&mut self, text: &str) {
        self.unsent.extend(text.as_bytes());
        self.write();
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// The next line, if it comes by the `end`.
    pub fn receive(&mut self, end: Instant) -> io::Result<Received> {
        loop {
            if let Some(line) = self.lines.pop_front() {
                return Ok(Received::Line(line));
            }
            let Some(output) = &self.output else { return Ok(Received::End) };
            let mut waited = vec![PollFd::new(output, PollFlags::IN)];
            let input = self.input.as_ref().filter(|_| !self.unsent.is_empty());
            waited.extend(input.map(|input| PollFd::new(input, PollFlags::OUT)));
            let left = end.saturating_duration_since(Instant::now());
            match poll(&mut waited, Timespec::try_from(left).ok().as_ref()) {
                Ok(_) | Err(rustix::io::Errno::INTR) => {}
                Err(error) => return Err(error.into()),
            }
            if !waited[0].revents().is_empty() {
                self.read()?;
            }
            self.write();
            if left.is_zero() && self.lines.is_empty() && self.output.is_some() {
                return Ok(Received::Nothing);
            }
        }
    }

    fn write(&mut self) {
        let Some(input) = self.input.as_mut().filter(|_| !self.unsent.is_empty()) else { return };
        match input.write(self.unsent.as_slices().0) {
            Ok(bytes) => drop(self.unsent.drain(..bytes)),
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            // If the command has gone, the missing answer says so.
            Err(_) => self.close_input(),
        }
    }

    fn read(&mut self) -> io::Result<()> {
        let mut buffer = [0; 1 << 13];
        let bytes = self.output.as_mut().map_or(Ok(0), |output| output.read(&mut buffer))?;
        if bytes == 0 {
            self.output = None;
            self.lines.extend(self.begun.take().filter(|line| !line.is_empty()));
        }
        for piece in buffer[..bytes].split_inclusive(|&byte| byte == b'\n') {
            if let Some(line) = &mut self.begun {
                line.extend_from_slice(&piece[..piece.len().min(LINE_BYTES - line.len())]);
            }
            let is_last = piece.ends_with(b"\n");
            self.lines.extend(self.begun.take_if(|line| is_last || line.len() == LINE_BYTES));
            if is_last {
                self.begun = Some(Vec::new());
            }
        }
        Ok(())
    }
}
