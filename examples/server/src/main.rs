//! An axum handler that renders a template between two awaits: `cargo run -p example-server`.
//!
//! `Program` and `Error` are `Send + Sync`, and a VM lives only within `render`, so the handler's
//! future is `Send` with no more ado.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::Html;
use axum::routing::get;
use polylect::{Engine, Program};
use serde::Serialize;
use tokio::net::TcpListener;
use tokio::sync::Mutex;

const PAGE: &str = "<p>Hello, <?printx name?>! <?print len(earlier)?> came before you.</p>";

struct App {
    page: Program,
    guests: Mutex<Vec<String>>,
}

#[derive(Serialize)]
struct Visit<'a> {
    name: &'a str,
    earlier: Vec<String>,
}

async fn greet(
    State(app): State<Arc<App>>,
    Path(name): Path<String>,
) -> Result<Html<String>, StatusCode> {
    let earlier = app.guests.lock().await.clone();
    let html = app.page.render(Visit { name: &name, earlier });
    app.guests.lock().await.push(name);
    html.map(Html).map_err(|error| {
        // The drawing shows source text, so it is for the log and not for the visitor.
        eprint!("{}", error.draw());
        StatusCode::INTERNAL_SERVER_ERROR
    })
}

fn router() -> polylect::Result<Router> {
    let app = App { page: Engine::new().compile("page.ul4", PAGE)?, guests: Mutex::default() };
    Ok(Router::new().route("/hello/{name}", get(greet)).with_state(Arc::new(app)))
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("try http://{}/hello/Ada", listener.local_addr()?);
    Ok(axum::serve(listener, router()?).await?)
}

#[tokio::test(flavor = "multi_thread")]
async fn serves_pages_on_loopback() -> Result<(), Box<dyn std::error::Error>> {
    use tokio::io::{AsyncReadExt, AsyncWriteExt};

    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(axum::serve(listener, router()?).into_future());
    for (name, page) in [
        ("Ada", "<p>Hello, Ada! 0 came before you.</p>"),
        ("%3Cb%3E", "<p>Hello, &lt;b&gt;! 1 came before you.</p>"),
    ] {
        let mut stream = tokio::net::TcpStream::connect(address).await?;
        stream.write_all(format!("GET /hello/{name} HTTP/1.0\r\n\r\n").as_bytes()).await?;
        let mut response = String::new();
        stream.read_to_string(&mut response).await?;
        assert!(response.starts_with("HTTP/1.0 200") && response.ends_with(page), "{response}");
    }
    Ok(())
}
