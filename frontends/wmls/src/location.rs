//! Where a unit is. The name of its source is either a path or, if the host chose so, a URL.

use polylect_stdlib::text::{url_quote, url_unquote};

use crate::syntax::tree::Access;
use crate::url::{Url, join};

pub(crate) fn is_url(name: &str) -> bool {
    let url = Url::split(name);
    url.scheme.is_some() && url.authority.is_some()
}

/// The name of what `reference` means in the unit named `from`. A `file:` URL becomes a path.
pub(crate) fn locate(from: &str, reference: &str) -> String {
    let reference = Url { fragment: None, ..Url::split(reference) };
    let is_remote = is_url(from) || reference.scheme.is_some() || reference.authority.is_some();
    if !is_remote {
        return join(from, &url_unquote(reference.path));
    }
    let resolved = Url::split(if is_url(from) { from } else { "file:" }).resolve(reference);
    let url = Url::split(&resolved);
    let is_file = url.scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case("file"));
    if is_file && matches!(url.host(), "" | "localhost") {
        return join("", &url_unquote(url.path));
    }
    Url { path: &join("", url.path), ..url }.to_string()
}

/// The URL of the unit with this name. Unless the working directory may be known, the root
/// stands in for it.
pub(crate) fn url_of(name: &str, knows_directory: bool) -> String {
    if is_url(name) {
        let url = Url::split(name);
        return Url { path: &join("", url.path), fragment: None, ..url }.to_string();
    }
    let absolute = knows_directory.then(|| std::path::absolute(name).ok()).flatten();
    let path = join("/", absolute.as_ref().and_then(|path| path.to_str()).unwrap_or(name));
    format!("file://{}", escaped(&path))
}

fn escaped(path: &str) -> String {
    url_quote(path, "/!*'():@&=+$,").unwrap_or_default()
}

/// Why the unit named `caller` may not call the one named `callee`, which has `access`.
pub(crate) fn refusal(caller: &str, callee: &str, access: &Access) -> Option<String> {
    let [caller, callee] = [caller, callee].map(|name| url_of(name, true));
    let [caller, callee] = [&caller, &callee].map(|url| Url::split(url));
    let [host, own_host] = [caller, callee].map(|url| match url.host() {
        "" => "localhost".to_owned(),
        host => host.to_ascii_lowercase(),
    });
    let domain = access.domain.as_ref().map_or(own_host, |domain| domain.to_ascii_lowercase());
    if host.strip_suffix(&domain).is_none_or(|sub| !sub.is_empty() && !sub.ends_with('.')) {
        return Some(format!("it takes calls only from the domain `{domain}`, not from `{host}`"));
    }
    let path = access.path.as_deref()?;
    let allowed = url_unquote(&join(callee.path, path));
    let is_within = url_unquote(caller.path)
        .strip_prefix(allowed.trim_end_matches('/'))
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
    (!is_within).then(|| format!("it takes calls only from within the path `{path}`"))
}
