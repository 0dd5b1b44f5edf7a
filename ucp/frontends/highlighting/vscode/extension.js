// Starts `ucp lsp` for the workspace's grammar. The highlighting works without it.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { languages } = require("./package.json").contributes;

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("ucp");
  const server = { command: settings.get("command"), args: ["lsp", "--grammar", settings.get("grammar")] };
  const documentSelector = [
    ...languages.map(({ id }) => ({ scheme: "file", language: id })),
    { scheme: "file", pattern: "**/grammar.toml" },
  ];
  client = new LanguageClient("ucp", "UCP", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
