// Put into a page ahead of its own script. It uses the page as a reader would, and leaves what it
// saw on the frame that holds the page, for `browser.rs` to judge.

/** @type {string[]} */
const errors = [];
/** @type {Record<string, unknown>} */
const report = { errors };

addEventListener("error", (event) => errors.push(event.message));
addEventListener("securitypolicyviolation", (event) => errors.push(event.blockedURI));
addEventListener("load", () => {
  try {
    if (window.name === "use")
      [switchLevel, pointAtCode, openSymbol, stepThrough, changeTheme].forEach((use) => use());
    lookOver();
  } catch (error) {
    errors.push(String(error));
  }
  frameElement?.setAttribute("data-report", JSON.stringify(report));
});

function switchLevel() {
  const pressed = () => texts('#levels [aria-pressed="true"]');
  const before = pressed();
  click(locate("#levels button", "-O0"));
  report.pressedLevels = [...before, ...pressed()];
}

function pointAtCode() {
  report.firstLine = texts("#source .line")[0];
  point(locate("#source .tinted", "car["));
  report.litIr = texts("#ir .lit");
  report.litSap = texts("#sap .lit");

  point(locate("#sap .row", "TNX"));
  point(locate("#sap .row", "PAX 0,2"));
  report.litSource = texts("#source .lit, #source .within").join("");
  report.account = texts("#detail .account");
  report.fields = texts("#detail .fields code");

  pressKey(locate("#ir", ""), "Home");
  for (
    let presses = 0;
    presses < 9 && !locate("#ir .pointed", "").textContent?.includes("is atom");
    presses += 1
  ) {
    pressKey(locate("#ir", ""), "ArrowDown");
  }
  report.sourceByKeyboard = texts("#source .lit, #source .within").join("");
}

function openSymbol() {
  report.boxes = texts("#figures .word").length;
  report.sharedArrows = texts("#figures .shared").length;
  pressKey(locate(".symbol", "LONGNAME"), "Enter");
  report.printName = texts(".properties .octal").join("");
}

function stepThrough() {
  const [on, call] = [locate("#step-on", ""), locate("#step-call", "")];
  const moves = [
    () => {},
    () => click(on),
    () => pressKey(on, "ArrowRight"),
    () => click(locate("#step-back", "")),
  ];
  const stepNumber = () => Number(texts("#step-number")[0].split(" ")[1]);
  const opening = stepNumber();
  report.firstFrames = texts("#frames li");
  report.stepsTaken = moves.map((move) => {
    move();
    return stepNumber() - opening;
  });
  click(call);
  report.frames = texts("#frames li");
  click(locate("#step-first", ""));
  [on, on].forEach(click);
  report.registers = texts("#registers td");
}

function changeTheme() {
  const before = getComputedStyle(document.body).backgroundColor;
  click(locate("#theme", ""));
  report.backgrounds = [before, getComputedStyle(document.body).backgroundColor];
}

function lookOver() {
  const { scrollWidth, clientWidth } = document.documentElement;
  report.width = innerWidth;
  report.overflow = scrollWidth - clientWidth;
  const panes = [...document.querySelectorAll(".text, #step-trace")];
  report.cutOff = panes.filter((pane) => pane.scrollWidth > pane.clientWidth).map((pane) => pane.id);
  report.maps = [...document.querySelectorAll("#maps figcaption")].map(
    (caption) => caption.firstChild?.textContent,
  );
  report.notices = texts("#notices")[0];
}

/** @param {string} selector */
function texts(selector) {
  return [...document.querySelectorAll(selector)].map((element) => element.textContent ?? "");
}

/**
 * @param {string} selector
 * @param {string} text
 */
function locate(selector, text) {
  const found = [...document.querySelectorAll(selector)].find((element) =>
    element.textContent?.includes(text),
  );
  if (!found) throw new Error(`no ${selector} has the text ${text}`);
  return found;
}

/** @param {Element} element */
function point(element) {
  element.dispatchEvent(new PointerEvent("pointermove", { bubbles: true }));
}

/** @param {Element} element */
function click(element) {
  element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

/**
 * The key goes to whatever has the focus, so an element that cannot take it gets nothing.
 * @param {Element} element
 * @param {string} key
 */
function pressKey(element, key) {
  if (element instanceof HTMLElement || element instanceof SVGElement) element.focus();
  document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
}
