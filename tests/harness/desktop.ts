import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Home } from './home';
import { until } from './wait';

/** Debian's own, which has the GTK bindings. */
const PYTHON = '/usr/bin/python3';
const beside = (name: string) => path.join(import.meta.dirname, name);

/** A screen and a message bus of the test's own, with a real pointer and keyboard. */
export class Desktop {
  readonly #children: ChildProcess[] = [];

  constructor(private readonly home: Home) {}

  async start() {
    const { env } = this.home;
    env.NO_AT_BRIDGE = '1';
    env.DISPLAY = `:${await firstLine(this.spawn('Xvfb', '-displayfd', '1', '-screen', '0', '1440x900x24', '-nolisten', 'tcp', '-noreset'))}`;
    env.DBUS_SESSION_BUS_ADDRESS = await firstLine(
      this.spawn('dbus-daemon', `--config-file=${beside('bus.conf')}`, '--print-address', '--nofork'),
    );
  }

  /** Starts a program in a process group of its own, which `stop` ends. */
  spawn(command: string, ...args: string[]) {
    const child = spawn(command, args, {
      cwd: this.home.root,
      env: this.home.env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    this.#children.push(child);
    return child;
  }

  /** Starts one of the harness's own programs, and collects the lines that it prints. */
  async helper(script: string, ...args: string[]) {
    const child = this.spawn(PYTHON, beside(script), ...args);
    const lines: string[] = [];
    createInterface(child.stdout).on('line', (line) => lines.push(line));
    await until(script, () => lines.includes('ready'));
    return { child, lines };
  }

  async stop() {
    // The saver outlives whatever started it.
    await this.home.endProcesses('sheaf-desktop');
    for (const child of this.#children.toReversed()) await end(child);
  }

  xdotool(...args: (string | number)[]) {
    return this.home.run('xdotool', ...args.map(String)).trim();
  }

  /** The id of the visible window whose title matches. */
  window(title: string) {
    return until(`a window called ${title}`, () =>
      this.xdotool('search', '--onlyvisible', '--name', title).split('\n').at(-1),
    );
  }

  /** Without a window manager, nothing else gives a window the keyboard. */
  async focus(title: string) {
    const id = await this.window(title);
    this.xdotool('windowfocus', '--sync', id);
    return id;
  }

  /** Presses a window's close button, and waits until its process has ended. */
  async close(title: string) {
    const id = await this.window(title);
    const owner = Number(this.xdotool('getwindowpid', id));
    this.home.run(PYTHON, beside('close-window.py'), id);
    await until('the window to close', () => this.home.processes().every(({ id }) => id !== owner));
  }

  /** Drags what is under the pointer onto another program, which copies it into `folder`. */
  async dragInto(folder: string) {
    const { child, lines } = await this.helper('drop-target.py', folder);
    this.xdotool('mousedown', 1);
    for (let step = 0; step < 4; step++) this.xdotool('sleep', 0.1, 'mousemove_relative', 5, 1);
    let step = 0;
    await until('the drag to arrive', () => {
      this.xdotool('mousemove', 1340 + (step++ % 20), 80, 'sleep', 0.1);
      return lines.includes('over');
    });
    // The source must have heard that the target accepts.
    this.xdotool('sleep', 1, 'mousemove', 1370, 80, 'sleep', 1, 'mouseup', 1);
    await until('the drop', () => lines.includes('dropped'));
    await end(child);
  }

  clipboard() {
    return this.home.run('xclip', '-out', '-selection', 'clipboard');
  }

  /** Drags files onto the window, waits for it to notice, and lets go. */
  async drag(files: string[], isNoticed: () => Promise<unknown>, whileOver?: () => Promise<unknown>) {
    const { child: source } = await this.helper('drag-source.py', ...files);
    this.xdotool('mousemove', 1380, 60, 'mousedown', 1, 'mousemove', 1360, 80);
    let step = 0;
    await until('the drag to be noticed', () => {
      this.xdotool('mousemove', 600 + (step++ % 20), 400);
      return isNoticed();
    });
    await whileOver?.();
    this.xdotool('mousemove', 590, 390, 'mouseup', 1);
    await until('the drop', async () => !(await isNoticed()));
    await end(source);
  }

  /** Types a path into the native dialog with this title, and accepts it. */
  async answerDialog(title: string, file: string, kind: 'open' | 'save' = 'open') {
    const id = await this.focus(title);
    const isGone = () => {
      try {
        return !this.home.run('xwininfo', '-id', id).includes('IsViewable');
      } catch {
        return true;
      }
    };
    // GTK drops keys while it is still reading a folder, so the path may have to be typed again.
    await until('the dialog to close', async () => {
      if (isGone()) return true;
      if (kind === 'open') this.xdotool('key', 'alt+Home', 'ctrl+l');
      this.xdotool('key', 'ctrl+a', 'type', '--delay', 5, file);
      this.xdotool('key', 'Delete', 'sleep', 0.2, 'key', 'Return');
      return until('the dialog to close', isGone, 4000);
    });
  }
}

async function firstLine(child: ChildProcess): Promise<string> {
  let text = '';
  return new Promise((resolve, reject) => {
    child.stdout?.on('data', (data) => (text += data).includes('\n') && resolve(text.trim()));
    child.once('error', reject).once('exit', () => reject(new Error(`${child.spawnfile} did not start`)));
  });
}

export async function end(child: ChildProcess) {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  const exited = once(child, 'exit');
  process.kill(-child.pid, 'SIGTERM');
  await exited;
}
