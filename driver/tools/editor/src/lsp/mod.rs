//! `driver lsp`: a server of the Language Server Protocol.
//!
//! Input: the editor's texts as they change, and its requests. Output: the answers, and the
//! compiler's messages whenever no more changes are waiting. No request, however wrong, ends the
//! server: it gets an error.
//!
//! `documents` holds the texts, and each of the other modules answers one kind of request.

mod completion;
mod documents;
mod hover;
mod messages;
mod navigation;
mod outline;
mod rename;
mod semantic;
mod signatures;
mod standard;

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, InitializeResult,
    OneOf, PublishDiagnosticsParams, RenameOptions, SemanticTokensFullOptions,
    SemanticTokensOptions, ServerCapabilities, ServerInfo, SignatureHelpOptions,
    TextDocumentIdentifier, TextDocumentSyncKind, Uri,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Configure;
use crate::wire::{self, Frame};
use documents::{Documents, View};

/// Our own request, for the options with which the editor should run a document.
const FLAGS: &str = "septet/flags";

struct Server<'a> {
    output: &'a mut dyn Write,
    documents: Documents<'a>,
    phase: Phase,
    /// Whether the editor can show an outline as a tree.
    takes_trees: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    New,
    Serving,
    ShutDown,
}

type Answer = Result<Value, (ErrorCode, String)>;

/// Serves until `exit` or the end of the input. Says whether `shutdown` had come before that.
pub fn serve(
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
    configure: Configure,
) -> io::Result<bool> {
    let frames = wire::listen(input, |_| ())?;
    let documents = Documents::new(configure);
    let mut server = Server { output, documents, phase: Phase::New, takes_trees: false };
    loop {
        let frame = match frames.try_recv() {
            Ok(frame) => Some(frame),
            Err(_) => {
                server.publish_messages()?;
                frames.recv().ok()
            }
        };
        match frame {
            Some(Ok(message)) if message["method"] == told::Exit::METHOD => break,
            Some(frame) => server.take(frame)?,
            None => break,
        }
    }
    Ok(server.phase == Phase::ShutDown)
}

