// Starts `polylect lsp` for VS Code. All that the editor knows of a program comes from that server.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["lily", "ul4", "ul4-html", "pyth", "wmls"];
const PATH_SETTING = "polylect.path";

let client: LanguageClient | undefined;
/** The last restart. Each waits for the one before, so two servers never run at once. */
let restarted: Promise<void> = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Polylect", { log: true });
  const restart = (): Promise<void> => {
    restarted = restarted
      .then(stop)
      .then(() => start(log))
      .catch((error: unknown) => log.error(String(error)));
    return restarted;
  };
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("polylect.restart", restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("polylect")) {
        await restart();
      }
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return restarted.then(stop);
}

async function start(log: vscode.LogOutputChannel): Promise<void> {
  const settings = vscode.workspace.getConfiguration();
  const command = settings.get<string>(PATH_SETTING) || "polylect";
  try {
    // The client's own message for a missing command does not say what to do about it.
    await promisify(execFile)(command, ["lsp", "--help"]);
  } catch (error) {
    log.error(String(error));
    void offerSetting(command);
    return;
  }
  const documentSelector = LANGUAGES.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]);
  const server = { command, args: ["lsp", ...settings.get<string[]>("polylect.arguments", [])] };
  client = new LanguageClient("polylect", "Polylect", server, {
    documentSelector,
    outputChannel: log,
  });
  await client.start();
}

async function stop(): Promise<void> {
  const last = client;
  client = undefined;
  if (last?.isRunning()) {
    await last.dispose();
  }
}

async function offerSetting(command: string): Promise<void> {
  const message = `Cannot run "${command} lsp". Install Polylect, or set ${PATH_SETTING}.`;
  if (await vscode.window.showErrorMessage(message, "Open the Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}
