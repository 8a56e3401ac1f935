//! The frontends that the cargo features bring in.

use std::sync::Arc;

use polylect_core::Frontend;

pub(crate) fn built_in() -> Vec<Arc<dyn Frontend>> {
    vec![
        #[cfg(feature = "ul4")]
        Arc::new(polylect_ul4::Ul4),
        #[cfg(feature = "lily")]
        Arc::new(polylect_lily::Lily),
        #[cfg(feature = "pyth")]
        Arc::new(polylect_pyth::Pyth),
        #[cfg(feature = "wmls")]
        Arc::new(polylect_wmls::Wmls),
    ]
}