impl Server<'_> {
    fn take(&mut self, frame: Frame) -> io::Result<()> {
        let message = match frame {
            Ok(message) => message,
            Err(reason) => return self.reject(Value::Null, ErrorCode::ParseError, &reason),
        };
        let id = message.get("id").cloned();
        match (serde_json::from_value(message), id) {
            (Ok(Message::Request(request)), _) => self.respond(request),
            (Ok(Message::Notification(notification)), None) => self.note(notification),
            (Ok(Message::Response(_)), _) => Ok(()),
            (_, id) => {
                let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default();
                self.reject(id, ErrorCode::InvalidRequest, "this is no request")
            }
        }
    }

    /// For a message that may lack even the id that a `Response` must have.
    fn reject(&mut self, id: Value, code: ErrorCode, reason: &str) -> io::Result<()> {
        let error = json!({"code": code as i32, "message": reason});
        wire::write(self.output, &json!({"jsonrpc": "2.0", "id": id, "error": error}))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        // A client that asks at once after a change still gets the messages first.
        self.publish_messages()?;
        let answer = catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)));
        let broken = |_| Err((ErrorCode::InternalError, format!("{method} has broken down")));
        match answer.unwrap_or_else(broken) {
            Ok(result) => self.send(Response::new_ok(id, result)),
            Err((code, reason)) => self.send(Response::new_err(id, code as i32, reason)),
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.phase, method) {
            (Phase::New, asked::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::New, _) => {
                Err((ErrorCode::ServerNotInitialized, "initialize comes first".into()))
            }
            (Phase::ShutDown, _) | (_, asked::Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for {method}")))
            }
            (_, asked::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, FLAGS) => {
                let document: TextDocumentIdentifier = read(params)?;
                Ok(json!(self.documents.words(&document.uri).map_err(failed)?))
            }
            _ => self.answer_about_text(method, params),
        }
    }

    fn answer_about_text(&mut self, method: &str, params: Value) -> Answer {
        let takes_trees = self.takes_trees;
        match method {
            asked::HoverRequest::METHOD => self.ask(params, hover::hover),
            asked::GotoDefinition::METHOD => self.ask(params, navigation::definition),
            asked::References::METHOD => self.ask(params, navigation::references),
            asked::DocumentHighlightRequest::METHOD => self.ask(params, navigation::highlights),
            asked::PrepareRenameRequest::METHOD => self.attempt(params, rename::prepare),
            asked::Rename::METHOD => self.attempt(params, rename::rename),
            asked::Completion::METHOD => self.ask(params, completion::complete),
            asked::SignatureHelpRequest::METHOD => self.ask(params, signatures::help),
            asked::CodeActionRequest::METHOD => self.ask(params, messages::fixes),
            asked::SemanticTokensFullRequest::METHOD => self.ask(params, semantic::tokens),
            asked::DocumentSymbolRequest::METHOD if takes_trees => self.ask(params, outline::tree),
            asked::DocumentSymbolRequest::METHOD => self.ask(params, outline::list),
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        }
    }

    fn ask<P: DeserializeOwned, R: Serialize>(
        &mut self,
        params: Value,
        handler: fn(&View, P) -> Option<R>,
    ) -> Answer {
        self.attempt(params, |view, params| Ok(handler(view, params)))
    }

    /// Hands a request to a handler that may refuse it, with the document that it names.
    fn attempt<P: DeserializeOwned, R: Serialize>(
        &mut self,
        params: Value,
        handler: impl Fn(&View, P) -> Result<Option<R>, String>,
    ) -> Answer {
        let uri: Uri = read(params["textDocument"]["uri"].clone())?;
        let params = read(params)?;
        match self.documents.view(&uri) {
            Some(Ok(view)) => Ok(json!(handler(view, params).map_err(failed)?)),
            Some(Err(_)) => Ok(Value::Null),
            None => Err((ErrorCode::InvalidParams, format!("{} is not open", uri.as_str()))),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Serving;
        self.documents.configure(&params["initializationOptions"]);
        let outlines = &params["capabilities"]["textDocument"]["documentSymbol"];
        self.takes_trees = outlines["hierarchicalDocumentSymbolSupport"] == true;
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "septet".to_owned(), version });
        json!(InitializeResult { capabilities: capabilities(), server_info })
    }

    /// A notification has no answer, so what is wrong with one goes to the editor's log.
    fn note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let documents = &mut self.documents;
        let outcome = match method.as_str() {
            told::DidOpenTextDocument::METHOD => read(params).map(|it| documents.open(it)),
            told::DidChangeTextDocument::METHOD => read(params).map(|it| documents.change(it)),
            told::DidCloseTextDocument::METHOD => read(params).map(|it| documents.close(it)),
            told::DidChangeConfiguration::METHOD => {
                documents.configure(&params["settings"]);
                Ok(())
            }
            // A .flags file may have changed.
            told::DidChangeWatchedFiles::METHOD | told::DidSaveTextDocument::METHOD => {
                documents.forget_analyses();
                Ok(())
            }
            _ => Ok(()),
        };
        let Err((_, reason)) = outcome else { return Ok(()) };
        let entry = json!({"type": lsp_types::MessageType::ERROR, "message": format!("{method}: {reason}")});
        self.send(Notification::new(told::LogMessage::METHOD.to_owned(), entry))
    }

    fn publish_messages(&mut self) -> io::Result<()> {
        for (uri, version) in self.documents.take_changed() {
            let diagnostics = match self.documents.view(&uri) {
                Some(Ok(view)) => messages::diagnostics(view),
                Some(Err(reason)) => vec![messages::about_the_file(reason)],
                None => Vec::new(),
            };
            let params = PublishDiagnosticsParams { uri, diagnostics, version };
            self.send(Notification::new(told::PublishDiagnostics::METHOD.to_owned(), params))?;
        }
        Ok(())
    }
}

fn read<P: DeserializeOwned>(params: Value) -> Result<P, (ErrorCode, String)> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn failed(reason: String) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, reason)
}

fn capabilities() -> ServerCapabilities {
    let characters = |all: &str| Some(all.chars().map(String::from).collect());
    let colouring = SemanticTokensOptions {
        legend: semantic::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters("."),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,"),
            retrigger_characters: characters(";)"),
            ..Default::default()
        }),
        semantic_tokens_provider: Some(colouring.into()),
        ..Default::default()
    }
}
