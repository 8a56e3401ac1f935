//! URLs as RFC 2396 has them, which differs from its successor in `?query` and surplus `..`.

use std::fmt;

use polylect_core::budget;

#[derive(Clone, Copy)]
pub(crate) struct Url<'t> {
    pub scheme: Option<&'t str>,
    pub authority: Option<&'t str>,
    pub path: &'t str,
    pub query: Option<&'t str>,
    pub fragment: Option<&'t str>,
}

fn cut(text: &str, separator: char) -> (&str, Option<&str>) {
    text.split_once(separator).map_or((text, None), |(before, after)| (before, Some(after)))
}

/// Whether a byte may stand for itself in any part of a URL.
pub(crate) fn is_unreserved(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte)
}

fn is_well_escaped(text: &str) -> bool {
    let is_allowed = |byte| is_unreserved(byte) || b";/?:@&=+$,%".contains(&byte);
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    text.bytes().all(is_allowed) && text.split('%').skip(1).all(is_escape)
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

impl<'t> Url<'t> {
    /// The parts of any text, well formed or not.
    pub fn split(text: &'t str) -> Url<'t> {
        budget::spend(text.len() / 4);
        let (rest, fragment) = cut(text, '#');
        let (rest, query) = cut(rest, '?');
        let (scheme, rest) = match cut(rest, ':') {
            (scheme, Some(rest)) if is_scheme(scheme) => (Some(scheme), rest),
            _ => (None, rest),
        };
        let (authority, path) = match rest.strip_prefix("//") {
            Some(rest) => {
                let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
                (Some(authority), path)
            }
            None => (None, rest),
        };
        Url { scheme, authority, path, query, fragment }
    }

    /// The parts of a well-formed URL, absolute or relative.
    pub fn parse(text: &'t str) -> Option<Url<'t>> {
        let (url, (before, fragment)) = (Url::split(text), cut(text, '#'));
        let starts_well = match url.scheme {
            Some(scheme) => before.len() > scheme.len() + 1,
            None => !cut(url.path, '/').0.contains(':'),
        };
        let has_port_number = url.port().bytes().all(|byte| byte.is_ascii_digit());
        let is_escaped = is_well_escaped(before) && fragment.is_none_or(is_well_escaped);
        (starts_well && has_port_number && is_escaped).then_some(url)
    }

    fn host_and_port(&self) -> (&'t str, Option<&'t str>) {
        cut(self.authority.unwrap_or("").rsplit('@').next().unwrap_or(""), ':')
    }

    pub fn host(&self) -> &'t str {
        self.host_and_port().0
    }

    pub fn port(&self) -> &'t str {
        self.host_and_port().1.unwrap_or("")
    }

    /// What `reference` means in the resource at this URL.
    pub fn resolve(&self, reference: Url) -> String {
        if reference.scheme.is_some() {
            return reference.to_string();
        } else if reference.authority.is_some() {
            return Url { scheme: self.scheme, ..reference }.to_string();
        }
        let own_path = if self.path.is_empty() { "/" } else { self.path };
        let (path, query) = match (reference.path, reference.query) {
            ("", None) => (own_path.to_owned(), self.query),
            (path, query) if path.starts_with('/') => (path.to_owned(), query),
            (path, query) => (join(own_path, path), query),
        };
        Url { path: &path, query, fragment: reference.fragment, ..*self }.to_string()
    }

    /// The shortest reference that means `target` in the resource at this URL.
    pub fn reference_to(&self, target: Url) -> String {
        if (self.scheme, self.authority) != (target.scheme, target.authority) {
            return target.to_string();
        }
        let (from, to) = (folder(self.path), target.path);
        let same = from.bytes().zip(to.bytes()).take_while(|(a, b)| a == b).count();
        let shared = folder(&from[..from.floor_char_boundary(same)]).len();
        let mut path = "../".repeat(from[shared..].matches('/').count()) + &to[shared..];
        if path.is_empty() || cut(&path, '/').0.contains(':') {
            path.insert_str(0, "./");
        }
        let path = if path.len() <= to.len() { &path } else { to };
        Url { scheme: None, authority: None, path, ..target }.to_string()
    }
}

impl fmt::Display for Url<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            ("", self.scheme, ":"),
            ("//", self.authority, ""),
            ("", Some(self.path), ""),
            ("?", self.query, ""),
            ("#", self.fragment, ""),
        ];
        parts.into_iter().try_for_each(|(before, part, after)| {
            part.map_or(Ok(()), |part| write!(f, "{before}{part}{after}"))
        })
    }
}

/// `path` up to and with its last slash.
fn folder(path: &str) -> &str {
    &path[..path.rfind('/').map_or(0, |slash| slash + 1)]
}

/// Where `path` leads from the file at `base`, without `.` and with as few `..` as can be.
pub(crate) fn join(base: &str, path: &str) -> String {
    let whole = if path.starts_with('/') { path.to_owned() } else { [folder(base), path].concat() };
    let mut kept = String::with_capacity(whole.len());
    for segment in whole.split_inclusive('/') {
        let parent = kept.strip_suffix('/').map(|it| it.split_at(folder(it).len()));
        match (segment, parent) {
            ("." | "./", _) => {}
            (".." | "../", Some((rest, last))) if last != ".." && kept != "/" => {
                kept.truncate(rest.len())
            }
            _ => kept.push_str(segment),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_is_short_and_resolves_to_its_target() {
        let base = Url::split("http://h/shop/cart/sum.wmls");
        for (target, reference) in [
            ("http://h/shop/cart/deck.wml#pay", "deck.wml#pay"),
            ("http://h/shop/care/a?b", "../care/a?b"),
            ("http://h/shop/cart/", "./"),
            ("http://h/shop/cart/a:b", "./a:b"),
            ("http://h/x", "/x"),
            ("http://other/shop/cart/a", "http://other/shop/cart/a"),
        ] {
            assert_eq!(base.reference_to(Url::split(target)), reference);
            assert_eq!(base.resolve(Url::split(reference)), target);
        }
    }
}
