"""Drives `polylect lsp` with pytest-lsp, which checks each answer against an editor's capabilities.

`.ci/lsp` runs this. `POLYLECT` and `TALLY` name the commands.
"""

import asyncio
import os
from collections.abc import AsyncIterator, Sequence
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

pytestmark = pytest.mark.asyncio

POLYLECT = ClientServerConfig([os.environ["POLYLECT"], "lsp"])
TALLY = ClientServerConfig([os.environ["TALLY"], "--lsp"])
EDITORS = ["visual-studio-code", "neovim"]

UTIL = "### Twice as much.\ndefine twice(n: Integer): Integer {\n    return 2 * n\n}\n"
MAIN = 'import util\nprint("😀é" ++ util.twice(1))\n'
# Where `twice` starts in MAIN, in UTF-16.
TWICE = lsp.Position(1, 20)


class Desk:
    """An editor with a folder open."""

    def __init__(self, client: LanguageClient, folder: Path) -> None:
        self.client = client
        self.folder = folder
        self.version = 0

    def document(self, name: str) -> lsp.TextDocumentIdentifier:
        return lsp.TextDocumentIdentifier((self.folder / name).as_uri())

    def open(self, name: str, text: str, language: str = "lily") -> lsp.TextDocumentIdentifier:
        document = self.document(name)
        item = lsp.TextDocumentItem(document.uri, language, self.version, text)
        self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))
        return document

    def replace(self, name: str, where: lsp.Range, text: str) -> None:
        self.version += 1
        document = lsp.VersionedTextDocumentIdentifier(self.version, self.document(name).uri)
        change = lsp.TextDocumentContentChangePartial(where, text)
        self.client.text_document_did_change(lsp.DidChangeTextDocumentParams(document, [change]))

    async def diagnostics(self, name: str, count: int) -> Sequence[lsp.Diagnostic]:
        """Waits until the file has been said to have so many."""
        async with asyncio.timeout(60):
            while True:
                found = self.client.diagnostics.get(self.document(name).uri)
                if found is not None and len(found) == count:
                    return found
                await asyncio.sleep(0.01)


def span(line: int, start: int, end: int) -> lsp.Range:
    return lsp.Range(lsp.Position(line, start), lsp.Position(line, end))


async def start(client: LanguageClient, editor: str, folder: Path) -> None:
    @client.feature(lsp.CLIENT_REGISTER_CAPABILITY)
    def register(_: lsp.RegistrationParams) -> None:
        pass

    capabilities = client_capabilities(editor)
    folders = [lsp.WorkspaceFolder(folder.as_uri(), "project")]
    await client.initialize_session(lsp.InitializeParams(capabilities, workspace_folders=folders))


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    folder = tmp_path / "my projéct"
    folder.mkdir()
    (folder / "util.lily").write_text(UTIL, encoding="utf-8")
    (folder / "main.lily").write_text(MAIN, encoding="utf-8")
    return folder


@pytest_lsp.fixture(config=POLYLECT, params=EDITORS)  # type: ignore[untyped-decorator]
async def client(
    request: pytest.FixtureRequest, lsp_client: LanguageClient, folder: Path
) -> AsyncIterator[None]:
    await start(lsp_client, request.param, folder)
    yield
    await lsp_client.shutdown_session()


@pytest_lsp.fixture(config=TALLY)  # type: ignore[untyped-decorator]
async def tally_client(lsp_client: LanguageClient, folder: Path) -> AsyncIterator[None]:
    await start(lsp_client, "neovim", folder)
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def desk(client: LanguageClient, folder: Path) -> Desk:
    return Desk(client, folder)


@pytest.fixture
def tally(tally_client: LanguageClient, folder: Path) -> Desk:
    return Desk(tally_client, folder)


async def test_an_unsaved_edit_breaks_an_importer_that_is_not_open(desk: Desk) -> None:
    document = desk.open("util.lily", UTIL)
    await desk.diagnostics("util.lily", 0)
    desk.replace("util.lily", span(1, 7, 12), "twise")
    [error] = await desk.diagnostics("main.lily", 1)
    assert error.range == span(1, 20, 25)
    assert "did you mean `twise`?" in error.message
    desk.client.text_document_did_close(lsp.DidCloseTextDocumentParams(document))
    await desk.diagnostics("main.lily", 0)


async def test_a_change_on_disk_is_noticed(desk: Desk) -> None:
    desk.open("main.lily", MAIN)
    await desk.diagnostics("main.lily", 0)
    (desk.folder / "util.lily").unlink()
    event = lsp.FileEvent(desk.document("util.lily").uri, lsp.FileChangeType.Deleted)
    desk.client.workspace_did_change_watched_files(lsp.DidChangeWatchedFilesParams([event]))
    [error] = await desk.diagnostics("main.lily", 1)
    assert error.message.startswith("there is no module `util`")


