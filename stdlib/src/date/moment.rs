//! A date with a time of day. It has no zone: only the clock and timestamps consult one.

use std::fmt;
use std::time::UNIX_EPOCH;

use polylect_core::internal::platform;
use polylect_core::{Error, Fault, Result};

use super::day::digits;
use super::zone::Zone;
use super::{Date, MICROS_PER_DAY, MICROS_PER_SECOND, MonthDelta, TimeDelta, field, out_of_range};
use crate::{cost, text};

/// The number of the day 1970-01-01.
const EPOCH_DAY: i64 = 719_163;

/// A day and a time on it, to the microsecond. It prints as `2000-02-29 12:34:56`,
/// with the microseconds if there are any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime {
    date: Date,
    micros_into_day: i64,
}

impl DateTime {
    /// The given time on `date`, or an error that names the field that is out of range.
    pub fn new(date: Date, hour: i64, minute: i64, second: i64, microsecond: i64) -> Result<Self> {
        let seconds = field("hour", hour, 0, 23)? * 3600
            + field("minute", minute, 0, 59)? * 60
            + field("second", second, 0, 59)?;
        let micros = field("microsecond", microsecond, 0, 999_999)?;
        Ok(DateTime::at(date, i64::from(seconds) * MICROS_PER_SECOND + i64::from(micros)))
    }

    /// Reads a date, then optionally `T` or a space and `HH:MM`, `HH:MM:SS` or `HH:MM:SS.ffffff`.
    pub fn parse_iso(text: &str) -> Result<DateTime> {
        cost::work(text.len() / 2)?;
        let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, ""));
        let date = Date::parse_iso(date)?;
        let [hour, minute, second, micros] = time_fields(time).ok_or_else(|| {
            Error::new(Fault::Value, format!("{} is not a time like 12:34:56", text::repr(time)))
        })?;
        DateTime::new(date, hour, minute, second, micros)
    }

    /// The present time in the local zone. The caller must hold the right to read the clock.
    pub fn now_local() -> Result<DateTime> {
        let now = present_instant()?;
        DateTime::of_instant(now, Zone::local().offset_at(now))
    }

    /// The present time in UTC. The caller must hold the right to read the clock.
    pub fn now_utc() -> Result<DateTime> {
        DateTime::of_instant(present_instant()?, 0)
    }

    /// The day.
    pub fn date(self) -> Date {
        self.date
    }

    /// The hour, 0 to 23.
    pub fn hour(self) -> u32 {
        self.seconds_into_day() / 3600
    }

    /// The minute, 0 to 59.
    pub fn minute(self) -> u32 {
        self.seconds_into_day() / 60 % 60
    }

    /// The second, 0 to 59.
    pub fn second(self) -> u32 {
        self.seconds_into_day() % 60
    }

    /// The microsecond, 0 to 999,999.
    pub fn microsecond(self) -> u32 {
        (self.micros_into_day % MICROS_PER_SECOND) as u32
    }

    /// The time that is `delta` later.
    pub fn add_delta(self, delta: TimeDelta) -> Result<DateTime> {
        let micros = i128::from(self.micros_into_day) + delta.total_microseconds();
        let day = i128::from(MICROS_PER_DAY);
        let date = self.date.add_days(micros.div_euclid(day) as i64)?;
        Ok(DateTime::at(date, micros.rem_euclid(day) as i64))
    }

    /// The same time in another month, as in [`Date::add_months`].
    pub fn add_months(self, months: MonthDelta) -> Result<DateTime> {
        Ok(DateTime { date: self.date.add_months(months)?, ..self })
    }

    /// The time from `earlier` to this one.
    pub fn since(self, earlier: DateTime) -> TimeDelta {
        TimeDelta::from(self.micros_since_epoch() - earlier.micros_since_epoch())
    }

    /// Seconds since 1970-01-01 UTC, reading this as a time in UTC.
    pub fn utc_timestamp(self) -> f64 {
        self.timestamp_at(0)
    }

    /// Seconds since 1970-01-01 UTC, reading this as local time. A time that the zone skips or
    /// repeats takes the offset from before the change. The caller must hold the right to the clock.
    pub fn local_timestamp(self) -> Result<f64> {
        Ok(self.timestamp_at(Zone::local().offset_of(self)?.into()))
    }

    /// The ISO 8601 form: `2000-02-29T12:34:56`, with the microseconds if there are any.
    pub fn iso(self) -> String {
        crate::cost::steps(4);
        self.to_string().replacen(' ', "T", 1)
    }

    /// The form used in mail and HTTP headers: `Tue, 29 Feb 2000 12:34:56 GMT`.
    pub fn mime(self) -> Result<String> {
        let (hour, minute, second) = (self.hour(), self.minute(), self.second());
        Ok(format!("{} {hour:02}:{minute:02}:{second:02} GMT", self.date.mime()?))
    }

    pub(super) fn at(date: Date, micros_into_day: i64) -> DateTime {
        DateTime { date, micros_into_day }
    }

    fn seconds_into_day(self) -> u32 {
        (self.micros_into_day / MICROS_PER_SECOND) as u32
    }

    pub(super) fn micros_since_epoch(self) -> i64 {
        (self.date.number() - EPOCH_DAY) * MICROS_PER_DAY + self.micros_into_day
    }

    fn timestamp_at(self, seconds_east: i64) -> f64 {
        let seconds = self.micros_since_epoch().div_euclid(MICROS_PER_SECOND) - seconds_east;
        seconds as f64 + f64::from(self.microsecond()) / 1e6
    }

    /// What a clock that is `offset` seconds ahead of UTC shows, so many microseconds after 1970
    /// began there.
    pub(super) fn of_instant(instant: i64, offset: i32) -> Result<DateTime> {
        let shown = instant.saturating_add(i64::from(offset) * MICROS_PER_SECOND);
        let date = Date::from_number(EPOCH_DAY + shown.div_euclid(MICROS_PER_DAY))?;
        Ok(DateTime::at(date, shown.rem_euclid(MICROS_PER_DAY)))
    }
}

/// The microseconds since 1970 began in UTC.
pub(super) fn present_instant() -> Result<i64> {
    let micros = match platform::now()?.duration_since(UNIX_EPOCH) {
        Ok(since) => i64::try_from(since.as_micros()),
        Err(before) => i64::try_from(before.duration().as_micros()).map(|micros| -micros),
    };
    micros.map_err(|_| out_of_range())
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:02}:{:02}:{:02}", self.date, self.hour(), self.minute(), self.second())?;
        match self.microsecond() {
            0 => Ok(()),
            micros => write!(f, ".{micros:06}"),
        }
    }
}

/// Hour, minute, second and microsecond. Digits past the microsecond are dropped.
fn time_fields(time: &str) -> Option<[i64; 4]> {
    if time.is_empty() {
        return Some([0; 4]);
    }
    let mut parts = time.splitn(3, ':');
    let (hour, minute) = (digits(parts.next()?, 2)?, digits(parts.next()?, 2)?);
    let seconds = parts.next().unwrap_or("00");
    let (second, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    if fraction.is_empty() || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some([hour, minute, digits(second, 2)?, digits(&format!("{fraction:0<6.6}"), 6)?])
}
