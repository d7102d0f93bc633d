// The report beside the editor. The server makes its pages, from the text as it is typed.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { _ } = require("./texts");

const PREVIEW = "railspec/preview";
const PAGE = "railspec/page";

class Previews {
  /** By the address of the file that each shows. */
  #open = new Map();
  #client;
  #build;

  /** `build` is given a document and a format. */
  constructor(build) {
    this.#build = build;
  }

  /** With each new server. */
  connect(client) {
    this.#client = client;
    client.onNotification(PAGE, ({ uri, page }) => this.#receive(this.#open.get(uri), page));
    for (const uri of this.#open.keys()) this.#ask(uri, true);
  }

  show(document) {
    const uri = document.uri.toString();
    if (this.#open.has(uri)) return this.#open.get(uri).panel.reveal(undefined, true);
    const panel = vscode.window.createWebviewPanel(
      "railspec.preview",
      _("Report: {0}", path.basename(document.fileName)),
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [] },
    );
    const preview = { panel, source: document.uri };
    this.#open.set(uri, preview);
    panel.webview.onDidReceiveMessage((message) => this.#obey(preview, message));
    panel.onDidDispose(() => {
      this.#open.delete(uri);
      this.#ask(uri, false);
    });
    this.#ask(uri, true);
  }

  followCursor({ textEditor, selections, kind }) {
    // A move that no key or click made, such as our own to a clicked line, is not followed.
    if (kind === undefined || textEditor.document.languageId !== "railspec") return;
    const { uri, isUntitled } = textEditor.document;
    const place = { file: isUntitled ? uri.toString() : uri.fsPath, line: selections[0].active.line + 1 };
    for (const it of this.#open.values()) {
      if (Date.now() - (it.clicked ?? 0) > 500) it.panel.webview.postMessage(place);
    }
  }

  #ask(uri, wanted) {
    this.#client?.sendNotification(PREVIEW, { uri, wanted }).catch(() => {}); // it may have stopped
  }

  #receive(preview, page) {
    if (!preview) return;
    const { webview } = preview.panel;
    if (page && !preview.page) webview.html = page;
    else webview.postMessage(page ? { page } : { busy: true });
    preview.page = page ?? preview.page;
  }

  async #obey(preview, { ready, format, file, line }) {
    if (ready) return preview.panel.webview.postMessage({ page: preview.page });
    if (format) return this.#build(await vscode.workspace.openTextDocument(preview.source), format);
    const uri = file.startsWith("untitled:") ? vscode.Uri.parse(file) : vscode.Uri.file(file);
    const editors = vscode.window.visibleTextEditors;
    const editor = editors.find((it) => it.document.uri.toString() === uri.toString()) ?? editors[0];
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    preview.clicked = Date.now();
    await vscode.window.showTextDocument(uri, { viewColumn: editor?.viewColumn ?? 1, selection });
  }
}

module.exports = { Previews };
