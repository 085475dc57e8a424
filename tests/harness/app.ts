import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { Key, WebDriver, type WebElement } from 'selenium-webdriver';
import { Executor, HttpClient } from 'selenium-webdriver/http';
import { end, type Desktop } from './desktop';
import { program, type Home } from './home';
import { until } from './wait';

export const WINDOW_TITLE = '(^|. )Sheaf$';
const CONTROLS = 'button, label, [role^=menuitem]';

/** Runs in the page: the first visible match whose text or label starts with, or holds, `text`. */
const FIND = `
  const [selector, text, fromStart] = arguments;
  const top = [...document.querySelectorAll('dialog[open], [role=menu]')].at(-1) ?? document;
  const words = (element) => [element.getAttribute('aria-label') ?? '', element.innerText ?? '']
    .map((words) => words.replace(/\\s+/g, ' ').trim());
  const visible = [...top.querySelectorAll(selector)].filter((element) => element.getClientRects().length > 0);
  const having = (test) => visible.find((element) => words(element).some(test));
  return having((words) => words === text)
    ?? having((words) => (fromStart ? words.startsWith(text) : words.includes(text))) ?? null;`;

/** Runs in the page. A plan, a banner or an unsaved change that arrives can move a control from under the pointer. */
const AWAIT_CLICK = `
  window.awaitsClick = true;
  arguments[0].addEventListener('click', () => (window.awaitsClick = false), { capture: true, once: true });`;

/** Runs in the page. Observers of size are told at the end of a frame, so it takes two to be sure. */
const TWO_FRAMES = 'return new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))';

/** The real app in a real window, driven through WebKit's WebDriver. While a sheet is open, only it is seen. */
export class App {
  #driver?: WebDriver;
  #server?: ChildProcess;
  /** When the program was started, in milliseconds since 1970. */
  startedAt = 0;

  constructor(
    private readonly home: Home,
    readonly desktop: Desktop,
  ) {}

  get driver() {
    if (!this.#driver) throw new Error('The app has not been started');
    return this.#driver;
  }

  /** Starts the app and returns as soon as it can be driven. */
  async launch(...args: string[]) {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    this.#server = this.desktop.spawn(
      'env',
      'TAURI_WEBVIEW_AUTOMATION=true',
      'WebKitWebDriver',
      '--host=127.0.0.1',
      `--port=${port}`,
    );
    await until('WebKitWebDriver', async () => (await fetch(`${url}/status`)).ok);
    this.startedAt = Date.now();
    const driver = WebDriver.createSession(new Executor(new HttpClient(url)), {
      'webkitgtk:browserOptions': { binary: program('sheaf-desktop'), args },
    } as never);
    await driver.getSession();
    this.#driver = driver;
  }

  /** Starts the app, and waits for its page. */
  async start(...args: string[]) {
    await this.launch(...args);
    await until('the page', () => this.run('return !!document.querySelector("main")'));
    await this.desktop.focus(WINDOW_TITLE);
  }

  /** Starts the app on an archive, and waits for its timeline. */
  async open(archive: string) {
    await this.start(archive);
    await this.row('Versions', '');
  }

