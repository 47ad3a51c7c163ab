// Each printed value as a figure, whose symbols open to show their property lists.

import { drawBoxes } from "./boxes.js";
import { byId, counted, html } from "./elements.js";
/** @import { Atom, Figure, Level } from "lisp704" */
/** @import { Nodes } from "./boxes.js" */

/**
 * @param {Level} level
 * @param {string} advice What to do if there was nothing to evaluate.
 */
export function showResults({ results, run }, advice) {
  const holder = byId("figures");
  holder.replaceChildren(...results.figures.map(drawFigure));
  if (results.omitted > 0) {
    holder.append(html("p", "aside", `Not drawn: ${counted(results.omitted, "more printed value")}.`));
  } else if (results.figures.length === 0) {
    const wasIdle = run.ending === "finished" && run.errorCount === 0;
    holder.append(html("p", "card", `No value was printed. ${wasIdle ? advice : ""}`));
  }
  byId("printout").hidden = run.printout.length === 0;
  byId("printout").querySelector("pre")?.replaceChildren(run.printout.join("\n"));
}

/** @param {Figure} figure */
function drawFigure({ expression, text, root, nodes }) {
  const caption = html("figcaption", "", html("code", "asked", expression), html("code", "", `= ${text}`));
  return html("figure", "card", caption, ...openableDrawing(nodes, root));
}

/**
 * A drawing, and the place under it where one of its symbols at a time is opened.
 * @param {Nodes} nodes
 * @param {number} root
 * @returns {HTMLElement[]}
 */
function openableDrawing(nodes, root) {
  const opened = html("div", "");
  /** @type {SVGElement | undefined} */
  let pressed;
  /**
   * @param {Atom} symbol
   * @param {SVGElement} button
   */
  const toggle = (symbol, button) => {
    pressed?.setAttribute("aria-expanded", "false");
    pressed = pressed === button ? undefined : button;
    pressed?.setAttribute("aria-expanded", "true");
    opened.replaceChildren();
    if (!pressed) return;
    const close = html("button", "", "Close");
    close.addEventListener("click", () => {
      toggle(symbol, button);
      button.focus();
    });
    const heading = html("div", "heading", html("h3", "", `The property list of ${symbol.name}`), close);
    opened.append(html("div", "properties", heading, ...propertyList(nodes, symbol.list ?? 0)));
  };
  return [html("div", "drawing", drawBoxes(nodes, root, toggle)), opened];
}

/**
 * @param {Nodes} nodes
 * @param {number} list
 */
function propertyList(nodes, list) {
  if (!nodes[list]) return [html("p", "aside", "It was left out, to keep the page small.")];
  // The symbol's own word, which has the same mark in every symbol, is drawn as a cell at -1.
  const withHead = { ...nodes, [-1]: /** @type {[number, number]} */ ([-2, list]), [-2]: { name: "−1" } };
  const [drawing, opened] = openableDrawing(withHead, -1);
  drawing.querySelector("title")?.replaceChildren("The symbol's own word");
  const words = "−1 marks a symbol. Its name is in words of six BCD characters, filled out with the code 77.";
  return [drawing, html("p", "aside", words), opened];
}
