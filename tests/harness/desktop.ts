import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import type { Home } from './home';
import { until } from './wait';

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

  async stop() {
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

  clipboard() {
    return this.home.run('xclip', '-out', '-selection', 'clipboard');
  }

  /** Drags files onto the window, waits for it to notice, and lets go. */
  async drag(files: string[], isNoticed: () => Promise<unknown>, whileOver?: () => Promise<unknown>) {
    // Debian's own Python, which has the GTK bindings.
    const source = this.spawn('/usr/bin/python3', beside('drag-source.py'), ...files);
    await firstLine(source);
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
