//! Positions, and the messages that an ordinary client seldom sends. `tests/lsp` drives the rest.

use std::io::Cursor;

use polylect::editor::Position;
use polylect::{Engine, Source};
use serde_json::{Value, json};

#[test]
fn positions_count_utf16_and_know_every_line_end() {
    let source = Source::new("a", "a😀é\r\nb\rc\n");
    for (offset, line, character) in
        [(0, 0, 0), (5, 0, 3), (7, 0, 4), (9, 1, 0), (12, 2, 1), (13, 3, 0)]
    {
        assert_eq!(Position::of(&source, offset), Position { line, character });
        assert_eq!(Position { line, character }.offset(&source), offset);
    }
    assert_eq!(Position { line: 0, character: 2 }.offset(&source), 1, "inside a pair");
    assert_eq!(Position { line: 0, character: 99 }.offset(&source), 7);
    assert_eq!(Position { line: 99, character: 0 }.offset(&source), 13);
}

/// What the server answers to these message bodies, and whether it has ended well.
fn exchange(bodies: &[String]) -> (Vec<Value>, bool) {
    let framed: String =
        bodies.iter().map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect();
    let mut output = Vec::new();
    let ended = polylect::lsp::serve_on(Engine::new().compiler(), Cursor::new(framed), &mut output);
    let output = String::from_utf8(output).unwrap();
    let bodies = output
        .split("Content-Length: ")
        .skip(1)
        .map(|frame| frame.split_once("\r\n\r\n").unwrap().1);
    (bodies.map(|body| serde_json::from_str(body).unwrap()).collect(), ended.is_ok())
}

fn request(id: u32, method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string()
}

fn notice(method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string()
}

#[test]
fn a_bad_message_fails_alone() {
    let document = json!({ "uri": "untitled:1", "languageId": "lily", "version": 1, "text": "\"HALF\" var a = 1" });
    let at = json!({ "textDocument": { "uri": "untitled:1" }, "position": { "line": 0, "character": 8 } });
    let (answers, has_ended_well) = exchange(&[
        request(1, "textDocument/hover", at.clone()),
        request(2, "initialize", json!({ "capabilities": {} })),
        "{ not JSON".into(),
        request(3, "textDocument/hover", at.clone()),
        request(4, "textDocument/hover", json!({})),
        request(5, "textDocument/unknown", json!({})),
        notice("textDocument/didOpen", json!({ "textDocument": document }))
            .replace("HALF", "\\ud83d"),
        request(6, "textDocument/hover", at.clone()),
        request(7, "shutdown", Value::Null),
        request(8, "textDocument/hover", at),
        notice("exit", Value::Null),
    ]);
    let answer = |id: u32| answers.iter().find(|answer| answer["id"] == id).unwrap();
    for (id, code) in [(1, -32002), (3, -32602), (4, -32602), (5, -32601), (8, -32600)] {
        assert_eq!(answer(id)["error"]["code"], code, "{id}");
    }
    assert_eq!(answer(6)["result"]["contents"]["value"], "var a: Integer");
    assert!(answers.iter().any(|answer| answer["method"] == "window/logMessage"));
    assert!(has_ended_well);
    assert!(!exchange(&[notice("exit", Value::Null)]).1);
}

#[test]
fn a_header_is_not_believed() {
    let serve = |input: &'static str| {
        polylect::lsp::serve_on(Engine::new().compiler(), input.as_bytes(), Vec::new())
    };
    assert!(serve("Content-Length: 9000000000000000000\r\n\r\n{}").is_ok());
    assert!(serve("hello\n").unwrap_err().to_string().contains("for an editor to start"));
}
