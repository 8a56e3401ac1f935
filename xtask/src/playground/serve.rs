//! Serves the files of one flat folder over HTTP, to this machine only.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

use crate::Result;

const MOST_HEADER_BYTES: u64 = 64 * 1024;

pub fn forever(folder: &Path, port: u16) -> Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        format!("cannot listen on port {port}: {error}. Choose one with --port")
    })?;
    println!("Serving on http://{}/", listener.local_addr()?);
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A browser may hang up at any time, which is no fault of ours.
            scope.spawn(move || _ = answer(folder, &stream));
        }
    });
    Ok(())
}

fn answer(folder: &Path, mut stream: &TcpStream) -> io::Result<()> {
    stream.set_read_timeout(Some(Duration::from_secs(30)))?;
    let lines = BufReader::new(stream.take(MOST_HEADER_BYTES)).lines();
    let head: Vec<String> =
        lines.map_while(io::Result::ok).take_while(|line| !line.is_empty()).collect();
    stream.write_all(&response(folder, head.first().map_or("", String::as_str)))
}

fn response(folder: &Path, request_line: &str) -> Vec<u8> {
    let mut words = request_line.split(' ');
    let method = words.next().unwrap_or_default();
    let file = words.next().and_then(|target| file_at(folder, target));
    let (status, media_type, body) = match (method, file) {
        ("GET" | "HEAD", Some((media_type, body))) => ("200 OK", media_type, body),
        ("GET" | "HEAD", None) => {
            ("404 Not Found", "text/plain", b"There is no such file.\n".into())
        }
        _ => ("405 Method Not Allowed", "text/plain", Vec::new()),
    };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {media_type}\r\nContent-Length: {}\r\n\
         Cache-Control: no-cache\r\nConnection: close\r\n\r\n",
        body.len()
    );
    [head.as_bytes(), if method == "HEAD" { &[] } else { &body }].concat()
}

/// The media type and the content of the file that a request names.
fn file_at(folder: &Path, target: &str) -> Option<(&'static str, Vec<u8>)> {
    let name = match target.split('?').next()?.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    // With one dot and no slash, a name cannot lead out of the folder.
    let (stem, extension) = name.split_once('.')?;
    if !stem.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let media_type = match extension {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        "txt" => "text/plain; charset=utf-8",
        "wasm" => "application/wasm",
        _ => return None,
    };
    Some((media_type, fs::read(folder.join(name)).ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_files_of_the_folder_are_served() {
        let outer = tempfile::tempdir().unwrap();
        let folder = outer.path().join("site");
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("index.html"), "page").unwrap();
        fs::write(outer.path().join("secret.txt"), "secret").unwrap();
        let ask = |line: &str| String::from_utf8(response(&folder, line)).unwrap();

        assert!(ask("GET /?a=b HTTP/1.1").ends_with("\r\n\r\npage"));
        assert!(ask("HEAD / HTTP/1.1").ends_with("close\r\n\r\n"));
        let absolute = format!("/{}", outer.path().join("secret.txt").display());
        for target in ["/../secret.txt", "/%2e%2e/secret.txt", &absolute, "/main.js"] {
            assert!(ask(&format!("GET {target} HTTP/1.1")).starts_with("HTTP/1.1 404"), "{target}");
        }
        assert!(ask("POST / HTTP/1.1").starts_with("HTTP/1.1 405"));
    }
}
