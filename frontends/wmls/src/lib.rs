//! The WMLScript language for Polylect.
