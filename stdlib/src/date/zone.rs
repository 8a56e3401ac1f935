//! Time zones. The rules are jiff's reading of the system's database, or of the bundled one.
//!
//! jiff lists every file of the database before it opens the first, which takes longer than a
//! whole short run. So a zone's file is tried directly, and jiff searches only if that fails.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use polylect_core::internal::platform::{self, Instant};
use polylect_core::{Error, Fault, Result};

use super::{DateTime, MICROS_PER_SECOND, Zoned, out_of_range};
use crate::{cost, text};

/// A server notices after this long that the machine has moved to another zone.
const LOCAL_ZONE_LASTS: Duration = Duration::from_secs(60);

/// A thread keeps this many zones that it has read. A run pays for each only once, so all of a
/// database must fit.
const KEPT_ZONES: usize = 2048;
/// Reading a zone's file takes about this many steps, and so does comparing a name with all.
const STEPS_TO_READ: usize = 20_000;

/// The rules by which the clocks of one place are set.
#[derive(Clone, Debug)]
pub(crate) struct Zone(TimeZone);

struct LocalZone {
    zone: Zone,
    /// The variable `TZ` when the zone was read.
    setting: Option<OsString>,
    read_at: Instant,
}

thread_local! {
    static LOCAL: RefCell<Option<LocalZone>> = const { RefCell::new(None) };
    static NAMED: RefCell<HashMap<String, Zone>> = RefCell::default();
}

impl Zone {
    pub const UTC: Zone = Zone(TimeZone::UTC);

    /// The zone whose clocks are always so many seconds ahead of UTC.
    pub fn fixed(offset: i32) -> Option<Zone> {
        Offset::from_seconds(offset).ok().map(|offset| Zone(TimeZone::fixed(offset)))
    }

    /// The zone with a name such as `Europe/Berlin`, `UTC` or `+05:30`.
    pub fn named(name: &str) -> Result<Zone> {
        cost::work(16 + name.len() / 8)?;
        if matches!(name, "UTC" | "GMT" | "Z") {
            return Ok(Zone::UTC);
        } else if name.starts_with(['+', '-']) {
            return super::parse::fixed_zone(name)?.ok_or_else(|| unknown(name));
        }
        polylect_core::budget::work_once(name, STEPS_TO_READ as u64)?;
        if let Some(zone) = NAMED.with_borrow(|kept| kept.get(name).cloned()) {
            return Ok(zone);
        }
        // Some databases have a link of this name to the machine's own zone, which is not for all.
        let is_public = name.len() < 100 && !name.eq_ignore_ascii_case("localtime");
        let found = is_public.then(|| read_named(name).or_else(|| TimeZone::get(name).ok()));
        let zone = Zone(found.flatten().ok_or_else(|| unknown(name))?);
        NAMED.with_borrow_mut(|kept| {
            if kept.len() == KEPT_ZONES {
                kept.clear();
            }
            kept.insert(name.to_owned(), zone.clone());
        });
        Ok(zone)
    }

    /// Its name in the database, or its offset, or else `local`.
    pub fn name(&self) -> String {
        match (self.0.iana_name(), self.0.to_fixed_offset()) {
            (Some(name), _) => name.to_owned(),
            (None, Ok(offset)) => super::zoned::offset_text(offset.seconds(), ":"),
            (None, Err(_)) => "local".to_owned(),
        }
    }

    pub fn is_utc(&self) -> bool {
        matches!(self.0.iana_name(), Some("UTC" | "Etc/UTC"))
    }

    /// What its time is called at an instant, such as `CEST`.
    pub fn abbreviation_at(&self, instant: i64) -> String {
        self.0.to_offset_info(timestamp(instant)).abbreviation().to_owned()
    }

    /// The zone of this machine, or UTC if it has none.
    pub fn local() -> Zone {
        if let Some(name) = platform::time_zone() {
            return Zone::named(&name).unwrap_or(Zone::UTC);
        } else if !cfg!(unix) {
            return Zone(TimeZone::system());
        }
        let setting = std::env::var_os("TZ");
        LOCAL.with_borrow_mut(|local| {
            local.take_if(|old| old.setting != setting || old.read_at.elapsed() > LOCAL_ZONE_LASTS);
            let read = || {
                let zone = Zone(read_local(setting.as_ref()).unwrap_or_else(TimeZone::system));
                LocalZone { zone, setting, read_at: Instant::now() }
            };
            local.get_or_insert_with(read).zone.clone()
        })
    }

    /// The seconds that clocks are ahead of UTC, so many microseconds after 1970 began there.
    pub fn offset_at(&self, instant: i64) -> i32 {
        self.0.to_offset(timestamp(instant)).seconds()
    }

    /// The offset under which clocks show `time`. If they skip it or show it twice, that is the
    /// offset from before the change.
    pub fn offset_of(&self, time: DateTime) -> Result<i32> {
        let date = time.date();
        let civil = jiff::civil::DateTime::new(
            date.year() as i16,
            date.month() as i8,
            date.day() as i8,
            time.hour() as i8,
            time.minute() as i8,
            time.second() as i8,
            0,
        );
        let found = self.0.to_ambiguous_timestamp(civil.map_err(|_| out_of_range())?);
        Ok(match found.offset() {
            AmbiguousOffset::Unambiguous { offset } => offset.seconds(),
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => {
                before.seconds()
            }
        })
    }
}

/// The instant so many microseconds after 1970 began in UTC, in one of jiff's zones.
pub fn zoned_of_jiff(instant: i64, zone: &TimeZone) -> Result<Zoned> {
    Zoned::at(instant, Zone(zone.clone()))
}

/// The zone of `time`, as jiff has it.
pub fn jiff_zone_of(time: &Zoned) -> TimeZone {
    time.zone().0.clone()
}

fn unknown(name: &str) -> Error {
    cost::steps(STEPS_TO_READ);
    let error = Error::new(Fault::Value, format!("there is no time zone {}", text::repr(name)));
    let all: Vec<String> = jiff::tz::db().available().map(|known| known.to_string()).collect();
    let is_city = |known: &&String| {
        known.rsplit('/').next().is_some_and(|city| city.eq_ignore_ascii_case(name))
    };
    let near = all.iter().find(is_city).or_else(|| text::nearest(name, &all));
    error.with_help(match near {
        Some(near) => format!("did you mean `{near}`?"),
        None => "zones have names such as `Europe/Berlin`, `UTC` or `+05:30`".to_owned(),
    })
}

/// jiff's instants end a day before ours do. No clock changes on that day.
fn timestamp(instant: i64) -> Timestamp {
    Timestamp::from_second(instant.div_euclid(MICROS_PER_SECOND)).unwrap_or(Timestamp::MAX)
}

fn read_local(setting: Option<&OsString>) -> Option<TimeZone> {
    match setting {
        Some(name) => read_named(name.to_str()?),
        None => read_file("local", Path::new("/etc/localtime")),
    }
}

fn read_named(name: &str) -> Option<TimeZone> {
    // Without dots and a leading slash, a name cannot lead out of the database.
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/_+-".contains(&byte);
    if name.split('/').any(str::is_empty) || !name.bytes().all(is_plain) {
        return None;
    }
    let database = std::env::var_os("TZDIR").unwrap_or_else(|| "/usr/share/zoneinfo".into());
    read_file(name, &PathBuf::from(database).join(name))
}

fn read_file(name: &str, path: &Path) -> Option<TimeZone> {
    TimeZone::tzif(name, &std::fs::read(path).ok()?).ok()
}
