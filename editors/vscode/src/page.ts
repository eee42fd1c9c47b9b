// The preview's markup. Nothing from a .gcs file goes into it: that arrives in messages, and is set as text.
import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

export function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" href="${asset("preview.css")}">
  <title>Preview</title>
</head>
<body>
  <header>
    <span id="summary" role="status"></span>
    <label><input id="show-dimensions" type="checkbox" checked>Dimensions</label>
    <select id="viewpoint" title="Drag to orbit; drag with Shift or the right button to pan" aria-label="View" hidden></select>
    <select id="export" aria-label="Export">
      <option value="" hidden>Export</option><option value="svg">SVG</option><option value="dxf">DXF</option><option value="cpp">C++</option>
    </select>
    <button id="zoom-out" title="Zoom out" aria-label="Zoom out">−</button>
    <button id="zoom-in" title="Zoom in" aria-label="Zoom in">+</button>
    <button id="fit" title="Show the whole figure">Fit</button>
  </header>
  <nav id="tools" role="toolbar" aria-label="Tools"><span id="advice" role="status"></span></nav>
  <main>
    <svg id="canvas" tabindex="0" role="application" aria-label="The figure. Arrow keys move the pointer, N goes to the next thing, Enter clicks, and M takes hold."><g id="sheet"></g><g id="ghosts"></g><g id="draft"></g><path id="crosshair" d="M-10 0h7m6 0h7M0-10v7m0 6v7"/></svg>
    <form id="dimension-editor" hidden>
      <input id="dimension-text" aria-label="Value" title="A value, or a name and a value: width = 80" autocomplete="off" spellcheck="false">
      <button type="button" id="to-param" title="Give this value a name">Param</button>
    </form>
    <div id="offers" role="toolbar" aria-label="Constraints" hidden></div>
    <p id="notice" role="alert" hidden></p>
    <ul id="legend"><li class="fixed">fixed</li><li class="free">free</li><li class="conflict">in conflict</li></ul>
  </main>
  <footer id="controls">
    <div id="solutions" class="row" role="group" aria-label="Solutions" hidden>
      <label>Solution</label>
      <output id="solution-note"></output>
      <span class="buttons">
        <button id="previous-solution" title="Previous solution" aria-label="Previous solution">‹</button>
        <output id="solution-number"></output>
        <button id="next-solution" title="Next solution" aria-label="Next solution">›</button>
        <button id="adopt" title="Rewrite the sketch, so that the file gives this solution">Adopt</button>
      </span>
    </div>
    <div id="params"></div>
    <div id="measures"></div>
    <div id="stepper" class="row" hidden>
      <label for="step">Construction</label>
      <input id="step" type="range" min="0" step="1">
      <span class="buttons">
        <button id="previous-step" title="Previous step" aria-label="Previous step">‹</button>
        <output id="step-number"></output>
        <button id="next-step" title="Next step" aria-label="Next step">›</button>
      </span>
      <output id="step-words"></output>
    </div>
  </footer>
  <script nonce="${nonce}" src="${asset("preview.js")}"></script>
</body>
</html>`;
}