  async stop() {
    if (this.#server) await end(this.#server);
    [this.#server, this.#driver] = [undefined, undefined];
  }

  run<T>(script: string, ...args: unknown[]) {
    return this.driver.executeScript<T>(script, ...args);
  }

  /** Waits until the page has laid itself out anew, which is later than `innerWidth` changes. */
  async resize(width: number, height: number) {
    this.desktop.xdotool('windowsize', await this.desktop.window(WINDOW_TITLE), width, height);
    await until('the new size', async () => (await this.run('return innerWidth')) === width);
    await this.run(TWO_FRAMES);
  }

  /** The element if it is there now. */
  peek(selector: string, text = '', fromStart = false) {
    return this.run<WebElement | null>(FIND, selector, text, fromStart);
  }

  find(selector: string, text = '') {
    return until(`${selector} with “${text}”`, () => this.peek(selector, text));
  }

  gone(selector: string, text = '') {
    return until(`${selector} with “${text}” to go`, async () => !(await this.peek(selector, text)));
  }

  sees(text: string) {
    return this.find('body, form, [role=menuitem]', text);
  }

  row(list: string, text: string) {
    return this.find(rowsOf(list), text);
  }

  /** The text of the rows that are in the page. */
  rows(list: string) {
    const script =
      'return [...document.querySelectorAll(arguments[0])].map((row) => row.innerText.replace(/\\s+/g, " ").trim())';
    return this.run<string[]>(script, rowsOf(list));
  }

  /** Clicks the button, tab, menu item or option whose name starts so, once it is enabled. */
  click(name: string) {
    return this.#clickOn(`:is(${CONTROLS}):not(:disabled, [aria-disabled=true])`, name, true);
  }

  clickRow(list: string, text: string) {
    return this.#clickOn(rowsOf(list), text, false);
  }

  tick(label: string) {
    return this.#clickOn('input[type=checkbox]', label, true);
  }

  async ctrlClickRow(list: string, text: string) {
    const origin = await this.row(list, text);
    await this.driver
      .actions()
      .keyDown(Key.CONTROL)
      .move({ origin, duration: 0 })
      .click()
      .keyUp(Key.CONTROL)
      .perform();
  }

  /** Uses the real pointer: after a right-click of its own, WebKit's driver types no capitals. */
  async rowMenu(list: string, text: string) {
    await this.#pointAt(list, text);
    this.desktop.xdotool('click', 3);
    await this.find('[role=menuitem]');
    // Off the window, where it raises no tooltip.
    this.desktop.xdotool('mousemove', 1430, 890);
  }

  /** Replaces the text of the field with this label. */
  async fill(label: string, text: string) {
    const named = await until(`the field “${label}”`, () => this.peek('label, input, textarea', label, true));
    const script =
      'const field = arguments[0].control ?? arguments[0]; field.focus(); field.select(); return field';
    await (await this.run<WebElement>(script, named)).sendKeys(text);
  }

  /** Presses real keys, in xdotool's names, which reach the native menu too. */
  async press(...keys: string[]) {
    await this.desktop.focus(WINDOW_TITLE);
    this.desktop.xdotool('key', ...keys);
  }

  /** Presses a shortcut until it takes effect: the native menu hears a moment late what is enabled. */
  shortcut(keys: string, hasWorked: () => unknown) {
    return until(`${keys} to work`, async () => {
      await this.press(keys);
      return until(keys, hasWorked, 3000);
    });
  }

  /** Opens a sheet by its shortcut. */
  sheet(keys: string) {
    return this.shortcut(keys, () => this.run('return !!document.querySelector("dialog[open]")'));
  }

  closed() {
    return until('the sheet to close', () => this.run('return !document.querySelector("dialog")'));
  }

  /** Really drags files from another window, and gives what the app said a drop would do. */
  async drop(names: string[], whileOver?: () => Promise<unknown>) {
    let promise = '';
    const isNoticed = async () => {
      const words = await this.run<string | null>(
        'return document.querySelector("[aria-label=Drop]")?.innerText ?? null',
      );
      promise = words ?? promise;
      return words;
    };
    await this.desktop.drag(
      names.map((name) => this.home.path(name)),
      isNoticed,
      whileOver,
    );
    return promise;
  }

  /** Really drags a row out of the window, into a program that copies it to `folder`. */
  async dragOut(list: string, text: string, folder: string) {
    await this.#pointAt(list, text);
    await this.desktop.dragInto(folder);
  }

  async #pointAt(list: string, text: string) {
    const centre = `const { x, y, width, height } = arguments[0].getBoundingClientRect();
      return [x + width / 2, innerHeight - y - height / 2].map(Math.round)`;
    const [x = 0, fromBottom = 0] = await this.run<number[]>(centre, await this.row(list, text));
    const window = await this.desktop.window(WINDOW_TITLE);
    const height = Number(
      /HEIGHT=(\d+)/.exec(this.desktop.xdotool('getwindowgeometry', '--shell', window))?.[1],
    );
    this.desktop.xdotool('mousemove', '--window', window, x, height - fromBottom);
  }

  #clickOn(selector: string, text: string, fromStart: boolean) {
    return until(`${selector} with “${text}” to take a click`, async () => {
      const element = await this.peek(selector, text, fromStart);
      if (!element) return null;
      await this.run(AWAIT_CLICK, element);
      await element.click();
      const hasMissed = await this.run<boolean>('return window.awaitsClick').catch(() => false);
      return hasMissed ? null : element;
    });
  }
}

const rowsOf = (list: string) => `[aria-label="${list}"] [role=row]`;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
