import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { until } from './wait';

const TARGET = path.resolve(import.meta.dirname, '../..', process.env.CARGO_TARGET_DIR ?? 'target');

/** A built program; `SHEAF_BIN` names another folder than the debug build's. */
export const program = (name: string) => path.join(process.env.SHEAF_BIN ?? path.join(TARGET, 'debug'), name);

/** Contents by path; `null` deletes. */
export type Files = Record<string, string | Buffer | null>;

/** A throwaway home folder, so that nothing touches the settings, links or store of whoever runs the tests. */
export class Home {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'sheaf-test-')));
  readonly env: NodeJS.ProcessEnv = {
    PATH: process.env.PATH,
    HOME: this.root,
    XDG_RUNTIME_DIR: this.path('.run'),
    TMPDIR: this.path('.run'),
    LANG: 'C.UTF-8',
    TZ: 'UTC',
  };

  constructor() {
    fs.mkdirSync(this.path('.run'), { mode: 0o700 });
    this.write({ '.config/sheaf/settings.json': JSON.stringify({ author: 'You' }) });
  }

  path(...parts: string[]) {
    return path.join(this.root, ...parts);
  }

  write(files: Files, folder = '') {
    for (const [name, contents] of Object.entries(files)) {
      const file = this.path(folder, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (contents === null) fs.rmSync(file, { recursive: true });
      else fs.writeFileSync(file, contents);
    }
  }

  /** A file that takes minutes to read, and no room on the disk. */
  writeHuge(name: string) {
    this.write({ [name]: '' });
    fs.truncateSync(this.path(name), 200 * 2 ** 30);
  }

  text(name: string) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name: string) {
    return fs.existsSync(this.path(name));
  }

  /** The names in a folder, hidden ones too. */
  list(folder: string) {
    return fs.readdirSync(this.path(folder)).sort();
  }

  /** Every file below a folder, each byte as one character. */
  snapshot(folder: string): Record<string, string> {
    const names = fs.readdirSync(this.path(folder), { recursive: true, encoding: 'utf8' });
    const files = names.filter((name) => fs.statSync(this.path(folder, name)).isFile());
    return Object.fromEntries(
      files.map((name) => [name, fs.readFileSync(this.path(folder, name), 'latin1')]),
    );
  }

  /** Sets the window's own choices, before it starts. */
  choose(choices: Record<string, unknown>) {
    this.write({ '.config/sheaf/window.json': JSON.stringify({ choices }) });
  }

  /** Picks a time zone in which the day will not end during the test. */
  avoidMidnight() {
    this.env.TZ = new Date().getUTCHours() === 23 ? 'Etc/GMT-6' : 'UTC';
  }

  run(command: string, ...args: string[]) {
    return execFileSync(command, args, {
      cwd: this.root,
      env: this.env,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 28,
    });
  }

  sheaf(...args: string[]) {
    return this.run(program('sheaf'), ...args);
  }

  /** Makes `folder.jcf`, linked to `folder`, with one version for each message. */
  history(folder: string, versions: Record<string, Files>) {
    const archive = `${folder}.jcf`;
    for (const [message, files] of Object.entries(versions)) {
      this.write(files, folder);
      this.sheaf(
        ...(this.has(archive) ? ['commit', archive] : ['create', folder, '-o', archive]),
        '-m',
        message,
      );
    }
    return archive;
  }

  /** An archive's versions, newest first. */
  log(archive: string): { message: string; author: string; tags: string[] }[] {
    return JSON.parse(this.sheaf('log', archive, '--json'));
  }

  /** The running processes that were started with this home. */
  processes() {
    return fs.readdirSync('/proc').flatMap((id) => {
      try {
        const words = (name: string) => fs.readFileSync(`/proc/${id}/${name}`, 'utf8').split('\0');
        if (!words('environ').includes(`HOME=${this.root}`)) return [];
        return [{ id: Number(id), command: words('cmdline').join(' ') }];
      } catch {
        return [];
      }
    });
  }

  endProcesses(name: string) {
    return until(`${name} to end`, () => {
      const running = this.processes().filter(({ command }) => command.includes(name));
      for (const { id } of running) process.kill(id);
      return running.length === 0;
    });
  }

  remove() {
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
