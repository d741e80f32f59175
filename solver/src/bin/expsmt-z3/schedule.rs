//! How much of a check's time our help may take.

use std::io;
use std::time::{Duration, Instant};

/// Z3 decides most checks within this time, and replacing it would take as long.
const HEAD_START: Duration = Duration::from_millis(50);
/// How long we may compete with Z3 for a processor, if that is under a fifth of its time.
const FULL_SPEED: Duration = Duration::from_secs(1);
const DEFAULT_PATIENCE: Duration = Duration::from_secs(3);

/// For how long after its start a check may wait for us, once Z3 has given up.
pub fn patience() -> io::Result<Duration> {
    const PATIENCE: &str = "EXPSMT_Z3_PATIENCE";
    let Some(text) = std::env::var_os(PATIENCE).filter(|text| !text.is_empty()) else {
        return Ok(DEFAULT_PATIENCE);
    };
    let seconds = text.to_str().and_then(|text| text.trim().parse::<f64>().ok());
    let time = seconds.filter(|&it| it >= 0.0).map(|it| Duration::from_secs_f64(it.min(1e9)));
    time.ok_or_else(|| {
        io::Error::other(format!(
            "{PATIENCE} is {text:?}, not a number of seconds such as 10 or 0.5"
        ))
    })
}

pub struct Schedule {
    began: Instant,
    time_limit: Option<Duration>,
    /// When the helper is to start, and to yield to Z3, unless that has happened.
    start: Option<Instant>,
    slowdown: Option<Instant>,
}

impl Schedule {
    /// For a check that begins now, with its own limit and with the `time_left` to the process.
    pub fn new(time_limit: Option<Duration>, time_left: Option<Duration>) -> Self {
        let began = Instant::now();
        let shares = time_limit.into_iter().chain(time_left).map(|limit| limit / 5);
        let slowdown = began + HEAD_START + shares.fold(FULL_SPEED, Duration::min);
        Self { began, time_limit, start: Some(began + HEAD_START), slowdown: Some(slowdown) }
    }

    pub fn next_time(&self) -> Option<Instant> {
        self.start.or(self.slowdown)
    }

    pub fn take_start(&mut self) -> bool {
        self.start.take_if(|time| *time <= Instant::now()).is_some()
    }

    pub fn take_slowdown(&mut self) -> bool {
        self.slowdown.take_if(|time| *time <= Instant::now()).is_some()
    }

    /// Z3's `unknown` must reach a client before its own clock runs out, and leave time for later
    /// checks.
    pub fn end_of_hold(&self, patience: Duration, time_left: Option<Duration>) -> Instant {
        let own = self.time_limit.map_or(patience, |limit| patience.min(limit * 9 / 10));
        time_left.iter().map(|&left| Instant::now() + left / 2).fold(self.began + own, Instant::min)
    }

    /// Whether the helper is yet to start, and could get anywhere by `end`.
    pub fn may_start_early(&self, end: Instant) -> bool {
        self.start.is_some() && end > self.began + HEAD_START
    }
}
