// Starts the system's Chromium, or with LSQT_BROWSER=firefox its Firefox. The program is the one that
// CHROMIUM or FIREFOX names, or the first on PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

export const isFirefox = process.env.LSQT_BROWSER === "firefox";

/**
 * @param {string} variable
 * @param {string[]} names
 */
function program(variable, names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = process.env[variable] ?? names.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (!path) throw new Error(`No ${names[0]} was found. Install it, or set ${variable} to its path.`);
  return path;
}

/** @param {string} [downloadsPath] */
export function launch(downloadsPath) {
  if (isFirefox) {
    // This channel drives an ordinary Firefox. It has WebGL only with a display.
    // From 1.65, Playwright sends a command that Firefox 153 does not know.
    const executablePath = program("FIREFOX", ["firefox", "firefox-esr"]);
    return firefox.launch({ executablePath, downloadsPath, channel: "moz-firefox", headless: false });
  }
  const executablePath = program("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  return chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader", "--disable-quic"] });
}
