//! One program to time: its command line, the output it must give, and what not to count.

use std::ffi::OsString;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use sha2::{Digest, Sha256};

use super::usage::{self, Usage};
use crate::Result;

/// In a command line, this stands for how often the program is to repeat its work.
pub const COUNT: &str = "{count}";
/// Repeated work is timed over at least so many seconds, and over twice its set-up.
const MIN_SECONDS: f64 = 0.3;
/// A run that is longer than this evens out much of the noise itself, and needs fewer samples.
pub const SLOW_SECONDS: f64 = 0.75;

#[derive(Clone, Copy)]
pub enum Clock {
    Cpu,
    Wall,
}

#[derive(Clone)]
pub enum Expected {
    /// This text, but for white space at the end.
    Text(String),
    Sha256(String),
}

#[derive(Clone)]
pub struct Job {
    pub words: Vec<OsString>,
    pub stdin: Option<PathBuf>,
    pub expected: Expected,
    /// A job whose time is taken off this one's.
    pub overhead: Option<Box<Job>>,
}

/// The samples taken of a job.
pub struct Series<'a> {
    job: &'a Job,
    clock: Clock,
    /// For work that is repeated within one process: how often.
    count: Option<u32>,
    seconds: Vec<f64>,
    peak_bytes: Vec<f64>,
    /// Whether the latest sample took more than [`SLOW_SECONDS`].
    pub is_slow: bool,
}

#[derive(Clone, Copy)]
pub struct Figures {
    /// The median.
    pub seconds: f64,
    /// Half the distance between the quartiles, as a part of the median.
    pub spread: f64,
    pub peak_bytes: f64,
}

impl Job {
    pub fn new(command: &[OsString], arguments: &[&str], expected: &Expected) -> Job {
        let words = command.iter().cloned().chain(arguments.iter().map(OsString::from)).collect();
        Job { words, stdin: None, expected: expected.clone(), overhead: None }
    }

    pub fn runs(&self, program: &Path) -> bool {
        self.words[0] == program
    }

    /// Starts a series. For repeated work, finds a count that takes long enough to time.
    pub fn prepare(&self, clock: Clock) -> Result<Series<'_>> {
        let mut series = Series {
            job: self,
            clock,
            count: None,
            seconds: Vec::new(),
            peak_bytes: Vec::new(),
            is_slow: false,
        };
        if self.words.iter().any(|word| word.to_string_lossy().contains(COUNT)) {
            series.count = Some(find_count(|count| Ok(series.time(&self.run(count)?)))?);
        }
        Ok(series)
    }

    fn run(&self, count: u32) -> Result<Usage> {
        let fill = |word: &OsString| match word.to_str() {
            Some(word) => word.replace(COUNT, &count.to_string()).into(),
            None => word.clone(),
        };
        let words: Vec<OsString> = self.words.iter().map(fill).collect();
        let stdin = self.stdin.as_ref().map(File::open).transpose()?;
        let usage = usage::of(&words, stdin.map_or(Stdio::null(), Stdio::from))?;
        if !self.expected.matches(&usage.stdout) {
            let start: String = String::from_utf8_lossy(&usage.stdout).chars().take(200).collect();
            return Err(format!("{words:?} gave the wrong output: {start:?}").into());
        }
        Ok(usage)
    }
}

/// How many repetitions, after a first one, take just long enough to time.
fn find_count(seconds_for: impl Fn(u32) -> Result<f64>) -> Result<u32> {
    let setup = seconds_for(1)?;
    let wanted = MIN_SECONDS.max(2.0 * setup);
    let mut count: u32 = 4;
    loop {
        let took = seconds_for(count)? - setup;
        if took >= wanted {
            // The last step may have overshot fourfold, which every sample would pay for.
            return Ok((f64::from(count - 1) * wanted / took).ceil() as u32);
        }
        count = count.checked_mul(4).ok_or("the count does not change the time")?;
    }
}

impl Expected {
    fn matches(&self, output: &[u8]) -> bool {
        match self {
            Expected::Text(text) => output.trim_ascii_end() == text.trim_end().as_bytes(),
            Expected::Sha256(digest) => {
                let hex = Sha256::digest(output).into_iter().map(|byte| format!("{byte:02x}"));
                hex.collect::<String>() == digest.trim()
            }
        }
    }
}

impl Series<'_> {
    pub fn sample(&mut self) -> Result<()> {
        let usage = self.job.run(self.count.map_or(1, |count| count + 1))?;
        let overhead = match self.job.overhead.as_deref().or(self.count.map(|_| self.job)) {
            Some(job) => self.time(&job.run(1)?),
            None => 0.0,
        };
        self.seconds.push((self.time(&usage) - overhead) / f64::from(self.count.unwrap_or(1)));
        self.peak_bytes.push(usage.peak_bytes);
        self.is_slow = self.time(&usage) > SLOW_SECONDS;
        Ok(())
    }

    pub fn figures(&self) -> Figures {
        let [low, seconds, high] = quartiles(&self.seconds);
        let [_, peak_bytes, _] = quartiles(&self.peak_bytes);
        Figures { seconds, spread: (high - low) / 2.0 / seconds, peak_bytes }
    }

    fn time(&self, usage: &Usage) -> f64 {
        match self.clock {
            Clock::Cpu => usage.cpu,
            Clock::Wall => usage.wall,
        }
    }
}

fn quartiles(samples: &[f64]) -> [f64; 3] {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| {
        let at = (sorted.len() - 1) * quarter;
        f64::midpoint(sorted[at / 4], sorted[at.div_ceil(4)])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_of_an_even_count_lies_between_two_samples() {
        assert_eq!(quartiles(&[5.0, 1.0, 4.0, 2.0, 30.0]), [2.0, 4.0, 5.0]);
        assert_eq!(quartiles(&[3.0, 1.0])[1], 2.0);
    }

    #[test]
    fn work_is_repeated_just_often_enough() {
        // 43 times 7 ms is the first to reach 0.3 s.
        assert_eq!(find_count(|count| Ok(0.01 + 0.007 * f64::from(count))).unwrap(), 43);
        assert!(find_count(|_| Ok(0.01)).is_err());
    }

    #[test]
    fn a_digest_accepts_only_its_own_output() {
        let digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad\n";
        assert!(Expected::Sha256(digest.into()).matches(b"abc"));
        assert!(!Expected::Sha256(digest.into()).matches(b"abc\n"));
    }
}
