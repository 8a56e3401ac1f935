//! Shows how two texts differ.

use std::time::Duration;

use similar::TextDiff;

/// Past this, the diff is still right, but may be longer than it need be.
const PATIENCE: Duration = Duration::from_secs(2);

/// A unified diff from the `old` text to the `new` one, each given with its name.
pub(super) fn unified((old_name, old): (&str, &str), (new_name, new): (&str, &str)) -> String {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    diff.unified_diff().header(old_name, new_name).to_string()
}
