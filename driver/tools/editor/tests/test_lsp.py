"""Drives `driver lsp` with pytest-lsp's client. DRIVER names the program.

In the texts, `‸` marks the cursor.
"""

import asyncio
import itertools
import json
import os
import re
from asyncio.subprocess import PIPE
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

DRIVER = os.environ["DRIVER"]
EXAMPLES = Path(__file__).parents[4] / "testprogs"
NUMBERS = itertools.count()

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_lsp.fixture(scope="module", config=pytest_lsp.ClientServerConfig([DRIVER, "lsp"]))
async def client(lsp_client: pytest_lsp.LanguageClient):
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    lsp_client.server = await lsp_client.initialize_session(lsp.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()


def lines_of(text):
    return re.findall(r"[^\r\n]*(?:\r\n|\r|\n|\Z)", text)


def offset_of(text, position):
    lines = lines_of(text)
    start = lines[position.line].encode("utf-16-le")[: 2 * position.character].decode("utf-16-le")
    return len("".join(lines[: position.line])) + len(start)


class Document:
    def __init__(self, client, name, marked):
        self.client, self.text = client, marked.replace("‸", "")
        self.uri = name if ":" in name else f"file:///none/{next(NUMBERS)}/{name}"
        self.id = lsp.TextDocumentIdentifier(self.uri)
        before = re.split(r"\r\n|\r|\n", marked.partition("‸")[0])
        cursor = lsp.Position(len(before) - 1, len(before[-1].encode("utf-16-le")) // 2)
        self.at = {"text_document": self.id, "position": cursor}

    async def after(self, notify):
        """The messages that follow a notification."""
        self.client.diagnostics.pop(self.uri, None)
        notify()
        while self.uri not in self.client.diagnostics:
            # The client's own method is a coroutine, which could start listening too late.
            method = lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
            published = self.client.protocol.wait_for_notification_async(method)
            await asyncio.wait_for(published, 60)
        self.messages = list(self.client.diagnostics[self.uri])
        return self.messages

    def cut(self, range):
        return self.text[offset_of(self.text, range.start) : offset_of(self.text, range.end)]

    def edited(self, workspace_edit):
        text = self.text
        edits = workspace_edit.changes[self.uri]
        for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
            start, end = (offset_of(self.text, it) for it in (edit.range.start, edit.range.end))
            text = text[:start] + edit.new_text + text[end:]
        return text

    async def hover(self):
        hover = await self.client.text_document_hover_async(lsp.HoverParams(**self.at))
        return hover.contents.value

    async def completions(self):
        items = await self.client.text_document_completion_async(lsp.CompletionParams(**self.at))
        return [item.label for item in sorted(items or [], key=lambda item: item.sort_text)]

    async def renamed(self, name):
        params = lsp.RenameParams(**self.at, new_name=name)
        return self.edited(await self.client.text_document_rename_async(params))


async def opened(client, name, marked, language="plaintext"):
    document = Document(client, name, marked)
    item = lsp.TextDocumentItem(document.uri, language, 1, document.text)
    await document.after(lambda: client.text_document_did_open(lsp.DidOpenTextDocumentParams(item)))
    return document


async def test_messages_follow_edits_and_have_related_places(client):
    document = await opened(client, "a.tri", "let var n: Integer;\nvar n: Char in n := 1")
    [twice] = [it for it in document.messages if it.severity == lsp.DiagnosticSeverity.Error]
    assert (twice.code, twice.range.start.line) == ("duplicate-name", 1)
    assert twice.related_information[0].location.range.start == lsp.Position(0, 8)

    second = lsp.Range(lsp.Position(0, 18), lsp.Position(1, 11))
    change = lsp.DidChangeTextDocumentParams(
        lsp.VersionedTextDocumentIdentifier(version=2, uri=document.uri),
        [lsp.TextDocumentContentChangePartial(second, "")],
    )
    assert await document.after(lambda: client.text_document_did_change(change)) == []


async def test_a_fix_is_a_quick_fix(client):
    document = await opened(client, "a.tri", "let var n: Integer in\r\n  n = 1")
    [message] = document.messages
    params = lsp.CodeActionParams(document.id, message.range, lsp.CodeActionContext([message]))
    action, *_ = await client.text_document_code_action_async(params)
    assert document.edited(action.edit) == "let var n: Integer in\r\n  n := 1"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
async def test_positions_count_as_the_editor_does(client, end):
    text = (
        "\ufefflet var c: Char; ! 😀\n\tvar ‸n: Integer\nin begin\u00a0c := '😀';\u200b n := m end"
    )
    document = await opened(client, "a.tri", text.replace("\n", end))
    assert [document.cut(it.range) for it in document.messages] == ["m"]
    expected = document.text.replace("var n", "var k").replace(" n :=", " k :=")
    assert await document.renamed("k") == expected


@pytest.mark.parametrize(
    "name, text, word",
    [
        ("a.tasm", "LOADL 1\nJUMP nowhere\n", "nowhere"),
        ("a.tam", "LOADL 1\r\nFROB\r\n", "FROB"),
        ("a.pvm", "LDC 1\nFROB\nHALT\n", "FROB"),
        ("a.am", "machine storage;\n1: LIT(1);\n2: FROB;\n", "FROB"),
    ],
)
async def test_assembly_text_gets_messages(client, name, text, word):
    document = await opened(client, name, text)
    assert word in [document.cut(it.range) for it in document.messages]


async def test_a_flags_file_chooses_extended_triangle(client, tmp_path):
    text = "for i from 1 to 3 do putint(i)"
    (tmp_path / "a b.flags").write_text("--lang triangle-extended\n")
    assert (await opened(client, (tmp_path / "a b.tri").as_uri(), text)).messages == []
    (tmp_path / "c.flags").write_text("--lang cobol\n")
    [wrong] = (await opened(client, (tmp_path / "c.tri").as_uri(), text)).messages
    assert "cobol" in wrong.message


async def test_the_setting_applies_to_a_text_that_has_no_file(client, tmp_path):
    document = await opened(client, "untitled:1", "repeat puteol() until true", "triangle")
    assert "septet.extendedTriangle" in document.messages[0].message

    async def messages_when(extended):
        setting = lsp.DidChangeConfigurationParams({"septet": {"extendedTriangle": extended}})
        return await document.after(lambda: client.workspace_did_change_configuration(setting))

    assert await messages_when(extended=True) == []
    (tmp_path / "a.flags").write_text("--lang triangle")
    assert (await opened(client, (tmp_path / "a.tri").as_uri(), document.text)).messages != []
    assert await messages_when(extended=False) != []


async def test_a_file_of_no_known_language_is_named_in_the_message(client):
    [unknown] = (await opened(client, "notes.txt", "puteol()")).messages
    assert "notes.txt" in unknown.message


NESTED = """let var g: array 3 of Char; const k ~ 2 * 3;
  proc outer(var a: Integer) ~ let var x: record p: Char, q: Integer end;
    proc inner() ~ begin x.q := a + k; put(g[0]) BROKEN end
  in inner()
in puteol()"""


@pytest.mark.parametrize("broken", ["", "; x.q := x. ; g := y +"])
@pytest.mark.parametrize(
    "old, new, facts",
    [
        ("x.q := a", "‸x.q := a", ["var x: record p: Char, q", "2 words", "Level: 1", "`3[L1]`"]),
        ("var x", "var ‸x", ["`3[LB]`"]),
        ("x.q := a", "x.‸q := a", ["q: Integer", "A field", "Offset in its record: 1"]),
        ("a + k", "a‸ + k", ["variable parameter", "`-1[L1]`, which holds the address"]),
        ("a + k", "a + ‸k", ["const k ~ 2 * 3", "` 6 `", "no storage"]),
        ("g[0]", "‸g[0]", ["`array 3 of Char`", "3 words", "`0[SB]`"]),
        ("in inner", "in ‸inner", ["proc inner()\n", "level 2"]),
        ("put(", "‸put(", ["put(Char)", "writes one character"]),
    ],
)
async def test_hover(client, broken, old, new, facts):
    document = await opened(client, "a.tri", NESTED.replace(old, new, 1).replace("BROKEN", broken))
    hover = await document.hover()
    assert [fact for fact in facts if fact not in hover] == [], hover


MONITOR = """type buffer = monitor(size: integer); var n: integer;
  procedure entry send(a, b: integer); begin n := a end;
  procedure hidden; begin end;
begin n := 0 end;
var b: buffer; r: array (.1..2.) of record x, y: integer end;
begin """
POINT = "let type P ~ record x: Integer, y: Char end; var p: array 2 of P; var n: Integer in "


@pytest.mark.parametrize(
    "name, text, fields",
    [
        ("a.tri", POINT + "n := n + p[n].‸", ["x", "y"]),
        ("a.tri", POINT + "begin p[0].‸\n n := 1 end", ["x", "y"]),
        ("a.tri", POINT + "if p[0].y‸ then", ["x", "y"]),
        ("a.tri", "let const c ~ {a ~ {b ~ 1}} in putint(c.a.‸", ["b"]),
        ("a.mt", "let var r: {u: Integer} in putint(r.‸)", ["u"]),
        ("a.cpas", MONITOR + "b.‸ end.", ["send"]),
        ("a.cpas", MONITOR + "r(.1.).‸\nend.", ["x", "y"]),
        ("a.epl", "type T = record a, b: int end;\nvar v: T;\nv.a := v.‸", ["a", "b"]),
        ("a.tri", POINT + "n := 1 ! p[0].‸", []),
        ("a.tri", "let var ‸", []),
    ],
)
async def test_completion_of_fields(client, name, text, fields):
    assert await (await opened(client, name, text)).completions() == fields


@pytest.mark.parametrize(
    "name, text, offered, withheld",
    [
        ("a.tri", POINT + "begin n := ‸", "n p putint while", "x repeat"),
        ("a.tri", POINT + "begin\n n := 1;\n ‸\nend", "n p begin", "x"),
        ("a.tri", "let proc f(a: Char) ~ ‸; var z: Char in f('a')", "a f", "z"),
        ("a.tri", "let proc f(a: Char) ~ put(a) in pu‸", "f put", "a"),
        ("a.tri", "let type T ~ Char; var a: Char; var b: ‸ in put(a)", "T Integer array", "a put"),
        ("a.mt", "let proc f() putint(‸); const z: Integer = 1 in f()", "z f minint", ""),
        ("a.pav", "int g; void main() { { int a; } int b; b = ‸ }", "g b max while", "a"),
        ("a.pav", "int g;\nvoid f(int q) {\n  ‸\n}\nint h; void main() { }", "g q f", "h main"),
        ("a.pav", "void main() { int count; while (co‸", "count", ""),
        ("a.cpas", MONITOR + "with r(.1.) do x := ‸ end.", "x y b r succ", "n size send"),
        ("a.cpas", "var v: char; procedure p(k: char); begin ‸ end; begin end.", "k v", ""),
        ("a.epl", "in/out x;\nproc P(u; var v);\n  v := ‸\nP(1; x).", "u v x P", ""),
    ],
)
async def test_completion_of_names(client, name, text, offered, withheld):
    labels = set(await (await opened(client, name, text)).completions())
    assert (set(offered.split()) - labels, set(withheld.split()) & labels) == (set(), set())


@pytest.mark.parametrize(
    "name, text, label, active",
    [
        (
            "a.tri",
            "let proc f(a: Char,\n  var b: Integer) ~ b := 1 in f(chr([1, 2][0]), ‸",
            "proc f(a: Char, var b: Integer)",
            "var b: Integer",
        ),
        ("a.tri", "putint(ord(‸", "ord(Char): Integer", "Char"),
        (
            "a.pav",
            "int f(int a, bool[] b) { return a; } void main() { write(f(1, ‸ }",
            "int f(int a, bool[] b)",
            "bool[] b",
        ),
        ("a.cpas", MONITOR + "b.send(‸ end.", "procedure entry send(a, b: integer)", "a"),
        ("a.cpas", MONITOR + "init b(‸ end.", "monitor(size: integer)", "size: integer"),
        ("a.epl", "proc P(u, w; var v);\n  v := u;\nP(1, 2; ‸", "proc P(u, w; var v)", "var v"),
    ],
)
async def test_signature_help(client, name, text, label, active):
    document = await opened(client, name, text)
    help = await client.text_document_signature_help_async(lsp.SignatureHelpParams(**document.at))
    [signature] = help.signatures
    start, end = signature.parameters[help.active_parameter].label
    assert (signature.label, signature.label[start:end]) == (label, active)


async def test_definition_and_references_of_a_field(client):
    text = POINT + "let var o: record x: Char end in\nbegin o.x := 'a'; p[0].‸x := p[1].x + end"
    document = await opened(client, "a.tri", text)
    definition = await client.text_document_definition_async(lsp.DefinitionParams(**document.at))
    assert offset_of(document.text, definition.range.start) == text.index("x: Integer")
    params = lsp.ReferenceParams(**document.at, context=lsp.ReferenceContext(False))
    references = await client.text_document_references_async(params)
    assert [it.range.start.character for it in references] == [23, 33]


# Each `@` is an occurrence of `x` that is to be renamed.
@pytest.mark.parametrize(
    "name, text",
    [
        ("a.tri", "let var ‸@: Integer in begin let var x: Char in x := 'a'; @ := @ + end"),
        (
            "a.tri",
            """let var a: record @: Char end; var b: record @: Char end;
            var x: record x: Char, y: Char end in begin a := b; b := {@ ~ x.x}; put(a.‸@) end""",
        ),
        ("a.mt", "let proc p() putint(@); const ‸@: Integer = 1 in p()"),
        ("a.pav", "void main() { { int ‸@ = 1; @++; } { int x; x++; } }"),
        ("a.epl", "in/out ‸@;\nproc P(x);\n  x := 1;\nP(@)."),
        ("a.cpas", "var r: record ‸@: char end; begin with r do @ := r.@ end."),
        ("a.cpas", "var n: integer; function ‸@: integer; begin @ := 1 end; begin n := @ end."),
        (
            "a.cpas",
            """type c = class; procedure entry @; begin end; begin end;
            var v: c; begin init v; v.‸@ end.""",
        ),
    ],
)
async def test_rename(client, name, text):
    document = await opened(client, name, text.replace("@", "x"))
    assert await document.renamed("fresh") == text.replace("‸", "").replace("@", "fresh")


@pytest.mark.parametrize(
    "name, text, new, reason",
    [
        ("a.tri", "let var ‸a: Char in\nlet var b: Char in a := b", "b", "declared at line 2"),
        ("a.tri", "let var a: Char in\nlet var ‸b: Char in a := b", "a", "declared at line 2"),
        ("a.tri", "let var ‸a: Integer in a := maxint", "maxint", "would then mean"),
        ("a.tri", "let var ‸a: Char in a := b", "b", "would then mean"),
        ("a.tri", "let var r: record ‸a: Char, b: Char end in put(r.a)", "b", "an error at line 1"),
        ("a.tri", "let var ‸a: Char in put(a)", "while", "a reserved word"),
        ("a.tri", "let var ‸a: Char in put(a)", "a b", "not an identifier"),
        ("a.tri", "let var ‸a: Char in put(a)", "a_b", "cannot hold `_`"),
        ("a.tri", "‸puteol()", "f", "a standard name"),
        ("a.pav", "int g; void main() { int ‸a; }", "g", "already in use"),
        (
            "a.cpas",
            "var r: record ‸a: char end; n: char; begin with r do a := n end.",
            "N",
            "would then mean",
        ),
    ],
)
async def test_rename_refuses(client, name, text, new, reason):
    document = await opened(client, name, text)
    with pytest.raises(JsonRpcException, match=reason):
        await document.renamed(new)


async def test_the_outline_nests(client):
    def shape(symbols):
        return [(it.name, shape(it.children)) if it.children else it.name for it in symbols]

    document = await opened(client, "a.cpas", MONITOR + "b. end.")
    params = lsp.DocumentSymbolParams(document.id)
    symbols = await client.text_document_document_symbol_async(params)
    assert shape(symbols) == [("buffer", ["n", "send", "hidden"]), "b", "r"]


async def test_colours_follow_meanings(client):
    document = await opened(client, "a.pav", "/* a\r\n 😀 */ void f(int p) { const c = 1; f(p + ")
    params = lsp.SemanticTokensParams(document.id)
    data = (await client.text_document_semantic_tokens_full_async(params)).data
    legend = client.server.capabilities.semantic_tokens_provider.legend
    line, column, seen = 0, 0, []
    for down, right, length, kind, _ in zip(*[iter(data)] * 5):
        line, column = line + down, right + (0 if down else column)
        range = lsp.Range(lsp.Position(line, column), lsp.Position(line, column + length))
        seen.append(f"{document.cut(range)}={legend.token_types[kind]}")
    assert " ".join(seen) == (
        "/* a=comment 😀 */=comment void=keyword f=function int=keyword p=parameter "
        "const=keyword c=variable 1=number f=function p=parameter"
    )


@pytest.mark.parametrize("ending", ["tri", "mt", "cpas", "pav", "epl"])
async def test_every_request_is_answered_while_a_program_is_typed(client, ending):
    text = min(EXAMPLES.glob(f"*/*.{ending}"), key=lambda it: abs(it.stat().st_size - 900))
    text = text.read_text()
    for length in range(0, len(text), 23):
        document = await opened(client, f"a.{ending}", text[:length] + "‸")
        await document.completions()
        await client.text_document_hover_async(lsp.HoverParams(**document.at))
        await client.text_document_signature_help_async(lsp.SignatureHelpParams(**document.at))
        await client.text_document_document_symbol_async(lsp.DocumentSymbolParams(document.id))
        await client.text_document_semantic_tokens_full_async(lsp.SemanticTokensParams(document.id))
        reasons = [it.message for it in document.messages if it.code is None]
        assert reasons == [], "a message without a code is about a breakdown"
        client.text_document_did_close(lsp.DidCloseTextDocumentParams(document.id))


async def test_a_malformed_request_gets_an_error_and_the_server_goes_on():
    def frame(body):
        body = body if isinstance(body, bytes) else json.dumps({"jsonrpc": "2.0", **body}).encode()
        return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)

    unopened = {"textDocument": {"uri": "file:///a.tri"}, "position": {"line": 0, "character": 0}}
    frames = [
        frame({"id": 1, "method": "textDocument/hover"}),
        frame({"id": 2, "method": "initialize", "params": {"capabilities": {}}}),
        frame(b"{not json"),
        frame(b"\xff\xfe"),
        frame(b"[]"),
        b"Content-Type: none\r\n\r\n",
        frame({"id": 3}),
        frame({"id": 4, "method": "no/such"}),
        frame({"id": 5, "method": "textDocument/hover", "params": 7}),
        frame({"id": 6, "method": "textDocument/hover", "params": unopened}),
        frame({"method": "textDocument/didOpen", "params": {}}),
        frame({"id": 7, "method": "shutdown"}),
        frame({"method": "exit"}),
    ]
    server = await asyncio.create_subprocess_exec(
        DRIVER, "lsp", stdin=PIPE, stdout=PIPE, stderr=PIPE
    )
    output, complaints = await asyncio.wait_for(server.communicate(b"".join(frames)), 60)
    replies = [json.loads(it) for it in re.split(rb"Content-Length: \d+\r\n\r\n", output)[1:]]
    codes = [(it["id"], it.get("error", {}).get("code")) for it in replies if "id" in it]
    assert codes == [
        (1, -32002),
        (2, None),
        (None, -32700),
        (None, -32700),
        (None, -32600),
        (None, -32700),
        (3, -32600),
        (4, -32601),
        (5, -32602),
        (6, -32602),
        (7, None),
    ]
    assert (server.returncode, complaints) == (0, b"")