async def test_completion_and_signature_help_in_a_half_typed_line(desk: Desk) -> None:
    document = desk.open("main.lily", MAIN.replace("\n", "\r\n"))
    desk.replace("main.lily", span(1, 22, 29), "")
    asked = lsp.CompletionParams(document, lsp.Position(1, 22))
    items = await desk.client.text_document_completion_async(asked)
    assert isinstance(items, Sequence)
    assert [item.text_edit for item in items] == [lsp.TextEdit(span(1, 20, 22), "twice")]
    desk.replace("main.lily", span(1, 22, 22), "ice(")
    inside = lsp.SignatureHelpParams(document, lsp.Position(1, 26))
    found = await desk.client.text_document_signature_help_async(inside)
    assert found is not None
    assert found.signatures[0].label == "define twice(n: Integer): Integer"
    assert found.active_parameter == 0


async def test_hover_definition_references_and_rename(desk: Desk) -> None:
    client, document = desk.client, desk.open("main.lily", MAIN)
    declared = lsp.Location(desk.document("util.lily").uri, span(1, 7, 12))
    used = lsp.Location(document.uri, span(1, 20, 25))

    hover = await client.text_document_hover_async(lsp.HoverParams(document, TWICE))
    assert hover is not None and hover.range == used.range
    text = "```lily\ndefine twice(n: Integer): Integer\n```\n\nTwice as much."
    assert hover.contents == lsp.MarkupContent(lsp.MarkupKind.Markdown, text)

    found = await client.text_document_definition_async(lsp.DefinitionParams(document, TWICE))
    assert found == declared
    uses = lsp.ReferenceParams(lsp.ReferenceContext(include_declaration=False), document, TWICE)
    assert list(await client.text_document_references_async(uses) or []) == [used]

    edit = await client.text_document_rename_async(lsp.RenameParams(document, TWICE, "double"))
    assert edit is not None and edit.changes is not None
    changes = {uri: list(edits) for uri, edits in edit.changes.items()}
    assert changes == {at.uri: [lsp.TextEdit(at.range, "double")] for at in (declared, used)}
    with pytest.raises(JsonRpcException, match="not declared in this project"):
        builtin = lsp.PrepareRenameParams(document, lsp.Position(1, 0))
        await client.text_document_prepare_rename_async(builtin)


async def test_symbols(desk: Desk) -> None:
    asked = lsp.DocumentSymbolParams(desk.open("a.lily", "enum Coin { Head, Tail }"))
    [coin] = await desk.client.text_document_document_symbol_async(asked) or []
    assert isinstance(coin, lsp.DocumentSymbol)
    assert [variant.name for variant in coin.children or []] == ["Head", "Tail"]
    found = await desk.client.workspace_symbol_async(lsp.WorkspaceSymbolParams("twi"))
    assert [symbol.name for symbol in found or []] == ["twice"]


async def test_a_warning_has_a_quick_fix_and_a_file_is_formatted(desk: Desk) -> None:
    document = desk.open("a.lily", "import math\nprint( 1 )\n")
    [warning] = await desk.diagnostics("a.lily", 1)
    assert warning.severity == lsp.DiagnosticSeverity.Warning
    asked = lsp.CodeActionParams(document, warning.range, lsp.CodeActionContext([warning]))
    [fix] = await desk.client.text_document_code_action_async(asked) or []
    assert isinstance(fix, lsp.CodeAction) and fix.edit is not None and fix.edit.changes
    [removal] = fix.edit.changes[document.uri]
    desk.replace("a.lily", removal.range, removal.new_text)
    await desk.diagnostics("a.lily", 0)
    style = lsp.DocumentFormattingParams(document, lsp.FormattingOptions(4, insert_spaces=True))
    [edit] = await desk.client.text_document_formatting_async(style) or []
    assert edit.new_text == "print(1)\n"


async def test_each_dialect_has_diagnostics_and_nothing_runs(desk: Desk) -> None:
    desk.open("page.html", "<?print 1 +?>", "ul4-html")
    desk.open("a.wmls", "extern function main() { unknown(); }", "wmls")
    desk.open("a.pyth", "$1$", "pyth")
    for name in ("page.html", "a.wmls", "a.pyth"):
        await desk.diagnostics(name, 1)
    trace = desk.folder / "has_run"
    desk.open("writer.lily", f'File.open("{trace}", "w").close()\nwhile true: {{}}')
    await desk.diagnostics("writer.lily", 0)
    assert not trace.exists()


async def test_a_request_that_waits_can_be_cancelled(desk: Desk) -> None:
    document = desk.open("long.lily", "".join(f"var v{n} = {n}\n" for n in range(20_000)))
    asked = lsp.HoverParams(document, lsp.Position(0, 4))
    first, second = (
        asyncio.wrap_future(
            desk.client.protocol.send_request("textDocument/hover", asked, None, name)
        )
        for name in ("first", "second")
    )
    desk.client.cancel_request(lsp.CancelParams("second"))
    assert await first is not None
    with pytest.raises(JsonRpcException, match="cancelled"):
        await second


async def test_an_outside_frontend_is_served_by_its_own_command(tally: Desk) -> None:
    document = tally.open("a.tally", "let total = 1\nprint total + totl", "tally")
    [error] = await tally.diagnostics("a.tally", 1)
    assert error.range == span(1, 14, 18)
    asked = lsp.DefinitionParams(document, lsp.Position(1, 7))
    found = await tally.client.text_document_definition_async(asked)
    assert found == lsp.Location(document.uri, span(0, 4, 9))
