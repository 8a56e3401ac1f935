//! The methods of dates, datetimes and spans. A datetime has those of a date too.

use polylect_core::{Capability, Context, List, Native, Result, native};
use polylect_stdlib::date::{Date, DateTime, MonthDelta, TimeDelta};

use crate::library::arguments::Moment;

#[rustfmt::skip]
pub(super) static DATE_METHODS: &[&Native] = &[
    &YEAR, &MONTH, &DAY, &WEEKDAY, &YEARDAY, &WEEK, &CALENDAR, &DATE, &ISOFORMAT, &MIMEFORMAT,
    &TIMESTAMP,
];
pub(super) static TIME_METHODS: &[&Native] = &[&HOUR, &MINUTE, &SECOND, &MICROSECOND];
pub(super) static TIMEDELTA_METHODS: &[&Native] = &[&DAYS, &SECONDS, &MICROSECONDS];
pub(super) static MONTHDELTA_METHODS: &[&Native] = &[&MONTHS];

/// The year.
///
/// ```ul4
/// <?print @(2000-02-29).year()?>
/// => 2000
/// ```
#[native(positional)]
fn year(this: Moment) -> i32 {
    this.date().year()
}

/// The month, from 1 to 12.
///
/// ```ul4
/// <?print @(2000-02-29).month()?>
/// => 2
/// ```
#[native(positional)]
fn month(this: Moment) -> u32 {
    this.date().month()
}

/// The day of the month.
///
/// ```ul4
/// <?print @(2000-02-29).day()?>
/// => 29
/// ```
#[native(positional)]
fn day(this: Moment) -> u32 {
    this.date().day()
}

/// The day of the week: 0 for Monday, 6 for Sunday.
///
/// ```ul4
/// <?print @(2000-02-29).weekday()?>
/// => 1
/// ```
#[native(positional)]
fn weekday(this: Moment) -> u32 {
    this.date().weekday()
}

/// The day of the year, from 1.
///
/// ```ul4
/// <?print @(2000-02-29).yearday()?>
/// => 60
/// ```
#[native(positional)]
fn yearday(this: Moment) -> u32 {
    this.date().year_day()
}

/// The number of the week, as `calendar` counts it.
///
/// ```ul4
/// <?print @(2021-01-03).week()?>
/// => 53
/// ```
#[native]
fn week(
    #[positional] this: Moment,
    #[default(0)] firstweekday: i64,
    #[default(4)] mindaysinfirstweek: i64,
) -> u32 {
    this.date().calendar_week(firstweekday, mindaysinfirstweek).week
}

/// The year that the week belongs to, its number, and the weekday. Weeks start on `firstweekday`,
/// and week 1 is the first with `mindaysinfirstweek` days in January. The defaults are ISO 8601's.
///
/// ```ul4
/// <?print @(2021-01-03).calendar(6, 1)?>
/// => [2021, 2, 6]
/// ```
#[native]
fn calendar(
    #[positional] this: Moment,
    #[default(0)] firstweekday: i64,
    #[default(4)] mindaysinfirstweek: i64,
) -> List {
    let week = this.date().calendar_week(firstweekday, mindaysinfirstweek);
    List::tuple(vec![week.year.into(), week.week.into(), this.date().weekday().into()])
}

/// The date without any time.
///
/// ```ul4
/// <?print @(2000-02-29T12:34:56.000789).date()?>
/// => 2000-02-29
/// ```
#[native(positional)]
fn date(this: Moment) -> Date {
    this.date()
}

/// The text in the form of ISO 8601.
///
/// ```ul4
/// <?print @(2000-02-29T12:34).isoformat()?>
/// => 2000-02-29T12:34:00
/// ```
#[native(positional)]
fn isoformat(this: Moment) -> String {
    if this.has_time { this.time.iso() } else { this.date().to_string() }
}

/// The text for a mail or HTTP header. A time is taken to be in UTC.
///
/// ```ul4
/// <?print @(2000-02-29T12:34).mimeformat()?>
/// => Tue, 29 Feb 2000 12:34:00 GMT
/// ```
#[native(positional)]
fn mimeformat(this: Moment) -> Result<String> {
    if this.has_time { this.time.mime() } else { this.date().mime() }
}

/// The seconds since 1970 began in UTC. The time is local, unless the host withholds the clock.
///
/// ```ul4
/// <?print @(2000-01-01T00:01).timestamp() - @(2000-01-01).timestamp()?>
/// => 60.0
/// ```
#[native(positional)]
fn timestamp(cx: &mut Context, this: Moment) -> Result<f64> {
    if cx.allows(Capability::Clock) {
        this.time.local_timestamp()
    } else {
        Ok(this.time.utc_timestamp())
    }
}

/// The hour, from 0 to 23.
///
/// ```ul4
/// <?print @(2000-02-29T12:34:56.000789).hour()?>
/// => 12
/// ```
#[native(positional)]
fn hour(this: &DateTime) -> u32 {
    this.hour()
}

/// The minute.
///
/// ```ul4
/// <?print @(2000-02-29T12:34:56.000789).minute()?>
/// => 34
/// ```
#[native(positional)]
fn minute(this: &DateTime) -> u32 {
    this.minute()
}

/// The second.
///
/// ```ul4
/// <?print @(2000-02-29T12:34:56.000789).second()?>
/// => 56
/// ```
#[native(positional)]
fn second(this: &DateTime) -> u32 {
    this.second()
}

/// The microsecond.
///
/// ```ul4
/// <?print @(2000-02-29T12:34:56.000789).microsecond()?>
/// => 789
/// ```
#[native(positional)]
fn microsecond(this: &DateTime) -> u32 {
    this.microsecond()
}

/// The whole days, rounded down.
///
/// ```ul4
/// <?print timedelta(0, -1).days()?>
/// => -1
/// ```
#[native(positional)]
fn days(this: &TimeDelta) -> i64 {
    this.days()
}

/// The seconds beyond the whole days.
///
/// ```ul4
/// <?print timedelta(1.5).seconds()?>
/// => 43200
/// ```
#[native(positional)]
fn seconds(this: &TimeDelta) -> u32 {
    this.seconds()
}

/// The microseconds beyond the whole seconds.
///
/// ```ul4
/// <?print timedelta(0, 1.25).microseconds()?>
/// => 250000
/// ```
#[native(positional)]
fn microseconds(this: &TimeDelta) -> u32 {
    this.microseconds()
}

/// The number of months.
///
/// ```ul4
/// <?print (3 * monthdelta(4)).months()?>
/// => 12
/// ```
#[native(positional)]
fn months(this: &MonthDelta) -> i64 {
    this.months()
}
